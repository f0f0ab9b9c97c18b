"""The numbers in the paper, from its own algorithm and from the default one."""

from functools import cache

import numpy as np
import pytest

import scf_explorer as scf
from sampler.chain.plan import ALGORITHMS
from sampler.partition import Partition
from sampler.posterior.posterior import Posterior
from scf_explorer.fitting.agreement import group_labels
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.bundled import load_bundled

pytestmark = pytest.mark.long

TOLERANCE = 0.02
# Each is long enough for a Monte Carlo error of under half the tolerance.
EXPERIMENTS = {
    "2x2 SCF": ("2x2", {"sweeps": 4000}),
    # A chain can linger for thousands of sweeps among centres against rims, which has under 1% of the mass.
    "2x2 SBM": ("2x2", {"model": "sbm", "sweeps": 50_000, "warmup": 8000}),
    "2x2 SBM, K = 2": ("2x2", {"model": "sbm", "clusters": 2, "sweeps": 2000}),
    "Sampson SCF": ("sampson", {"sweeps": 40_000}),
    "Sampson SBM": ("sampson", {"model": "sbm", "sweeps": 40_000}),
    "karate SCF, K = 2": ("karate", {"clusters": 2, "chains": 7, "sweeps": 4000}),
    "karate SBM, K = 2": ("karate", {"model": "sbm", "clusters": 2, "sweeps": 4000}),
}
either_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)


@cache
def fitted(experiment, algorithm):
    network, options = EXPERIMENTS[experiment]
    return scf.fit(network, algorithm=algorithm, seed=1, **options)


def known(network, grouping):
    return group_labels(load_bundled(network), grouping)


HUBS = np.isin(np.arange(1, 35), [1, 2, 3, 4, 6, 24, 32, 33, 34])


@either_algorithm
@pytest.mark.parametrize(
    ("experiment", "k", "share"),
    [("2x2 SCF", 2, 0.983), ("2x2 SBM", 4, 0.843), ("Sampson SCF", 3, 0.885), ("Sampson SBM", 3, 0.54)],
)
def test_shares_of_k(experiment, k, share, algorithm):
    assert fitted(experiment, algorithm).k[k] == pytest.approx(share, abs=TOLERANCE)


PARTITIONS = {
    "2x2 SCF": (known("2x2", "star"), 0.976),
    "2x2 SBM": (2 * known("2x2", "star") + known("2x2", "role"), 0.994),
    "2x2 SBM, K = 2": (known("2x2", "role"), 1.0),
    "Sampson SCF": (known("sampson", "faction"), 0.685),
    "karate SBM, K = 2": (HUBS, 0.682),
}


@either_algorithm
@pytest.mark.parametrize("experiment", PARTITIONS)
def test_shares_of_partitions(experiment, algorithm):
    labels, share = PARTITIONS[experiment]
    assert fitted(experiment, algorithm).posterior.share_of(labels) == pytest.approx(share, abs=TOLERANCE)


@either_algorithm
def test_share_of_the_karate_factions(algorithm):
    run = fitted("karate SCF, K = 2", algorithm)
    shares = [Posterior(run.model, [one]).share_of(known("karate", "faction")) for one in run.snapshots]
    # A chain that never reaches the second mode, which holds 3% of the mass, gives the paper's higher figure.
    allowed = (0.825, 0.853) if algorithm == "published" else (0.825,)
    assert min(abs(np.median(shares) - share) for share in allowed) < TOLERANCE


@pytest.mark.parametrize("seed", [1, 2])
def test_karate_has_seven_clusters(seed):
    assert 0.80 < scf.fit("karate", sweeps=15_000, seed=seed).k[7] < 0.95


def test_the_published_sampler_is_trapped_on_karate_and_is_told_so():
    run = scf.fit("karate", algorithm="published", sweeps=6000, seed=1)
    assert max(run.k, key=run.k.get) in (3, 4, 5)
    assert run.converged is False
    assert "use the threshold algorithm" in run.verdict


def test_scores_of_two_karate_states():
    model = model_for(load_bundled("karate"), Settings())
    seven = Partition(model, np.array(list("0111222113244133243434355555551566"), dtype=np.int32))
    assert seven.log_prior + seven.log_likelihood == pytest.approx(-266.6364, abs=1e-3)
    assert seven.log_constraint() == pytest.approx(-53.6475, abs=1e-3)
    two = Partition(model, known("karate", "faction"))
    assert two.log_prior + two.log_likelihood == pytest.approx(-376.8425, abs=1e-3)
    assert two.score().log_sbm == pytest.approx(-376.8425 + np.log(2), abs=1e-3)


@either_algorithm
@pytest.mark.parametrize("experiment", ["Sampson SCF", "2x2 SBM, K = 2"])
def test_easy_problems_are_called_converged(experiment, algorithm):
    run = fitted(experiment, algorithm)
    assert run.converged is True and run.verdict.startswith("Converged")


def test_no_start_stays_in_karates_lesser_mode_at_two_clusters():
    runs = [scf.fit("karate", clusters=2, chains=1, sweeps=1000, seed=seed) for seed in range(20)]
    assert [run.compare("faction").differing for run in runs] == [[]] * 20
