"""How time and memory grow with the work."""
import json
import math
from pathlib import Path
from typing import Any

from measure import BUILD, HERE, SIMD, SOURCE, render, report, run


def resources() -> None:
    scene, big = HERE / "six-belts.yaml", ("--size", "1024x1024", "--samples", 64)
    (two, both), (one, alone) = (render(scene, *big, threads=threads) for threads in (2, 1))
    report("two threads over one", alone["render_seconds"] / both["render_seconds"],
           f"{one.seconds / two.seconds:.2f} with start-up and writing", 1.8)
    usage, _ = render(SOURCE / "scenes/unfurling.yaml", "--frames", 100, "--size", "3840x2160", "--samples", 4, "--denoise")
    report("MB for a denoised 3840x2160 frame", usage.megabytes, "", at_most=600)
    few, many = (render(HERE / "six-belts-sky.yaml", "--size", "128x128", "--samples", n)[0].megabytes for n in (16, 4096))
    report("memory at 4096 samples over 16", many / few, f"{many:.0f} and {few:.0f} MB", at_most=1.05)


def boxes(count: int, width: float) -> list[Any]:
    nodes = []
    for i in range(count):
        turn = [{"axis": "x", "angle": math.degrees(math.asin(1 - (2 * i + 1) / count))}, {"axis": "y", "angle": 137.507764 * i}]
        box = {"type": "box", "size": [width, 0.006, 0.8], "translate": [0, 0, 0.6]}
        nodes.append({"type": "union", "of": [box], "rotate": turn})
    return nodes


def unions() -> None:
    for kind in ("belts", "boxes"):
        for narrowing in (False, True):
            seconds = []
            for count in (96, 960):
                width = 0.04 * math.sqrt(96 / count) if narrowing else 0.025
                members = boxes(count, width) if kind == "boxes" else [
                    {"type": "belts", "count": count, "width": width, "thickness": 0.006, "from": 0.2}]
                members.append({"type": "sphere", "radius": 0.24})
                setting = (HERE / "six-belts.yaml").read_text().split("    of:")[0]
                Path("union.yaml").write_text(f"{setting}    of: {json.dumps(members)}\n")
                seconds.append(render("union.yaml")[1]["seconds"])
            report(f"960 {kind} over 96, {'narrower' if narrowing else 'equally wide'}", seconds[1] / seconds[0],
                   f"{seconds[1]:.2f} and {seconds[0]:.2f} s", at_most=3)


def batches() -> None:
    scene = SOURCE / "scenes/unfurling.yaml"
    usage, _ = render(scene, "--frames", "1-200", "--size", "320x240", out="small/####.png")
    report("share of two cores busy, 200 small frames", usage.cpu_seconds / usage.seconds / 2, f"{usage.seconds:.1f} s", 0.9)
    few, many = (render(scene, "--frames", f"1-{n}", "--size", "160x120", "--samples", 4, out="small/####.png")[0].megabytes
                 for n in (100, 1000))
    report("memory for 1,000 frames over 100", many / few, f"{many:.0f} and {few:.0f} MB", at_most=1.05)


def loading() -> None:
    seconds = []
    for count in (10_000, 100_000):
        lines = (f"  - {{type: sphere, radius: 0.3, translate: [{i % 47}, {i // 47 % 47}, {i // 2209}]}}\n" for i in range(count))
        Path("many.yaml").write_text("objects:\n" + "".join(lines))
        seconds.append(render("many.yaml", "--size", "8x8", "--samples", 1)[1]["seconds"])
    report("loading 100,000 nodes over 10,000", seconds[1] / seconds[0], f"{seconds[1]:.2f} and {seconds[0]:.2f} s", at_most=13)


def long_films() -> None:
    frames = 3000
    turns = [[i / 24, {"axis": [math.sin(i / 9), 1, math.cos(i / 7)], "angle": 80 * math.sin(i / 5)}] for i in range(frames)]
    places = [[i / 24, [math.sin(i / 30), 0, 0]] for i in range(frames)]
    films = {spline: {"type": "box", "rotate": {"spline": spline, "keys": turns}, "translate": {"spline": "cubic", "keys": places}}
             for spline in ("slerp", "rational")}
    films["demonstrator"] = {"type": "demonstrator", "track": {"keys": turns}}
    for name, node in films.items():
        Path("long.json").write_text(json.dumps({"animation": {"frames": frames}, "objects": [node]}))
        report(f"seconds to check 3,000 keyed frames, {name}", run(BUILD / "beltrace", "check", "long.json").seconds, "", at_most=3)
        last = render("long.json", "--frames", frames, "--size", "8x8", "--samples", 1)[0].seconds
        report("  and to render only the last, at 8x8", last, "", at_most=1)


