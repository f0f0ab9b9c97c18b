"""From a draft to a network: distinct labels, known groupings and positions."""

import math
import unicodedata
from collections import Counter
from collections.abc import Collection

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.networks.network import Network
from scf_explorer.plural import counted
from scf_explorer.readers.core.draft import Draft, Floats
from scf_explorer.readers.core.limits import Limits
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.vocabulary import DECORATION, GROUP, LABEL, MISSING, key_of
from scf_explorer.readers.core.wording import some
from scf_explorer.readers.rules.edges import settle

_MOST_GROUPS = 50
_POSITION_NAMES = (("x", "y"), ("posx", "posy"), ("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"))


def assemble(draft: Draft, name: str, options: ReadOptions, limits: Limits) -> Network:
    if not draft.ids:
        raise InputError("there are no nodes")
    limits.check("nodes", len(draft.ids))
    edges, directed, unknown = settle(draft, options)
    limits.check("edges", len(edges.keys) + len(unknown.sources))
    sources, targets = edges.ends
    attributes = dict(draft.attributes)
    positions = take_positions(attributes, draft.notes)
    groupings = _groupings(attributes, draft.groupings)
    other_attributes = _other_attributes(draft, groupings, limits)
    return Network(
        name=name,
        labels=_distinct_labels(draft),
        sources=sources.astype(np.int32),
        targets=targets.astype(np.int32),
        weights=edges.weights,
        directed=directed,
        groupings=groupings,
        positions=positions,
        notes=tuple(dict.fromkeys(draft.notes)),
        own_nodes=None if draft.own_nodes is None else tuple(draft.own_nodes),
        inks=None if draft.inks is None else tuple(draft.inks),
        attributes=other_attributes,
        unknown=unknown,
    )


def _other_attributes(draft: Draft, groupings: Collection[str], limits: Limits) -> dict[str, tuple[str, ...]]:
    kept = {name: tuple(values) for name, values in draft.attributes.items() if name not in groupings and any(values)}
    if draft.labels and any(label and label != name for label, name in zip(draft.labels, draft.ids, strict=True)):
        kept.setdefault("id", tuple(draft.ids))
    # A default is written once in the file, but once for each node in a saved run.
    if sum(sum(map(len, values)) for values in kept.values()) > limits.values:
        draft.notes.append("Warning: the nodes' attributes are too long to keep for export.")
        return {}
    return kept


def _distinct_labels(draft: Draft) -> tuple[str, ...]:
    labels = [label or name for label, name in zip(draft.labels or draft.ids, draft.ids, strict=True)]
    taken = set(labels)
    _warn_of_lookalikes(labels, draft.notes)
    if len(taken) == len(labels):
        return tuple(labels)
    uses: Counter[str] = Counter()
    for node, label in enumerate(labels):
        uses[label] += 1
        if uses[label] > 1:
            while (new := f"{label} ({uses[label]})") in taken:
                uses[label] += 1
            labels[node] = new
            taken.add(new)
    repeated = [label for label, count in uses.items() if count > 1]
    draft.notes.append(f"Different nodes share {counted(len(repeated), 'name')}, now numbered: {some(repeated)}.")
    return tuple(labels)


def _warn_of_lookalikes(labels: list[str], notes: list[str]) -> None:
    first_of: dict[str, str] = {}
    for label in labels:
        key = " ".join(unicodedata.normalize("NFKC", label).casefold().split()).rstrip(".")
        # A and a are commonly two nodes.
        if len(key) > 1 and (first := first_of.setdefault(key, label)) != label and not key[1:].isdecimal():
            notes.append(f"Warning: names that nearly match are separate nodes, such as {some([first, label])}.")
            return


def take_positions(attributes: dict[str, list[str]], notes: list[str]) -> Floats | None:
    names = {key_of(name): name for name in attributes}
    for across, up in _POSITION_NAMES:
        if across in names and up in names:
            columns = attributes.pop(names[across]), attributes.pop(names[up])
            positions = np.array([list(map(_number, column)) for column in columns]).T
            if lacking := np.count_nonzero(~np.isfinite(positions).all(axis=1)):
                notes.append(f"The positions were not used, as they are missing for {counted(lacking, 'node')}.")
                return None
            return positions if (positions != positions[0]).any() else None
    return None


def _number(text: str) -> float:
    try:
        return float(unicodedata.normalize("NFKC", text).replace(",", "."))
    except ValueError:
        return math.nan


def _groupings(attributes: dict[str, list[str]], certain: set[str]) -> dict[str, tuple[str, ...]]:
    """The attributes that sort nodes into groups, those named like a grouping first."""
    found = {}
    for name in sorted(attributes, key=lambda name: name not in certain and key_of(name) not in GROUP):
        groups = {value for value in set(attributes[name]) if value.lower() not in MISSING}
        values = tuple(value if value in groups else "" for value in attributes[name])
        known = len(values) - values.count("")
        is_measure = any(_number(group) % 1 > 0 for group in groups)
        is_few = 2 <= len(groups) <= min(_MOST_GROUPS, max(2, known // 2), known - 1)
        if ((name in certain or key_of(name) in GROUP) and groups) or (
            is_few and not is_measure and key_of(name) not in DECORATION | LABEL
        ):
            found[name] = values
    return found
