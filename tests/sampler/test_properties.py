"""What must hold after any sequence of moves, on any small network."""

import math
from collections import Counter
from dataclasses import fields, is_dataclass

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import sparse
from scipy.optimize import linear_sum_assignment
from scipy.special import softmax

from sampler.chain.chain import Chain
from sampler.chain.move_record import inspect_move
from sampler.chain.plan import ALGORITHMS, make_plan
from sampler.enforcement.judge import BY_THRESHOLD
from sampler.model.build import build_model
from sampler.model.learned_numbers import has_numbers
from sampler.model.model import Variant
from sampler.model.prior import PRIOR_NAMES
from sampler.moves.register import GIBBS, MOVE_NAMES, NEIGHBOUR, PRIORS, THRESHOLD, UNKNOWN_COUNTS
from sampler.numerics.assignment import assign, blank_assignment
from sampler.partition import Partition
from sampler.posterior.agreement import relabelled
from sampler.state.census import census_entry, take_census
from sampler.state.labels import canonical, indicator
from sampler.state.state import FEW_CLUSTERS
from tests.sampler.helpers import chain_at, edges_of, problems
from tests.sampler.oracle import Oracle

algorithms, seeds = st.sampled_from(ALGORITHMS), st.integers(0, 2**32)
any_problems, few_clusters = problems(priors=PRIOR_NAMES, marked=True), st.sampled_from([FEW_CLUSTERS, 1, 3])


def started(problem, algorithm, seed, warmup=None, few=FEW_CLUSTERS):
    edges, variant, labels, count = problem
    model = build_model(edges, variant)
    return chain_at(model, labels, count, make_plan(model, algorithm)._replace(few_clusters=few), seed, warmup)


def random_moves(chain, seed, count):
    """Kinds of move that this chain can make, each with a node."""
    has = {THRESHOLD: chain.plan.enforcement == BY_THRESHOLD, PRIORS: has_numbers(chain.model)}
    kinds = [kind for kind in range(len(MOVE_NAMES)) if has.get(kind, True)]
    rng = np.random.default_rng(seed)
    return [(int(rng.choice(kinds)), int(rng.integers(len(chain.state.labels)))) for _ in range(count)]


def oracle_of(problem, chain):
    """For the numbers and the counts of unknown pairs that the chain has now."""
    return Oracle(*problem[:2], chain.state.numbers, filled=chain.snapshot().counts)


def assert_same(one, two):
    if is_dataclass(one):
        for field in fields(one):
            assert_same(getattr(one, field.name), getattr(two, field.name))
    elif sparse.issparse(one):
        np.testing.assert_equal(one.toarray(), two.toarray())
    else:
        np.testing.assert_equal(one, two)


@given(any_problems, algorithms, seeds, few_clusters)
def test_counts_equal_a_recount_after_any_moves_and_undos(problem, algorithm, seed, few):
    chain = started(problem, algorithm, seed, few=few)
    for kind, node in random_moves(chain, seed, 40):
        chain.step(kind, node)
        state, count = chain.state, int(chain.state.now.cluster_count)
        assert 0 <= state.labels.min() <= state.labels.max() < count
        sizes, weights, _ = oracle_of(problem, chain).counts(state.labels, len(state.sizes))
        assert np.array_equal(state.sizes, sizes)
        assert problem[1].family == "normal" or np.array_equal(state.weights, weights)
        afresh = Partition(
            chain.model, state.labels, count, len(sizes) - count, state.numbers, few, chain.snapshot().counts
        )
        assert np.array_equal(state.marks, afresh.state.marks) and np.array_equal(state.silent, afresh.state.silent)
        assert np.array_equal(state.classes, afresh.state.classes)
        for side in ("out_degrees", "in_degrees"):
            recount = np.bincount(state.labels, getattr(state.graph, side), len(sizes))
            assert np.array_equal(getattr(state, side), recount)
        assert not state.scratch.by_node.any()
        if chain.plan.enforcement == BY_THRESHOLD:
            known = state.now.log_g
            assert math.isnan(known) or known == afresh.log_g([state.now.threshold])