def many_belts() -> None:
    Path("belts.yaml").write_text("objects: [{type: belts, count: 100000, deform: {type: unfurl, t: 0.3}}]")
    usage, _ = render("belts.yaml", "--size", "8x8", "--samples", 1)
    report("seconds to build 100,000 belts", usage.seconds, "", at_most=10)
    report("  and MB", usage.megabytes, "", at_most=1000)


def steep() -> None:
    def seconds(f: str, radius: float) -> float:
        node = {"type": "formula", "f": f, "radius": radius, "scale": 1 / radius}
        Path("f.json").write_text(json.dumps({"image": {"size": [512, 512]}, "render": {"samples": 16}, "objects": [node]}))
        return float(min(render("f.json")[1]["render_seconds"] for _ in range(2)))

    blend = "-ln(exp(-{0}*(hypot(x-2,y,z)-3)) + exp(-{0}*(hypot(x+2,y,z)-3)))/{0}"
    for name, pattern, tame, wild, radius in (("x^24 in mm over x^4", "x^{0} + y^{0} + z^{0} - 50^{0}", 4, 24, 90),
                                              ("x^1000 over x^4", "x^{0} + y^{0} + z^{0} - 1", 4, 1000, 1.8),
                                              ("softplus at 4000 over 2", "y - ln(1 + exp({0}*x))/{0}", 2, 4000, 3),
                                              ("exponential blend at 320 over 1", blend, 1, 320, 6)):
        low, high = (seconds(pattern.format(k), radius) for k in (tame, wild))
        report(f"time for {name}", high / low, f"{high:.2f} and {low:.2f} s", at_most=3)


def viewer() -> None:
    found = json.loads(run("env", f"BELTRACE_PROGRAM={BUILD / 'beltrace'}", "node", HERE / "viewer.js", SIMD).output)
    report("seconds to the viewer's first picture", found["first"], "", at_most=1.5)
    report("pictures a second during a drag", found["drag"], f"at {found['sketch']}", 20)
    report("  and with a key of the demonstrator held", found["key"], "", 20)
    for scene, rate in found["turning"].items():
        report(f"  and turning {scene} in four dimensions", rate, "")
    report("builds of geometry for that drag", found["rebuilds"], "", at_most=0)
    report("share of a core once it has converged", found["idle"], "", at_most=0.02)


def least_area() -> None:
    surfaces = {
        "Enneper's surface": "x: u - u^3/3 + u*v^2, y: v - v^3/3 + v*u^2, z: u^2 - v^2, u: [-1, 1], v: [-1, 1]",
        "a catenoid": "x: cos(u)*cosh(v), y: sin(u)*cosh(v), z: v, u: [0, tau], v: [-1, 1]",
        "a wavy patch": "x: u, y: v, z: 0.2*sin(7u)*cos(5v)"}
    for name, keys in surfaces.items():
        Path("patch.yaml").write_text(f"objects: [{{type: surface, frame: optimal, grid: [129, 129], {keys}}}]")
        report("seconds for the least-area frame at 129x129", run(BUILD / "beltrace", "inspect", "patch.yaml").seconds, name, at_most=5)


def drafts() -> None:
    seconds = {}
    for scene in sorted((SOURCE / "scenes").glob("**/*.yaml")):
        if scene.stem != "style" and scene.parent.name != "film":
            frame = 1000 if scene.stem == "dirac-strings" else 30
            seconds[scene.stem] = render(scene, "--draft", "--frames", frame, out="draft.png")[0].seconds
    slowest = max(seconds, key=seconds.__getitem__)
    report("seconds for the slowest draft", seconds[slowest], f"{slowest}; the quickest takes {min(seconds.values()):.2f}", at_most=1.5)
