"""The rules that turn listed edges into a network: missing values, repeats, direction and weights."""

from dataclasses import dataclass

import numpy as np

from sampler.state.unknown import ALL_KNOWN, Unknown
from scf_explorer.errors import InputError
from scf_explorer.plural import counted
from scf_explorer.readers.core.draft import Draft, Floats, Indices, Mask
from scf_explorer.readers.core.read_options import UNKNOWN_WORD, ReadOptions
from scf_explorer.readers.rules.unknown import (
    Gaps,
    find_gaps,
    means_unknown,
    missing_note,
    missing_weight,
    unknown_note,
)

NO_COUNTS = "so the weights are no counts."
_MIRRORED = "Every tie is listed both ways, so the network is undirected and each counts once."
_SYMMETRIC = "The matrix is symmetric, so the network is undirected."
_NEARLY_SYMMETRIC = "The matrix is symmetric up to rounding, so it is undirected."
_DIRECTION_UNSAID = (
    "Warning: the file does not say that it is directed, so ties listed both ways were merged (see --directed)."
)
_ALL_PARALLEL = "Warning: every tie is listed both ways, and each counts twice; --ignore-repeats counts it once."
# Numbers are often printed to six digits, and double precision leaves dust where it should leave zero.
_RELATIVE_ROUNDING, _DUST = 1e-5, 1e-14
_VARIED_COUNTS, _REPEATED_SHARE = 4, 0.2


@dataclass(frozen=True)
class Edges:
    """Distinct edges, in order of their keys, source × N + target."""

    keys: Indices
    weights: Floats
    node_count: int

    @property
    def ends(self) -> tuple[Indices, Indices]:
        return np.divmod(self.keys, self.node_count)

    @property
    def ties(self) -> int:
        """How many are not self-loops."""
        return int(np.count_nonzero(np.not_equal(*self.ends)))

    def where(self, chosen: Mask) -> "Edges":
        return Edges(self.keys[chosen], self.weights[chosen], self.node_count)

    def merged(self, combine: np.ufunc) -> "Edges":
        """Sort the edges and combine the weights of equal ones."""
        if not len(self.keys):
            return self
        order = np.argsort(self.keys, kind="stable")
        keys = self.keys[order]
        firsts = np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]]))
        return Edges(keys[firsts], combine.reduceat(self.weights[order], firsts), self.node_count)

    def as_pairs(self) -> "Edges":
        """The same edges, each from its lower node, still to be merged."""
        sources, targets = self.ends
        keys = np.minimum(sources, targets) * self.node_count + np.maximum(sources, targets)
        return Edges(keys, self.weights, self.node_count)

    def both_ways(self) -> "Edges":
        sources, targets = self.ends
        keys = np.concatenate([self.keys, targets * self.node_count + sources])
        return Edges(keys, np.tile(self.weights, 2), self.node_count).merged(np.maximum)


def settle(draft: Draft, options: ReadOptions) -> tuple[Edges, bool, Unknown]:
    """The distinct edges, whether they are directed, and the unknown pairs. Each rule applied adds a note."""
    with np.errstate(over="ignore", invalid="ignore"):
        keys = draft.sources.astype(np.int64) * len(draft.ids) + draft.targets
        listed = Edges(keys, _known_weights(draft, options), len(draft.ids))
        is_gap = np.isnan(listed.weights)
        gaps = find_gaps(draft, keys, is_gap, options)
        listed = listed.where(~is_gap) if is_gap.any() else listed
        edges, directed = _distinct_edges(draft, listed, gaps, options)
        unknown = ALL_KNOWN
        if gaps or is_gap.any():
            edges, unknown = _without_unknown(draft, listed, edges, directed, gaps)
            if unknown.pair_count(edges.node_count, directed) or is_gap.any():
                draft.notes.append(unknown_note(unknown, edges.node_count, directed, int(is_gap.sum())))
        if options.missing not in (None, 0, UNKNOWN_WORD) and not any("missing value" in note for note in draft.notes):
            draft.notes.append(
                "No value is missing, so --missing changed nothing. A code such as -99 is read as a weight."
            )
        edges = _reweighted(edges, options, draft.notes)
        if not np.isfinite(np.abs(edges.weights).sum()):
            raise InputError("the weights are infinite, or too large to add up")
    return edges, directed, unknown


