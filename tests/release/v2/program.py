"""A user's program, written against the second release's Python package. It uses all that the package offered."""
import os
import pickle
import sys
import warnings

import numpy

import beltrace


def show(name, numbers):
    print(name, (numpy.round(numbers, 3) + 0.0).tolist())


def mathematics():
    spline = beltrace.RotationSpline([0, 2], [[0, 0, 0, 1], [0, 0.6, 0.8, 0]], "slerp", order="xyzw", speed="constant")
    show("spline", spline([1, 3]))
    points = numpy.array([[1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0]])
    frames = beltrace.curve_frames(points, "closed", closed=True, segments=None, pins=[{"t": 0, "x": "z"}], order="wxyz",
                                   closing="opposite")
    assert isinstance(frames, beltrace.CurveFrames)
    show("frames", [*frames.position[1], *abs(frames.quaternion[0]), frames.length])


def saved_arrays(path):
    t = numpy.linspace(0, 6, 200)
    scene = beltrace.Scene({
        "image": {"size": [48, 36], "bits": 16}, "render": {"samples": 256}, "animation": {"frames": 3, "fps": 2},
        "objects": [{"type": "tube", "name": "coil", "radius": 0.3,
                     "path": {"type": "points", "points": numpy.stack([numpy.cos(t), 0.2 * t, numpy.sin(t)], -1)},
                     "translate": {"keys": {"times": t, "values": numpy.stack([t, 0 * t, 0 * t], -1).astype("f4")}}}]})
    scene.save(path)


def one_scene():
    scene = beltrace.Scene({"objects": [{"type": "sphere", "name": "ball", "deform": {"type": "twist", "rate": 90}}]}, folder=".")
    scene.set("objects.ball.translate", numpy.array([0, 0, 1]))
    scene = pickle.loads(pickle.dumps(scene))
    print(scene, scene.frame_count, scene.fps, sorted(scene.to_dict()))
    hits = scene.cast([0, 0, 5], [[0, 0, -1], [0, 0, 1]], frame=1)
    assert isinstance(hits, beltrace.Hits)
    show("hit", [hits.distance[0].round(2), *hits.position[0].round(2), *hits.normal[0], *hits.object])
    warp = scene.deformation("ball", frame=1, placed=True)
    assert isinstance(warp, beltrace.Deformation)
    show("warp", [warp.forward([0.5, 0.5, 0.5]), warp.inverse(warp([0.5, 0.5, 0.5]))])

    image = scene.render(1, (8, 6), 2, passes=["depth", "normal"], crop=(2, 2, 4, 3), denoise=False, draft=False, threads=1,
                         progress=lambda share: True)
    assert isinstance(image, beltrace.Image)
    image.save("still.png")
    print(image.channels, image.size, numpy.asarray(image).shape, image["Z"].shape, "Z" in image)

    for kind, action in [(beltrace.InputError, lambda: scene.set("objects.ball.radius", -1)),
                         (beltrace.Cancelled, lambda: scene.render(size=(640, 480), progress=lambda share: False))]:
        try:
            action()
        except beltrace.Error as error:
            print(kind.__name__, isinstance(error, kind))
    with scene.view(port=0, browser=False) as viewer, beltrace.view(port=0, browser=False) as demonstrator:
        assert isinstance(viewer, beltrace.Viewer)
        print(viewer.address[:16], demonstrator.address[:16])
        viewer.close()


def commands(path):
    scene = beltrace.Scene.load(path)
    scene.check("1-2")
    print(scene.inspect(frame=2)["objects"][0]["name"])
    options = {"size": (24, 18), "samples": 2, "denoise": False, "draft": False}
    print(scene.verify("f/#.png", [1, 2], **options))
    files = scene.render_frames("f/#.png", range(1, 3), skip_existing=True, threads=1, progress=None, **options)
    print([file.name for file in files], scene.verify("f/#.png", **options))
    film = scene.film("film.mp4", None, threads=1, progress=False, **options)
    again = beltrace.encode("f/#.png", None, "1-2", fps=6, progress=None)
    again.save("again.mp4")
    sheet = scene.sheet("sheet.png", 1, sweep=("render.seed", [1, 2]), columns=2, captions="$s = {value}$", math=False,
                        letters=False, width="40mm", dpi=50, gap=2, text_size="7pt", samples=2, denoise=True, draft=False,
                        threads=1, mixed=True, fixed_camera=True, progress=None)
    assert isinstance(film, beltrace.Film) and isinstance(sheet, beltrace.Sheet)
    scene.export("mesh#.glb", 2, tolerance=0.02, progress=None)
    print([os.path.getsize(made) > 0 for made in (film, sheet.path, "again.mp4", "still.png", "mesh2.glb")])


warnings.simplefilter("error", beltrace.SceneWarning)
assert beltrace.__version__
mathematics()
saved_arrays("arrays.yaml")
one_scene()
commands(sys.argv[1])
