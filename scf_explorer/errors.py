"""The one error that users are meant to see."""


class InputError(ValueError):
    """A file, graph or option cannot be used. The message names the cause, on its first line."""