def _without_unknown(draft: Draft, listed: Edges, edges: Edges, directed: bool, gaps: Gaps) -> tuple[Edges, Unknown]:
    """The edges that are left, and the unknown pairs."""
    if directed:
        unknown = gaps.directed(both_ways=draft.directed is False and not draft.is_undirected_by_default)
    else:
        sources, targets = listed.ends
        is_triangle = (sources <= targets).all() or (sources >= targets).all()
        unknown = gaps.undirected(listed.keys, reports_all=draft.is_matrix and not is_triangle)
    if not unknown.known_pairs(edges.node_count, directed):
        raise InputError("every node's ties are unknown, so there is nothing to cluster by")
    is_dropped = unknown.covers(*edges.ends, directed)
    if dropped := edges.where(is_dropped).ties:
        draft.notes.append(f"Warning: dropped {counted(dropped, 'listed tie')} of nodes whose ties are unknown.")
    return edges.where(~is_dropped), unknown


def _direction_despite(gaps: Gaps, edges: Edges, is_matrix: bool) -> tuple[bool, str]:
    """A tie whose reverse is unknown is no sign of direction, so if the others are all mirrored there is none."""
    if gaps:
        sources, targets = edges.ends
        answered = edges.where(~gaps.covers(targets, sources) & ~gaps.named[sources])
        directed, reason = _direction_shown(answered, is_matrix)
        if directed or reason in (_MIRRORED, _SYMMETRIC, _NEARLY_SYMMETRIC):
            return directed, reason
    return _direction_shown(edges, is_matrix)


def _are_counts(draft: Draft, listed: Edges) -> bool:
    """Whether repeats add up. In a plain list, a few stray ones do not, nor those from pasting it twice."""
    if draft.weights is not None:
        return True
    times = listed.merged(np.add)
    if draft.counts_repeats:
        return bool(times.weights.max(initial=0) > 1 or _direction_shown(times, False)[1] != _MIRRORED)
    counts, pairs = np.unique_counts(times.weights)
    return len(counts) >= _VARIED_COUNTS and bool(pairs[counts > 1].sum() >= _REPEATED_SHARE * pairs.sum())


def _distinct_edges(draft: Draft, listed: Edges, gaps: Gaps, options: ReadOptions) -> tuple[Edges, bool]:
    notes = draft.notes
    adds = _are_counts(draft, listed) if options.count_repeats is None else options.count_repeats
    combine = np.add if adds else np.maximum
    edges = listed.merged(combine)

    stated = None if draft.is_undirected_by_default and options.directed else draft.directed
    directed, reason = (True, "") if stated else _direction_despite(gaps, edges, draft.is_matrix)
    if stated is False:
        is_mirrored = reason == _MIRRORED
        if draft.is_undirected_by_default and (directed or is_mirrored):
            notes.append(_DIRECTION_UNSAID)
        if is_mirrored and draft.has_parallel_edges and adds:
            notes.append(_ALL_PARALLEL)
        # In an undirected file B-A repeats A-B, unless the whole list is mirrored.
        if not is_mirrored or draft.has_parallel_edges:
            edges, reason = edges.as_pairs().merged(combine), ""
        directed = False
    repeats = len(listed.keys) - len(edges.keys)
    are_events = bool(repeats and adds and draft.weights is None and not options.count_repeats)
    if repeats:
        outcome = "their weights were added" if adds else "each edge counts once (see --count-repeats)"
        if are_events:
            outcome = "a tie's weight is how often it is listed (see --ignore-repeats)"
        notes.append(f"Found {counted(repeats, 'repeated edge')}: {outcome}.")
    edges = edges.where(edges.weights != 0)

    if options.directed is None or (stated is not None and options.directed == directed):
        if reason:
            notes.append(reason)
    elif options.directed and stated is False:
        notes.append("Made directed: each undirected tie goes both ways.")
        edges = edges.both_ways()
    elif directed and not options.directed:
        notes.append(f"Made undirected: a pair takes the {'sum' if are_events else 'larger'} of its two weights.")
        edges = edges.as_pairs().merged(np.add) if are_events else edges
    elif reason == _MIRRORED and not options.directed:
        notes.append(reason)
    directed = directed if options.directed is None else options.directed
    return (edges if directed else edges.as_pairs().merged(np.maximum)), directed


