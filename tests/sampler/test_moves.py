"""Each move keeps the posterior on its own, and the same check catches wrong acceptance ratios."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import sampler
from sampler.chain.plan import Plan
from sampler.enforcement.judge import BY_THRESHOLD
from sampler.model.build import build_model
from sampler.moves.register import THRESHOLD
from tests.sampler import one_move
from tests.sampler.helpers import BOUND, CHAINS, chain_at, standard_errors_off
from tests.sampler.oracle import POINTS, STEP, Oracle

CLUSTER_MOVES = [move for move in one_move.MOVES if move not in ("gibbs", "neighbour")]
OTHER_PLANS = [
    ("threshold", "elaborate", "many clusters"),
    ("threshold", "simple", "kept threshold"),
    ("disassortative threshold", "elaborate", "kept threshold"),
]
NUMBERS = (1.0, 0.3, -0.3, -1.5, 1.2)


@pytest.mark.parametrize(("rule", "network"), one_move.SETTINGS)
@pytest.mark.parametrize("move", one_move.MOVES)
def test_a_move_alone_keeps_the_posterior(move, rule, network):
    assert one_move.check(move, rule, network) < BOUND


@pytest.mark.parametrize(("rule", "network", "way"), OTHER_PLANS)
@pytest.mark.parametrize("move", CLUSTER_MOVES)
def test_so_does_a_cluster_move_under_other_plans(move, rule, network, way):
    assert one_move.check(move, rule, network, way) < BOUND


@pytest.mark.parametrize("move", one_move.MOVES)
def test_so_does_a_move_under_learned_priors(move):
    assert one_move.check(move, "threshold", "elaborate", numbers=NUMBERS) < BOUND


@pytest.mark.parametrize("way", ["plain", "many clusters"])
@pytest.mark.parametrize("network", one_move.NETWORKS)
def test_the_threshold_walk_alone_samples_g(network, way):
    (edges, variant), state, draws = one_move.NETWORKS[network], ((0, 0, 0, 1, 1), 3), 150
    g, levels = Oracle(edges, variant).g(*state), [0.1, 0.3, 0.5, 0.7, 0.9]
    quantiles = np.interp(levels, np.cumsum(g) / g.sum(), POINTS + STEP / 2)
    plan = Plan(BY_THRESHOLD, 0, np.full((1, 20), THRESHOLD), **one_move.WAYS[way])
    chain = chain_at(build_model(edges, variant), *state, plan)
    thresholds = np.empty((CHAINS, draws, 1))
    for index in np.ndindex(thresholds.shape):
        chain.sweep()
        thresholds[index] = chain.state.now.threshold
    assert standard_errors_off((thresholds < quantiles).mean(axis=1), levels, draws).max() < BOUND


# By the arguments of the check that must fail: a file, its right text and the wrong text. Each check runs one
# move under one rule, so all the mistakes can share one compilation.
MISTAKES = {
    ("gibbs", "unconstrained"): ("moves/gibbs.py", "math.exp(log_chance)", "math.exp(0.8 * log_chance)"),
    ("m3", "unconstrained"): ("moves/m3.py", "second, log_hastings)", "second, 0.0)"),
    ("eject", "unconstrained"): ("moves/eject.py", "sizes[second] + 1)", "sizes[second] + 2)"),
    ("split", "unconstrained"): ("moves/split.py", "(one + two - 1)", "(one + two)"),
    ("resplit", "unconstrained"): ("moves/resplit.py", "+ log_anchors", "- log_anchors"),
    ("add_empty", "published"): ("enforcement/drawing.py", "min(weakest, ", "min(math.inf, "),
    ("add_empty", "threshold"): ("enforcement/judge.py", "new_r = log_logistic(u, centre, scale)", "new_r = 0.0"),
    ("priors", "threshold", "elaborate"): ("enforcement/judge.py", "* scale, -math.log(scale)", "* scale, -2.0"),
    ("add_vacancy", "unconstrained"): ("moves/empty.py", " / _count_empty(state)[0]))", "))"),
    ("jump", "unconstrained"): ("moves/jump.py", " + math.log(back / there)", ""),
    # These two are each wrong on one network only.
    ("neighbour", "unconstrained"): ("moves/neighbour.py", "return math.log(", "return graph.directed * math.log("),
    ("neighbour", "unconstrained", "elaborate"):
        ("moves/neighbour.py", "exact - rough >=", "exact - rough * (not state.graph.directed) >="),
    ("priors", "unconstrained"): ("moves/priors.py", "(state.numbers[number],", "(state.numbers[number] + 0.2,"),
}  # fmt: skip
UNTOUCHED = ("add_empty", "unconstrained")
SCRIPT = """
import json, sys
from tests.sampler.one_move import check
print(json.dumps([check(*case) for case in json.loads(sys.argv[1])]))
"""


def test_wrong_acceptance_ratios_fail_the_check(tmp_path):
    copy = tmp_path / "sampler"
    shutil.copytree(Path(sampler.__file__).parent, copy, ignore=shutil.ignore_patterns("__pycache__"))
    for file, right, wrong in MISTAKES.values():
        source = (copy / file).read_text(encoding="utf-8")
        assert source.count(right) == 1, f"{file} no longer has the text to spoil"
        (copy / file).write_text(source.replace(right, wrong), encoding="utf-8")
    environment = {"PYTHONPATH": str(Path(__file__).parents[2])}
    printed = subprocess.check_output(
        [sys.executable, "-c", SCRIPT, json.dumps([UNTOUCHED, *MISTAKES])],
        cwd=tmp_path,
        env=os.environ | environment | {"NUMBA_CACHE_DIR": str(tmp_path)},
    )
    untouched, *errors = json.loads(printed)
    assert untouched < BOUND
    assert {case: error for case, error in zip(MISTAKES, errors, strict=True) if error < BOUND} == {}
