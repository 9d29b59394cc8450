import atexit
import webbrowser
from collections.abc import Callable
from pathlib import Path

from . import _core
from ._arguments import whole
from ._pictures import scratch_folder

# A viewer goes on when nothing else holds it, as after a notebook's cell.
open_viewers: list["Viewer"] = []


class Viewer:
    """The viewer, served on 127.0.0.1 at `address` until it is closed or Python ends. It may be used in `with`."""

    def __init__(self, write: Callable[[Path], object] | None, port: int, browser: bool) -> None:
        self._file = scratch_folder(self) / "scene.yaml"
        if write:
            write(self._file)
        self._server: _core.ViewServer | None = _core.ViewServer(self._file if write else "", whole("port", port, 0))
        self.address = self._server.address()
        open_viewers.append(self)
        if browser:
            webbrowser.open(self.address)

    def close(self) -> None:
        """Stops serving, and frees the port."""
        if self._server is not None:
            open_viewers.remove(self)
        self._server = None

    def _follow(self, write: Callable[[Path], object]) -> None:
        if self._server is not None:
            write(self._file)

    def __enter__(self) -> "Viewer":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<beltrace.Viewer {self.address}>"

    def _repr_html_(self) -> str:
        return f'<a href="{self.address}" target="_blank" rel="noreferrer">Open the viewer</a>'


@atexit.register
def close_all() -> None:
    for viewer in list(open_viewers):
        viewer.close()


def view(*, port: int = 0, browser: bool = True) -> Viewer:
    """Opens the live quaternion demonstrator, and returns at once. For a scene, use Scene.view()."""
    return Viewer(None, port, browser)
