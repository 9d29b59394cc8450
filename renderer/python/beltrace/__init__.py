"""A ray tracer for deformed implicit surfaces, parametric surfaces and paths of quaternions.

A scene is a dict with the keys of a scene file, in which an array may stand for any list of numbers:

>>> import beltrace
>>> scene = beltrace.Scene({"objects": [{"type": "belt", "deform": {"type": "unfurl", "t": 0.3}}]})
>>> image = scene.render(size=(64, 48), samples=4)
>>> image["Z"].shape
(48, 64)
"""
from . import _core
from ._errors import Cancelled, Error, InputError, SceneWarning
from ._mathematics import CurveFrames, Deformation, RotationSpline, curve_frames
from ._pictures import Film, Image, Sheet, encode
from ._rays import Hits
from ._scene import Scene
from ._viewer import Viewer, view

__version__ = _core.version()
__all__ = ["Cancelled", "CurveFrames", "Deformation", "Error", "Film", "Hits", "Image", "InputError", "RotationSpline",
           "Scene", "SceneWarning", "Sheet", "Viewer", "curve_frames", "encode", "view"]

for _name in __all__:
    globals()[_name].__module__ = __name__
