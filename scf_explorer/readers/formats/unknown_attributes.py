"""Unknown pairs in a graph file. They are attributes of the nodes, since other programs would take edges for ties."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from sampler.state.unknown import Unknown
from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.limits import Limits
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.wording import shown
from scf_explorer.readers.rules.unknown import add_unknown

_ROW, _PAIRS = "scf_unknown_row", "scf_unknown_pairs"


def unknown_attributes(unknown: Unknown, ids: Sequence[str]) -> dict[str, list[Any]]:
    """A value for each node, or None."""
    partners: dict[int, list[str]] = {}
    for source, target in zip(unknown.sources.tolist(), unknown.targets.tolist(), strict=True):
        partners.setdefault(source, []).append(ids[target])
    nodes, rows = range(len(ids)), set(unknown.rows.tolist())
    return {
        _ROW: [node in rows or None for node in nodes],
        _PAIRS: [json.dumps(partners[node]) if node in partners else None for node in nodes],
    }


def take_unknown(draft: Draft, options: ReadOptions, limits: Limits) -> None:
    if not draft.attributes.keys() & {_ROW, _PAIRS}:
        return
    rows = [node for node, text in enumerate(draft.attributes.pop(_ROW, ())) if text.lower() in ("true", "1")]
    places, pairs = {name: place for place, name in enumerate(draft.ids)}, list[tuple[int, int]]()
    for source, text in enumerate(draft.attributes.pop(_PAIRS, ())):
        try:
            # Another program may have removed some nodes.
            pairs += [(source, places[name]) for name in json.loads(text or "[]") if name in places]
        except (ValueError, TypeError, RecursionError):
            raise InputError(f"the {_PAIRS} of {shown(draft.ids[source])} is not a list of ids") from None
        limits.check("edges", len(pairs))
    sources, targets = np.array(pairs, np.int32).reshape(-1, 2).T
    add_unknown(draft, Unknown(sources, targets, np.array(rows, np.int32)), options, limits)
