"""Try each answer to a question, so that the person who is asked can see what it gives."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.networks.network import Network
from scf_explorer.plural import counted
from scf_explorer.readers.core.limits import PREVIEW, Limits, OverLimitError
from scf_explorer.readers.core.question import Answer, ChoiceNeeded
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.source import Source
from scf_explorer.readers.core.wording import shown

Reader = Callable[[Any, None, ReadOptions, Limits], Network]
"""Takes a `Source` or an object, and no node table."""

_MOST_TRIED = 6
_EXAMPLES = 2
_MOST_BYTES, _MOST_CELLS = 4 * 2**20, 10**6


def answered(options: ReadOptions, answer: Answer) -> ReadOptions:
    return ReadOptions(**{**options.changed(), **answer.options})


def add_previews(question: ChoiceNeeded, source: Any, options: ReadOptions, read: Reader) -> None:
    """A large text table is tried on its beginning. Any other large source gets no previews."""
    is_file = isinstance(source, Source)
    is_whole = len(source.data) <= _MOST_BYTES if is_file else math.prod(getattr(source, "shape", ())) <= _MOST_CELLS
    if not is_whole and not (is_file and source.format == "table"):
        return

    def read_with(chosen: ReadOptions) -> Network:
        if not is_file:
            return read(source, None, chosen, PREVIEW)
        if is_whole:
            return read(Source(source.data, source.path.name, chosen, PREVIEW), None, chosen, PREVIEW)
        start, plain = source.text[: _MOST_BYTES // 4].rpartition("\n")[0], replace(chosen, encoding=None)
        return read(Source(start.encode(), source.path.name, plain, PREVIEW), None, plain, PREVIEW)

    # The last answer is often the one that takes nothing, such as no weights.
    tried = {*range(_MOST_TRIED - 1), len(question.answers) - 1}
    question.answers = tuple(
        replace(answer, preview=_preview(read_with, answered(options, answer), is_whole)) if place in tried else answer
        for place, answer in enumerate(question.answers)
    )


def _preview(read: Callable[[ReadOptions], Network], options: ReadOptions, is_whole: bool) -> str:
    try:
        network = read(options)
    except OverLimitError:
        return ""
    except ChoiceNeeded:
        return "leads to another question"
    except InputError as error:
        return f"fails ({error})" if is_whole else ""
    size = f"{counted(network.node_count, 'node')} and {counted(int((~network.is_loop).sum()), 'edge')}"
    examples = " and ".join(_edge(network, edge) for edge in np.flatnonzero(~network.is_loop)[:_EXAMPLES])
    gives = f"gives {size}" if is_whole else f"gives, from the start of the file, {size}"
    return f"{gives}, such as {examples}" if examples else gives


def _edge(network: Network, edge: int) -> str:
    source, target = (shown(network.labels[ends[edge]]) for ends in (network.sources, network.targets))
    weight = f" (weight {network.weights[edge]:g})" if network.weighted else ""
    return f"{source} {'→' if network.directed else '–'} {target}{weight}"
