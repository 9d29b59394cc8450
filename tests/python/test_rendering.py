"""Pictures, films, rays, and stopping them."""
import base64
import gc
import json
import os
import pickle
import re
import signal
import threading
import time
import urllib.error
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import beltrace
from beltrace import Cancelled, InputError, Scene


def lamp(**rest):
    """A unit ball that glows at (2, 0.5, 0.25), and fills the picture's height."""
    return Scene({
        "image": {"size": [60, 40], "background": "transparent"}, "render": {"samples": 4, "bounces": 0}, "lights": [],
        "camera": {"position": [0, 0, 5], "look_at": [0, 0, 0], "projection": "orthographic", "height": 2},
        "objects": [{"type": "sphere", "material": {"type": "emissive", "color": [1, 0.25, 0.125], "strength": 2}}], **rest})


def test_a_picture_is_an_array_with_no_copy_and_outlives_its_scene():
    image = lamp().render(size=(61, 41), passes=["depth", "normal", "id"])
    pixels, depth = np.asarray(image), image["Z"]
    assert np.shares_memory(pixels, np.asarray(image)) and np.shares_memory(pixels, image["G"])
    assert not np.shares_memory(pixels, np.array(image))
    assert image["normal"][20, 30] == pytest.approx([0, 0, 1], abs=0.05) and image["id"][20, 30] == 1
    assert "normal" in image and "albedo" not in image
    with pytest.raises(KeyError, match="passes="):
        image["albedo"]
    del image
    gc.collect()
    assert (pixels.shape, pixels.dtype) == ((41, 61, 4), np.float32)
    assert pixels[20, 30] == pytest.approx([2, 0.5, 0.25, 1]) and pixels[0, 0, 3] == 0
    assert depth[20, 30] == pytest.approx(4, abs=1e-3) and depth[0, 0] == 1e10


def test_it_saves_and_shows_the_programs_own_pixels(sh):
    scene = Scene({"objects": [{"type": "belt", "deform": {"type": "unfurl", "t": 0.3}}], "labels": [{"math": "q"}]})
    image = scene.render(size=(64, 48), samples=4, denoise=True)
    image.save("made/a.png")
    assert image._repr_png_() == Path("made/a.png").read_bytes() and image["Z"].shape == (48, 64)
    scene.save("a.yaml")
    sh("beltrace render a.yaml --size 64x48 --samples 4 --denoise -o b.png && idiff -fail 0 -warn 0 made/a.png b.png")
    part = scene.render(size=(64, 48), samples=4, denoise=True, crop=(10, 20, 30, 5))
    assert np.array_equal(part, np.asarray(image)[20:25, 10:40])
    assert scene.inspect() == json.loads(sh("beltrace inspect a.yaml"))


@pytest.mark.parametrize("options", [{"size": (0, 4)}, {"size": 64}, {"size": (10**6, 10**6)}, {"samples": 0}, {"samples": 2.5},
                                     {"frame": "1"}, {"threads": 10**6}, {"crop": (0, 0, 99, 1)}, {"passes": ["dept"]}])
def test_bad_options_are_input_errors(options):
    with pytest.raises(InputError, match="; "):
        lamp().render(**options)


def test_sequences_are_verified_kept_and_encoded(sh):
    scene = lamp(animation={"frames": 6, "fps": 12})
    files = scene.render_frames("f/##.png", "1-5x2", progress=False)
    assert [file.name for file in files] == ["01.png", "03.png", "05.png"] and scene.verify("f/##.png") == [2, 4, 6]
    before, shares = files[0].stat().st_mtime_ns, []
    scene.render_frames("f/##.png", skip_existing=True, progress=shares.append)
    assert files[0].stat().st_mtime_ns == before and shares == sorted(shares) and shares[-1] == 1
    beltrace.encode("f/##.png", "a.webm")
    film = scene.film(frames=np.arange(1, 5))
    Path("b.mp4").write_bytes(base64.b64decode(re.search(r'<video src="data:video/mp4;base64,(.*?)"', film._repr_html_())[1]))
    probe = "ffprobe -v error -count_frames -show_entries stream=nb_read_frames,r_frame_rate -of csv=p=0 "
    assert (sh(probe + "a.webm").strip(), sh(probe + "b.mp4").strip()) == ("12/1,6", "12/1,4")
    film.save("kept/c.mp4")
    folder = film.path.parent
    del film
    gc.collect()
    assert Path("kept/c.mp4").read_bytes() == Path("b.mp4").read_bytes() and not folder.exists()


