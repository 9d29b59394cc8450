"""Grids beside OSPRay's isosurfaces, a large grid's first draft, and a large mesh that is cut."""
import math
import shutil
import statistics
from collections.abc import Callable
from pathlib import Path

import numpy
from numpy.typing import NDArray

from measure import BUILD, HERE, SIMD, render, report, run

PIXELS = 512
SCENE = """
image: {{size: [{pixels}, {pixels}], background: {background}, filter: box}}
render: {{bounces: 4}}
camera: {{position: [2.4, 1.8, 3], look_at: [0, 0, 0], fov: 30}}
lights: {lights}
fields: {{g: {{values: {{array: {name}.npy}}, origin: [-1, -1, -1], steps: {step}, interpolation: {interpolation}}}}}
objects: [{{type: formula, f: g < 0, material: {{type: {material}, color: [0.6, 0.6, 0.6]}}}}]
"""


def gyroid(side: int) -> NDArray[numpy.float32]:
    """Walls of four periods, within a ball. OSPRay does not cap a surface, so none reaches the grid's edge."""
    axis = numpy.linspace(-1, 1, side, dtype=numpy.float32)
    x, y, z = axis[:, None, None], axis[None, :, None], axis[None, None, :]
    k = numpy.float32(4 * math.pi)
    waves = numpy.sin(k * x) * numpy.cos(k * y) + numpy.sin(k * y) * numpy.cos(k * z) + numpy.sin(k * z) * numpy.cos(k * x)
    walls: NDArray[numpy.float32] = waves * waves - numpy.float32(0.2) + ((x * x + y * y + z * z) * numpy.float32(1.1))**8
    return walls


def medians(runs: dict[str, Callable[[], float]], count: int = 5) -> dict[str, float]:
    """The runs take turns."""
    rounds = [{name: one() for name, one in runs.items()} for _ in range(count)]
    return {name: statistics.median(times[name] for times in rounds) for name in runs}


def ospray_peer() -> tuple[Path, str] | None:
    """The program, and OSPRay's version."""
    prefix = BUILD / "ospray"
    if not prefix.exists():
        conda = next(filter(None, map(shutil.which, ("micromamba", "mamba", "conda"))), None)
        if conda is None:
            return None
        run(conda, "create", "-y", "-q", "-p", prefix, "--override-channels", "-c", "conda-forge", "ospray=3")
    run("g++", "-std=c++20", "-O2", HERE / "ospray_peer.cxx", "-o", prefix / "peer", f"-I{prefix}/include", f"-L{prefix}/lib",
        "-lospray", f"-Wl,-rpath,{prefix}/lib,--disable-new-dtags")
    return prefix / "peer", next(prefix.glob("conda-meta/ospray-*.json")).name.split("-")[1]


def pixels_of(path: str) -> NDArray[numpy.float32]:
    """The green of an EXR, or of the peer's floats, from the top."""
    if not path.endswith(".exr"):
        return numpy.fromfile(path, numpy.float32).reshape(PIXELS, PIXELS, 4)[::-1, :, 1]
    lines = run("oiiotool", "--dumpdata", path).output.splitlines()
    greens = [line.split(":")[1].split()[1] for line in lines if line.lstrip().startswith("Pixel")]
    return numpy.array(greens, numpy.float32).reshape(PIXELS, PIXELS)


