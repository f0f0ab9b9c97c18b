"""Real weights and unknown pairs: what a sweep costs, and what is recovered beside graph-tool's weighted model."""

import time
import tracemalloc
from dataclasses import replace
from itertools import product
from unittest.mock import patch

import numpy as np

import scf_explorer as scf
from sampler.chain.chain import Chain, first_snapshot
from sampler.chain.plan import make_plan
from sampler.model import edge_models
from sampler.posterior.agreement import nmi
from sampler.precompile import compile_kernels
from sampler.state.jumps import NO_JUMPS
from sampler.state.labels import canonical
from sampler.state.unknown import ALL_KNOWN
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.running import run_chains
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network
from tests.benchmarks import peers
from tests.benchmarks.common import table, timed

SEED = 1


def planted_ties(nodes, groups, inside, outside, rng, directed=False):
    """With these mean degrees, or with every pair if they are None. The nodes come in no order."""
    labels = rng.permutation(np.arange(nodes) % groups).astype(np.int32)
    if inside is None:
        sources, targets = np.triu_indices(nodes, 1)
    else:
        count, members = nodes * (inside + outside) // 2, np.argsort(labels, kind="stable").reshape(groups, -1)
        sources = rng.integers(nodes, size=count)
        near = members[labels[sources], rng.integers(nodes // groups, size=count)]
        targets = np.where(rng.random(count) < inside / (inside + outside), near, rng.integers(nodes, size=count))
        if not directed:
            sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
        sources, targets = np.divmod(np.unique((sources * nodes + targets)[sources != targets]), nodes)
    names = tuple(map(str, range(nodes)))
    network = Network(
        "planted", names, sources.astype(np.int32), targets.astype(np.int32), np.ones(len(sources)), directed
    )
    return network, labels, labels[sources] == labels[targets]


def held_at(network, labels, **options):
    """A chain at the planted groups, whose K is held near theirs so that only the edge model differs."""
    count = int(labels.max()) + 1
    settings = Settings(
        min_clusters=count, max_clusters=count + 1, priors="learned" if count > 20 else "paper", **options
    )
    model = model_for(network, settings)
    chain = Chain(
        model,
        make_plan(model, "threshold", NO_JUMPS),
        first_snapshot(labels, count, np.random.default_rng(1), 0, NO_JUMPS),
    )
    chain.sweep(6)
    return chain


def sweep_seconds(chains):
    """In turns, since the machine's speed drifts. Six sweeps hold every kind of move."""
    turns = [[timed(lambda chain=chain: chain.sweep(12))[0] / 12 for chain in chains] for _ in range(9)]
    return np.median(turns, axis=0)


def sweeps():
    row = table(
        "Nodes", "Ties", "Clusters", "Poisson, ms", "lognormal ÷ Poisson", "normal ÷ Poisson", "graded ÷ Poisson"
    )
    for nodes, groups, inside, outside in [
        (40, 4, None, 0),
        (1000, 10, None, 0),
        (1000, 40, None, 0),
        (1000, 10, 12, 4),
        (2000, 40, 15, 5),
        (10_000, 20, 15, 5),
        (10_000, 200, 12, 4),
    ]:
        rng = np.random.default_rng(1)
        network, labels, is_inside = planted_ties(nodes, groups, inside, outside, rng)
        network = replace(network, weights=1.0 + rng.poisson(1 + 2 * is_inside))
        poisson, *others = sweep_seconds(
            [held_at(network, labels, edge_model=name) for name in ("poisson", "lognormal", "normal", "graded")]
        )
        row(
            f"{nodes:,}",
            f"{len(is_inside):,}",
            groups,
            f"{1000 * poisson:.2f}",
            *(f"{x / poisson:.1f}" for x in others),
        )


def planted_weights(shape, edge_model, lift, seed, heavy_tails=False):
    """Weights inside groups lie `lift` standard deviations above the others."""
    rng = np.random.default_rng(seed)
    network, labels, is_inside = planted_ties(*shape, rng)
    values = lift * is_inside + (
        rng.standard_t(3, len(is_inside)) / 3**0.5 if heavy_tails else rng.normal(size=len(is_inside))
    )
    return replace(network, weights=np.exp(values) if edge_model == "lognormal" else values), labels


CASES = [
    ("Sparse; groups in ties and weights", (1000, 10, 6, 10), "lognormal", 1.0, False),
    ("Sparse; groups in weights alone", (1000, 5, 0, 30), "lognormal", 2.0, False),
    ("Sparse; faint in both", (1000, 10, 4, 12), "lognormal", 0.8, False),
    ("Sparse; 40 groups", (1000, 40, 6, 10), "lognormal", 1.0, False),
    ("Full", (300, 6, None, 0), "normal", 0.6, False),
    ("Full; heavy-tailed noise", (300, 6, None, 0), "normal", 0.6, True),
    ("Full; 20 groups", (400, 20, None, 0), "normal", 1.2, False),
]


def cell(found, labels, seconds):
    return f"{nmi(found, labels):.2f} ({found.max() + 1}) {seconds:.0f} s"


def ours(network, labels, **options):
    began = time.process_time()
    estimate = run_chains(network, Settings(seed=SEED, **options)).posterior.estimate
    return cell(estimate, labels, time.process_time() - began)


def recovery():
    row = table("Network", "Nodes (groups)", "Edge model", "SCF", "SBM", "SCF, learned priors", "graph-tool")
    for title, shape, edge_model, lift, heavy_tails in CASES:
        network, labels = planted_weights(shape, edge_model, lift, SEED, heavy_tails)
        is_sparse = edge_model == "lognormal"
        own = [ours(network, labels, priors="paper", model=model) for model in ("scf", "sbm")]
        own.append(ours(network, labels, priors="learned", edge_model=edge_model) if is_sparse else "")
        found = peers.graph_tool("weighted", network, labels, np.log(network.weights) if is_sparse else network.weights)
        theirs = cell(canonical(found["labels"]), labels, found["seconds"]) if found else "–"
        row(title, f"{shape[0]:,} ({shape[1]})", edge_model, *own, theirs)


def full_line():
    """Where to begin reading only the heavier half of the pairs as ties."""
    row = table("Pairs tied", "Groups in", "All ties", "The heavier half")
    for share, is_in_weights in product((0.6, 0.7, 0.8, 0.9), (True, False)):
        scores = {1.1: [], 0.0: []}
        for line, seed in product(scores, range(3)):
            rng, groups = np.random.default_rng(seed), np.arange(120) // 30
            inside = groups[:, None] == groups
            chances = share + (1 - share) * (inside - 0.25) * (not is_in_weights) * 4 / 3
            weights = rng.lognormal(0.8 * inside * is_in_weights) * (rng.random(inside.shape) < chances)
            with patch.object(edge_models, "FULL_SHARE", line):
                scores[line].append(scf.fit(np.triu(weights, 1), seed=seed, attempts=4).compare(groups).ami)
        row(f"{share:.0%}", "weights" if is_in_weights else "ties", *(f"{np.mean(x):.2f}" for x in scores.values()))


def with_silent(network):
    kept = network.sources % 4 > 0
    unknown = ALL_KNOWN._replace(rows=np.arange(0, network.node_count, 4, dtype=np.int32))
    return replace(
        network,
        sources=network.sources[kept],
        targets=network.targets[kept],
        weights=network.weights[kept],
        unknown=unknown,
    )


def with_listed(network, rng):
    sources, targets = rng.integers(network.node_count, size=(2, 10 * network.node_count))
    fresh = (sources != targets) & ~np.isin(
        sources * network.node_count + targets, network.sources.astype(np.int64) * network.node_count + network.targets
    )
    return replace(network, unknown=ALL_KNOWN.with_pairs(sources[fresh], targets[fresh]))


def unknown_pairs():
    row = table(
        "Nodes", "Unknown", "Unknown pairs", "Sweep ÷ all known", "The same, degree-corrected", "Peak MB (all known)"
    )
    for nodes in (1000, 10_000, 100_000):
        rng = np.random.default_rng(1)
        whole, labels, _ = planted_ties(nodes, 10, 24, 8, rng, directed=True)
        for title, network in (
            ("A quarter of the rows", with_silent(whole)),
            ("Ten pairs a node", with_listed(whole, rng)),
        ):
            ratios, peaks = [], []
            for corrected in (False, True):
                known, gapped = sweep_seconds(
                    [held_at(each, labels, degree_corrected=corrected) for each in (whole, network)]
                )
                ratios.append(f"{gapped / known:.1f}")
            for each in (network, whole):
                tracemalloc.start()
                held_at(each, labels, degree_corrected=True)
                peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
                tracemalloc.stop()
            row(f"{nodes:,}", title, f"{network.unknown_pairs:,}", *ratios, f"{peaks[0]:.0f} ({peaks[1]:.0f})")


if __name__ == "__main__":
    compile_kernels()
    sweeps()
    full_line()
    unknown_pairs()
    recovery()
