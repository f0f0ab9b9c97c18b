"""Runs changed by hand: given a partition, or an edge more or less."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from sampler.arrays import Labels
from sampler.chain.chain import first_snapshot
from sampler.model.edge_models import EdgeModel
from sampler.model.known import held_to_known
from sampler.model.model import Model, reports_communities
from sampler.partition import Partition, Score
from sampler.posterior.analysis import Analysis
from sampler.state.labels import canonical
from scf_explorer.drawing.shading import OF_REAL_WEIGHTS
from scf_explorer.errors import InputError
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.view import View
from scf_explorer.networks.network import Network
from scf_explorer.page.setup.server_options import MAX_CLUSTERS


class Trial(NamedTuple):
    """A partition made by hand, beside the best that its side had seen."""

    own: Score
    best: Score
    best_labels: Labels
    before_edge: Score | None = None
    """Its own score before an edge was added or removed."""


def trial(run: Result, labels: Labels, earlier: Trial | None) -> Trial:
    seen = [run.snapshots[0].labels, run.posterior.estimate, *(top.labels for top in run.posterior.top_partitions)]
    seen = [canonical(partition) for partition in seen] + ([earlier.best_labels] if earlier else [])
    scored = ((Partition(run.model, partition).score(), partition) for partition in seen)
    best = max(scored, key=lambda pair: pair[0].log_posterior)
    return Trial(Partition(run.model, held_to_known(run.model, labels)).score(), *best)


def retrial(run: Result, earlier: Trial) -> Trial:
    """The same two partitions, after a change of edge. `run` is still in the one made by hand."""
    own, best = (
        Partition(run.model, canonical(labels)).score() for labels in (run.snapshots[0].labels, earlier.best_labels)
    )
    return Trial(own, best, earlier.best_labels, earlier.own)


def _restarted(run: Result, model: Model, labels: Labels, colours: Labels | None) -> Result:
    """A new chain in this state, with summaries of its own, that goes on with the old one's random numbers."""
    labels = held_to_known(model, labels)
    count = max(int(labels.max()) + 1, model.prior.min_clusters)
    if count > (most := min(model.prior.max_clusters, MAX_CLUSTERS)):
        limit = f"the page edits up to {most}" if most == MAX_CLUSTERS else f"the settings allow {most}"
        raise InputError(f"that makes {count} clusters, and {limit}")
    rng = np.random.default_rng(0)
    rng.bit_generator.state = run.snapshots[0].random_state
    analysis = Analysis(model, [first_snapshot(labels, count, rng, run.settings.warmup, run.snapshots[0].jumps)])
    return replace(run, analysis=analysis, sampling_seconds=0.0, steered=True, view=View(colours=colours))


def with_partition(run: Result, colours: Labels) -> Result:
    """In the partition that gives each node this palette index."""
    return _restarted(run, run.model, canonical(colours), colours)


def on_network(run: Result, network: Network) -> Result:
    """Going on from its present state, with other edges."""
    model = model_for(network, run.settings, reports_communities(run.model))
    return _restarted(replace(run, network=network), model, canonical(run.snapshots[0].labels), run.view.colours)


def _find_edge(network: Network, pair: Sequence[int]) -> tuple[Sequence[int], int, bool]:
    """The edge's ends, where it is or would go, and whether it is there."""
    source, target = ends = pair if network.directed else sorted(pair)
    start, stop = np.searchsorted(network.sources, [source, source + 1])
    index = int(start + np.searchsorted(network.targets[start:stop], target))
    return ends, index, bool(index < stop and network.targets[index] == target)


def is_known_pair(network: Network, nodes: Sequence[int]) -> bool:
    return len(nodes) == 2 and not network.unknown.covers(np.array(nodes[:1]), np.array(nodes[1:]), network.directed)[0]


def has_edge(network: Network, pair: Sequence[int]) -> bool:
    return _find_edge(network, pair)[2]


def _new_weight(network: Network, edge_model: EdgeModel) -> float:
    """One more event, or among real weights a typical one, since 1 would depend on their unit."""
    weights = np.abs(network.weights[~network.is_loop])
    return float(np.median(weights)) if edge_model.name in OF_REAL_WEIGHTS and len(weights) else 1.0


def with_edge_toggled(network: Network, pair: Sequence[int], edge_model: EdgeModel) -> Network:
    ends, index, present = _find_edge(network, pair)
    arrays: list[Any] = [network.sources, network.targets, network.weights]
    sources, targets, weights = (
        np.delete(array, index) if present else np.insert(array, index, value)
        for array, value in zip(arrays, (*ends, _new_weight(network, edge_model)), strict=True)
    )
    name = network.name.removesuffix(" (edited)") + " (edited)"
    return replace(network, name=name, sources=sources, targets=targets, weights=weights)
