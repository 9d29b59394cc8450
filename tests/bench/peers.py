"""beltrace beside Embree, POV-Ray and Cycles, each at its best."""
import json
import math
import os
import re
import sys
from pathlib import Path

from measure import BUILD, HERE, SIMD, green, mean_of, render, report, rms_difference, run

SIXTEEN_SAMPLES = ("+AM1", "+A0.0", "+R4", "-J")


def rays() -> None:
    rates = json.loads(run(BUILD / "beltrace_bench").output)
    print(f"Embree's mesh has {rates['triangles']} triangles")
    for simd in (name for name in ("avx2", "avx512", "sse4", "neon") if name in rates):
        for kind, peer, target in (("camera", "paper", 25), ("bounce", "paper", 25), ("camera", "embree", 0), ("bounce", "embree", 4)):
            ours, theirs = rates[simd][kind], rates.get(f"{peer} {simd}", rates[peer])[kind]
            report(f"{kind} rays, {simd} over {peer}", ours / theirs, f"{ours / 1e6:.1f} and {theirs / 1e6:.2f} Mray/s",
                   target if simd == SIMD and target > 0 else -math.inf)
        method = rates["paper"]["steps"] / rates[simd]["steps"]
        report("  of that over paper, the method's fewer steps", method,
               f"{rates[simd]['steps']:.1f} a camera ray, not {rates['paper']['steps']:.1f}")
        report("  and SIMD's quicker ones", rates[simd]["camera"] / rates["paper"]["camera"] / method, "")


