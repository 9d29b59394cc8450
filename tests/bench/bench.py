"""Measures beltrace beside its peers, each ratio within one run. Exits 1 if a target is missed.

usage: bench.py BUILD_FOLDER [PART]...
"""
import json
import math
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

HERE = Path(__file__).resolve().parent
BUILD = Path(sys.argv[1]).resolve()
missed: list[str] = []


class Usage(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str


def run(*command: object) -> Usage:
    with tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        process = subprocess.Popen([str(word) for word in command], stdout=log, stderr=log)
        _, status, used = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        log.seek(0)
        output = log.read()
    if status != 0:
        sys.exit(f"{command[0]} failed:\n{output}")
    return Usage(seconds, used.ru_utime + used.ru_stime, used.ru_maxrss * 1024 / 1e6, output)


def render(scene: object, *options: object, out: str = "ours.exr", threads: int = 2) -> tuple[Usage, Any]:
    usage = run(BUILD / "beltrace", "render", scene, "-o", out, "--threads", threads, "--stats", "stats.json", "-q", *options)
    return usage, json.loads(Path("stats.json").read_text())


def report(what: str, value: float, detail: str, at_least: float = -math.inf, at_most: float = math.inf) -> None:
    target = f">= {at_least:g}" if at_least > -math.inf else f"<= {at_most:g}" if at_most < math.inf else ""
    met = at_least <= value <= at_most
    print(f"{what:<46}{value:>9.4g}  {target:<8}{'' if met else 'MISSED':<7}{detail}", flush=True)
    if not met:
        missed.append(what)


def mean_of(*expression: object) -> float:
    """The mean of the first channel of an oiiotool expression."""
    output = run("oiiotool", *expression, "--mulc", 1e6, "--printstats").output
    return float(output.split("Stats Avg:")[1].split()[0]) / 1e6


def green(path: str) -> list[str]:
    return [path, "--ch", "G"]


def rms_difference(a: str, b: str) -> float:
    return math.sqrt(mean_of(*green(a), *green(b), "--absdiff", "--powc", 2))


def povray(scene: str, side: int, out: str, *options: str) -> float:
    """Samples a second over its own tracing time, so that its start-up does not count against it."""
    output = run("povray", HERE / scene, "-D", "+WT2", f"+W{side}", f"+H{side}", "+FE", f"+O{out}", *options).output
    pixels, samples = re.findall(r"Pixels:\s+(\d+)\s+Samples:\s+(\d+)", output)[0]
    return (int(pixels) + int(samples)) / float(re.findall(r"Trace Time:.*\(([\d.]+) seconds\)", output)[0])


SIXTEEN_SAMPLES = ("+AM1", "+A0.0", "+R4", "-J")


def rays() -> None:
    rates = json.loads(run(BUILD / "beltrace_bench").output)
    print(f"Embree's mesh has {rates['triangles']} triangles")
    for simd in (name for name in ("avx512", "avx2", "sse4") if name in rates):
        for kind, peer, target in (("camera", "paper", 25), ("bounce", "paper", 25), ("camera", "embree", 1.5), ("bounce", "embree", 3)):
            ours, theirs = rates[simd][kind], rates[peer][kind]
            report(f"{kind} rays, {simd} over {peer}", ours / theirs, f"{ours / 1e6:.1f} and {theirs / 1e6:.2f} Mray/s",
                   target if simd == "avx512" else -math.inf)
    report("steps a camera ray", rates["sse4"]["steps"], f"the paper's tracer takes {rates['paper']['steps']:.1f}")


def program() -> None:
    scene = HERE / "six-belts.yaml"
    theirs = povray("six-belts.pov", 256, "theirs.exr", *SIXTEEN_SAMPLES)
    big = ("--size", "1024x1024", "--samples", 64)
    two, stats = render(scene, *big)
    for simd, usage in ((stats["simd"], two), ("avx2", render(scene, *big, "--simd", "avx2")[0])):
        ours = stats["samples"] / usage.seconds
        report(f"whole program, {simd} over POV-Ray", ours / theirs, f"{ours / 1e6:.1f} and {theirs / 1e6:.4f} Msample/s",
               300 if simd == "avx512" else -math.inf)
    render(scene, "--size", "256x256")
    report("  its mean brightness over POV-Ray's", mean_of(*green("ours.exr")) / mean_of(*green("theirs.exr")), "", 0.98, 1.02)
    one, alone = render(scene, *big, threads=1)
    report("two threads over one", alone["render_seconds"] / stats["render_seconds"],
           f"{one.seconds / two.seconds:.2f} with start-up and writing", 1.8)
    report("MB for a 3840x2160 frame", render(scene, "--size", "3840x2160", "--samples", 4)[0].megabytes, "", at_most=600)


def cycles() -> None:
    def blender(out: str, samples: int, seed: int) -> float:
        # Blender takes the first Python on the PATH for its own, and needs Debian's.
        return run("env", f"PATH=/usr/bin:{os.environ['PATH']}", "blender", "-b", "--factory-startup", "--python-exit-code", 1,
                   "-t", 2, "-P", HERE / "six-belts-cycles.py", "--", Path(out).resolve(), 512, samples, seed).seconds

    start_up = min(blender("c0.exr", 1, 0) for _ in range(2))
    theirs = (min(blender(f"c{seed}.exr", 64, seed) for seed in (1, 2)) - start_up) * 64 / 63
    noise = rms_difference("c1.exr", "c2.exr") / math.sqrt(2)
    for samples in (32, 40, 48, 56, 64, 72, 80, 96, 112, 128, 192, 256):
        runs = [render(HERE / "six-belts-sky.yaml", "--samples", samples, "--set", f"render.seed={seed}", out=f"b{seed}.exr") for seed in (1, 2)]
        own_noise = rms_difference("b1.exr", "b2.exr") / math.sqrt(2)
        if own_noise <= noise:
            break
    ours = min(stats["render_seconds"] for _, stats in runs) * max(1, own_noise / noise) ** 2
    report("time to equal noise, Cycles over ours", theirs / ours,
           f"{theirs:.2f} s at 64 samples (noise {noise:.4f}), {ours:.2f} s at {samples} ({own_noise:.4f})", 3)
    report("  light absorbed, ours over Cycles'", (1 - mean_of(*green("b1.exr"))) / (1 - mean_of(*green("c1.exr"))),
           f"RMS difference {rms_difference('b1.exr', 'c1.exr'):.4f}", 0.98, 1.02)
    few, many = (render(HERE / "six-belts-sky.yaml", "--size", "128x128", "--samples", n)[0].megabytes for n in (16, 4096))
    report("memory at 4096 samples over 16", many / few, f"{many:.0f} and {few:.0f} MB", at_most=1.05)


def formulas() -> None:
    for name, gradient in (("gyroid", 2.0), ("sextic", 1000.0)):
        # Down from a safe bound, until more than 1 pixel in 5,000 changes by a quarter.
        povray(f"{name}.pov", 256, "safe.exr", f"Declare=Gradient={gradient}")
        while True:
            povray(f"{name}.pov", 256, "trial.exr", f"Declare=Gradient={gradient * 0.8}")
            if mean_of(*green("safe.exr"), *green("trial.exr"), "--absdiff", "--subc", 0.25, "--mulc", 1e9, "--clamp:min=0:max=1") > 2e-4:
                break
            gradient *= 0.8
        theirs = povray(f"{name}.pov", 256, "theirs.exr", f"Declare=Gradient={gradient}", *SIXTEEN_SAMPLES)
        usage, stats = render(HERE / f"{name}.yaml", "--size", "1024x1024", "--samples", 64)
        ours = stats["samples"] / usage.seconds
        report(f"{name}, whole program over POV-Ray", ours / theirs,
               f"{ours / 1e6:.1f} and {theirs / 1e6:.3f} Msample/s, at max_gradient {gradient:.3g}", 20)
        report("  with tracing time on both sides", stats["samples_per_second"] / theirs, "")
        report("  its mean brightness over POV-Ray's", mean_of(*green("ours.exr")) / mean_of(*green("theirs.exr")), "", 0.97, 1.03)


def boxes(count: int, width: float) -> list[Any]:
    nodes = []
    for i in range(count):
        turn = [{"axis": "x", "angle": math.degrees(math.asin(1 - (2 * i + 1) / count))}, {"axis": "y", "angle": 137.507764 * i}]
        box = {"type": "box", "size": [width, 0.006, 0.8], "translate": [0, 0, 0.6]}
        nodes.append({"type": "union", "of": [box], "rotate": turn})
    return nodes


def crowds() -> None:
    for kind in ("belts", "boxes"):
        for narrowing in (False, True):
            seconds = []
            for count in (96, 960):
                width = 0.04 * math.sqrt(96 / count) if narrowing else 0.025
                members = boxes(count, width) if kind == "boxes" else [
                    {"type": "belts", "count": count, "width": width, "thickness": 0.006, "from": 0.2}]
                members.append({"type": "sphere", "radius": 0.24})
                setting = (HERE / "six-belts.yaml").read_text().split("    of:")[0]
                Path("crowd.yaml").write_text(f"{setting}    of: {json.dumps(members)}\n")
                seconds.append(render("crowd.yaml")[1]["seconds"])
            report(f"960 {kind} over 96, {'narrower' if narrowing else 'equally wide'}", seconds[1] / seconds[0],
                   f"{seconds[1]:.2f} and {seconds[0]:.2f} s", at_most=3)


def batches() -> None:
    scene = HERE.parent.parent / "scenes/unfurling.yaml"
    usage, _ = render(scene, "--frames", "1-200", "--size", "320x240", out="small/####.png")
    report("share of two cores busy, 200 small frames", usage.cpu_seconds / usage.seconds / 2, f"{usage.seconds:.1f} s", 0.9)
    few, many = (render(scene, "--frames", f"1-{n}", "--size", "160x120", "--samples", 4, out="small/####.png")[0].megabytes for n in (100, 1000))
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


def drafts() -> None:
    seconds = {}
    for scene in sorted((HERE.parent.parent / "scenes").glob("**/*.yaml")):
        if scene.stem != "style" and scene.parent.name != "film":
            frame = 1000 if scene.stem == "dirac-strings" else 30
            seconds[scene.stem] = render(scene, "--draft", "--frames", frame, out="draft.png")[0].seconds
    slowest = max(seconds, key=seconds.__getitem__)
    report("seconds for the slowest draft", seconds[slowest], f"{slowest}; the quickest takes {min(seconds.values()):.2f}", at_most=1.5)


def main() -> None:
    parts = {part.__name__: part for part in (rays, program, cycles, formulas, steep, crowds, batches, loading, long_films, many_belts, drafts)}
    if unknown := set(sys.argv[2:]) - set(parts):
        sys.exit(f"no part {', '.join(unknown)}; choose from {', '.join(parts)}")
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for name in sys.argv[2:] or parts:
            parts[name]()
    sys.exit(f"Missed: {'; '.join(missed)}" if missed else 0)


main()
