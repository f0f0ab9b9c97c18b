"""Which missing values are unknown pairs, and which nodes did not answer."""

from dataclasses import dataclass

import numpy as np

from sampler.state.unknown import Unknown
from scf_explorer.errors import InputError
from scf_explorer.plural import counted
from scf_explorer.readers.core.draft import Draft, Floats, Indices, Mask
from scf_explorer.readers.core.read_options import UNKNOWN_WORD, ReadOptions
from scf_explorer.readers.core.vocabulary import MISSING
from scf_explorer.readers.core.wording import shown, some

_SAME_WORDS = ({"0", "0.0", "no", "false", "n"}, {"1", "1.0", "yes", "true", "y"})


def means_unknown(options: ReadOptions, has_zeros: bool) -> bool:
    """Someone who writes 0 for no tie means something else by NA."""
    return options.missing == UNKNOWN_WORD or (options.missing is None and has_zeros)


def is_unknown_in_matrix(values: Floats, is_square: bool, options: ReadOptions) -> bool:
    """A nearly full matrix of real values, such as correlations, may have no zero, and its gaps are unknown too."""
    diagonal = values.diagonal() if is_square else values[:0, 0]
    zeros, gaps = (
        np.count_nonzero(test(values)) - np.count_nonzero(test(diagonal)) for test in (np.logical_not, np.isnan)
    )
    if not gaps:
        return False
    is_real = 4 * gaps < values.size and bool(np.any(values < 0) or np.any(values % 1 > 0))
    return means_unknown(options, bool(zeros or is_real))


def missing_weight(options: ReadOptions) -> float:
    return 0.0 if isinstance(options.missing, str) else options.missing or 0.0


def missing_note(count: int, options: ReadOptions) -> str:
    meaning = f"weight {options.missing:g}" if missing_weight(options) else "no tie (see --missing)"
    return f"Warning: read {counted(count, 'missing value')} as {meaning}."


def _is_value(cell: str, wanted: str) -> bool:
    cell = cell.strip().casefold()
    return cell == wanted or any({cell, wanted} <= words for words in _SAME_WORDS) or (not wanted and cell in MISSING)


def _chosen_rows(draft: Draft, choice: str) -> Mask:
    splits = [(choice[:at].strip(), choice[at + 1 :].strip()) for at, letter in enumerate(choice) if letter == "="]
    if not splits:
        raise InputError(f"--unknown-rows needs GROUPING=VALUE, such as answered=no, and not {shown(choice)}")
    name, value = next((split for split in splits if split[0] in draft.attributes), splits[0])
    if name not in draft.attributes:
        there = f"they have {some(list(draft.attributes))}" if draft.attributes else "a node table (--nodes) gives some"
        raise InputError(f"for --unknown-rows, the nodes have no column called {shown(name)}; {there}")
    cells = draft.attributes[name]
    chosen = np.array([cell == value for cell in cells])
    if not chosen.any():
        chosen = np.array([_is_value(cell, value.casefold()) for cell in cells])
    if not chosen.any():
        found = some(list(dict.fromkeys(cells)))
        raise InputError(f"for --unknown-rows, no node has {shown(value)} under {shown(name)}, which has {found}")
    return chosen


@dataclass(frozen=True)
class Gaps:
    """Reports that are missing, each from one node about another."""

    keys: Indices
    """Source × N + target, in order, from nodes that are not silent."""
    silent: Mask
    """The nodes from which every report is missing."""

    def __bool__(self) -> bool:
        return bool(len(self.keys) or self.silent.any())

    def covers(self, sources: Indices, targets: Indices) -> Mask:
        return self.silent[sources] | np.isin(sources.astype(np.int64) * len(self.silent) + targets, self.keys)

    def directed(self, both_ways: bool) -> Unknown:
        """`both_ways` is for an undirected file that is made directed."""
        found = self._unknown(self.keys)
        if not both_ways:
            return found
        answered = ~self.silent[found.targets]
        return found.with_pairs(found.targets[answered], found.sources[answered])

    def undirected(self, reported: Indices, reports_all: bool) -> Unknown:
        """One report of a pair is enough. A whole matrix `reports_all` pairs, and a list those with these keys."""
        count = len(self.silent)
        sources, targets = np.divmod(self.keys, count)
        is_known = ~self.covers(targets, sources) if reports_all else np.isin(targets * count + sources, reported)
        return self._unknown(
            np.unique((np.minimum(sources, targets) * count + np.maximum(sources, targets))[~is_known])
        )

    def _unknown(self, keys: Indices) -> Unknown:
        sources, targets = (ends.astype(np.int32) for ends in np.divmod(keys, len(self.silent)))
        return Unknown(sources, targets, np.flatnonzero(self.silent).astype(np.int32))


def find_gaps(draft: Draft, keys: Indices, is_gap: Mask, options: ReadOptions) -> Gaps:
    """`keys` are those of the listed edges. A pair that is also listed with a value is known."""
    count = len(draft.ids)
    gaps = np.setdiff1d(keys[is_gap], keys[~is_gap]) if is_gap.any() else keys[:0]
    silent = (np.bincount(gaps // count, minlength=count) == count - 1) & (count > 1)
    # In an undirected list either node may come first, so it has no rows.
    silent &= draft.is_matrix or bool(draft.directed or options.directed)
    silent[list(draft.silent)] = True
    if options.unknown_rows is not None:
        silent |= _chosen_rows(draft, options.unknown_rows)
    if silent.all():
        raise InputError("every node's ties are unknown, so there is nothing to cluster by")
    return Gaps(gaps[~silent[gaps // count]], silent)


def unknown_note(unknown: Unknown, node_count: int, directed: bool, missing_values: int) -> str:
    pairs, silent = counted(unknown.pair_count(node_count, directed), "pair"), counted(len(unknown.rows), "node")
    rows = f" {silent} gave no answers" + ("." if directed else ", so others' answers about them stand.")
    if missing_values:
        advice = "(--missing 0 reads them as no tie)"
        opening = f"Read {counted(missing_values, 'missing value')} as unknown {advice}, and left {pairs} out"
    else:
        opening = f"Left {pairs} out as unknown"
    return f"{opening}.{rows * bool(len(unknown.rows))}"
