"""The sampler can be run as plain Python, a kernel at a time or whole, and with its indices checked."""

import json
import os
import subprocess
import sys
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import scf_explorer as scf
from sampler.chain.plan import ALGORITHMS, make_plan
from sampler.chain.sweep import make_moves
from sampler.model.build import build_model
from sampler.model.prior import PRIOR_NAMES
from sampler.moves.proposal import MADE
from sampler.moves.register import CLUSTER_MOVES
from sampler.partition import Partition
from sampler.state.jumps import Jumps
from sampler.state.undo_log import undo
from tests.sampler import one_move
from tests.sampler.helpers import chain_at, problems

HERE = Path(__file__).parent


@pytest.mark.parametrize("move", CLUSTER_MOVES, ids=lambda move: move.propose.__name__)
def test_a_debugger_can_step_through_a_move_and_undo_takes_it_back(move):
    labels, made, entered = np.array([0, 0, 0, 1, 1]), 0, set()

    def trace(frame, event, argument):
        entered.add(frame.f_code)
        return trace

    for seed in range(20):
        partition = Partition(build_model(*one_move.NETWORKS["elaborate"]), labels, 3, spare=1)
        state = partition.state._replace(
            jumps=Jumps(np.array([0, 1]), np.int32([2]), np.int32([[0, 3]]), np.ones((1, 2)))
        )
        weights, tracing = state.weights.copy(), sys.gettrace()
        sys.settrace(trace)
        try:
            proposal = move.propose(state, partition.model, np.random.default_rng(seed), -np.inf)
        finally:
            sys.settrace(tracing)
        made += proposal.status == MADE
        assert state.now.cluster_count == 3 + move.added_clusters * (proposal.status == MADE)
        undo(state, 3)
        assert np.array_equal(state.labels, labels) and np.array_equal(state.weights, weights)
    assert made and move.propose.__code__ in entered
    assert any(Path(code.co_filename).parent.name == "state" for code in entered), "it stepped into no kernel"


@pytest.mark.filterwarnings("error::RuntimeWarning")
@given(problems(priors=PRIOR_NAMES), st.sampled_from(ALGORITHMS), st.booleans(), st.integers(0, 2**32), st.booleans())
def test_python_makes_the_same_chain_as_compiled_code(problem, algorithm, k_is_fixed, seed, many):
    edges, variant, labels, count = problem
    model = build_model(edges, variant)
    if k_is_fixed:
        model = model._replace(prior=model.prior._replace(min_clusters=count, max_clusters=count))
    plan = make_plan(model, algorithm)._replace(**one_move.WAYS["many clusters" if many else "plain"])
    compiled, plain = (chain_at(model, labels, count, plan, seed, 0) for _ in range(2))
    compiled.sweep(12)
    with patch("sampler.chain.chain.make_moves", make_moves.py_func):
        plain.sweep(12)
    one, two = compiled.snapshot(), plain.snapshot()
    assert np.array_equal(one.history, two.history) and one.random_state == two.random_state
    assert np.array_equal(one.window.fingerprints, two.window.fingerprints)
    assert one.window.series == pytest.approx(two.window.series, rel=1e-9, abs=1e-9)


def test_a_whole_fit_runs_with_the_compiler_off():
    command = "-W error::RuntimeWarning -m scf_explorer fit sampson --sweeps 20 --chains 2 --seed 1 --json"
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    printed = json.loads(subprocess.check_output([sys.executable, *command.split()], env=environment))
    run = scf.fit("sampson", sweeps=20, chains=2, seed=1)
    assert printed["k"] == {str(k): share for k, share in run.k.items()}
    assert list(map(set, printed["estimate"]["clusters"])) == run.communities


PAST_THE_END = """
from sampler.chain.chain import Chain
from sampler.model.build import build_model
from sampler.moves.register import GIBBS
from tests.sampler.helpers import exact_case
Chain.start(build_model(*exact_case("undirected-scf")), "threshold", 1).step(GIBBS, node=8)
"""
# An index needs every path to be taken, but not the 32 chains that a bias needs to show.
EVERY_MOVE = """
from tests.sampler import helpers, one_move
from tests.sampler.test_moves import CLUSTER_MOVES, NUMBERS, OTHER_PLANS
one_move.CHAINS = helpers.CHAINS = 4
for move in one_move.MOVES:
    for setting in one_move.SETTINGS + OTHER_PLANS * (move in CLUSTER_MOVES):
        one_move.check(move, *setting)
    one_move.check(move, "threshold", "elaborate", numbers=NUMBERS)
"""


@pytest.mark.long
def test_no_move_reaches_outside_an_array(tmp_path):
    def checked(*arguments):
        environment = os.environ | {"NUMBA_BOUNDSCHECK": "1", "NUMBA_CACHE_DIR": str(tmp_path)}
        command = [sys.executable, *arguments]
        return subprocess.run(command, cwd=HERE.parents[1], env=environment, capture_output=True, text=True)

    assert "IndexError" in checked("-c", PAST_THE_END).stderr, "bounds are not being checked"
    others = [
        HERE / "test_properties.py",
        HERE / "test_limits.py",
        f"{HERE / 'test_moves.py'}::test_the_threshold_walk_alone_samples_g",
    ]
    for done in (checked("-c", EVERY_MOVE), checked("-m", "pytest", "-q", "-m", "", *others)):
        assert done.returncode == 0, done.stdout + done.stderr
