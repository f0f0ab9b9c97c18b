"""Known groups as node shapes. When the shapes run out they come round again, each time with another sign inside."""

from collections import Counter
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from sampler.arrays import Labels
from scf_explorer.drawing.names import natural_order
from scf_explorer.fitting.agreement import group_labels, group_names
from scf_explorer.networks.network import Network

SHAPES = ("circle", "square", "triangle", "diamond", "hex", "inverted_triangle", "plus", "star")
_SIGNS = ("", "•", "–", "|", "×", "/", "=", "+")


class Mark(NamedTuple):
    shape: str
    sign: str = ""


class Shapes(NamedTuple):
    """`legend` has each group's mark, and `groups` each node's place in it. Without a grouping, it is empty."""

    grouping: str
    groups: Labels
    legend: dict[str, Mark]

    @property
    def marks(self) -> list[Mark]:
        return list(self.legend.values()) or [Mark(SHAPES[0])]


def sign(place: int) -> str:
    """Past the signs come letters, since a number could be taken for a cluster's."""
    if place < len(_SIGNS):
        return _SIGNS[place]
    lap, letter = divmod(place - len(_SIGNS), len(ascii_uppercase))
    return (sign(len(_SIGNS) + lap - 1) if lap else "") + ascii_uppercase[letter]


def _mark(place: int) -> Mark:
    lap, shape = divmod(place, len(SHAPES))
    return Mark(SHAPES[shape], sign(lap))


def shown_grouping(network: Network, grouping: str | None) -> str:
    """As a `View` means it: None is the first, and "" is none."""
    return next(iter(network.groupings), "") if grouping is None else grouping


def shapes_of(network: Network, grouping: str | None) -> Shapes:
    name = shown_grouping(network, grouping)
    groups = group_names(network, name) if name else []
    if not groups:
        return Shapes("", np.zeros(network.node_count, np.int32), {})
    labels, sizes = group_labels(network, name), Counter(network.groupings[name])
    # The largest groups take the plainest marks.
    ranked = sorted(groups, key=lambda group: -sizes[group]) if len(groups) > len(SHAPES) else groups
    # Where only a few nodes have a group, as with known labels, the others keep the plainest mark of all.
    is_sparse = 2 * sizes[""] > network.node_count
    legend = {group: _mark(place) for place, group in enumerate(ranked, is_sparse)}
    legend = {group: legend[group] for group in natural_order(groups)}
    if labels.min() < 0:
        blank = "none" if is_sparse else "unknown"
        legend[blank if blank not in legend else "(not given)"] = _mark(0 if is_sparse else len(groups))
    place_of = {group: place for place, group in enumerate(legend)}
    return Shapes(name, np.array([*map(place_of.get, groups), len(groups)], np.int32)[labels], legend)