def package() -> None:
    """One core casts the rays, as in rays()."""
    own = json.loads(run(BUILD / "beltrace_bench").output)
    best = next(own[name]["camera"] for name in ("avx512", "avx2", "sse4", "neon") if name in own) / 1e6
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", "site", *BUILD.glob("wheels/*.whl"))
    one, both = (json.loads(run("env", "PYTHONPATH=site", "taskset", "-c", ",".join(map(str, sorted(os.sched_getaffinity(0))[:cores])),
                                sys.executable, HERE / "package.py", HERE / "six-belts-studio.yaml").output)
                 for cores in (1, 2))
    report("Python's cast over the tracer's own rate", one["mrays"] / best,
           f"{one['mrays']:.1f} and {best:.1f} Mray/s; {both['mrays']:.1f} on two cores", 0.5)
    report("  seconds for a scene with a million triangles", both["mesh"], "")
    report("  a second cast at those over the first", both["again"] / both["first"], f"of {both['first']:.2f} s", at_most=0.05)
    report("  seconds for a scene with 100,000 rotation keys", both["keys"], "")
    report("  seconds from Ctrl-C in a 4K frame to its next answer", both["stop"], "", at_most=1)


def trace_in_povray(scene: str, side: int, out: str, *options: str) -> float:
    """Samples a second over its own tracing time, so that its start-up does not count against it."""
    output = run("povray", HERE / scene, "-D", "+WT2", f"+W{side}", f"+H{side}", "+FE", f"+O{out}", *options).output
    pixels, samples = re.findall(r"Pixels:\s+(\d+)\s+Samples:\s+(\d+)", output)[0]
    return (int(pixels) + int(samples)) / float(re.findall(r"Trace Time:.*\(([\d.]+) seconds\)", output)[0])


def tuned_gradient(scene: str, gradient: float) -> float:
    """Down from a safe bound, until more than 1 pixel in 5,000 changes by a quarter."""
    trace_in_povray(scene, 256, "safe.exr", f"Declare=Gradient={gradient}")
    while True:
        trace_in_povray(scene, 256, "trial.exr", f"Declare=Gradient={gradient * 0.8}")
        if mean_of(*green("safe.exr"), *green("trial.exr"), "--absdiff", "--subc", 0.25, "--mulc", 1e9, "--clamp:min=0:max=1") > 2e-4:
            return gradient
        gradient *= 0.8


def povray() -> None:
    for name, safe, target in (("six-belts", 15.0, 300), ("gyroid", 2.0, 20), ("sextic", 1000.0, 20)):
        gradient = tuned_gradient(f"{name}.pov", safe)
        theirs = trace_in_povray(f"{name}.pov", 256, "theirs.exr", f"Declare=Gradient={gradient}", *SIXTEEN_SAMPLES)
        usage, stats = render(HERE / f"{name}.yaml", "--size", "1024x1024", "--samples", 64)
        ours = stats["samples"] / usage.seconds
        report(f"{name}, whole program over POV-Ray", ours / theirs,
               f"{ours / 1e6:.1f} and {theirs / 1e6:.3f} Msample/s, at max_gradient {gradient:.3g}", target)
        report("  with tracing time on both sides", stats["samples_per_second"] / theirs, "")
        report("  its mean brightness over POV-Ray's", mean_of(*green("ours.exr")) / mean_of(*green("theirs.exr")), "", 0.97, 1.03)


def trace_in_cycles(setting: str, out: str, samples: int, seed: int) -> float:
    # Blender takes the first Python on the PATH for its own, and needs Debian's.
    return run("env", f"PATH=/usr/bin:{os.environ['PATH']}", "blender", "-b", "--factory-startup", "--python-exit-code", 1,
               "-t", 2, "-P", HERE / "six-belts-cycles.py", "--", setting, Path(out).resolve(), 512, samples, seed).seconds


def trace_beside_cycles(setting: str, samples: int, seed: int) -> float:
    _, stats = render(HERE / f"six-belts-{setting}.yaml", "--samples", samples, "--set", f"render.seed={seed}", out=f"b{seed}.exr")
    return float(stats["render_seconds"])


def report_contrast(what: str, backdrop: float, *limits: float) -> None:
    ours, theirs = (backdrop - mean_of(*green(file)) for file in ("b1.exr", "c1.exr"))
    report(f"  {what}, ours over Cycles'", ours / theirs, f"RMS difference {rms_difference('b1.exr', 'c1.exr'):.4f}", *limits)


def cycles() -> None:
    for setting, target in (("sky", 8), ("studio", -math.inf)):
        start_up = min(trace_in_cycles(setting, "c0.exr", 1, 0) for _ in range(2))
        their_times = [trace_in_cycles(setting, f"c{seed}.exr", 64, seed) for seed in (1, 2)]
        noise = rms_difference("c1.exr", "c2.exr") / math.sqrt(2)
        for samples in (32, 40, 48, 56, 64, 80, 96, 128, 192, 256):
            our_times = [trace_beside_cycles(setting, samples, seed) for seed in (1, 2)]
            own_noise = rms_difference("b1.exr", "b2.exr") / math.sqrt(2)
            if own_noise <= noise:
                break
        for seed in (3, 4):  # By turns, so that a busy spell on a shared machine spoils neither side's best.
            their_times.append(trace_in_cycles(setting, f"c{seed}.exr", 64, seed))
            our_times.append(trace_beside_cycles(setting, samples, seed))
        theirs = (min(their_times) - start_up) * 64 / 63
        ours = min(our_times) * max(1, own_noise / noise) ** 2
        report(f"time to equal noise, Cycles over ours: {setting}", theirs / ours,
               f"{theirs:.2f} s at 64 samples (noise {noise:.4f}), {ours:.2f} s at {samples} ({own_noise:.4f})", target)
        if setting == "sky":
            report_contrast("the belts' contrast", 1, 0.98, 1.02)
    # Blender's plastic adds its coat's reflection to the whole of the colour beneath, so only matte belts agree closely.
    report_contrast("the plastic's brightness", 0, 0.94, 1.06)
    trace_in_cycles("matte", "c1.exr", 4, 1)
    render(HERE / "six-belts-studio.yaml", "--samples", 4, "--set", "materials.blue={type: diffuse, color: [0.8, 0.8, 0.8]}", out="b1.exr")
    report_contrast("that of matte belts in those lights", 0, 0.98, 1.02)