@given(any_problems, seeds, few_clusters, st.sampled_from([1, 5]))
def test_the_census_lists_every_block_once(problem, seed, few, scale):
    edges, variant, *start = problem
    # Heavy blocks are not grouped.
    edges = edges._replace(weights=edges.weights * (scale if variant.family == "poisson" else 1))
    chain = started((edges, variant, *start), "threshold", seed, few=few)
    for kind, node in random_moves(chain, seed, 10):
        chain.step(kind, node)
        state, count, listed = chain.state, int(chain.state.now.cluster_count), Counter()
        for index in range(take_census(state)):
            block, times, cluster = census_entry(state, index)
            weight = block.weight * (variant.family != "normal")
            listed[weight, block.pairs, block.values, round(block.squares, 7), cluster if block.inside else None] += (
                times
            )
        oracle = oracle_of((edges, variant), chain)
        _, weights, pairs = oracle.counts(state.labels, count)
        weights *= variant.family != "normal"
        blocks = {place: oracle.values_in(state.labels, *place) for place in oracle.blocks(state.labels, count)}
        assert listed == Counter(
            (weights[k, m], pairs[k, m], len(values), round(values @ values, 7), k if k == m else None)
            for (k, m), values in blocks.items()
        )


@given(any_problems, algorithms, seeds, st.sampled_from([FEW_CLUSTERS, 3]))
def test_the_gibbs_conditional_equals_brute_force(problem, algorithm, seed, few):
    chain = started(problem, algorithm, seed, few=few)
    for kind, node in random_moves(chain, seed, 10):
        # Other moves in between would expose a stale cache.
        chain.step(kind, node)
        labels, count = chain.state.labels.copy(), int(chain.state.now.cluster_count)
        if count > few:
            continue
        oracle = oracle_of(problem, chain)
        masses = [oracle.log_sbm(np.where(np.arange(len(labels)) == node, k, labels), count) for k in range(count)]
        assert inspect_move(chain, "gibbs", node).chances == pytest.approx(softmax(masses), abs=1e-10)


_PATH_OF_FOUR = edges_of(6, [(0, 1, 1), (1, 2, 1), (2, 3, 1), (4, 5, 1)])


# There the path's cluster and the empty one have equal mean densities.
@example((_PATH_OF_FOUR, Variant(), np.array([0, 0, 0, 0, 1, 1]), 3))
@given(problems(("scf", "disassortative"), PRIOR_NAMES, marked=True))
def test_the_proposal_for_the_threshold_ignores_labels(problem):
    """A new cluster may always take the last label only if nothing in a move's ratio depends on labels."""
    edges, variant, labels, count = problem
    model = build_model(edges, variant)
    one = Partition(model, labels, count)
    two = Partition(model, count - 1 - labels, count, numbers=one.state.numbers)
    assert (one.peak, one.peak_scale) == pytest.approx((two.peak, two.peak_scale))


@given(any_problems, algorithms, seeds, few_clusters)
def test_a_record_describes_its_move(problem, algorithm, seed, few):
    chain = started(problem, algorithm, seed, few=few)
    for kind, node in random_moves(chain, seed, 25):
        before = chain.state.labels.copy(), int(chain.state.now.cluster_count)
        oracle = oracle_of(problem, chain)
        record = inspect_move(chain, MOVE_NAMES[kind], node)
        if kind in (GIBBS, NEIGHBOUR):
            kind = GIBBS if before[1] <= few else NEIGHBOUR
        proposed = record.proposal.state.labels, record.proposal.cluster_count
        assert record.kind == MOVE_NAMES[kind] and np.array_equal(record.before, before[0])
        assert np.array_equal(record.proposal_labels[proposed[0]], record.proposed)
        assert set(np.flatnonzero(record.proposed != record.before)) <= set(record.touched)
        labels, count = proposed if record.outcome == "accepted" else before
        assert np.array_equal(canonical(chain.state.labels), canonical(labels))
        assert chain.state.now.cluster_count == count
        if kind in (PRIORS, UNKNOWN_COUNTS):
            change = oracle_of(problem, chain).log_sbm(*before) - oracle.log_sbm(*before)
            assert record.log_prior_ratio + record.log_likelihood_ratio == pytest.approx(change, abs=1e-8)
            is_renumbered = kind == PRIORS and record.outcome == "accepted"
            assert np.array_equal(record.numbers_before, chain.state.numbers) != is_renumbered
            continue
        for part in ("log_prior", "log_likelihood"):
            change = getattr(oracle, part)(*proposed) - getattr(oracle, part)(*before)
            assert getattr(record, f"{part}_ratio") == pytest.approx(change, abs=1e-9)
        if (
            record.outcome == "rejected by the SBM ratio"
            and chain.plan.enforcement != BY_THRESHOLD
            and kind != NEIGHBOUR
        ):
            assert record.log_sbm_ratio < 0
        if kind == GIBBS:
            assert record.log_sbm_ratio == pytest.approx(0, abs=1e-12)
        if record.kind in ("eject", "absorb") and record.outcome != "not possible":
            apart, sign = (record.proposed, -1) if record.kind == "eject" else (record.before, 1)
            one, two = (np.count_nonzero(apart == cluster) for cluster in record.clusters)
            log_q = -math.log((one + two + 1) * math.comb(one + two, one))
            assert record.log_proposal_ratio == pytest.approx(sign * log_q)
        if record.densities is not None:
            signed = (1 if problem[1].constraint == "scf" else -1) * record.densities
            between = signed[~np.eye(len(signed), dtype=bool)].max(initial=-np.inf)
            assert (signed.diagonal().min() > between) == (record.outcome == "accepted")