def isosurfaces() -> None:
    peer = ospray_peer()
    if peer is None:
        report("OSPRay, which needs conda, mamba or micromamba", 0, "", at_least=1)
        return
    data = gyroid(256)
    numpy.save("gyroid.npy", data)
    data.transpose().copy().tofile("gyroid.raw")
    for interpolation in ("linear", "cubic"):
        for kind, material, lights in (("seen", "emissive", "[]"), ("lit", "diffuse", "[{type: sky, color: [1, 1, 1]}]")):
            Path(f"{kind}-{interpolation}.yaml").write_text(SCENE.format(
                pixels=PIXELS, background="[1, 1, 1]", lights=lights, name="gyroid", step=2 / 255, interpolation=interpolation,
                material=material))

    def theirs(renderer: str, samples: int, out: str = "theirs.raw") -> float:
        return float(run(peer[0], "--osp:num-threads=2", "gyroid.raw", 256, renderer, PIXELS, samples, out).output.split()[-1])

    def ours(scene: str, samples: int, out: str = "ours.exr") -> float:
        return float(render(f"{scene}.yaml", "--samples", samples, out=out)[1]["render_seconds"])

    seen = medians({"theirs": lambda: theirs("ao", 8), "linear": lambda: ours("seen-linear", 8), "cubic": lambda: ours("seen-cubic", 8)})
    report(f"camera rays over OSPRay {peer[1]}'s", seen["theirs"] / seen["linear"],
           f"{8e-6 * PIXELS**2 / seen['linear']:.1f} and {8e-6 * PIXELS**2 / seen['theirs']:.2f} million a second", at_least=3)
    report("  cubic over linear", seen["cubic"] / seen["linear"], "", at_most=2)

    render("lit-linear.yaml", "--samples", 256, "--set", "render.seed=7", out="reference.exr")
    reference = pixels_of("reference.exr")
    for samples in (4, 16):
        lit = medians({"theirs": lambda: theirs("pathtracer", samples), "linear": lambda: ours("lit-linear", samples),
                       "cubic": lambda: ours("lit-cubic", samples, "cubic.exr")}, 3)
        their_picture = pixels_of("theirs.raw")
        their_noise, our_noise = (float(numpy.var(picture - reference)) for picture in (their_picture, pixels_of("ours.exr")))
        sooner = lit["theirs"] * their_noise / (lit["linear"] * our_noise)
        report(f"a path-traced frame of {samples} samples, how many times sooner at equal noise", sooner,
               f"{lit['linear']:.2f} and {lit['theirs']:.1f} s, with variances of {our_noise:.2g} and {their_noise:.2g}", at_least=10)
        report("  its mean brightness over OSPRay's", float(reference.mean() / their_picture.mean()), "", 0.97, 1.03)
        report("  cubic over linear", lit["cubic"] / lit["linear"], "", at_most=2)


def large_grid() -> None:
    run("/usr/bin/python3", "-c", f"import sys; sys.path[:0] = [{str(HERE)!r}]; sys.argv += ['.']; import data, numpy; "
        "numpy.save('large.npy', data.gyroid(512))")  # Apart, since a child's peak memory starts at its parent's.
    Path("large.yaml").write_text("fields: {g: {values: {array: large.npy}}}\nobjects: [{type: formula, f: g < 0}]")
    for scene in ("large.yaml", "large.npy"):
        runs = [run(BUILD / "beltrace", "render", scene, "--draft", "--simd", SIMD, "-o", f"draft{i}.png") for i in range(3)]
        report(f"seconds to a 512³ grid's first draft, from {scene}", statistics.median(one.seconds for one in runs), "", at_most=3)
        report("  its memory over the grid's size", runs[0].megabytes * 1e6 / (4 * 512**3), f"{runs[0].megabytes:.0f} MB", at_most=1.5)
    Path("large.npy").unlink()


def cut_mesh() -> None:
    around, across = 1000, 500
    u, v = numpy.meshgrid(numpy.arange(around) * 2 * math.pi / around, numpy.arange(across) * 2 * math.pi / across, indexing="ij")
    tube = 0.42 + 0.03 * numpy.sin(24 * u) * numpy.cos(10 * v)
    points = numpy.stack([(1 + tube * numpy.cos(v)) * numpy.cos(u), tube * numpy.sin(v), (1 + tube * numpy.cos(v)) * numpy.sin(u)], -1)
    a = numpy.arange(around * across).reshape(around, across)
    b, c = numpy.roll(a, -1, 0), numpy.roll(a, -1, 1)
    faces = numpy.concatenate([numpy.stack([a, c, b], -1), numpy.stack([b, c, numpy.roll(b, -1, 1)], -1)]).reshape(-1, 3)
    rows = numpy.zeros(len(faces), [("count", "u1"), ("corners", "<i4", 3)])
    rows["count"], rows["corners"] = 3, faces
    Path("ring.ply").write_bytes(
        f"ply\nformat binary_little_endian 1.0\nelement vertex {a.size}\nproperty float x\nproperty float y\nproperty float z\n"
        f"element face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n".encode()
        + points.astype("<f4").tobytes() + rows.tobytes())
    mesh = "{type: mesh, file: ring.ply}"
    cut = f"{{type: difference, of: [{mesh}, {{type: box, size: [1.6, 2, 1.6], translate: [0.8, 0, 0.8]}}]}}"
    for name, node in (("whole", mesh), ("cut", cut)):
        Path(f"{name}.yaml").write_text("image: {size: [800, 600]}\nrender: {samples: 16}\n"
                                        f"camera: {{position: [3, 2.6, 3.6], look_at: [0, -0.1, 0], fov: 30}}\nobjects: [{node}]")
    seconds = medians({"whole": lambda: render("whole.yaml")[0].seconds, "cut": lambda: render("cut.yaml")[0].seconds}, 3)
    report("a million triangles cut by a box, over the whole mesh", seconds["cut"] / seconds["whole"],
           f"{seconds['cut']:.1f} and {seconds['whole']:.1f} s, with loading", at_most=2)
