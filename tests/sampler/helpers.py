"""Small networks, and the one rule by which sampled shares are compared with exact ones."""

import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
from hypothesis import strategies as st
from scipy import stats

from sampler.chain.chain import Chain, first_snapshot
from sampler.chain.plan import make_plan
from sampler.model.build import build_model
from sampler.model.constraint import CONSTRAINTS
from sampler.model.model import Variant
from sampler.search.survey import Surveyor
from sampler.state.graph import Edges
from sampler.state.unknown import Unknown

CHAINS = 32
# Bonferroni's bound, at 1% for the whole suite. It assumes normal errors, which fails for rare states that
# the published sampler seldom enters: run a failing case 25 times as long, and only a bias stays.
_MOST_COMPARISONS = 6000
BOUND = stats.t.isf(0.01 / _MOST_COMPARISONS / 2, CHAINS - 1)
"""In Monte Carlo standard errors; it comes to 5.9."""

EXACT_CASES = {case["name"]: case for case in json.loads(Path(__file__).with_name("exact-posteriors.json").read_text())}


def standard_errors_off(shares, exact, states):
    """How far the mean of independent chains' shares, of so many states each, lies from the exact ones."""
    shares, exact = np.array(shares), np.array(exact)
    assert len(shares) == CHAINS
    # The spread of a few visits says little, so no error counts as less than that of independent draws
    # of a share of 1%.
    least_variance = np.maximum(exact * (1 - exact), 0.01) / states
    errors = np.sqrt(np.maximum(shares.var(axis=0, ddof=1), least_variance) / CHAINS)
    return np.abs(shares.mean(axis=0) - exact) / errors


EXTENSIONS = {case["name"]: case for case in json.loads(Path(__file__).with_name("exact-extensions.json").read_text())}


def unknown_pairs(pairs=(), silent=()):
    sources, targets = np.array(sorted(map(tuple, pairs)), np.int32).reshape(-1, 2).T
    return Unknown(sources.copy(), targets.copy(), np.array(silent, np.int32))


def edges_of(node_count, rows, directed=False, missing=(), silent=()):
    sources, targets, weights = np.array(rows, dtype=float).reshape(-1, 3).T
    return Edges(
        node_count,
        sources.astype(np.int32),
        targets.astype(np.int32),
        weights.copy(),
        directed,
        unknown_pairs(missing, silent),
    )


def planted_edges(sizes, inside, between, directed=False):
    """A network drawn with these chances of a tie, and its labels. `between` may be a table by clusters."""
    labels = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
    chances = np.where(np.eye(len(sizes)), inside, between)[np.ix_(labels, labels)]
    tied = (np.random.default_rng(1).random(chances.shape) < chances) & ~np.eye(len(labels), dtype=bool)
    rows = [(i, j, 1) for i, j in np.argwhere(tied if directed else np.triu(tied))]
    return edges_of(len(labels), rows, directed), labels


def exact_case(name):
    case = EXACT_CASES[name]
    settings = case["settings"]
    variant = Variant(
        constraint=settings["model"],
        family=settings["edges"],
        self_loops=settings["self_loops"],
        degree_corrected=settings["degree_corrected"],
        alpha=settings["alpha"],
        edge_prior=tuple(settings["edge_prior"]),
        clusters=settings["clusters"],
    )
    return edges_of(8, case["edge_list"], settings["directed"]), variant


def extended_model(name):
    case = EXTENSIONS[name]
    settings, known = case["settings"], np.full(8, -1, np.int32)
    for node, label in case["known"]:
        known[node] = ord(label)
    variant = Variant(
        constraint=settings["model"],
        family=settings["edges"],
        degree_corrected=settings["degree_corrected"],
        edge_prior=tuple(settings["edge_prior"]),
        clusters=settings["clusters"],
    )
    return build_model(edges_of(8, case["edge_list"], settings["directed"], case["missing"]), variant, known)


def surveyed(model, seed=1, attempts=None, **limits):
    surveyor = Surveyor(model, seed)
    with ThreadPoolExecutor(1) as executor:
        surveyor.search(executor, attempts, **limits)
    return surveyor.survey()


def chain_at(model, labels, count, plan=None, seed=0, warmup=None, numbers=None, jumps=None):
    start = first_snapshot(np.array(labels), count, np.random.default_rng(seed), warmup, jumps)
    return Chain(model, plan or make_plan(model, "threshold"), replace(start, numbers=numbers))


@st.composite
def problems(draw, constraints=tuple(CONSTRAINTS), priors=("paper",), marked=False):
    """Any variant on a random network of up to nine nodes: (edges, variant, labels, K).

    If `marked`, it may have real weights and unknown pairs.
    """
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    node_count, count, directed = draw(st.integers(1, 9)), draw(st.integers(1, 5)), draw(st.booleans())
    kind = draw(st.sampled_from(["bernoulli", "poisson", "degree-corrected"]))
    variant = Variant(
        constraint=draw(st.sampled_from(constraints)),
        family="bernoulli" if kind == "bernoulli" else "poisson",
        degree_corrected=kind == "degree-corrected",
        self_loops=draw(st.booleans()),
        alpha=draw(st.sampled_from([1.0, 0.3, 4.0])),
        edge_prior=draw(st.sampled_from([None, (0.5, 0.5), (2.0, 3.0)])),
    )
    if draw(st.sampled_from(priors)) == "learned":
        variant = replace(variant, priors="learned", edge_prior=None)
    density, heaviest = rng.uniform(0.1, 0.9), 4 if variant.family == "poisson" else 1
    rows = [
        (i, j, rng.integers(1, heaviest + 1))
        for i, j in np.ndindex(node_count, node_count)
        if (directed or i <= j) and rng.random() < density
    ]
    labels = rng.integers(count, size=node_count, dtype=np.int32)
    edges = edges_of(node_count, rows, directed)
    if marked and draw(st.booleans()):
        edges, variant = _with_real_weights(
            edges, variant, draw(st.sampled_from(["lognormal", "normal", "graded", "graded"])), rng
        )
    if marked and draw(st.booleans()):
        edges = _with_unknown_pairs(edges, draw(st.sampled_from([0, 0.3])), draw(st.sampled_from([0, 0.2])), rng)
    return edges, variant, labels, count


def _with_real_weights(edges, variant, family, rng):
    weights = rng.normal(0.5, size=len(edges.weights))
    if family == "normal":
        return edges._replace(weights=weights), replace(variant, family=family, degree_corrected=False, edge_prior=None)
    if family == "graded":
        return edges._replace(weights=np.floor(3 * weights) + 0.5), replace(variant, family=family)
    return edges._replace(weights=np.exp(weights)), replace(variant, family=family)


def _with_unknown_pairs(edges, of_rows, of_pairs, rng):
    unknown = unknown_pairs(silent=np.flatnonzero(rng.random(edges.node_count) < of_rows))
    chosen = (rng.random((edges.node_count,) * 2) < of_pairs) & ~np.eye(edges.node_count, dtype=bool)
    sources, targets = np.nonzero(chosen if edges.directed else np.triu(chosen))
    fresh = ~unknown.covers(sources, targets, edges.directed)
    unknown = unknown.with_pairs(sources[fresh], targets[fresh])
    kept = ~unknown.covers(edges.sources, edges.targets, edges.directed)
    return Edges(
        edges.node_count, edges.sources[kept], edges.targets[kept], edges.weights[kept], edges.directed, unknown
    )
