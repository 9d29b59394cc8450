"""What a scene makes. Each shows itself in a notebook."""
import base64
import shutil
import tempfile
import weakref
from pathlib import Path
from typing import Any

import numpy
from numpy.typing import DTypeLike, NDArray

from . import _core
from ._arguments import Frames, PathLike, absolute, frame_list
from ._errors import InputError, warn_of
from ._work import Progress, run


class Image:
    """A picture in linear light, with premultiplied alpha, as an EXR file has it.

    `numpy.asarray(image)` is its R, G, B and A, as (height, width, 4) float32 from the top row down. `image[name]` is one
    channel, such as "Z", or a whole pass, such as "normal". None of these is a copy, so changing one changes what is saved.
    """

    def __init__(self, still: _core.Still) -> None:
        self._still = still
        self._pixels: NDArray[numpy.float32] = numpy.asarray(still)

    @property
    def channels(self) -> list[str]:
        """The names of its channels: R, G, B and A, and then those of its passes."""
        return self._still.channels()

    @property
    def size(self) -> tuple[int, int]:
        """Its width and height."""
        return self._pixels.shape[1], self._pixels.shape[0]

    def save(self, path: PathLike) -> None:
        """Writes PNG, JPEG, TIFF or EXR, by the extension. Only EXR holds the passes."""
        self._still.save(absolute(path))

    def __array__(self, dtype: DTypeLike = None, copy: bool | None = None) -> NDArray[Any]:
        colors = self._pixels[..., :4]
        return colors.astype(colors.dtype if dtype is None else dtype, copy=bool(copy))

    def __getitem__(self, name: str) -> NDArray[numpy.float32]:
        channels = self.channels
        if (channel := "Z" if name == "depth" else name) in channels:
            return self._pixels[..., channels.index(channel)]
        if parts := [i for i, channel in enumerate(channels) if channel.startswith(f"{name}.")]:
            return self._pixels[..., parts[0]:parts[-1] + 1]
        raise KeyError(f"{name!r} is not among {', '.join(channels)}; ask for its pass, as in render(passes=['normal']), "
                       "or for pixels use numpy.asarray(image)")

    def __contains__(self, name: str) -> bool:
        return any(("Z" if name == "depth" else name) in (channel, channel.partition(".")[0]) for channel in self.channels)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._still,)

    def __repr__(self) -> str:
        return f"<beltrace.Image {self.size[0]}x{self.size[1]} {' '.join(self.channels)}>"

    def _repr_png_(self) -> bytes:
        return self._still.encode("png")


def scratch_folder(owner: object) -> Path:
    """One that goes when its owner does."""
    folder = tempfile.mkdtemp(prefix="beltrace-")
    weakref.finalize(owner, shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


class Output:
    """A file that has been made. If it was given no name, it lasts as long as this object."""

    def __init__(self, path: PathLike | None, default_name: str) -> None:
        self.path = scratch_folder(self) / default_name if path is None else absolute(path)
        self._is_scratch = path is None

    def save(self, path: PathLike) -> None:
        """Copies the file, to a name with the same extension."""
        target = absolute(path)
        if target.suffix.lower() != self.path.suffix.lower():
            raise InputError(f"{path}: this is a {self.path.suffix} file; for another format, give that name when you make it")
        target.parent.mkdir(parents=True, exist_ok=True)
        if not target.exists() or not target.samefile(self.path):
            shutil.copyfile(self.path, target)

    def __getstate__(self) -> tuple[Path, bytes | None]:
        """A file with no name goes along, since it does not outlast its owner."""
        return self.path, self.path.read_bytes() if self._is_scratch else None

    def __setstate__(self, state: tuple[Path, bytes | None]) -> None:
        path, contents = state
        Output.__init__(self, path if contents is None else None, path.name)
        if contents is not None:
            self.path.write_bytes(contents)

    def __fspath__(self) -> str:
        return str(self.path)

    def __repr__(self) -> str:
        return f"<beltrace.{type(self).__name__} {self.path}>"


class Film(Output):
    """A video file, at `path`. A notebook holds a copy of an MP4, WebM or GIF, and so plays it anywhere."""

    def _repr_html_(self) -> str | None:
        kind = {".mp4": "video/mp4", ".webm": "video/webm", ".gif": "image/gif"}.get(self.path.suffix.lower())
        if kind is None:
            return None
        source = f'src="data:{kind};base64,{base64.b64encode(self.path.read_bytes()).decode()}" style="max-width: 100%"'
        return f'<img {source} alt="A film">' if kind == "image/gif" else f"<video {source} controls loop></video>"


class Sheet(Output):
    """A figure of several panels, at `path`."""

    def _bytes_if(self, *suffixes: str) -> bytes | None:
        return self.path.read_bytes() if self.path.suffix.lower() in suffixes else None

    def _repr_png_(self) -> bytes | None:
        return self._bytes_if(".png")

    def _repr_jpeg_(self) -> bytes | None:
        return self._bytes_if(".jpg", ".jpeg")

    def _repr_pdf_(self) -> bytes | None:
        return self._bytes_if(".pdf")


def encode(pictures: PathLike, path: PathLike | None = None, frames: Frames = None, *, fps: float | None = None,
           progress: Progress = None) -> Film:
    """Makes a video of numbered pictures, such as "frames/####.png". By default it has the frames and the rate that they record."""
    film, listed = Film(path, "film.mp4"), frame_list(frames, [])
    lines = run(lambda task: _core.encode_video(absolute(pictures), film.path, listed, fps, task), progress)
    warn_of(lines, callers=1, category=UserWarning)  # They are of no scene.
    return film
