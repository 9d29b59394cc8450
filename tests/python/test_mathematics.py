import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from scipy.spatial.transform import Rotation, RotationSpline as SciPySpline, Slerp

from beltrace import InputError, RotationSpline, Scene, curve_frames

SPLINES = ["slerp", "catmull_rom", "bezier", "bspline", "rational"]
random = np.random.default_rng(5)


def angles_between(xyzw, rotations):
    return (Rotation.from_quat(xyzw) * rotations.inv()).magnitude()


def test_slerp_is_scipys():
    times, keys = np.cumsum(random.uniform(0.01, 3, 200)), Rotation.random(200, 1)
    at = random.uniform(times[0], times[-1], 5000)
    assert angles_between(RotationSpline(times, keys.as_quat(), order="xyzw")(at), Slerp(times, keys)(at)).max() < 1e-9
    wxyz = RotationSpline(times, np.roll(keys.as_quat(), 1, axis=1))(at.reshape(50, 100))
    assert angles_between(np.roll(wxyz, -1, axis=2).reshape(-1, 4), Slerp(times, keys)(at)).max() < 1e-9


@pytest.mark.parametrize("spline", SPLINES)
def test_every_spline_nears_scipys_on_a_smooth_motion(spline):
    def motion(t):
        return Rotation.from_euler("zxz", np.column_stack([2 * t, 1 + 0.3 * np.sin(t), -t]))

    times, at = np.linspace(0, 8, 401), np.linspace(1, 7, 999)
    found = RotationSpline(times, motion(times).as_quat(), spline, order="xyzw")(at)
    assert angles_between(found, SciPySpline(times, motion(times))(at)).max() < (3e-4 if spline in ("slerp", "bspline") else 3e-6)
    assert np.einsum("ij,ij->i", found[1:], found[:-1]).min() > 0.99


def test_keys_with_no_times_and_bad_keys():
    keys = Rotation.from_euler("z", [0, 20, 100], degrees=True).as_quat()
    assert RotationSpline(None, keys, order="xyzw")(0.2) == pytest.approx(keys[1])
    for make, message in [(lambda: RotationSpline([0, 2, 1], keys), r"times\.2: keys out of order"),
                          (lambda: RotationSpline([0, 1, 2], keys, "cubic"), "rotation.spline: "),
                          (lambda: RotationSpline([0, 1, 2], keys)(np.nan), "not finite")]:
        with pytest.raises(InputError, match=message):
            make()


def test_a_helix_has_its_frenet_frames_at_its_points():
    t = np.linspace(0, 4 * np.pi, 400)
    points = np.column_stack([3 * np.cos(t), 3 * np.sin(t), 4 * t])
    frames = curve_frames(points, "frenet", order="xyzw")
    turn = Rotation.from_quat(frames.quaternion)
    assert frames.position == pytest.approx(points)
    assert turn.apply([0, 0, 1])[9:-9] == pytest.approx(CubicSpline(t, points)(t, 1)[9:-9] / 5, abs=1e-5)
    assert turn.apply([1, 0, 0])[9:-9] == pytest.approx(points[9:-9] * [-1, -1, 0] / 3, abs=1e-3)
    helix = {"type": "helix", "radius": 3, "pitch": 8 * np.pi, "turns": 2}
    assert curve_frames(helix, "frenet").length == pytest.approx(2 * np.pi, rel=1e-4)
    assert curve_frames(helix, "parallel", segments=5000).length == pytest.approx(2 * np.pi * 0.6, rel=1e-5)


def test_half_a_million_points_keep_their_tangents():
    t = np.arange(500_000) * 0.3
    frames = curve_frames(np.column_stack([np.cos(t), np.sin(t), t]), "parallel", order="xyzw")
    tangents = np.column_stack([-np.sin(t), np.cos(t), 1 + 0 * t]) / np.sqrt(2)
    assert np.abs(Rotation.from_quat(frames.quaternion).apply([0, 0, 1]) - tangents)[9:-9].max() < 1e-3


def test_a_closed_curve_closes_in_the_class_that_is_asked_for():
    t = np.linspace(0, 2 * np.pi, 60, endpoint=False)
    circle = np.column_stack([np.cos(t), np.sin(t), 0 * t])
    for closing, sign in [("same", 1), ("opposite", -1)]:
        q = curve_frames(circle, closed=True, closing=closing).quaternion
        assert len(q) == 61 and q[-1] == pytest.approx(sign * q[0], abs=1e-6)
    pinned = curve_frames(circle, pins=[{"t": 15, "x": "z"}], order="xyzw")
    assert Rotation.from_quat(pinned.quaternion[15]).apply([1, 0, 0]) == pytest.approx([0, 0, 1], abs=1e-6)


def test_a_twist_is_its_closed_form_with_or_without_its_place():
    scene = Scene({"objects": [{"type": "group", "scale": 2, "of": [
        {"type": "box", "name": "bar", "deform": {"type": "twist", "rate": "90*time"}, "translate": [1, 0, 0]}]}]})
    points = random.uniform(-0.5, 0.5, (1000, 3))
    twisted = Rotation.from_euler("z", 90 * points[:, 2], degrees=True).apply(points)
    assert scene.deformation("bar", frame=25)(points) == pytest.approx(twisted)
    placed = scene.deformation("bar", frame=25, placed=True)
    assert placed.forward(points) == pytest.approx(2 * (twisted + [1, 0, 0]))
    assert placed.inverse(2 * (twisted + [1, 0, 0])) == pytest.approx(points)
    with pytest.raises(InputError, match="did you mean 'bar'"):
        scene.deformation("baz")


@pytest.mark.parametrize("deform", [
    {"type": "unfurl", "t": 0.4}, {"type": "belt_trick", "t": 0.3}, {"type": "displace", "by": "0.03*sin(4x)"},
    {"type": "map", "x": "x + 0.3*sin(3y)"}, {"type": "map", "inverse": True, "radius": 2, "y": "y + x^2/2"},
    {"type": "flow", "x": "y*z", "t": 0.5},
    [{"type": "taper", "rate": 0.4}, {"type": "twist", "rate": 70}, {"type": "bend", "rate": 20}]])
def test_the_inverse_takes_what_rays_hit_back_to_the_undeformed_surface(deform):
    scene = Scene({"objects": [{"type": "sphere", "radius": 0.8, "deform": deform, "translate": [0, 1, 0]}]})
    ways = random.normal(size=(500, 3))
    ways /= np.linalg.norm(ways, axis=1, keepdims=True)
    hits, deformation = scene.cast(5 * ways + [0, 1, 0], -ways), scene.deformation(0, placed=True)
    rest = deformation.inverse(hits.position)
    assert np.linalg.norm(rest, axis=1) == pytest.approx(0.8, abs=3e-3)
    assert deformation(rest) == pytest.approx(hits.position, abs=1e-6)
