"""Graded weights: how ties get their classes, and the posterior against enumeration."""

import json
from pathlib import Path

import numpy as np
import pytest

from sampler.model.build import build_model
from sampler.model.edge_models import graded_ties
from sampler.model.model import Variant
from sampler.partition import Partition
from sampler.posterior.block_densities import block_densities
from sampler.state.grades import graded
from tests.sampler.helpers import BOUND, edges_of, planted_edges
from tests.sampler.test_extensions import REFERENCE_ERROR, analysis_of
from tests.sampler.whole_sampler import SAMPLERS, posteriors, worst_error

CASES = {case["name"]: case for case in json.loads(Path(__file__).with_name("exact-graded.json").read_text())}
GRADED = Variant(family="graded")


def model_of(name):
    case, settings = CASES[name], CASES[name]["settings"]
    variant = Variant(settings["model"], "graded", settings["priors"], degree_corrected=settings["degree_corrected"])
    return build_model(edges_of(8, case["edge_list"], settings["directed"]), variant)


@pytest.mark.parametrize("sampler", SAMPLERS)
@pytest.mark.parametrize("name", CASES)
def test_sampled_shares_match(name, sampler):
    assert worst_error(posteriors(model_of(name), sampler), CASES[name]) < BOUND


@pytest.mark.parametrize("name", CASES)
def test_the_evidence_matches(name):
    found = analysis_of(model_of(name), sweeps=8000).evidence
    assert found.log == pytest.approx(CASES[name]["log_evidence"], abs=4 * found.error + REFERENCE_ERROR)


@pytest.mark.parametrize(
    ("weights", "classes"),
    [
        ([8, 1, 2, 3, 4, 5, 6, 7], [3, 0, 0, 1, 1, 2, 2, 3]),
        ([1] * 9 + [2], [0] * 9 + [1]),
        ([-1, 2, 3, 4, 5, 6, 7, 8], [0, 1, 2, 2, 3, 3, 4, 4]),
        ([5, 5, 5], [0, 0, 0]),
    ],
)
def test_a_class_is_a_grade_and_a_sign(weights, classes):
    assert graded(np.array(weights, float)).classes.tolist() == classes


def test_a_change_of_unit_that_keeps_order_and_signs_changes_no_score():
    edges, labels = planted_edges([8, 8], 0.7, 0.2)
    weights = np.random.default_rng(0).normal(size=len(edges.weights))
    scores = [
        Partition(build_model(edges._replace(weights=each), GRADED), labels).score()
        for each in (weights, 1e9 * weights**3)
    ]
    assert scores[0] == scores[1]


def test_equal_weights_say_nothing():
    edges, labels = planted_edges([8, 8], 0.7, 0.2)
    fives = build_model(edges._replace(weights=5 * edges.weights), GRADED)
    assert Partition(fives, labels).score() == Partition(build_model(edges, Variant()), labels).score()


@pytest.mark.parametrize(
    ("weights", "ties"),
    [
        (range(1, 11), {(1, 3): 6, (1, 4): 7, (2, 3): 8, (2, 4): 9, (3, 4): 10}),
        ([-1, -2, -3, -4, -5, -6, -7, -8, 5], {(0, 1): -1, (0, 2): -2, (0, 3): -3, (2, 4): 5, (3, 4): 0}),
        (range(1, 9), {(0, 1): 1, (0, 2): 2, (0, 3): 3, (0, 4): 4, (1, 2): 5, (1, 3): 6, (1, 4): 7, (2, 3): 8}),
    ],
)
def test_where_most_pairs_have_a_weight_the_ties_are_those_above_the_median(weights, ties):
    found = graded_ties(edges_of(5, list(zip(*np.triu_indices(5, 1), weights, strict=False))))
    assert dict(zip(zip(found.sources, found.targets, strict=True), found.weights, strict=True)) == ties


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("clusters", [3, 120])
def test_a_block_reports_the_median_of_its_weights(directed, clusters):
    edges, labels = planted_edges([360 // clusters] * clusters, 0.7, 0.05, directed)
    edges = edges._replace(weights=np.random.default_rng(0).lognormal(size=len(edges.weights)))
    found = block_densities(build_model(edges, GRADED), labels)
    for block in np.ndindex(3, 3):
        ends = labels[edges.sources], labels[edges.targets]
        wanted = block if directed else sorted(block)
        weights = edges.weights[(ends[0] == wanted[0]) & (ends[1] == wanted[1])]
        middle, low, high = (values[found.row_of[block]] for values in found.weights)
        if not len(weights):
            assert np.isnan(middle)
            continue
        assert middle == pytest.approx(np.median(weights)) and low <= middle <= high
        if len(weights) > 100:
            assert np.mean(weights < low) == pytest.approx(0.5 - 0.98 / np.sqrt(len(weights)), abs=2 / len(weights))
