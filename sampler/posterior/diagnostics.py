"""Did the chains converge? Everything here ignores labels."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from sampler.arrays import Floats, Ints
from sampler.chain.snapshot import Snapshot, Summary
from sampler.chain.tally import CLUSTERS, FINGERPRINT, LOG_MASS, NONEMPTY
from sampler.model.known import held_to_known
from sampler.model.model import Model
from sampler.partition import Partition
from sampler.posterior.partitions import evenly
from sampler.search.louvain import louvain

MAX_RHAT = 1.01
MIN_ESS = 400.0
MAX_DISAGREEMENT = 0.1
QUANTITIES = {"log_mass": LOG_MASS, "k": CLUSTERS, "k_nonempty": NONEMPTY}

_MIN_DRAWS = 8
# Rarer departures from one common value cannot move a reported share, and would keep R-hat high for ever.
_SETTLED_SHARE = 0.99
_PROBE_PAIRS = 20_000
_PROBE_STATES, _PROBE_SAMPLES = 8, 512
_OVERLOOKED_NATS = 10.0


@dataclass(frozen=True)
class Diagnostics:
    """What the verdict rests on. `rhat` and `ess` have an entry for each of `QUANTITIES`."""

    chains: int
    warming_up: bool
    rhat: dict[str, float]
    ess: dict[str, float]
    disagreement: float
    """How far the chains' co-clustering probabilities differ, beyond sampling noise; 0 is not at all."""
    trapped: bool
    """The chains never move, and sit in different partitions or far below one that a heuristic finds."""
    set_aside: int = 0
    """How many more chains there are, in lesser modes. Nothing else here counts them."""

    @property
    def disagree(self) -> bool:
        return self.trapped or self.disagreement > MAX_DISAGREEMENT or max(self.rhat.values()) > MAX_RHAT

    @property
    def converged(self) -> bool | None:
        """None for a lone chain that shows no fault: it has nothing to be compared with."""
        if self.warming_up or self.disagree or min(self.ess.values()) < MIN_ESS:
            return False
        return True if self.chains > 1 else False if self.set_aside else None


def _statistics() -> Any:
    from arviz_stats.base import array_stats  # Slow to import.

    return array_stats


def series_by_chain(summaries: Sequence[Summary], column: int) -> Floats:
    """Chains by draws, thinned to one length."""
    length = min(len(summary.series) for summary in summaries)
    rows = [summary.series[evenly(len(summary.series), length), column] for summary in summaries]
    # One partition's mass differs in its last digits with the order of its labels.
    return np.round(rows, 6) if column == LOG_MASS else np.array(rows)


def traces(summaries: Sequence[Summary], column: int) -> Floats:
    """The same, but a lone chain is cut in two."""
    table = series_by_chain(summaries, column)
    return table if len(table) > 1 else table[0, table.shape[1] % 2 :].reshape(2, -1)


def rhat_and_ess(draws: Floats) -> tuple[float, float]:
    """Rank-normalised split R-hat and bulk effective sample size, defined for constant traces too."""
    if draws.shape[1] < _MIN_DRAWS:
        return math.inf, 0.0
    if np.all(np.mean(draws == np.median(draws), axis=1) >= _SETTLED_SHARE):
        return 1.0, float(draws.size)
    half = draws.shape[1] // 2
    if not np.ptp(draws[:, :half], axis=1).any() and not np.ptp(draws[:, -half:], axis=1).any():
        return math.inf, 0.0
    with np.errstate(divide="ignore", invalid="ignore"):
        # The folded form is undefined when two values lie evenly about the median.
        rhats = [float(_statistics().rhat(draws, method=method)) for method in ("z_scale", "folded")]
        return float(np.nanmax(rhats)), float(_statistics().ess(draws, method="bulk"))


def error_of_mean(draws: Floats) -> float | None:
    """The Monte Carlo standard error of the mean of chains by draws; None if they are too short to tell."""
    if draws.shape[1] < _MIN_DRAWS:
        return None
    if not np.ptp(draws):
        return 0.0
    with np.errstate(divide="ignore", invalid="ignore"):
        ess = float(_statistics().ess(draws, method="mean"))
    return float(draws.std()) / math.sqrt(ess if ess > len(draws) else len(draws))


def share_error(summaries: Sequence[Summary], column: int, value: float) -> float | None:
    """That of the share of states where a quantity has this value."""
    return error_of_mean((traces(summaries, column) == value).astype(float)) if summaries else None


def _probe_pairs(summaries: Sequence[Summary]) -> tuple[Ints, Ints]:
    """Pairs that are together in one of some states. Among many clusters, random pairs would hardly ever be."""
    rng, pairs = np.random.default_rng(0), []
    states = [
        labels for summary in summaries for labels in summary.samples[evenly(len(summary.samples), _PROBE_STATES)]
    ]
    for labels in states:
        order = np.lexsort((rng.random(len(labels)), labels))
        places = rng.integers(len(labels) - 1, size=max(_PROBE_PAIRS // len(states), 1))
        pairs.append([order[places], order[places + 1]])
    first, second = np.hstack(pairs)
    return first, second


def disagreement(summaries: Sequence[Summary]) -> float:
    """The root of the chains' variance in co-clustering, less its noise, per pair that is together."""
    if len(summaries) < 2:
        return 0.0
    node_count = summaries[0].samples.shape[1]
    if node_count**2 <= 2 * _PROBE_PAIRS:
        first, second = np.triu_indices(node_count, 1)
    else:
        first, second = _probe_pairs(summaries)
    samples = [summary.samples[evenly(len(summary.samples), _PROBE_SAMPLES)] for summary in summaries]
    together = np.array([(rows[:, first] == rows[:, second]).mean(axis=0) for rows in samples])
    counts = np.array([[max(len(rows) - 1, 1)] for rows in samples])
    excess = together.var(axis=0, ddof=1).sum() - (together * (1 - together) / counts).mean(axis=0).sum()
    return math.sqrt(max(excess, 0.0) / max(together.mean(axis=0).sum(), 1.0))


def _trapped(model: Model, snapshots: Sequence[Snapshot]) -> bool:
    visited = [np.unique(snapshot.summary.series[:, FINGERPRINT]) for snapshot in snapshots]
    if any(len(fingerprints) > 1 for fingerprints in visited):
        return False
    if len(np.unique(visited)) > 1:
        return True
    most = min(model.prior.max_clusters, 2 * math.isqrt(model.graph.node_count))
    rival = Partition(model, held_to_known(model, louvain(model.graph, 1.0, most, np.random.default_rng(0)))).score()
    own = Partition(model, snapshots[0].labels, snapshots[0].cluster_count).score()
    return rival.log_posterior > own.log_posterior + _OVERLOOKED_NATS


def diagnose(model: Model, snapshots: Sequence[Snapshot], set_aside: int = 0) -> Diagnostics:
    summaries = [snapshot.summary for snapshot in snapshots]
    results = {name: rhat_and_ess(traces(summaries, column)) for name, column in QUANTITIES.items()}
    enough = all(summary.states >= _MIN_DRAWS for summary in summaries)
    return Diagnostics(
        chains=len(snapshots),
        warming_up=any(snapshot.warming_up for snapshot in snapshots),
        rhat={name: result[0] for name, result in results.items()},
        ess={name: result[1] for name, result in results.items()},
        disagreement=disagreement(summaries) if enough else 0.0,
        trapped=enough and _trapped(model, snapshots),
        set_aside=set_aside,
    )
