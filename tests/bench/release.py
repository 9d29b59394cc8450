"""Today's code beside the first release, on that release's own scenes."""
import math
import subprocess
from pathlib import Path
from statistics import geometric_mean

from measure import BUILD, FLAGS, SIMD, SOURCE, mean_of, render, report, run

COMMIT = "dc20062"
OLD = BUILD / COMMIT
# Each at about half of its size.
SHOTS = {"unfurling": ("unfurling", 100, "360x270"), "spinning-cube": ("spinning-cube", 40, "360x360"),
         "96 belts": ("dirac-strings", 1000, "640x360"), "gyroid": ("gyroid", 1, "360x360"),
         "materials": ("materials", 30, "240x240"), "framed-knot": ("framed-knot", 1, "480x300")}


def unpack(commit: str, folder: Path) -> Path:
    folder.mkdir(exist_ok=True)
    archive = subprocess.run(["git", "-C", SOURCE, "archive", commit], stdout=subprocess.PIPE, check=True).stdout
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return folder


def old_program() -> Path:
    program = OLD / "build/beltrace"
    if not program.exists():
        unpack(COMMIT, OLD)
        run("cmake", "-S", OLD, "-B", OLD / "build", "-G", "Ninja", "-DBELTRACE_TESTS=OFF")
        run("cmake", "--build", OLD / "build", "--target", "beltrace_cli")
    return program


def shoot(name: str, out: str, *options: object, old: bool = False, simd: str = SIMD) -> float:
    """Seconds of rendering, without start-up or writing."""
    program = old_program() if old else BUILD / "beltrace"
    scene, frame, size = SHOTS[name]
    _, stats = render(OLD / f"scenes/{scene}.yaml", "--frames", frame, "--size", size, "--set", "image.bits=16", *options,
                      out=out, simd=simd, program=program)
    return float(stats["render_seconds"])


def error(a: str, b: str) -> float:
    """RMS, in sRGB. Pixels that nothing covers add to no picture's error, so they change no comparison."""
    return math.sqrt(mean_of(a, b, "--absdiff", "--ch", "R,G,B", "--powc", 2, "--chsum") / 3)


# Its own noise adds as much to the square of every error, so it need not be clean to tell which is less.
REFERENCE = ("--samples", 256, "--set", "render.noise=0", "--set", "render.seed=9", "--no-denoise")


def equal_samples() -> None:
    ratios = []
    for name in SHOTS:
        times, noises = [], []
        for old in (True, False):
            times.append(min(shoot(name, f"{seed}.png", "--set", f"render.seed={seed}", old=old) for seed in (1, 2)))
            noises.append(error("1.png", "2.png"))
        ratios.append(times[0] / times[1])
        report(f"{name} at equal samples, over {COMMIT}", ratios[-1], f"{times[0]:.2f} and {times[1]:.2f} s", 1.5)
        report("  its noise over that one's", noises[1] / noises[0], "", at_most=1.02)
        if "avx512vl" in FLAGS:
            report("  with AVX-512 on both sides",
                   shoot(name, "1.png", old=True, simd="avx512") / shoot(name, "1.png", simd="avx512"), "", 1)
    report("geometric mean", geometric_mean(ratios), "", 3)


def equal_error() -> None:
    ratios = []
    for name in SHOTS:
        theirs = shoot(name, "theirs.png", "--samples", 128, old=True)
        shoot(name, "truth.png", *REFERENCE)
        wanted = error("theirs.png", "truth.png")
        for samples in (12, 16, 20, 24, 32, 40, 48, 64, 96, 128):
            ours = shoot(name, "ours.png", "--samples", samples, "--denoise")
            if (reached := error("ours.png", "truth.png")) <= wanted:
                break
        ratios.append(theirs / ours if reached <= wanted else 1e-3)
        report(f"{name}: time to {COMMIT}'s error at 128", ratios[-1], f"{theirs:.2f} s, and {ours:.2f} s at {samples} samples")
        light = [mean_of(file, "--colorconvert", "sRGB", "linear", "--chsum") for file in ("ours.png", "truth.png")]
        report("  its mean brightness over the truth's", light[0] / light[1], "", 0.99, 1.01)
    report("geometric mean", geometric_mean(ratios), "", 8)


def demo() -> None:
    """Every twelfth frame, each release with its own scene."""
    program = old_program()
    seconds = [render(root / "scenes/unfurling.yaml", "--frames", "4-168x12", out=f"{name}/#.png", program=which)[0].seconds
               for name, root, which in (("old", OLD, program), ("new", SOURCE, BUILD / "beltrace"))]
    report(f"the demo's rendering, over {COMMIT}", seconds[0] / seconds[1], f"{seconds[0]:.1f} and {seconds[1]:.1f} s for 14 frames", 6)
    render(SOURCE / "scenes/unfurling.yaml", "--frames", 100, *REFERENCE, "--set", "image.bits=16", out="truth.png")
    report("  its error over that one's", error("new/100.png", "truth.png") / error("old/100.png", "truth.png"), "", at_most=1)


def flicker() -> None:
    """At a tenth of the speed, all but a trace of the second difference in time is flicker."""
    amounts = []
    for flag in ("--denoise", "--no-denoise"):
        render(SOURCE / "scenes/unfurling.yaml", "--set", "animation.fps=240", "--frames", "1000-1002",
               "--set", "image.bits=16", flag, out="slow/#.png")
        run("oiiotool", "slow/1000.png", "slow/1002.png", "--add", "--mulc", 0.5, "-o", "between.png")
        amounts.append(error("between.png", "slow/1001.png"))
    report("flicker with the denoiser over that without", amounts[0] / amounts[1], "", at_most=1)
