"""Dicts and arrays, going in and coming out."""
import copy
import json
import os
import pickle
import types
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from beltrace import Error, InputError, RotationSpline, Scene, SceneWarning

DOWN = [0, 0, -1]


def scene_of(*objects, **rest):
    return Scene({"objects": list(objects), **rest})


def hill(side):
    """z = xy over [-1, 1]², with its colours."""
    x, y = (a.ravel() for a in np.meshgrid(*[np.linspace(-1, 1, side)] * 2))
    corner = np.arange(side * side).reshape(side, side)[:-1, :-1].ravel()
    return {"type": "mesh", "vertices": np.column_stack([x, y, x * y]), "faces": corner[:, None] + [0, 1, side + 1, side],
            "colors": np.column_stack([(x + 1) / 2, (y + 1) / 2, 0 * x]).astype(np.float32)}


@pytest.mark.parametrize("place", [
    (0, 0, 2), range(-2, 4, 2), np.array([0, 0, 2], np.uint8), np.array([0, 9, 0, 9, 2], ">f4")[::2],
    [np.int64(0), np.array(0.0), "1 + 1"], np.array([0, 0, "4/2"], object), (x for x in [0, 0, 2])])
def test_anything_like_a_list_serves(place):
    wanted = [-2, 0, 2] if isinstance(place, range) else [0, 0, 2]
    node = types.MappingProxyType({"type": np.str_("sphere"), "translate": place})
    assert scene_of(node, render={"denoise": np.True_}).inspect()["objects"][0]["position"] == wanted


def test_a_hundred_thousand_rotation_keys_in_either_form():
    times = np.linspace(0, 100, 100_000)
    turns = Rotation.from_rotvec(np.outer(times, [0, 0.6, 0.8])).as_quat()
    for keys in ({"times": times, "xyzw": turns}, [[t, {"xyzw": q}] for t, q in zip(times, turns)]):
        found = scene_of({"type": "box", "rotate": {"keys": keys}}).inspect(24 * 70 + 1)["objects"][0]["wxyz"]
        assert found == pytest.approx([np.cos(35), 0, 0.6 * np.sin(35), 0.8 * np.sin(35)], abs=1e-9)


def test_a_plot_of_many_keys_follows_them():
    times = np.linspace(0, 40, 50_000)
    turns = Rotation.from_euler("zxz", np.column_stack([2 * times, 1 + np.sin(times), -0.7 * times])).as_quat()
    scene = scene_of({"type": "s3_plot", "of": {"keys": {"times": times, "xyzw": turns}}, "keys": False, "marker": False,
                      "sphere": False, "names": False, "radius": 0.01}, camera={"position": [0, 0, 9], "look_at": [0, 0, 0]})
    on_path = RotationSpline(times, turns, order="xyzw")(times[50:-50:499])[:, :3]
    across = np.cross(RotationSpline(times, turns, order="xyzw")(times[51:-49:499])[:, :3] - on_path, [1, 2, 3])
    assert np.median(scene.cast(on_path, across).distance) == pytest.approx(0.01, abs=0.0015)
    assert scene.cast(on_path, across).distance.max() < 0.012


def test_keyed_numbers_vectors_and_vertices():
    triangles = np.array([[[-9, -9, z], [9, -9, z], [0, 9, z]] for z in (0, 4)])
    scene = scene_of(
        {"type": "sphere", "radius": {"keys": np.array([[0, 1], [2, 3]])},
         "translate": {"keys": {"times": np.array([0, 2]), "values": np.array([[40, 0, 0], [40, 0, 2]])}}},
        {"type": "mesh", "faces": [[0, 1, 2]], "vertices": {"keys": {"times": [0, 2], "values": triangles}}})
    assert scene.cast([[40, 0, 9], [0, 0, 9]], DOWN, frame=13).position[:, 2] == pytest.approx([2, 1], abs=1e-3)


def test_a_long_curve_passes_through_all_its_points():
    t = np.linspace(0, 2000 * np.pi, 12_000)
    points = np.column_stack([t / 100, np.cos(t), np.sin(t)])
    scene = scene_of({"type": "tube", "radius": 0.01, "path": {"type": "points", "points": points}})
    some = points[100:-100:97]
    assert scene.cast(some * [1, 2, 2], some * [0, -1, -1]).distance == pytest.approx(0.99, abs=0.02)


def test_a_mesh_of_a_million_triangles_has_its_shape_and_its_colours():
    scene = scene_of(hill(708), camera={"position": [0, 0, 9], "look_at": [0, 0, 0], "projection": "orthographic", "height": 2})
    assert scene.cast([0.5, 0.6, 9], DOWN).position == pytest.approx([0.5, 0.6, 0.3], abs=1e-4)
    assert scene.render(size=(10, 10), samples=16, passes="albedo")["albedo"][2, 2] == pytest.approx([0.25, 0.75, 0], abs=0.01)


def spoilt(table, row, value):
    mesh = hill(5)
    mesh[table] = mesh[table].astype(float)
    mesh[table][row, 1] = value
    return mesh


