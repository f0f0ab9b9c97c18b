"""Which missing values are unknown pairs, and which nodes did not answer."""

from dataclasses import dataclass

import numpy as np

from sampler.state.unknown import ALL_KNOWN, Unknown
from scf_explorer.errors import InputError
from scf_explorer.plural import counted
from scf_explorer.readers.core.draft import Draft, Floats, Indices, Mask
from scf_explorer.readers.core.limits import LOCAL, Limits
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


def add_unknown(draft: Draft, unknown: Unknown, options: ReadOptions, limits: Limits) -> None:
    """List as missing values the pairs that the source says are unknown."""
    count, directed = len(draft.ids), bool(draft.directed)
    if missing_weight(options) or options.directed not in (None, directed):
        # Rows mean something else then, so each of their pairs is a missing value.
        limits.check("edges", unknown.pair_count(count, directed))
        unknown = unknown.listed(count, directed)
    if len(unknown.sources):
        weights = np.ones(len(draft.sources)) if draft.weights is None else draft.weights
        draft.weights = np.append(weights, np.full(len(unknown.sources), np.nan))
        draft.sources, draft.targets = (
            np.append(draft.sources, unknown.sources),
            np.append(draft.targets, unknown.targets),
        )
    draft.has_unknown = means_unknown(options, has_zeros=True)
    draft.silent = unknown.rows.tolist() if draft.has_unknown else ()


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
    """Source × N + target, in order."""
    named: Mask
    """The nodes that are said not to have answered, whatever is listed for them."""

    def __bool__(self) -> bool:
        return bool(len(self.keys) or self.named.any())

    @property
    def _ends(self) -> tuple[Indices, Indices]:
        return np.divmod(self.keys, len(self.named))

    def _lacks_all(self, ends: Indices) -> Mask:
        return np.equal(np.bincount(ends, minlength=len(self.named)), max(len(self.named) - 1, 1))

    def covers(self, sources: Indices, targets: Indices) -> Mask:
        return self.named[sources] | np.isin(sources.astype(np.int64) * len(self.named) + targets, self.keys)

    def directed(self, both_ways: bool) -> Unknown:
        """`both_ways` is for an undirected file that is made directed."""
        sources, targets = self._ends
        if both_ways:
            sources, targets = np.append(sources, targets), np.append(targets, sources)
        return _unknown(sources, targets, self.named | self._lacks_all(sources), directed=True)

    def undirected(self, reported: Indices, reports_all: bool) -> Unknown:
        """One report of a pair is enough. A whole matrix `reports_all` pairs, and a list those with these keys."""
        (sources, targets), silent = self._ends, self.named
        if reports_all:
            is_open, silent = (
                self.covers(targets, sources),
                silent | (self._lacks_all(sources) & ~self._lacks_all(targets)),
            )
        else:
            # In a list or a triangle either node may come first, so it has no rows.
            is_open = ~np.isin(targets * len(silent) + sources, reported)
        return _unknown(np.minimum(sources, targets)[is_open], np.maximum(sources, targets)[is_open], silent, False)


def _unknown(sources: Indices, targets: Indices, silent: Mask, directed: bool) -> Unknown:
    rows = ALL_KNOWN._replace(rows=np.flatnonzero(silent).astype(np.int32))
    listed = ~rows.in_rows(sources, targets, directed)
    return rows.with_pairs(sources[listed], targets[listed])


def _across_modes(named: Mask, row_count: int) -> Indices:
    """The keys from each row to each column, where either is named. Only those pairs could have been tied."""
    rows, columns = np.arange(row_count), np.arange(row_count, len(named))
    LOCAL.check("edges", int(named[rows].sum()) * len(columns) + int(named[columns].sum()) * len(rows))
    pairs = ((rows[named[rows]], columns), (rows, columns[named[columns]]))
    return np.concatenate([np.add.outer(these * len(named), others).ravel() for these, others in pairs])


def find_gaps(draft: Draft, keys: Indices, is_gap: Mask, options: ReadOptions) -> Gaps:
    """`keys` are those of the listed edges. A pair that is also listed with a value is known."""
    gaps, named = (
        np.setdiff1d(keys[is_gap], keys[~is_gap]) if is_gap.any() else keys[:0],
        np.zeros(len(draft.ids), bool),
    )
    named[list(draft.silent)] = True
    if options.unknown_rows is not None:
        named |= _chosen_rows(draft, options.unknown_rows)
    if draft.row_count is not None and named.any():
        return Gaps(np.union1d(gaps, _across_modes(named, draft.row_count)), np.zeros_like(named))
    return Gaps(gaps, named)


def unknown_note(unknown: Unknown, node_count: int, directed: bool, missing_values: int) -> str:
    pairs, silent = counted(unknown.pair_count(node_count, directed), "pair"), counted(len(unknown.rows), "node")
    rows = f" {silent} gave no answers" + ("." if directed else ", so others' answers about them stand.")
    if missing_values:
        advice = "(--missing 0 reads them as no tie)"
        opening = f"Read {counted(missing_values, 'missing value')} as unknown {advice}, and left {pairs} out"
    else:
        opening = f"Left {pairs} out as unknown"
    return f"{opening}.{rows * bool(len(unknown.rows))}"
