"""What a deformation costs when it is written out as a `map`."""
import statistics
from pathlib import Path

from measure import green, mean_of, render, report

SCENE = """
image: {{size: [800, 600]}}
render: {{samples: 16}}
camera: {{position: [2.5, 1.5, 2.5], look_at: [0, 0, 0], fov: 35}}
objects:
  - {body}
  - {{type: floor, height: -0.48}}
"""
BOX = "{{type: box, size: [0.8, 0.5, 2], deform: [{}]}}"
TWISTS = {
    "built-in": "{type: twist, rate: 180}",
    "inverse": "{type: map, inverse: true, box: [1.2, 1.2, 2.2], x: x*cos(pi*z) + y*sin(pi*z), y: y*cos(pi*z) - x*sin(pi*z)}",
    "forward": "{type: map, x: x*cos(pi*z) - y*sin(pi*z), y: x*sin(pi*z) + y*cos(pi*z)}",
}
# The same box as six quadrilaterals, which the program subdivides to within the solid's own tolerance.
CORNERS = "".join(f"v {x} {y} {z}\n" for z in (-1, 1) for y in (-0.25, 0.25) for x in (-0.4, 0.4))
FACES = "f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\n"


def seconds_of(names: list[str], *options: object) -> dict[str, float]:
    """Of a frame, with its set-up but without the program's start. The runs take turns, and these are medians."""
    runs = [{name: render(f"{name}.yaml", *options, out=f"{name}.exr")[1]["seconds"] for name in names} for _ in range(7)]
    return {name: statistics.median(one[name] for one in runs) for name in names}


def maps() -> None:
    for name, twist in TWISTS.items():
        Path(f"{name}.yaml").write_text(SCENE.format(body=BOX.format(twist)))
    Path("box.obj").write_text(CORNERS + FACES)
    Path("mesh.yaml").write_text(SCENE.format(body=f"{{type: mesh, file: box.obj, deform: [{TWISTS['forward']}]}}")
                                 .replace("samples: 16", "samples: 16, mesh_tolerance: 0.0002"))
    frame = seconds_of([*TWISTS, "mesh"])
    for name, target in (("inverse", 1.3), ("forward", 5)):
        report(f"a frame by a map's {name} over the built-in twist", frame[name] / frame["built-in"],
               f"{frame[name]:.2f} and {frame['built-in']:.2f} s", at_most=target)
        report("  its mean brightness over that one's", mean_of(*green(f"{name}.exr")) / mean_of(*green("built-in.exr")), "", 0.998, 1.002)
    report("  forward over meshing and Embree", frame["forward"] / frame["mesh"], f"{frame['mesh']:.2f} s for those")
    set_up = seconds_of(["built-in", "forward", "mesh"], "--size", "4x3", "--samples", 1)
    report("  milliseconds of set-up, forward", 1e3 * (set_up["forward"] - set_up["built-in"]),
           f"{1e3 * (set_up['mesh'] - set_up['built-in']):.0f} for the mesh", at_most=50)
