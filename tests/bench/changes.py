"""What a change costs: of a scene, and of the program."""
import os
import subprocess
import sys
from pathlib import Path

from measure import BUILD, HERE, SOURCE, Usage, render, report, run
from release import unpack

CAMERA_EDIT = """
import sys, time, beltrace
start = time.perf_counter()
scene = beltrace.Scene.load(sys.argv[1])
scene.render(size=(64, 64), samples=1, denoise=False)
first = time.perf_counter()
for zoom in (1.1, 1.2, 1.3, 1.4):
    scene.set("camera.zoom", zoom)
    scene.render(size=(64, 64), samples=1, denoise=False)
print(first - start, (time.perf_counter() - first) / 4)
"""


def untraced(scene: object, *options: object) -> tuple[float, float]:
    """The least of three runs: seconds apart from tracing, and megabytes."""
    runs = [render(scene, *options, out="changes/#.png") for _ in range(3)]
    return min(usage.seconds - stats["render_seconds"] for usage, stats in runs), min(usage.megabytes for usage, _ in runs)


def blur() -> None:
    spheres = "".join(f"  - {{type: sphere, radius: 0.03, translate: [{i % 27 / 9}, {i // 27 % 27 / 9}, {i // 729 / 9}]}}\n"
                      for i in range(20_000))
    tube = HERE / "tube-blur.yaml"
    Path("spheres.yaml").write_text(tube.read_text().split("objects:")[0] + "objects:\n" + spheres)
    for name, scene in (("a tube", tube), ("20,000 spheres", "spheres.yaml")):
        blurred, still = untraced(scene), untraced(scene, "--set", "camera.shutter=0", "--set", "camera.orbit=0")
        report(f"{name} under a blurred camera over a still one", blurred[0] / still[0], f"{blurred[0]:.2f} and {still[0]:.2f} s",
               at_most=1.3)
        report("  and its memory", blurred[1] / still[1], f"{blurred[1]:.0f} and {still[1]:.0f} MB", at_most=1.3)


def camera_edit() -> None:
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", "edited", *BUILD.glob("wheels/*.whl"))
    said = run("env", "PYTHONPATH=edited", sys.executable, "-c", CAMERA_EDIT, SOURCE / "scenes/fermat.yaml").output
    first, edit = map(float, said.split())
    report("a camera edit of fermat over its first render", edit / first, f"{edit:.3f} and {first:.2f} s", at_most=0.05)


def grids() -> None:
    seconds = []
    for count in (8, 32):
        belts = (f"  - {{type: belts, count: {96 + i}, width: 0.03, translate: [{2.2 * i}, 0, 0], deform: {{type: unfurl, t: time}}}}\n"
                 for i in range(count))
        Path("grids.yaml").write_text("animation: {frames: 20}\nobjects:\n" + "".join(belts))
        seconds.append(untraced("grids.yaml", "--size", "16x12", "--samples", 1)[0])
    report("32 objects with grids over 8", seconds[1] / seconds[0], f"{seconds[1]:.2f} and {seconds[0]:.2f} s", at_most=4)


def cold_build() -> None:
    def built(source: Path) -> Usage:
        return run("env", "CCACHE_DISABLE=1", source / "run", "build")

    names = subprocess.run(["git", "-C", SOURCE, "ls-files", "-z"], stdout=subprocess.PIPE, check=True).stdout
    os.mkdir("today")
    subprocess.run(["xargs", "-0", "cp", "--parents", "-t", Path("today").resolve()], input=names, cwd=SOURCE, check=True)
    old, new = built(unpack("bc7b3d6", Path("released").resolve())), built(Path("today").resolve())
    report("processor time of a cold build over bc7b3d6's", new.cpu_seconds / old.cpu_seconds,
           f"{new.cpu_seconds:.0f} and {old.cpu_seconds:.0f} s", at_most=0.5)
