import json
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Frames, PathLike, absolute, as_yaml, data_of, frame_list, points_of, render_options, whole
from ._errors import InputError, warn_of
from ._mathematics import Deformation
from ._pictures import Film, Image, Sheet
from ._rays import HIT, Hits, pack_rays, unpack_hits
from ._viewer import Viewer
from ._work import Progress, Result, run


class Scene:
    """A scene, from a dict with the keys of a scene file. Its own paths are relative to `folder`.

    It takes a copy, so changing the dict or its arrays later changes nothing; use set(). Threads may share it, and then take
    turns. Frames count from 1, and `frames` may be one, several, or text such as "1-100x5"; by default it is all of them.

    The methods that render take these, in place of what the scene says:
        size: (width, height).
        samples: A pixel.
        denoise: True or False.
        draft: Small, with few samples, and denoised.
        threads: By default, as many as the process may use.
        progress: True for a bar, or a function that is given the share that is done, and may return False to cancel.

    Raises:
        InputError: With the path of each key that is wrong, and the mend.
    """

    def __init__(self, scene: Mapping[str, Any], folder: PathLike = ".") -> None:
        if not isinstance(scene, Mapping):
            raise InputError(f"a scene is a dict, and this is a {type(scene).__name__}; for a file, use Scene.load()")
        data, base = data_of(scene), absolute(folder)
        self._adopt(run(lambda task: _core.Scene.make(data, base)), base)

    @classmethod
    def load(cls, path: PathLike) -> "Scene":
        """From a YAML or JSON file, or from a mesh file alone."""
        scene, file = cls.__new__(cls), absolute(path)
        scene._adopt(run(lambda task: _core.Scene.load(file)), file.parent)
        return scene

    def _adopt(self, core: _core.Scene, folder: Path) -> None:
        self._core = core
        self._folder = folder
        self._turn = threading.Lock()
        self._viewers: list[Viewer] = []
        self._do(lambda task: None, callers=2)

    def _do(self, work: Callable[[_core.Task], Result], progress: Progress = None, callers: int = 1) -> Result:
        """Runs it in its turn. Its warnings are given as from so many callers up."""
        def in_turn(task: _core.Task) -> tuple[Result, list[bytes]]:
            with self._turn:
                return work(task), self._core.take_warnings()

        result, lines = run(in_turn, progress)
        warn_of(lines, callers + 1)
        return result

    def _frames(self, frames: Frames) -> list[int]:
        return frame_list(frames, range(1, self.frame_count + 1))

    @property
    def frame_count(self) -> int:
        """How many frames it has."""
        return self._do(lambda task: self._core.frame_count())

    @property
    def fps(self) -> float:
        """Frames a second. Frame n shows the time (n - 1) / fps."""
        return self._do(lambda task: self._core.fps())

    def set(self, path: str, value: Any) -> None:
        """Changes one value, such as "objects.0.radius". List items go by index or by name. If it raises, nothing has changed."""
        data = data_of(value, path)
        self._do(lambda task: self._core.assign(path, data))
        for viewer in self._viewers:
            viewer._follow(self.save)

    def to_dict(self) -> dict[str, Any]:
        """A copy of all of it, with its includes laid in and its paths absolute."""
        return dict(self._do(lambda task: self._core.data()).to_python())

    def save(self, path: PathLike) -> None:
        """Writes it as YAML or JSON, for the program and for `beltrace submit`. Its arrays go into NAME.arrays/ beside it."""
        self._do(lambda task: self._core.write(absolute(path)))

    def check(self, frames: Frames = None) -> None:
        """Raises any mistake that rendering these frames would meet. Making a scene checks only where each shot starts."""
        listed = self._frames(frames)
        self._do(lambda task: self._core.check(listed, task))

    def inspect(self, frame: int = 1) -> dict[str, Any]:
        """What `beltrace inspect` prints: the time, the camera, and each object's position, wxyz and figures."""
        number = whole("frame", frame)
        return dict(json.loads(self._do(lambda task: self._core.inspect(number))))

    def render(self, frame: int = 1, size: Sequence[int] | None = None, samples: int | None = None, *,
               passes: Iterable[str] = ("depth",), crop: Sequence[int] | None = None, denoise: bool | None = None,
               draft: bool = False, threads: int | None = None, progress: Progress = None) -> Image:
        """One picture.

        Args:
            passes: Any of "depth", "normal", "albedo", "id" and "steps", as well as the scene's own.
            crop: (x, y, width, height), from the top left.
        """
        options = render_options(size, samples, denoise, draft, threads, crop, [passes] if isinstance(passes, str) else passes)
        number = whole("frame", frame)
        return Image(self._do(lambda task: self._core.still(number, options, task), progress))

    def render_frames(self, pattern: PathLike, frames: Frames = None, *, size: Sequence[int] | None = None,
                      samples: int | None = None, skip_existing: bool = False, denoise: bool | None = None, draft: bool = False,
                      threads: int | None = None, progress: Progress = True) -> list[Path]:
        """Renders to numbered files, such as "frames/####.exr", and returns them.

        With `skip_existing` it keeps those that are whole and up to date. A frame that was broken off resumes.
        """
        listed, options = self._frames(frames), render_options(size, samples, denoise, draft, threads)
        return self._do(lambda task: self._core.render_files(absolute(pattern), listed, options, skip_existing, task), progress)

    def film(self, path: PathLike | None = None, frames: Frames = None, *, size: Sequence[int] | None = None,
             samples: int | None = None, denoise: bool | None = None, draft: bool = False, threads: int | None = None,
             progress: Progress = True) -> Film:
        """Renders an MP4, WebM, GIF or ProRes (.mov) video. Its frames stay in NAME.frames/, or NAME.drafts/, and are not
        rendered twice."""
        film, listed, options = Film(path, "film.mp4"), self._frames(frames), render_options(size, samples, denoise, draft, threads)
        if film.path.suffix.lower() not in (".mp4", ".webm", ".gif", ".mov"):
            raise InputError(f"{path}: unknown format; end the name in .mp4, .webm, .gif or .mov, or use render_frames()")
        self._do(lambda task: self._core.render_files(film.path, listed, options, True, task), progress)
        return film

    def verify(self, pattern: PathLike, frames: Frames = None, *, size: Sequence[int] | None = None, samples: int | None = None,
               denoise: bool | None = None, draft: bool = False) -> list[int]:
        """The frames that are missing, damaged or stale, for a render with these options."""
        listed, options = self._frames(frames), render_options(size, samples, denoise, draft, None)
        return self._do(lambda task: self._core.verify(absolute(pattern), listed, options, task))

    def sheet(self, path: PathLike | None = None, frames: Frames = None, *, sweep: tuple[str, Iterable[Any]] | None = None,
              columns: int | None = None, captions: str | Iterable[str] = (), math: bool = False, letters: bool = True,
              width: float | str | None = None, dpi: float | None = None, gap: float | str = 6, text_size: float | str = 9,
              samples: int | None = None, denoise: bool | None = None, draft: bool = False, threads: int | None = None,
              mixed: bool = False, fixed_camera: bool = False, progress: Progress = True) -> Sheet:
        """A figure of several panels, as PDF or in any picture format. Lengths are in points, or text such as "85mm".

        Args:
            sweep: A path and its values, for a panel of each; of frame 1, unless `frames` is given. The scene is not changed.
            captions: One for all panels, or one for each. {frame}, {time} and {value} are filled in.
            math: Sets the captions as mathematics.
            mixed: Sets them as words, with mathematics between dollars.
            fixed_camera: Keeps the film's own framing, in place of centring each panel.
            letters: Whether the panels have (a), (b) and so on.
            width: Of the whole sheet. With `dpi`, by default the scene's, or 170mm and 300.
        """
        swept = "" if sweep is None else f"{sweep[0]}={','.join(map(as_yaml, sweep[1]))}"
        style = _core.SheetStyle(
            0 if columns is None else whole("columns", columns, 1), points_of("width", width or 0), dpi or 0, points_of("gap", gap),
            points_of("text_size", text_size), letters, [captions] if isinstance(captions, str) else list(captions), math, swept,
            mixed, fixed_camera)
        sheet, options = Sheet(path, "sheet.png"), render_options(None, samples, denoise, draft, threads)
        listed = self._frames(1 if swept and frames is None else frames)
        self._do(lambda task: self._core.sheet(sheet.path, listed, style, options, task), progress)
        return sheet

    def export(self, path: PathLike, frames: Frames = None, *, tolerance: float | None = None, progress: Progress = None) -> None:
        """Writes the objects as PLY, OBJ, STL, glTF or GLB. For several frames, put #### in the name."""
        listed = self._frames(frames)
        self._do(lambda task: self._core.export(absolute(path), listed, tolerance, task), progress)

    def cast(self, origins: ArrayLike, directions: ArrayLike, frame: int = 1) -> Hits:
        """The first hit of each ray. Each array is (..., 3), and they are broadcast together.

        Geometry that is unchanged since the last call is not built again.
        """
        rays, number = pack_rays(origins, directions), whole("frame", frame)
        records = numpy.empty(rays.shape[:-1], HIT)
        self._do(lambda task: self._core.cast(rays, records.reshape(-1).view(numpy.uint8), number, task))
        return unpack_hits(records)

    def deformation(self, node: int | str = 0, frame: int = 1, *, placed: bool = False) -> Deformation:
        """The `deform` of an object by its index, or of any node by its name.

        With `placed`, it goes on to the world: through the node's scale, rotate and translate, and all that holds it.
        """
        number = whole("frame", frame)
        return Deformation(*self._do(lambda task: self._core.deformation(str(node), number, placed)))

    def view(self, *, port: int = 0, browser: bool = True) -> Viewer:
        """Opens it in the viewer, and returns at once. The viewer follows each set()."""
        self._viewers.append(Viewer(self.save, port, browser))
        return self._viewers[-1]

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.to_dict(), self._folder)

    def __repr__(self) -> str:
        return f"<beltrace.Scene of {self.frame_count} frame{'' if self.frame_count == 1 else 's'}>"
