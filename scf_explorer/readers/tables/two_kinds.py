"""Notice an edge list of two kinds of node that are each numbered from 1, so that user 1 is not item 1."""

import numpy as np

from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.question import ChoiceNeeded
from scf_explorer.readers.core.vocabulary import NODE_ID, SOURCE, TARGET, THING, are_numbered_alike, words_of
from scf_explorer.readers.core.wording import shown
from scf_explorer.readers.rules.two_mode import TWO_KINDS, two_mode_answers
from scf_explorer.readers.tables.columns import Pair

_NUMBER_WORDS = NODE_ID | {"no", "nr", "number", "code", "name"}


def ask_if_two_kinds(ends: Pair, draft: Draft) -> None:
    """Weaker evidence gives only a warning."""
    kinds = _kinds_named(ends)
    if not (kinds or all(map(str.isdecimal, draft.ids[:1] + draft.ids[-1:]))) or not ends.shared:
        return
    names = [shown(end.name) for end in (ends.source, ends.target)]
    columns = f"columns {names[0]} and {names[1]}"
    are_numbers = all(name.isdecimal() and len(name) < 19 for name in draft.ids)
    has_thing = bool(kinds & THING) and (ends.meets_by_chance or kinds.isdisjoint(SOURCE | TARGET))
    has_ranges = are_numbers and _has_two_ranges(ends, draft)
    if are_numbers and (has_thing or (has_ranges and ends.meets_by_chance)):
        answers = two_mode_answers(f"the nodes of column {names[0]}", f"the nodes of column {names[1]}", True)
        raise ChoiceNeeded(f"{columns} use the same numbers, but they may name {TWO_KINDS}", "two_mode", answers)
    is_chance = are_numbers and bool(kinds) and ends.loops > 1 and ends.meets_by_chance
    if has_thing or has_ranges or is_chance:
        draft.notes.append(f"Warning: {columns} were read as one kind of node; if they are two, see --two-mode.")


def _kinds_named(ends: Pair) -> set[str]:
    """The words of the two headings, unless they name one kind, as "paper" and "cited paper" do."""
    one, other = ({word.removesuffix("s") for word in _words(end.heading)} for end in (ends.source, ends.target))
    is_one_kind = not one or not other or one & other or (one & SOURCE and other & TARGET)
    return set() if is_one_kind or are_numbered_alike(ends.source.heading, ends.target.heading) else one | other


def _words(heading: str) -> list[str]:
    words = [word for word in words_of(heading) if word not in _NUMBER_WORDS and not word.isdecimal()]
    return [word.removesuffix("id") if word.removesuffix("id") in THING else word for word in words]


def _has_two_ranges(ends: Pair, draft: Draft) -> bool:
    """Each column has a range of its own from 1, and nothing suggests that equal numbers are one node."""
    if len(draft.sources) < 30:
        return False
    # Nodes that are all numbers are in their order.
    (low, high), (other_low, other_high) = (
        (int(draft.ids[side.min()]), int(draft.ids[side.max()])) for side in (draft.sources, draft.targets)
    )
    sizes = high - low + 1, other_high - other_low + 1
    is_filled = (ends.source, ends.target)[sizes[1] < sizes[0]].variety >= 0.85 * min(sizes)
    if max(low, other_low) > 1 or not is_filled or max(sizes) < 1.25 * min(sizes) or min(sizes) < 3:
        return False
    if not ends.meets_by_chance and (ends.loops or ends.loops_by_chance >= 4):
        return False
    count, is_tie = len(draft.ids), draft.sources != draft.targets
    sources, targets = draft.sources[is_tie].astype(np.int64), draft.targets[is_tie].astype(np.int64)
    if (sources < targets).all() or (sources > targets).all():
        return False
    returned = np.count_nonzero(np.isin(targets * count + sources, sources * count + targets))
    return bool(returned <= 2 * ends.loops_by_chance**2 + 4)
