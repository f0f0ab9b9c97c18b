"""Sample, and then save before anything else can go wrong. `fit`, `resume` and `compare` all come here."""

import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass
from typing import Generic, TypeVar

from scf_explorer.cli.interrupts import interrupt_held
from scf_explorer.cli.termination import TerminatedError, Termination
from scf_explorer.errors import InputError

Made = TypeVar("Made")
Progress = TypeVar("Progress")

_NOTE = "Keeping what was sampled. Press Ctrl-C again to give that up."


@dataclass(frozen=True)
class Kept(Generic[Made]):
    made: Made
    refusal: InputError | None
    """Why it could not be saved."""
    hurried: threading.Event
    """Set by a Ctrl-C that was held."""


@contextmanager
def made_and_saved(
    bar: AbstractContextManager[Progress],
    make: Callable[[Progress], Made],
    save: Callable[[Made, str], None],
    path: str | None,
) -> Iterator[Kept[Made]]:
    """Ctrl-C is held from the end of `make` to the end of the block. After SIGTERM or SIGHUP the block is not run."""
    termination, refusal = Termination(), None
    with ExitStack() as until_the_end:
        with ExitStack() as until_saved, bar as progress:
            try:
                if path is not None:
                    until_saved.enter_context(termination.caught())
                made = make(progress)
                termination.interrupts = False
            except KeyboardInterrupt:
                if termination.received:
                    raise TerminatedError(termination.received, "there was nothing to save yet") from None
                raise
            hurried = until_the_end.enter_context(interrupt_held(_NOTE))
            # Even taking the bar away can wait for ever on a terminal that has stopped reading.
            try:
                if path is not None:
                    save(made, path)
            except InputError as error:
                refusal = error
        if termination.received:
            raise TerminatedError(termination.received, str(refusal or f"what was sampled is saved in {path!r}"))
        yield Kept(made, refusal, hurried)


@contextmanager
def then_raising(refusal: InputError | None) -> Iterator[None]:
    """A refusal waits for the report, and outranks whatever goes wrong in printing that."""
    try:
        yield
    finally:
        if refusal:
            raise refusal
