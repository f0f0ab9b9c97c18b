"""Networks beyond the paper's, where the answer is known."""

from collections import Counter

import numpy as np
import pytest

import scf_explorer as scf
from sampler.posterior.agreement import nmi
from sampler.posterior.posterior import Posterior
from scf_explorer.fitting.agreement import group_labels
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.planted import Planted, planted_network
from scf_explorer.readers import read_network
from scf_explorer.wording.verdict import fit_verdict
from tests.sampler.helpers import chain_at

PAPER = {"priors": "paper", "seed": 1}


def real(shared, name):
    folder = shared / "networks" / name
    return read_network(folder / "edges.csv", nodes=folder / "nodes.csv")


def suggests_degree_correction(run):
    return "try degree correction" in fit_verdict(run.predictive_checks, run.settings)


@pytest.mark.parametrize("clusters", [1, 6, 24])
def test_football_has_eleven_clusters_from_any_start(shared, clusters):
    network = real(shared, "football")
    model = model_for(network, Settings(priors="paper"))
    chain = chain_at(model, np.random.default_rng(1).integers(clusters, size=network.node_count), clusters, seed=1)
    chain.sweep(4000)
    posterior = Posterior(model, [chain.snapshot()])
    assert max(posterior.k, key=posterior.k.get) == 11
    assert nmi(posterior.estimate, group_labels(network, "group")) >= 0.90


def test_a_planted_network_is_recovered_and_fits():
    run = scf.fit(planted_network(Planted(1000, 10, 12, 4)), chains=2, sweeps=60, **PAPER)
    assert len(run.communities) == 10
    assert run.compare("planted group").nmi >= 0.98
    assert not suggests_degree_correction(run)


def test_blogs_split_by_party_only_with_degree_correction(shared):
    folder = shared / "networks" / "polblogs"
    party = dict(zip(*np.loadtxt(folder / "nodes.csv", str, delimiter=",", usecols=(0, -1)).T, strict=True))
    scores = {}
    for corrected in (False, True):
        run = scf.fit(
            folder / "edges.csv", undirected=True, clusters=2, degree_corrected=corrected, sweeps=100, **PAPER
        )
        parties = np.unique([party[label] for label in run.network.labels], return_inverse=True)[1]
        scores[corrected] = nmi(run.posterior.estimate, parties)
        assert run.network.node_count == 1224
        assert suggests_degree_correction(run) != corrected
    assert scores[True] >= 0.62
    assert scores[False] < 0.05


def test_dolphins_with_degree_correction(shared):
    assert scf.fit(real(shared, "dolphins"), degree_corrected=True, sweeps=2000, seed=1).compare("group").nmi >= 0.70


def test_twenty_sweeps_on_polbooks_have_not_converged(shared):
    run = scf.fit(real(shared, "polbooks"), sweeps=20, **PAPER)
    assert run.converged is False and run.verdict.startswith("Not converged")


def test_the_disassortative_model_tells_women_from_events():
    assert scf.fit("southern-women", model="disassortative", sweeps=2000, **PAPER).compare("kind").differing == []


def test_the_karate_factions_call_for_degree_correction():
    assert suggests_degree_correction(scf.fit("karate", clusters=2, sweeps=1000, seed=1))


def test_the_blogs_clusters_merge_into_the_parties(shared):
    folder = shared / "networks" / "polblogs"
    party = dict(zip(*np.loadtxt(folder / "nodes.csv", str, delimiter=",", usecols=(0, -1)).T, strict=True))
    run = scf.fit(folder / "edges.csv", undirected=True, priors="learned", degree_corrected=True, sweeps=200, seed=1)
    majorities = [Counter(party[blog] for blog in side).most_common(1)[0][1] for side in run.communities_at(2)]
    assert len(run.finest) > 10 and sum(majorities) / 1224 > 0.92


def test_a_lone_book_does_not_turn_communities_into_roles(shared):
    run = scf.fit(real(shared, "polbooks"), model="sbm", degree_corrected=True, sweeps=2000, **PAPER)
    assert run.analysis.finding == "communities"


@pytest.mark.parametrize(("name", "leiden"), [("dolphins", 0.57), ("highschool-2013", 0.92), ("polblogs", 0.63)])
def test_the_default_is_nearer_the_known_groups_than_leiden(shared, name, leiden):
    network = real(shared, name)
    known = dict(zip(network.labels, np.where(network.degrees, network.groupings["group"], None), strict=True))
    assert scf.fit(network, seed=1).compare(known).ami > leiden