def holding_itself():
    node = {"type": "group"}
    node["of"] = [node]
    return node


@pytest.mark.parametrize("node, message", [
    ({"type": "sphere", "raduis": 1}, r"objects\.0\.raduis: unknown key.*did you mean 'radius'"),
    ({"type": "sphere", "radius": -1}, r"objects\.0\.radius: -1 is out of range; give"),
    ({"type": "sphere", "radius": float("nan")}, r"objects\.0\.radius: .*not a finite"),
    ({"type": "sphere", "radius": 10**400}, r"objects\.0\.radius: .*too great"),
    ({"type": "sphere", "radius": "1 + tmie"}, r"objects\.0\.radius: .*at character 5"),
    ({"type": "sphere", "radius": 1j}, r"objects\.0\.radius: .*complex"),
    ({"type": "sphere", "rotate": Rotation.identity()}, r"objects\.0\.rotate: .*as_quat"),
    ({"type": "sphere", "translate": np.ma.masked_equal([1, 2, 3], 2)}, r"objects\.0\.translate: .*masked"),
    ({"type": "sphere", "translate": np.zeros((0, 3))}, r"objects\.0\.translate: expected 3 numbers"),
    ({"type": "sphere", 3: 1}, r"objects\.0: the key 3 is not text"),
    ({"type": "sphere", "rotate": {"keys": np.ones((30, 5))}}, r"objects\.0\.rotate\.keys: .*times: \.\.\., wxyz"),
    ({"type": "sphere", "rotate": {"keys": {"times": [0, 1], "wxyz": np.eye(4)}}}, r"keys\.wxyz: there are 2 times and 4"),
    ({"type": "sphere", "rotate": {"keys": {"times": range(4), "wxyz": np.diag([1, 1, 0, 1])}}}, r"keys\.wxyz\.2: a zero"),
    ({"type": "tube", "path": {"type": "points", "points": np.array([[0, 0, 0], [1, 0, 0], [2, np.inf, 0]])}}, r"points\.2\.1: "),
    (spoilt("vertices", 7, np.inf), r"objects\.0\.vertices\.7: inf"),
    (spoilt("faces", 3, 25), r"objects\.0\.faces\.3: 25 .* from 0 to 24"),
    (spoilt("faces", 3, 0.5), r"objects\.0\.faces\.3: 0\.5"),
    (spoilt("colors", 9, 255), r"objects\.0\.colors\.9: 255 .* from 0 to 1"),
    ({**hill(5), "vertices": np.zeros((3, 25))}, r"objects\.0\.vertices: its shape is \(3, 25\)"),
    (holding_itself(), "holds itself")])
def test_a_mistake_has_its_path_and_its_mend(node, message):
    with pytest.raises(InputError, match=message) as raised:
        scene_of(node)
    assert "; " in str(raised.value) and isinstance(raised.value, Error)


def test_warnings_are_pythons_and_come_from_the_callers_line():
    with pytest.warns(SceneWarning, match=r"^objects\.0\.f: R is not defined") as caught:
        scene_of({"type": "formula", "f": "R - 0.5"})
    assert [warning.filename for warning in caught] == [__file__]


def test_set_changes_one_value_or_nothing():
    mesh = hill(3)
    scene = scene_of({"type": "sphere", "name": "ball", "translate": [5, 0, 0]}, mesh)
    mesh["vertices"][:] = 0
    scene.set("objects.ball.radius", 0.5)
    scene.set("objects.1.vertices.4", np.array([0, 0, 2]))
    for path, value in [("objects.0.radius", -1), ("objects.7.radius", 1), ("objects.1.vertices", np.zeros((2, 3))), ("", 1)]:
        with pytest.raises(InputError):
            scene.set(path, value)
    assert scene.cast([[5, 0, 9], [0, 0, 9]], DOWN).distance == pytest.approx([8.5, 7], abs=1e-3)


TEXTS = ["null", "a: b, #c", "“curly” −1 °", "- x", "line\nbreak \\n \"q\" 'r'", "007", "{x}", " 𝕊 ", "$(touch made)"]


def busy_scene():
    Path("models").mkdir()
    Path("models/one.off").write_text("OFF 3 1 0 0 0 0 1 0 0 0 1 1\n3 0 1 2")
    times = np.linspace(0, 1, 50)
    return scene_of(
        {**hill(9), "rotate": {"keys": {"times": times, "xyzw": Rotation.from_euler("y", times).as_quat()}}},
        {"type": "mesh", "file": Path("models/one.off")},
        labels=[{"text": text, "at": [0.5, (i + 1) / 10]} for i, text in enumerate(TEXTS)],
        animation={"frames": 3}, image={"size": [48, 32]}, render={"samples": 2})


