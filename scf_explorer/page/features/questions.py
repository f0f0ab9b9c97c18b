"""What the page asks about a file: the reader's questions, and other ways to read weights that are no counts."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple
from urllib.parse import urlencode

import numpy as np

from scf_explorer.networks.network import Network
from scf_explorer.options import options_of
from scf_explorer.page.runtime.faults import as_sentence
from scf_explorer.page.setup.address import DEFAULT_SIDES
from scf_explorer.plural import counted
from scf_explorer.readers import ChoiceNeeded, ReadOptions
from scf_explorer.readers.core.question import MOST_ROWS, Answer, Row, row_of
from scf_explorer.wording.weights import choice_note

_MOST_OFFERS = 40
_TOTAL_DIGITS = 9


class Offer(NamedTuple):
    label: str
    fields: str
    """The options that its button sets, as a query string."""
    meaning: str
    preview: str = ""


class Question(NamedTuple):
    text: str
    rows: tuple[Row, ...]
    offers: list[Offer]
    field: str = ""
    """The label of the field that answers it."""


def as_fields(options: Mapping[str, Any]) -> str:
    return urlencode({name: options_of(ReadOptions)[name].formatted(value) for name, value in options.items()})


def reading_question(needed: ChoiceNeeded) -> Question:
    offers = [
        Offer(_label(answer), as_fields(answer.options), _sentence(answer.meaning), _sentence(answer.preview))
        for answer in needed.answers[:_MOST_OFFERS]
    ]
    are_ends = any(len(answer.options) > 1 for answer in needed.answers)
    field = "Source and target columns" if are_ends else options_of(ReadOptions)[needed.option].label
    return Question(f"{_sentence(needed.cause)} How should it be read?", needed.rows, offers, field)


def _label(answer: Answer) -> str:
    return " and ".join(options_of(ReadOptions)[name].in_words(value) for name, value in answer.options.items())


def _sentence(words: str) -> str:
    return as_sentence(words.rstrip(",")) if words else ""


def weight_question(network: Network) -> Question | None:
    """Other ways to read weights that are no counts, or None if they are counts."""
    is_tie = ~network.is_loop
    weights = network.weights[is_tie]
    odd = np.flatnonzero(is_tie & ((network.weights < 0) | (network.weights % 1 != 0)))
    if not len(odd):
        return None
    choice = choice_note(network, DEFAULT_SIDES[1]) or "The weights are read by their ranks and signs."
    rows = tuple(
        row_of(
            "a tie",
            [network.labels[network.sources[at]], network.labels[network.targets[at]], f"{network.weights[at]:g}"],
        )
        for at in odd[: MOST_ROWS - 2]
    )
    span = f"They run from {weights.min():g} to {weights.max():g}"
    text = f"{choice.replace(' (see --edge-model)', '')} {span}. You can run it as it is, or read them another way."
    return Question(text, rows, [*_cutoffs(weights), *_scales(weights)])


def _cutoffs(weights: np.ndarray) -> list[Offer]:
    middle = float(f"{np.median(weights):.2g}")
    offers = []
    for cutoff in dict.fromkeys([0.0] * bool(weights.min() < 0) + [max(middle, 0.0)]):
        if 0 < (kept := np.count_nonzero(weights > cutoff)) < len(weights):
            fields = as_fields({"cutoff": cutoff, "scale": None})
            meaning = f"Keeps {kept:,} of {counted(len(weights), 'tie')}, all of equal weight."
            offers.append(Offer(f"Keep those above {cutoff:g}", fields, meaning))
    return offers


def _scales(weights: np.ndarray) -> list[Offer]:
    sign = 1 if weights.max() > 0 else -1
    kept = (sign * weights)[sign * weights > 0]
    # The power of ten that puts the middle weight between 1 and 10, unless the total would then be too large.
    power = min(-math.floor(math.log10(np.median(kept))), _TOTAL_DIGITS - math.ceil(math.log10(kept.sum())), 300)
    scale, drops_negative = float(f"1e{power}"), len(kept) < len(weights)
    steps = ["drop the negative ties"] * drops_negative + [f"multiply by {sign * scale:,.10g}"] * (sign * scale != 1)
    lost = np.count_nonzero(kept * scale < 0.5)
    meaning = f"Rounds the weights to whole numbers up to {kept.max() * scale:,.0f}"
    meaning += f"; {counted(lost, 'tie')} would fall to 0." if lost else "."
    fields = as_fields({"cutoff": 0.0 if drops_negative else None, "scale": sign * scale})
    return [Offer(" and ".join(steps or ["round"]).capitalize(), fields, meaning)]
