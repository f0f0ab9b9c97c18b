"""The page chooses a network's model as the command line does, and says what it chose."""

import networkx as nx
import numpy as np
import pytest

import scf_explorer as scf
from scf_explorer.networks.bundled import load_bundled
from scf_explorer.page.features.compared_settings import compared_settings
from scf_explorer.page.session.choices import FINEST_LEVEL
from scf_explorer.page.session.request import Request
from scf_explorer.page.setup.address import OWN, Setup
from tests.structures import random_graph

# Degrees of all sizes, which call for degree correction.
GRAPH = nx.from_numpy_array(random_graph(300, 4, has_hubs=True)(np.random.default_rng(0)))
HUBS = "\n".join(f"n{one},n{other}" for one, other in GRAPH.edges).encode()
CORRECTED, PLAIN, PAPER = ("learned", True), ("learned", False), ("paper", False)


def in_force(page):
    page.until(lambda: not page.session.task and page.session.painting)
    return [(run.settings.priors, run.settings.degree_corrected) for run in page.runs]


def uploaded(page, content=HUBS):
    page.upload("ties.csv", content)
    page.run_upload()
    return page


def test_the_line_says_what_was_chosen_and_the_fields_stay_automatic(visit):
    page = uploaded(visit("seed=1"))
    assert in_force(page) == [CORRECTED] * 2
    assert page.picture["text:advice"] == "Chosen for the network: learned priors, degree correction."
    assert (page.picture["value:settings.priors"], page.picture["value:settings.degree_corrected"]) == ("auto", "")
    page.send("set", "settings.degree_corrected", "false")
    assert in_force(page) == [PLAIN] * 2 and "no degree correction" in page.picture["text:advice"]


def test_the_line_names_each_model_where_only_the_sbm_sets_hubs_apart(visit):
    ties = "\n".join(f"n{one},n{other}" for one, other in nx.barabasi_albert_graph(150, 2, seed=1).edges)
    page = uploaded(visit("seed=1"), ties.encode())
    assert (
        in_force(page) == [PLAIN, CORRECTED]
        and "Chosen for the SCF: learned priors, degree" in page.picture["text:advice"]
    )


def test_the_choices_stay_with_their_network(visit):
    page = uploaded(visit("seed=1"))
    page.send("set", "network", "karate")
    assert in_force(page) == [PAPER] * 2 and not page.picture["show:advice"]
    page.send("set", "network", OWN)
    assert in_force(page) == [CORRECTED] * 2 and page.picture["show:advice"]
    page.send("dismiss_advice")
    assert in_force(page) == [CORRECTED] * 2 and not page.picture["show:advice"]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("priors=paper", [PAPER] * 2),
        ("edge_prior=2,3", [PAPER] * 2),
        ("priors=learned", [PLAIN] * 2),
        ("left.degree_corrected=false", [PLAIN, CORRECTED]),
    ],
)
def test_what_the_visitor_chose_is_kept(visit, query, expected):
    assert in_force(uploaded(visit(f"seed=1&{query}"))) == expected


def test_one_uploads_choices_do_not_pass_to_the_next(visit):
    page = uploaded(uploaded(visit("seed=1")), b"a,b\nb,c\nc,a\nc,d")
    assert in_force(page) == [PLAIN] * 2 and compared_settings(page.session.setup).priors == "learned"


def test_a_lessons_priors_do_not_pass_to_another_network(visit):
    page = visit("lesson=noise")
    assert in_force(page) == [PAPER] * 2
    page.send("set", "network", "lesmis")
    assert {priors for priors, _ in in_force(page)} == {"learned"}


def test_ignored_weights_go_with_degree_correction(visit):
    page = visit("seed=1")
    page.upload("ties.csv", b"source,target,weight\n" + HUBS.replace(b"\n", b",0.5\n") + b",1.5")
    page.send("set", "ignore_weights", "true")
    page.run_upload()
    assert [(run.settings.edge_model, run.settings.degree_corrected) for run in page.runs] == [("bernoulli", True)] * 2


@pytest.mark.parametrize("content", [b"a,b", b"source,target\na,a", b"*Vertices 3\n*Edges\n"])
def test_the_smallest_networks_still_open_and_compare(visit, content):
    page = uploaded(visit("seed=1"), content)
    assert in_force(page) == [PLAIN] * 2 and page.session.setup.network == OWN
    page.send("compare")
    page.until(lambda: not page.picture["show:comparing"])
    assert page.picture["text:comparison.verdict"] and not page.picture["text:message"]


def test_a_served_network_has_the_model_and_the_communities_that_fit_gives(visit):
    page = visit("seed=1&sweeps=256", first=Request(Setup(OWN), load_bundled("lesmis")))
    page.until(lambda: page.session.at_rest and not page.session.playing)
    run = scf.fit("lesmis", seed=1, sweeps=256, chains=1)
    assert page.runs[1].settings.edge_model == run.settings.edge_model == "graded"
    assert page.session.showing == "estimate" and page.runs[1].communities == run.communities
    assert page.picture["text:right.result"].startswith(f"{len(run.communities)} communities in ")
    page.send("set", "closer", "true")
    page.send("set", "level", str(FINEST_LEVEL))
    page.until(lambda: page.session.at_rest)
    assert page.session.painting.runs[1].communities == run.finest != run.communities


def test_the_address_can_ask_for_the_finest_level(visit):
    page = visit("network=lesmis&seed=1&sweeps=64&level=finest")
    page.until(lambda: page.session.at_rest and not page.session.playing)
    shown = page.session.painting.runs[1]
    assert shown.communities == shown.finest and not page.picture["text:message"]