@pytest.mark.parametrize("name", ["far/it's #1.yaml", "a.json"])
def test_a_saved_scene_is_the_same_scene_to_the_program(name, sh):
    scene = busy_scene()
    scene.save(name)
    arrays = sorted(Path(name).with_suffix(".arrays").iterdir())
    assert any(np.array_equal(np.load(file), hill(9)["vertices"]) for file in arrays) and len(arrays) == 5
    sh(f'beltrace render "{name}" -o f/#.exr')
    assert scene.verify("f/#.exr") == []
    again = Scene.load(name)
    assert [label["text"] for label in again.to_dict()["labels"]] == TEXTS
    assert np.array_equal(again.render(2), scene.render(2))
    scene.set("objects.0.vertices", hill(9)["vertices"] * 1.001)
    assert scene.verify("f/#.exr") == [1, 2, 3]


def test_the_farm_gets_its_own_copy_of_the_arrays(sh):
    scene = busy_scene()
    scene.save("a.yaml")
    Path("sbatch").write_text("#!/bin/sh\ncat >>scripts; echo 1\n")
    Path("sbatch").chmod(0o755)
    sh("PATH=$PWD:$PATH beltrace submit a.yaml -o 'f/#.png'")
    sh("rm -r a.yaml a.arrays")
    [snapshot] = Path("f").rglob("scene.json")
    assert str(snapshot) in Path("scripts").read_text() and "array" in json.loads(snapshot.read_text())["objects"][0]["vertices"]
    sh(f"beltrace render {snapshot} -o 'f/#.png'")
    assert scene.verify("f/#.png") == []


def test_it_is_copied_and_pickled_whatever_the_folder():
    scene = busy_scene()
    picture, stored = scene.render(2), pickle.dumps(scene)
    os.chdir("models")
    for other in (pickle.loads(stored), copy.deepcopy(scene), Scene(scene.to_dict())):
        assert np.array_equal(other.render(2), picture)


@pytest.mark.parametrize("kind", ["<f8", ">f4", "<i2", ">u8", "u1"])
@pytest.mark.parametrize("layout", "CF")
def test_numpys_own_files_are_read(kind, layout):
    values = np.arange(24).reshape(2, 4, 3)
    np.save("v.npy", values.astype(kind, order=layout))
    Path("a.yaml").write_text("objects: [{type: mesh, faces: [], vertices: {keys: {times: [0, 1], values: {array: v.npy}}}}]")
    assert np.array_equal(Scene.load("a.yaml").to_dict()["objects"][0]["vertices"]["keys"]["values"], values)


def test_bad_array_files_are_refused_with_their_place():
    Path("a.yaml").write_text("objects:\n- {type: tube, path: {type: points, points: {array: v.npy}}}")
    for array, message in [(np.zeros((9, 3), complex), "astype"), (np.array([None]), "astype"),
                           (np.array([[0, 0, 0], [1, 0, np.inf]]), r"item 1\.2: ")]:
        np.save("v.npy", array)
        with pytest.raises(InputError, match=r"a\.yaml:2:53.*" + message):
            Scene.load("a.yaml")
    Path("v.npy").write_bytes(Path("v.npy").read_bytes()[:-1])
    with pytest.raises(InputError, match="cut short"):
        Scene.load("a.yaml")


def ball_grid(kind):
    """x² + 2y² + 3z² at the whole numbers from -4 to 4."""
    x, y, z = np.mgrid[-4:5, -4:5, -4:5]
    return (x * x + 2 * y * y + 3 * z * z).astype(kind)


def grid_scene(values, f="g < 6"):
    return scene_of({"type": "formula", "f": f}, fields={"g": {"values": values, "origin": [-4, -4, -4]}},
                    image={"size": [16, 12]}, render={"samples": 1})


@pytest.mark.parametrize("values", [ball_grid("u1"), ball_grid(">i8"), ball_grid("f2"), np.asfortranarray(ball_grid("f4")),
                                    ball_grid("f8").repeat(2, axis=1)[::-1, ::2], ball_grid(int).tolist()])
def test_an_array_of_any_type_and_order_is_a_grid(values):
    hits = grid_scene(values).cast(9 * np.eye(3), -np.eye(3))
    assert hits.distance == pytest.approx(9 - np.sqrt([6, 3, 2]), abs=2e-3)


def test_a_mask_is_a_grid():
    assert grid_scene(ball_grid(int) < 5, "g > 0.5").cast([9, 0, 0], [-1, 0, 0]).distance == pytest.approx(6.5, abs=2e-3)


def test_a_saved_scene_carries_its_grid(sh):
    values = ball_grid("f4")
    values[0, 0, 0] = np.nan
    scene = grid_scene(values)
    scene.save("a.yaml")
    sh("beltrace render a.yaml -o f.exr")
    assert scene.verify("f.exr") == []
    again = Scene.load("a.yaml")
    assert np.array_equal(np.load(again.to_dict()["fields"]["g"]["values"]["array"]), values, equal_nan=True)
    assert np.array_equal(again.render(), scene.render())
    values[4, 4, 4] = 1
    scene.set("fields.g.values", values)
    assert scene.verify("f.exr") == [1]
