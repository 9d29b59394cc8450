import warnings


class Error(Exception):
    """Any failure, such as a full disk."""


class InputError(Error, ValueError):
    """A bad scene or argument. For a scene, there is a line `PATH: cause; mend` for each mistake."""


class Cancelled(Error):
    """A function that was given as `progress` returned False."""


class SceneWarning(UserWarning):
    """Something in a scene that may not be what was meant."""


def warn_of(lines: list[bytes], callers: int, category: type[Warning] = SceneWarning) -> None:
    """Gives the library's warnings, as from so many callers up."""
    for line in lines:
        warnings.warn(line.decode(errors="replace").replace("warning: ", "", 1), category, stacklevel=callers + 2)