def test_a_sheet_sweeps_a_copy_of_the_scene(sh):
    scene = lamp(labels=[{"text": "plain"}])
    scene.sheet("a.pdf", sweep=("objects.0.radius", np.linspace(0.1, 0.3, 3)), captions="r = {value}", width="90mm", dpi=50)
    assert re.findall(r"r = (\S+)", sh("pdftotext -layout a.pdf -")) == ["0.1", "0.2", "0.3"]
    scene.sheet("b.pdf", sweep=("labels.0.text", ["one, two", "(three"]), dpi=50)
    assert re.search(r"one, two\s+\(three", sh("pdftotext -layout b.pdf -"))
    assert scene.cast([0, 0, 5], [0, 0, -1]).distance == pytest.approx(4, abs=1e-3)
    assert int.from_bytes(scene.sheet(width="2in", dpi=50)._repr_png_()[16:20], "big") == 100


def test_export_reads_back():
    lamp().export("ball.ply", tolerance=0.01)
    assert Scene.load("ball.ply").cast([0, 0.6, 5], [0, 0, -1]).distance == pytest.approx(4.2, abs=0.02)


def test_a_million_rays_meet_a_ball_where_they_should():
    scene = Scene({"objects": [{"type": "box", "translate": [9, 0, 0]}, {"type": "sphere", "radius": "1 + time"}]})
    origins = np.random.default_rng(1).uniform([-1.2, -1.2, 4], [1.2, 1.2, 6], (1000, 1000, 3))
    hits = scene.cast(origins, [0, 0, -7])
    across = np.hypot(origins[..., 0], origins[..., 1])
    inside, outside = across < 0.99, across > 1.01
    assert np.allclose(hits.distance[inside], origins[inside, 2] - np.sqrt(1 - across[inside]**2), atol=2e-3)
    assert np.allclose(hits.normal[inside], hits.position[inside], atol=2e-3) and (hits.object[inside] == 1).all()
    assert np.isinf(hits.distance[outside]).all() and np.isnan(hits.position[outside]).all() and (hits.object[outside] == -1).all()

    assert scene.cast([0, 0, 5], [0, 0, -1], frame=25).distance == pytest.approx(3, abs=1e-3)
    scene.set("objects.1.radius", 3)
    assert scene.cast([0, 0, 5], [0, 0, -1], frame=25).distance == pytest.approx(2, abs=1e-3)
    assert scene.cast(np.zeros((0, 3)), np.zeros((0, 3))).normal.shape == (0, 3)
    for rays, message in [((np.zeros((2, 3)), np.eye(3)), "as many of each"), (([0, 0], [1, 0]), r"\(\.\.\., 3\)"),
                          (([0, 0, 5], [[0, 0, 1], [0, 0, 0]]), "ray 1 has no direction")]:
        with pytest.raises(InputError, match=message):
            scene.cast(*rays)


ENDLESS = {"size": (400, 300), "samples": 10**6}


@pytest.mark.parametrize("work", [lambda scene: scene.render(**ENDLESS), lambda scene: scene.film("a.mp4", **ENDLESS),
                                  lambda scene: scene.sheet(samples=10**6), lambda scene: scene.export("a.stl", tolerance=1e-6)])
def test_other_threads_run_and_ctrl_c_leaves_the_scene_usable(work):
    scene = lamp()
    before = scene.render()
    # It can fire only if the GIL is free, and the work would otherwise go on for minutes.
    threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        work(scene)
    assert np.array_equal(scene.render(), before)


