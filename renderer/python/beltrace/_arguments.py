"""From what a caller gives to what the library takes."""
import json
import numbers
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Union

import numpy
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._errors import InputError

PathLike = Union[str, "os.PathLike[str]"]
Frames = Union[int, str, Iterable[int], None]
Floats = NDArray[numpy.float64]

POINTS_IN = {"pt": 1.0, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72.0}


def has_mask(values: object) -> bool:
    """Whether an array, or any that is within lists, hides some of its items."""
    if isinstance(values, (list, tuple)):
        return any(has_mask(item) for item in values if not isinstance(item, (int, float)))
    return isinstance(values, numpy.ma.MaskedArray) and bool(numpy.any(values.mask))


def plain(value: Any) -> object:
    """The built-in value, or the array of doubles, that stands for any other object in a scene."""
    if isinstance(value, numpy.ma.MaskedArray) and has_mask(value):
        raise TypeError("this array has masked items; fill them, or leave them out")
    if hasattr(value, "__array__"):
        array = numpy.asarray(value)
        if array.dtype.kind not in "biufUO":
            raise TypeError(f"a scene cannot hold numbers of type {array.dtype}; give real ones")
        is_table = array.ndim > 0 and array.dtype.kind in "iuf" or array.ndim >= 3 and array.dtype.kind == "b"
        return numpy.ascontiguousarray(array, dtype=float) if is_table else plain_item(array.tolist())
    return plain_item(value)


def plain_item(value: Any) -> object:
    if value is None or isinstance(value, (bool, str, list)):
        return value
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Iterable) and not isinstance(value, (bytes, set, frozenset)):
        return list(value)
    mend = "give {'xyzw': it.as_quat()}" if hasattr(value, "as_quat") else "give numbers, text, lists, dicts or arrays"
    raise TypeError(f"a scene cannot hold a {type(value).__name__}; {mend}")


def data_of(value: object, path: str = "") -> _core.Data:
    return _core.Data(value, path, plain)


def as_yaml(value: object) -> str:
    """One value of a sweep. A number has at most 12 figures, since a caption shows it."""
    made = data_of(value, "sweep").to_python()
    if isinstance(made, float):
        return f"{made:.12g}"
    is_word = isinstance(made, str) and made.isidentifier() and made.lower() != "null"
    return str(made) if is_word else json.dumps(made, default=numpy.ndarray.tolist, ensure_ascii=False)


def whole(name: str, value: Any, least: int = -10**9) -> int:
    if not isinstance(value, numbers.Real) or not least <= float(value) <= 10**9 or float(value) % 1 != 0:
        raise InputError(f"{name}: {value!r} will not do; give a whole number from {least:,} to {10**9:,}")
    return int(float(value))


def wholes(name: str, values: Any, form: str, least: int) -> list[int]:
    if isinstance(values, str) or not isinstance(values, Iterable) or len(items := list(values)) != form.count(",") + 1:
        raise InputError(f"{name}: {values!r} will not do; give ({form})")
    return [whole(name, item, least) for item in items]


def frame_list(frames: Frames, default: Iterable[int]) -> list[int]:
    if frames is None:
        return list(default)
    if isinstance(frames, str):
        return _core.frames_in(frames)
    return list(dict.fromkeys(whole("frames", frame) for frame in (frames if isinstance(frames, Iterable) else [frames])))


def render_options(size: Sequence[int] | None, samples: int | None, denoise: bool | None, draft: bool, threads: int | None,
                   crop: Sequence[int] | None = None, passes: Iterable[str] = ()) -> _core.RenderOptions:
    return _core.RenderOptions(
        (0, 0) if size is None else wholes("size", size, "width, height", 1),
        0 if samples is None else whole("samples", samples, 1),
        0 if threads is None else whole("threads", threads, 1),
        draft, None if crop is None else wholes("crop", crop, "x, y, width, height", 0), denoise, list(passes))


def points_of(name: str, length: float | str) -> float:
    """A length such as "85mm" in points, which is what a bare number is in."""
    try:
        return float(length[:-2]) * POINTS_IN[length[-2:]] if isinstance(length, str) else float(length)
    except (KeyError, ValueError):
        raise InputError(f"{name}: {length!r} is no length; give one such as '85mm', '3.3in' or '9pt'") from None


def reals(name: str, values: ArrayLike, width: int | None = None) -> Floats:
    """Contiguous doubles, whose last axis is that wide."""
    if has_mask(values):
        raise InputError(f"{name}: this array has masked items; fill them, or leave them out")
    try:
        array = numpy.asarray(values).astype(float, order="C", casting="same_kind", copy=False)
    except (TypeError, ValueError):
        raise InputError(f"{name}: these are not real numbers in rows of one length; give an array of those") from None
    if width is not None and array.shape[-1:] != (width,):
        raise InputError(f"{name}: its shape is {array.shape}; give (..., {width})")
    return array


def absolute(path: PathLike) -> Path:
    """It means the same file after the process has changed its folder."""
    return Path(path).expanduser().absolute()
