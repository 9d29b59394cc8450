class Error(Exception):
    """Any failure, such as a full disk."""


class InputError(Error, ValueError):
    """A bad scene or argument. For a scene, there is a line `PATH: cause; mend` for each mistake."""


class Cancelled(Error):
    """A function that was given as `progress` returned False."""


class SceneWarning(UserWarning):
    """Something in a scene that may not be what was meant."""
