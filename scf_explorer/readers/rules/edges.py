"""The rules that turn listed edges into a network: missing values, repeats, direction and weights."""

from dataclasses import dataclass

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.plural import counted
from scf_explorer.readers.core.draft import Draft, Floats, Indices, Mask
from scf_explorer.readers.core.read_options import ReadOptions

NEEDS_A_CHOICE = "to fit, ignore the weights, or use --cutoff or --scale."
_MIRRORED = "Every tie is listed both ways, so the network is undirected and each counts once."
_DIRECTION_UNSAID = (
    "Warning: the file does not say that it is directed, so ties listed both ways were merged (see --directed)."
)
_ALL_PARALLEL = "Warning: every tie is listed both ways, and each counts twice; --ignore-repeats counts it once."
# Numbers are often printed to six digits, and double precision leaves dust where it should leave zero.
_RELATIVE_ROUNDING, _DUST = 1e-5, 1e-14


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


def settle(draft: Draft, options: ReadOptions) -> tuple[Edges, bool]:
    """The distinct edges and whether they are directed. Adds a note to the draft for each rule applied."""
    with np.errstate(over="ignore", invalid="ignore"):
        edges, directed = _distinct_edges(draft, options)
        edges = _reweighted(edges, options, draft.notes)
        if not np.isfinite(np.abs(edges.weights).sum()):
            raise InputError("the weights are infinite, or too large to add up")
    return edges, directed


def _distinct_edges(draft: Draft, options: ReadOptions) -> tuple[Edges, bool]:
    notes, node_count = draft.notes, len(draft.ids)
    keys = draft.sources.astype(np.int64) * node_count + draft.targets
    listed = Edges(keys, _known_weights(draft, options), node_count)
    adds = draft.weights is not None if options.count_repeats is None else options.count_repeats
    combine = np.add if adds else np.maximum
    edges = listed.merged(combine)

    stated = None if draft.is_undirected_by_default and options.directed else draft.directed
    directed, reason = (True, "") if stated else _direction_shown(edges, draft.is_matrix)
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
    if repeats := len(listed.keys) - len(edges.keys):
        outcome = "their weights were added" if adds else "each edge counts once (see --count-repeats)"
        notes.append(f"Found {counted(repeats, 'repeated edge')}: {outcome}.")
    edges = edges.where(edges.weights != 0)

    if options.directed is None or (stated is not None and options.directed == directed):
        if reason:
            notes.append(reason)
    elif options.directed and stated is False:
        notes.append("Made directed: each undirected tie goes both ways.")
        edges = edges.both_ways()
    elif directed and not options.directed:
        notes.append("Made undirected: a pair takes the larger of its two weights.")
    elif reason == _MIRRORED and not options.directed:
        notes.append(reason)
    directed = directed if options.directed is None else options.directed
    return (edges if directed else edges.as_pairs().merged(np.maximum)), directed


def missing_note(count: int, options: ReadOptions) -> str:
    meaning = f"weight {options.missing:g}" if options.missing else "no tie (see --missing)"
    return f"Warning: read {counted(count, 'missing value')} as {meaning}."


def _known_weights(draft: Draft, options: ReadOptions) -> Floats:
    if draft.weights is None:
        return np.ones(len(draft.sources))
    missing, off_diagonal = np.isnan(draft.weights), draft.sources != draft.targets
    if zeros := 0 if draft.is_matrix else np.count_nonzero(draft.weights == 0):
        draft.notes.append(f"Read {counted(zeros, 'row')} of weight 0 as no tie.")
    if count := np.count_nonzero(missing & off_diagonal):
        draft.notes.append(missing_note(int(count), options))
    return np.where(missing, off_diagonal * (options.missing or 0.0), draft.weights)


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
        return False, "The matrix is symmetric, so the network is undirected." if is_matrix else _MIRRORED
    if 2 * np.count_nonzero(returned) > len(returned) and _differ_by_rounding(
        reverse.weights, edges.weights[places] * returned
    ):
        return False, "The matrix is symmetric up to rounding, so it is undirected." if is_matrix else _MIRRORED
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
        notes.append(f"Found {' and '.join(found)}: {NEEDS_A_CHOICE}")
    return edges