def test_progress_is_drawn_or_told_and_may_cancel(capsys):
    scene, start = lamp(), time.monotonic()
    with pytest.raises(Cancelled):
        scene.render(**ENDLESS, progress=lambda share: time.monotonic() < start + 0.2)
    with pytest.raises(ZeroDivisionError):
        scene.render(**ENDLESS, progress=lambda share: 1 / 0)
    threading.Timer(1.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        scene.render(**ENDLESS, progress=True)
    assert re.match(r"\r\[[# ]{30}\] +\d+% ", capsys.readouterr().err)


def test_threads_may_share_a_scene():
    scene = lamp(animation={"frames": 8})
    scene.set("objects.0.radius", "0.2 + time")
    with ThreadPoolExecutor(4) as pool:
        depths = list(pool.map(lambda frame: scene.render(frame, size=(61, 41))["Z"][20, 30], range(1, 9)))
    assert depths == pytest.approx(4.8 - np.arange(8) / 24, abs=1e-3)


def test_the_viewer_serves_the_scene_follows_it_and_closes():
    fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    scene = lamp()
    with scene.view(browser=False) as viewer:
        assert viewer.address.startswith("http://127.0.0.1:") and b"<canvas" in fetch(viewer.address).read()
        before = fetch(viewer.address + "revision").read()
        scene.set("objects.0.radius", 0.5)
        assert fetch(viewer.address + "revision").read() != before
    with pytest.raises(urllib.error.URLError):
        fetch(viewer.address)


def test_python_ends_cleanly_with_a_viewer_open(sh):
    assert sh("python -c 'import beltrace; print(beltrace.view(browser=False).address)'").startswith("http://127.0.0.1:")


def test_pictures_and_films_pickle():
    image = lamp().render(passes=["depth"])
    again = pickle.loads(pickle.dumps(image))
    assert np.array_equal(np.asarray(again), np.asarray(image)) and np.array_equal(again["Z"], image["Z"])
    assert again._repr_png_() == image._repr_png_()
    film = lamp(animation={"frames": 2}).film()
    copy, contents = pickle.loads(pickle.dumps(film)), Path(film).read_bytes()
    del film
    gc.collect()
    assert Path(copy).read_bytes() == contents


def test_a_render_warns_as_the_program_does():
    with pytest.warns(beltrace.SceneWarning, match="nothing is visible"):
        lamp(camera={"position": [0, 0, 5], "look_at": [0, 0, 9]}).render()
    with pytest.warns(beltrace.SceneWarning, match="runs off the picture"):
        lamp(labels={"text": "a long label", "at": [0, 0.5]}).render()


def test_encoding_warns_of_a_mixture(tmp_path):
    scene, frames = lamp(animation={"frames": 2}), tmp_path / "#.png"
    scene.render_frames(frames)
    scene.render_frames(frames, 2, samples=1)
    with pytest.warns(UserWarning, match="frames 2 of"):
        beltrace.encode(frames)


def test_a_frame_is_stamped_with_the_file_that_was_drawn(tmp_path):
    mesh, frames = tmp_path / "m.obj", tmp_path / "#.png"
    mesh.write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    scene = lamp(objects={"type": "mesh", "file": mesh}, lights="studio")
    scene.check()
    mesh.write_text("v 0 0 0\nv -1 0 0\nv 0 -1 0.5\nf 1 2 3\n")
    scene.render_frames(frames)
    assert scene.verify(frames) == []
    assert lamp(objects={"type": "mesh", "file": mesh}, lights="studio").verify(frames) == [1]


def test_masked_items_are_refused():
    keys = np.ma.masked_equal([[1.0, 0, 0, 0], [-9999] * 4, [0, 1, 0, 0]], -9999)
    for call in (lambda: beltrace.RotationSpline([0, 1, 2], keys, "slerp"),
                 lambda: beltrace.RotationSpline([0, 1], keys[::2], "slerp")(keys[:, 0]),
                 lambda: beltrace.curve_frames(keys[:, :3]), lambda: lamp().cast(keys[:, :3], [0, 0, 1]),
                 lambda: lamp().cast(list(keys[:, :3]), [0, 0, 1])):
        with pytest.raises(InputError, match="masked"):
            call()


def test_a_meshs_colours_are_linear_as_numbers_and_srgb_as_text():
    def albedo(color):
        mesh = {"type": "mesh", "vertices": [[-3, -3, 0], [3, -3, 0], [0, 3, 0]], "faces": [[0, 1, 2]], "colors": [color] * 3}
        return lamp(objects=mesh, lights="studio").render(passes=["albedo"])["albedo"][20, 30]

    assert albedo([0.5, 0.5, 0.5]) == pytest.approx([0.5] * 3, abs=0.005)
    assert albedo("#808080") == pytest.approx([0.2159] * 3, abs=0.005)
