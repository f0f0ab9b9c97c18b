"""Results go to standard output; progress and notes go to standard error."""

import json
import math
import re
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from sampler.precompile import compile_kernels
from scf_explorer.fitting import sampling

WIDTH = 100
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_SLOW_SECONDS = 3.0


def _printable(text: str) -> str:
    """A node's name must not be able to steer the terminal."""
    return _CONTROL_CHARACTERS.sub(lambda found: repr(found[0])[1:-1], text)


def say(note: str) -> None:
    print(_printable(note), file=sys.stderr, flush=True)


def as_note(note: str) -> str:
    return note if note.startswith("Warning:") else f"Note: {note}"


def print_text(text: str) -> None:
    print(_printable(text))


def print_json(value: Any) -> None:
    print(json.dumps(value, allow_nan=False))


def compile_with_notice() -> None:
    slow = threading.Timer(_SLOW_SECONDS, say, ["Compiling the sampler. This happens once, in about a minute."])
    slow.start()
    try:
        compile_kernels()
    finally:
        slow.cancel()


@contextmanager
def _bar(amount: str) -> Iterator[Progress]:
    """Compile if need be, then show progress on a terminal."""
    compile_with_notice()
    console = Console(stderr=True)
    columns = (TextColumn("{task.description}"), BarColumn(), TextColumn(amount), TimeElapsedColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        yield bar


@contextmanager
def share_bar(description: str) -> Iterator[Callable[[float], None]]:
    with _bar("{task.completed:.0%}") as bar:
        task = bar.add_task(description, total=1)
        yield lambda share: bar.update(task, completed=share)


@contextmanager
def progress_bar() -> Iterator[sampling.Progress]:
    with _bar("{task.completed:,.0f} sweeps") as bar:
        task = bar.add_task("Starting", total=None)
        yield lambda done, goal: bar.update(
            task,
            description="Sampling" if done else "Searching",
            completed=done,
            total=None if math.isinf(goal) else goal,
        )
