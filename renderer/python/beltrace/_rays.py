from dataclasses import dataclass
from typing import Any

import numpy
from numpy.typing import ArrayLike, NDArray

from ._arguments import Floats, reals
from ._errors import InputError

# The library's own Hit.
HIT = numpy.dtype([("distance", float), ("position", float, 3), ("normal", float, 3), ("object", numpy.int32)], align=True)


@dataclass(frozen=True, eq=False)
class Hits:
    """The first hit of each ray.

    Attributes:
        distance: From the origin, whatever the direction's length. It is inf on a miss.
        position: NaN on a miss.
        normal: A unit vector out of the solid. NaN on a miss.
        object: Its index in the scene's `objects`, or -1.
    """

    distance: Floats
    position: Floats
    normal: Floats
    object: NDArray[numpy.int32]


def pack_rays(origins: ArrayLike, directions: ArrayLike) -> Floats:
    starts, ways = reals("origins", origins, 3), reals("directions", directions, 3)
    try:
        return numpy.concatenate(numpy.broadcast_arrays(starts, ways), axis=-1)
    except ValueError:
        raise InputError(f"origins has the shape {starts.shape}, and directions {ways.shape}; give as many of each, "
                         "or one for all") from None


def unpack_hits(records: NDArray[Any]) -> Hits:
    return Hits(records["distance"], records["position"], records["normal"], records["object"])
