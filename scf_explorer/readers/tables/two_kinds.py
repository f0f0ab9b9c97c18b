"""Notice an edge list of two kinds of node that are each numbered from 1, so that user 1 is not item 1."""

import numpy as np

from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.question import ChoiceNeeded
from scf_explorer.readers.core.vocabulary import NODE_ID, SOURCE, TARGET, THING, words_of
from scf_explorer.readers.core.wording import shown
from scf_explorer.readers.rules.two_mode import TWO_KINDS, two_mode_answers
from scf_explorer.readers.tables.columns import Pair

_NUMBER_WORDS = NODE_ID | {"no", "nr", "number", "code", "name"}


def ask_if_two_kinds(ends: Pair, draft: Draft) -> None:
    is_named = _names_two_kinds(ends)
    if not (is_named or all(map(str.isdecimal, draft.ids[:1] + draft.ids[-1:]))) or not ends.shared:
        return
    names = [shown(end.name) for end in (ends.source, ends.target)]
    if not all(name.isdecimal() and len(name) < 19 for name in draft.ids):
        if is_named:
            mixed = f"a name that is under both {names[0]} and {names[1]} was read as one node"
            draft.notes.append(f"Warning: {mixed} (see --two-mode).")
    elif is_named or _counts_twice(ends, draft):
        cause = f"columns {names[0]} and {names[1]} use the same numbers, but they may name {TWO_KINDS}"
        raise ChoiceNeeded(cause, "two_mode", two_mode_answers(f"the {names[0]} nodes", f"the {names[1]} nodes", True))


def _names_two_kinds(ends: Pair) -> bool:
    one, other = ({word.removesuffix("s") for word in _words(end.heading)} for end in (ends.source, ends.target))
    both = one | other
    return bool(one and other and one.isdisjoint(other) and both & THING and not both & (SOURCE | TARGET))


def _words(heading: str) -> list[str]:
    words = [word for word in words_of(heading) if word not in _NUMBER_WORDS and not word.isdecimal()]
    return [word.removesuffix("id") if word.removesuffix("id") in THING else word for word in words]


def _counts_twice(ends: Pair, draft: Draft) -> bool:
    """Each column fills a range of its own from 1, and nothing suggests that equal numbers are one node."""
    if len(draft.sources) < 12:
        return False
    # Nodes that are all numbers are in their order.
    (low, high), (other_low, other_high) = (
        (int(draft.ids[side.min()]), int(draft.ids[side.max()])) for side in (draft.sources, draft.targets)
    )
    sizes = high - low + 1, other_high - other_low + 1
    is_filled = ends.source.variety >= 0.85 * sizes[0] and ends.target.variety >= 0.85 * sizes[1]
    if max(low, other_low) > 1 or not is_filled or max(sizes) < 1.25 * min(sizes) or min(sizes) < 3:
        return False
    if not ends.meets_by_chance and (ends.loops or ends.loops_by_chance >= 4 or len(draft.sources) < 30):
        return False
    count, is_tie = len(draft.ids), draft.sources != draft.targets
    sources, targets = draft.sources[is_tie].astype(np.int64), draft.targets[is_tie].astype(np.int64)
    if (sources < targets).all() or (sources > targets).all():
        return False
    returned = np.count_nonzero(np.isin(targets * count + sources, sources * count + targets))
    return bool(returned <= 2 * ends.loops_by_chance**2 + 4)
