"""Long work runs on a thread of its own, so that Ctrl-C is heard at once, even in a step that cannot stop."""
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar, Union

from . import _core

Result = TypeVar("Result")
Progress = Union[bool, Callable[[float], object], None]

POLL_SECONDS = 0.05
GRACE_SECONDS = 0.4


class Bar:
    """One line on standard error, which terminals and notebooks both redraw. Quick work shows none."""

    WIDTH = 30

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._line = ""

    def __call__(self, share: float) -> None:
        seconds = time.monotonic() - self._start
        left = f"{seconds * (1 - share) / share:.0f} s left" if 0 < share < 1 else f"{seconds:.0f} s"
        line = f"[{'#' * int(share * self.WIDTH):<{self.WIDTH}}] {int(100 * share):3}% {left:<14}"
        if line != self._line and (self._line or seconds > 0.5):
            print("\r" + line, end="", file=sys.stderr, flush=True)
            self._line = line

    def close(self) -> None:
        if self._line:
            print(file=sys.stderr)


def run(work: Callable[[_core.Task], Result], progress: Progress = None) -> Result:
    """What `work` returns or raises. If the wait is broken off, the work is told to stop, and may end later."""
    task = _core.Task()
    outcome: Future[Result] = Future()
    ended = threading.Event()

    def attempt() -> None:
        try:
            outcome.set_result(work(task))
        except BaseException as error:
            outcome.set_exception(error)
        ended.set()

    bar = Bar()

    def report(share: float) -> object:
        if progress is True:
            bar(share)
        return progress(share) if callable(progress) else None

    try:
        threading.Thread(target=attempt, name="beltrace").start()
        while not ended.wait(POLL_SECONDS):
            if report(task.share()) is False:
                task.cancel()
        result = outcome.result()
        report(1.0)
        return result
    except BaseException:
        task.cancel()
        ended.wait(GRACE_SECONDS)
        raise
    finally:
        bar.close()
