"""The shades of a matrix. They run from 0 to 1, or down to −1 for negative values, and NaN is an unknown pair."""

import numpy as np

from sampler.arrays import Floats, Ints, Labels
from scf_explorer.networks.network import Network

_LIGHTEST_TIE = 0.15
_RANK_STEPS = 17
OF_REAL_WEIGHTS = ("lognormal", "normal", "graded")


def log_steps(network: Network, edge_model: str) -> Floats | None:
    """The logs of the weights' sizes that get evenly spaced shades, unless shades are in proportion to weights."""
    if edge_model not in ("lognormal", "graded") or not len(network.weights):
        return None
    logs = np.log(np.abs(network.weights))
    # Outliers set neither end.
    ranks = np.linspace(0.01, 0.99, _RANK_STEPS if edge_model == "graded" else 2)
    return np.unique(np.quantile(logs, ranks, method="inverted_cdf"))


def edge_tones(network: Network, edge_model: str) -> Floats | None:
    """What each edge adds to its cell, or None if that is 1."""
    if (steps := log_steps(network, edge_model)) is not None:
        tones = np.linspace(1.0, _LIGHTEST_TIE, len(steps))[::-1]
        return np.asarray(np.sign(network.weights) * np.interp(np.log(np.abs(network.weights)), steps, tones))
    return network.weights if edge_model != "bernoulli" and network.weighted else None


def _summed(bins: Ints, ends: tuple[Labels, Labels], amounts: Floats | None, mirrored: bool) -> Floats:
    side = int(bins.max()) + 1
    cells = np.bincount(bins.take(ends[0]) * side + bins.take(ends[1]), amounts, side * side).astype(np.float64)
    image = cells.reshape(side, side)
    # A cell on the diagonal is a loop, or else a square with both halves of its pairs.
    return image + image.T - (side == len(bins)) * np.diag(image.diagonal()) if mirrored else image


def cell_totals(network: Network, bins: Ints) -> Floats:
    """The weight in each cell."""
    return _summed(bins, (network.sources, network.targets), network.weights, not network.directed)


def bin_starts(rows: int, bins: int) -> Ints:
    """The first row of each, where row i is in bin i × bins // rows."""
    return -(-np.arange(bins) * rows // bins)


def binned(table: Floats, most: int) -> Floats:
    """Cells too small to see are drawn as one, of their mean."""
    starts = bin_starts(len(table), min(len(table), most))
    widths = np.diff(starts, append=len(table))
    return np.asarray(np.add.reduceat(np.add.reduceat(table, starts), starts, axis=1) / np.outer(widths, widths))


def _unknown_cells(network: Network, bins: Ints) -> Floats:
    """How many of each cell's pairs are unknown."""
    unknown, sizes = network.unknown, np.bincount(bins)
    silent = np.bincount(bins[unknown.rows], minlength=len(sizes))
    in_rows = np.outer(silent, sizes if network.directed else silent)
    return _summed(bins, unknown[:2], None, not network.directed) + in_rows


def matrix_shades(network: Network, bins: Ints, edge_model: str, self_loops: bool) -> Floats:
    """Each edge's weight or, where nodes share a bin, the mean over its known pairs, unless most are unknown."""
    tones, is_binned = edge_tones(network, edge_model), int(bins.max()) + 1 < len(bins)
    if edge_model in OF_REAL_WEIGHTS and not self_loops:
        # The ones down a correlation matrix would outshine the rest.
        tones = np.where(network.is_loop, 0.0, 1.0 if tones is None else tones)
    image, pairs = (
        _summed(bins, (network.sources, network.targets), tones, not network.directed),
        np.outer(*[np.bincount(bins)] * 2),
    )
    unknown = _unknown_cells(network, bins) if network.unknown_pairs else 0.0
    image /= np.maximum(pairs - unknown, 1)
    sizes = np.abs(image)
    darkest = (np.quantile(sizes[sizes > 0], 0.99) if is_binned else sizes.max()) if sizes.any() else 1.0
    shades = np.sign(image) * np.minimum(sizes / darkest, 1) ** shading_power(edge_model, is_binned)
    return np.where(2 * unknown > pairs, np.nan, shades)


def shading_power(edge_model: str, is_binned: bool) -> float:
    """A root keeps light counts visible. Real values are shaded in proportion, and logs and ranks need none."""
    return 1.0 if edge_model in OF_REAL_WEIGHTS else 0.7 if is_binned else 0.6


def mean_shades(means: Floats, darkest: float, has_ties: bool) -> Floats:
    """For the blocks' densities."""
    return np.asarray(np.sign(means) * np.minimum(np.abs(means) / darkest, 1) ** (0.5 if has_ties else 1.0))
