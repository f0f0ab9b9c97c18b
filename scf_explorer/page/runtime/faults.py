"""What the page says about an error."""

import logging
from collections.abc import Callable
from typing import TypeVar

from scf_explorer.errors import InputError
from scf_explorer.wording.option_names import on_page

Value = TypeVar("Value")

_LOG = logging.getLogger(__name__)


def as_sentence(words: str) -> str:
    message = on_page(words)
    first_word = message.split(" ", 1)[0]
    return (message[:1].upper() + message[1:] if first_word.isalpha() else message).rstrip(".") + "."


def explain(error: BaseException) -> str:
    """A sentence for the page. Anything but bad input is a fault of ours, and goes to the log too."""
    if isinstance(error, InputError):
        return as_sentence(str(error))
    _LOG.error("A fault on the page", exc_info=error)
    return f"Something went wrong: {type(error).__name__}: {error}"


class Guard:
    """Keeps a fault in one part of a frame from the other parts. One that comes with every frame is logged once."""

    def __init__(self, show: Callable[[str], None]) -> None:
        self._show = show
        self._last: dict[object, tuple[str, str]] = {}

    def __call__(self, part: Callable[[], Value], otherwise: Value) -> Value:
        try:
            return part()
        except Exception as error:
            if self._last.get(part, ("", ""))[0] != repr(error):
                self._last[part] = (repr(error), explain(error))
            self._show(self._last[part][1])
            return otherwise