@settings(max_examples=60)
@given(any_problems, algorithms, seeds, st.sampled_from([None, 0, 5, 20]), st.lists(st.integers(0, 400)), few_clusters)
def test_a_chain_is_the_same_however_it_is_cut_up(problem, algorithm, seed, warmup, cuts, few):
    whole, pieces = (started(problem, algorithm, seed, warmup, few) for _ in range(2))
    for moves in [*cuts[:6], 2000]:
        pieces.advance(moves)
        pieces = Chain(pieces.model, pieces.plan, pieces.snapshot())
        for _ in range(moves % 13):
            inspect_move(pieces)
    whole.advance(pieces.moves)
    assert_same(whole.snapshot(), pieces.snapshot())


def test_so_it_is_when_nodes_have_had_more_labels_than_the_tally_keeps(monkeypatch):
    monkeypatch.setattr("sampler.chain.tally._LABEL_BUDGET", 1)
    monkeypatch.setattr("sampler.chain.tally._FEWEST_SLOTS", 2)
    problem = _PATH_OF_FOUR, Variant(constraint="sbm", clusters=5), np.arange(6) % 5, 5
    whole, pieces = (started(problem, "threshold", 1, warmup=0) for _ in range(2))
    whole.sweep(60)
    for _ in range(60):
        pieces.sweep()
        pieces = Chain(pieces.model, pieces.plan, pieces.snapshot())
    assert_same(whole.snapshot(), pieces.snapshot())
    counts = whole.snapshot().window.memberships
    assert counts.shape[1] > 2 and counts.nnz == 12 and np.all(counts.sum(axis=1) == 60)


@given(problems(), seeds)
def test_relabelling_keeps_each_partition_and_agrees_best_with_the_past(problem, seed):
    chain = started(problem, "threshold", seed, warmup=0)
    past = chain.snapshot().window.memberships.toarray()
    for _ in range(15):
        chain.sweep()
        counts, labels = chain.snapshot().window.memberships.toarray(), canonical(chain.state.labels)
        past = np.pad(past, ((0, 0), (0, counts.shape[1] - past.shape[1])))
        added = counts - past
        assert np.array_equal(added, np.eye(added.shape[1])[added.argmax(axis=1)])
        assert np.array_equal(canonical(added.argmax(axis=1)), labels)
        profits = indicator(labels) @ past
        assert (added * past).sum() == profits[linear_sum_assignment(profits, maximize=True)].sum()
        past = counts


@given(seeds)
def test_relabelling_a_history_keeps_each_partition(seed):
    states = np.random.default_rng(seed).integers(4, size=(6, 7), dtype=np.int32)
    states[1] = 3 - states[0]
    renamed = relabelled(states)
    assert np.array_equal(renamed[1], states[0])
    assert all(np.array_equal(canonical(one), canonical(two)) for one, two in zip(states, renamed, strict=True))


@settings(max_examples=150)
@given(st.integers(1, 12) | st.integers(98, 110), st.integers(0, 4), st.sampled_from([1, 3, 10**9]), seeds)
def test_the_assignment_is_as_good_as_scipys(rows, spare, most, seed):
    work = blank_assignment(rows + 8)
    work.profits[:] = np.random.default_rng(seed).integers(most + 1, size=work.profits.shape)
    assign(work, rows, rows + spare)
    profits, columns = work.profits[:rows, : rows + spare], work.column_of[:rows]
    assert len(set(columns)) == rows
    assert profits[range(rows), columns].sum() == profits[linear_sum_assignment(profits, maximize=True)].sum()
