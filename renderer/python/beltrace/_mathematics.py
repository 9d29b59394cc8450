"""The mathematics of scenes, on arrays. Quaternions have the real part first, unless `order` is "xyzw", as SciPy has it."""
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Floats, data_of, reals, whole
from ._errors import InputError
from ._work import run

Order = Literal["wxyz", "xyzw"]


def in_order(wxyz: Floats, order: Order) -> Floats:
    if order not in ("wxyz", "xyzw"):
        raise InputError(f"order: {order!r} will not do; give 'wxyz' or 'xyzw'")
    return wxyz if order == "wxyz" else numpy.roll(wxyz, -1, axis=-1)


class RotationSpline:
    """The rotation through some keys, just as a scene makes it. Call it with times, to get (..., 4) quaternions.

    They are continuous in sign, and hold still before the first key and after the last.

    Args:
        times: Seconds that increase; or None, to spread the keys from 0 to 1 by the arcs between them.
        quaternions: (n, 4). Each key takes the short way from the one before.
        spline: "slerp", "catmull_rom", "bezier", "bspline" or "rational".
        order: Of the quaternions that go in and come out.
        keys: Other keys of a scene's rotation, such as speed="constant".
    """

    def __init__(self, times: ArrayLike | None, quaternions: ArrayLike, spline: str = "slerp", *, order: Order = "wxyz",
                 **keys: Any) -> None:
        rows = reals("quaternions", quaternions, 4)
        listed = [{order: row} for row in rows] if times is None else {"times": reals("times", times), order: rows}
        rotation = data_of({"keys": listed, "spline": spline, **keys}, "rotation")
        self._track = run(lambda task: _core.rotation_spline(rotation))
        self._order = order

    def __call__(self, times: ArrayLike) -> Floats:
        given = reals("times", times)
        found = numpy.empty((*given.shape, 4))
        run(lambda task: self._track.fill(given.reshape(-1), found, task))
        return in_order(found, self._order)


@dataclass(frozen=True, eq=False)
class CurveFrames:
    """Frames along a curve.

    Attributes:
        position: (n, 3).
        quaternion: (n, 4), continuous in sign. Each takes z to the tangent.
        length: Of the frames' path on S³, which is half the angle that they turn through.
    """

    position: Floats
    quaternion: Floats
    length: float


def curve_frames(path: ArrayLike | Mapping[str, Any], frame: str = "closed", *, closed: bool = False, segments: int | None = None,
                 pins: Sequence[Mapping[str, Any]] | None = None, order: Order = "wxyz", **keys: Any) -> CurveFrames:
    """The frames that a scene's `tube` has.

    Args:
        path: (n, 3) points for a spline to go through, or a scene's `path`.
        frame: "frenet", "geodesic", "parallel", or "closed", the shortest that meets its pins and leaves no seam.
        closed: Whether the points' spline returns to the first. That one then comes again at the end.
        segments: There is a frame at each end of so many. By default there is one at each point, or for a path 1,201.
        pins: As in a scene. For points, t counts them from 0.
        order: Of the quaternions.
        keys: Other keys of a tube, such as closing="opposite".
    """
    spans = between = 1
    if not isinstance(path, Mapping):
        points = numpy.atleast_2d(reals("path", path, 3))
        repeats = closed and len(points) > 1 and numpy.array_equal(points[0], points[-1])
        spans = max(len(points) - (0 if closed and not repeats else 1), 1)
        between = 1 if segments is not None else max(-(-1200 // spans), 4)
        path = {"type": "points", "points": points, "closed": closed}
    count = whole("segments", segments) if segments is not None else spans * between if between > 1 else 1200
    if pins:
        keys["pins"] = pins
    tube = data_of({"type": "tube", "path": path, "frame": frame, **keys}, "curve")
    rows = numpy.asarray(run(lambda task: _core.curve_frames(tube, count)))
    chords = numpy.linalg.norm(numpy.diff(rows[:, 3:], axis=0), axis=1)
    return CurveFrames(rows[::between, :3], in_order(rows[::between, 3:], order), float(2 * numpy.arcsin(chords / 2).sum()))


class Deformation:
    """A node's map of space, from Scene.deformation(). Both ways take (..., 3) points, and give as many.

    The way of a `map` that is not written is solved for, and is NaN where there is no solution.
    """

    def __init__(self, forward: _core.PointMap, inverse: _core.PointMap) -> None:
        self._forward, self._inverse = forward, inverse

    def forward(self, points: ArrayLike) -> Floats:
        """Where points of the undeformed node go. Calling the deformation does the same."""
        return self._map(self._forward, points)

    def inverse(self, points: ArrayLike) -> Floats:
        """Where points came from."""
        return self._map(self._inverse, points)

    __call__ = forward

    @staticmethod
    def _map(mapping: _core.PointMap, points: ArrayLike) -> Floats:
        given = reals("points", points, 3)
        if not numpy.isfinite(given).all():
            raise InputError("points: some are not finite; leave those out")
        found = numpy.empty_like(given)
        run(lambda task: mapping.fill(given, found, task))
        return found
