"""With no options, a fit is right. tests/benchmarks/defaults.py repeats these over many draws."""

import json
import shlex

import networkx as nx
import numpy as np
import pytest

import scf_explorer as scf
from scf_explorer.cli import main
from tests.benchmarks.defaults import finds_groups, finds_nothing, points_to_roles
from tests.structures import APART, GROUPS, NO_GROUPS, ROLES, with_isolates_and_triangles


@pytest.mark.parametrize("name", GROUPS)
def test_planted_groups_are_found(name):
    assert finds_groups(name, seed=0)


@pytest.mark.parametrize("name", [name for name in NO_GROUPS if "1,000" not in name])
def test_noise_has_no_communities(name):
    assert finds_nothing(name, seed=0)


@pytest.mark.parametrize("name", ROLES)
def test_roles_are_no_communities_and_the_advice_shows_them(name):
    assert points_to_roles(name, seed=0)


def test_isolates_stand_apart_and_are_not_counted():
    ties, groups = with_isolates_and_triangles(np.random.default_rng(1))
    run = scf.fit(ties, seed=1)
    assert set(np.flatnonzero(groups == APART).tolist()) in run.communities
    assert max(run.k_reported, key=run.k_reported.get) == len(run.communities) - 1 == 9
    assert run.clusters.name.tolist()[-1] == "no ties" and (run.clusters.density[:-1] > 0).all()


def test_the_advised_command_keeps_the_flags_and_shows_the_roles(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ties, _ = ROLES["a small core and its periphery"](np.random.default_rng(0))
    nx.write_edgelist(nx.from_numpy_array(ties), "my ties.txt", data=False)
    assert main(["fit", "my ties.txt", "--undirected", "--seed", "3"]) == 0
    summary = capsys.readouterr().out
    (command,) = (shlex.split(line) for line in summary.splitlines() if "scf-explorer" in line)
    assert "No communities" in summary and {"my ties.txt", "--undirected", "--seed", "3"} <= set(command)
    assert main([*command[1:], "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert (data["finding"], len(data["estimate"]["clusters"]), data["advice"]) == ("roles", 2, None)


@pytest.mark.parametrize(("name", "corrected"), [("football", False), ("polblogs", True), ("email-eu-core", True)])
def test_degree_correction_is_chosen_where_real_ties_favour_it(shared, name, corrected):
    run = scf.fit(shared / "networks" / name / "edges.csv", sweeps=1, chains=1, attempts=1)
    assert (run.settings.priors, run.settings.degree_corrected) == ("learned", corrected)