def _known_weights(draft: Draft, options: ReadOptions) -> Floats:
    """NaN is left only where a pair is unknown."""
    if draft.weights is None:
        return np.ones(len(draft.sources))
    missing, off_diagonal = np.isnan(draft.weights), draft.sources != draft.targets
    if zeros := 0 if draft.is_matrix else np.count_nonzero(draft.weights == 0):
        draft.notes.append(f"Read {counted(zeros, 'row')} of weight 0 as no tie.")
    has_zeros = bool(np.any((draft.weights == 0) & off_diagonal))
    if means_unknown(options, has_zeros) if draft.has_unknown is None else draft.has_unknown:
        return np.where(missing & ~off_diagonal, 0.0, draft.weights)
    if count := np.count_nonzero(missing & off_diagonal):
        draft.notes.append(missing_note(int(count), options))
    return np.where(missing, off_diagonal * missing_weight(options), draft.weights)


def _direction_shown(edges: Edges, is_matrix: bool) -> tuple[bool, str]:
    """Whether the listing shows direction, and the sentence that says why."""
    sources, targets = edges.ends
    is_tie = (edges.weights != 0) & (sources != targets)
    if not is_tie.any():
        return False, ""
    sources, targets = sources[is_tie], targets[is_tie]
    reverse = Edges(targets * edges.node_count + sources, edges.weights[is_tie], edges.node_count)
    reverse = reverse.merged(np.add)  # Searching in order is several times faster.
    places = np.searchsorted(edges.keys, reverse.keys).clip(max=len(edges.keys) - 1)
    returned = edges.keys[places] == reverse.keys
    equal = edges.weights[places] == reverse.weights
    if (returned & equal).all():
        return False, _SYMMETRIC if is_matrix else _MIRRORED
    if 2 * np.count_nonzero(returned) > len(returned) and _differ_by_rounding(
        reverse.weights, edges.weights[places] * returned
    ):
        return False, _NEARLY_SYMMETRIC if is_matrix else _MIRRORED
    if is_matrix:
        if (sources < targets).all() or (sources > targets).all():
            return False, "Only one triangle of the matrix has ties, so it was read as undirected."
        return True, "The matrix is not symmetric, so it was read as directed, from row to column."
    if (returned & ~equal).any():
        return True, "Some pairs have a different weight each way, so the network was read as directed."
    if returned.any():
        return True, "Some pairs are listed both ways and others not, so the network was read as directed."
    return False, "No pair is listed both ways, so the network was read as undirected."


def _differ_by_rounding(there: Floats, back: Floats) -> bool:
    """Whole numbers are exact. Others may differ in their last digit, if few do."""
    gaps = np.abs(there - back)
    if gaps.max() >= 1 or not (there % 1).any():
        return False
    is_close = gaps <= _RELATIVE_ROUNDING * np.abs(there) + _DUST * np.abs(there).max()
    if is_close.all():
        return True
    if 3 * np.count_nonzero(~is_close) > len(gaps) or not back[~is_close].all():
        return False
    digits = next((digits for digits in range(1, 7) if np.array_equal(there.round(digits), there)), 0)
    return digits > 1 and bool(gaps.max() < 1.5 * 10.0**-digits)


def _reweighted(edges: Edges, options: ReadOptions, notes: list[str]) -> Edges:
    listed = edges
    if options.cutoff is not None:
        edges = edges.where(edges.weights > options.cutoff)
        weighing = ", each with weight 1" if options.scale is None else ""
        notes.append(f"Kept {edges.ties:,} of {counted(listed.ties, 'tie')}: those above {options.cutoff:g}{weighing}.")
        if options.scale is None:
            edges = Edges(edges.keys, np.ones(len(edges.keys)), edges.node_count)
    if options.scale is not None:
        before, scaled = edges.ties, edges.weights * options.scale
        # Halves round away from zero, as in a spreadsheet, even when 0.285 × 100 falls just short of one.
        rounded = np.sign(scaled) * np.floor(np.abs(scaled) + 0.5 + 1e-9)
        edges = Edges(edges.keys, rounded, edges.node_count).where(rounded != 0)
        lost = f"; {counted(before - edges.ties, 'tie')} fell to 0" if edges.ties < before else ""
        notes.append(f"Weights were multiplied by {options.scale:g} and rounded{lost}.")
    if edges is not listed and listed.ties and not edges.ties:
        weights = listed.weights[np.not_equal(*listed.ends)]
        raise InputError(
            f"that cutoff or scale leaves no tie; the weights run from {weights.min():g} to {weights.max():g}"
        )
    negative, fractional = np.count_nonzero(edges.weights < 0), np.count_nonzero(edges.weights % 1)
    if found := [counted(n, f"{kind} weight") for n, kind in ((negative, "negative"), (fractional, "fractional")) if n]:
        notes.append(f"Found {' and '.join(found)}, {NO_COUNTS}")
    return edges
