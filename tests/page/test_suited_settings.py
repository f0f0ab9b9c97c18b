"""An upload gets the settings that suit it, and nothing else does."""

import threading

import networkx as nx
import pytest

from scf_explorer.choosing.suiting import suited_settings
from scf_explorer.networks.bundled import load_bundled
from scf_explorer.page.features import opening
from scf_explorer.page.features.compared_settings import compared_settings
from scf_explorer.page.session.request import Request
from scf_explorer.page.setup.address import OWN, Setup
from scf_explorer.wording.suited import suited_line

# Hubs, in a sparse network: what the paper's priors and the plain model suit least.
HUBS = "\n".join(f"n{one},n{other}" for one, other in nx.barabasi_albert_graph(150, 2, seed=1).edges).encode()
SUITED, DEFAULT = ("learned", True), ("paper", False)


def in_force(page):
    page.until(lambda: not page.session.task and page.session.painting)
    return [(run.settings.priors, run.settings.degree_corrected) for run in page.runs]


def uploaded(page, content=HUBS):
    page.upload("ties.csv", content)
    page.run_upload()
    return page


def test_both_sides_get_the_suited_settings_with_a_line_that_goes_when_they_are_changed(visit, monkeypatch):
    threads = []

    def noted(*arguments):
        threads.append(threading.current_thread())
        return suited_settings(*arguments)

    monkeypatch.setattr(opening, "suited_settings", noted)
    page = uploaded(visit("seed=1"))
    assert in_force(page) == [SUITED] * 2 and len(threads) == 1 and threads[0] is not threading.current_thread()
    assert page.picture["text:advice"] == suited_line(suited_settings(page.runs[0].network, page.runs[0].settings))
    assert (page.picture["value:settings.priors"], page.picture["value:settings.degree_corrected"]) == (
        "learned",
        "true",
    )
    page.send("set", "settings.degree_corrected", "false")
    assert in_force(page) == [("learned", False)] * 2 and not page.picture["show:advice"]


def test_they_stay_with_their_network(visit):
    page = uploaded(visit("seed=1"))
    page.send("set", "network", "karate")
    assert in_force(page) == [DEFAULT] * 2 and not page.picture["show:advice"]
    page.send("set", "network", OWN)
    assert in_force(page) == [SUITED] * 2 and page.picture["show:advice"]
    page.send("dismiss_advice")
    assert in_force(page) == [SUITED] * 2 and not page.picture["show:advice"]


@pytest.mark.parametrize(
    ("query", "fields", "expected", "kept"),
    [
        ("priors=paper", {}, [("paper", True)] * 2, "priors"),
        ("edge_prior=2,3", {}, [("paper", True)] * 2, "priors"),
        ("left.degree_corrected=false", {}, [("learned", False), SUITED], "degree correction"),
        ("", {"priors": "paper", "degree_corrected": "false"}, [DEFAULT] * 2, "priors and degree correction"),
    ],
)
def test_what_the_visitor_chose_is_kept_and_the_line_says_so(visit, query, fields, expected, kept):
    page = visit(f"seed=1&{query}")
    for name, text in fields.items():
        page.send("set", f"settings.{name}", text)
    assert in_force(uploaded(page)) == expected
    assert page.picture["text:advice"].endswith(f"your own choice of {kept} is kept.")


def test_one_uploads_settings_are_not_taken_for_the_visitors_choice(visit):
    page = uploaded(uploaded(visit("seed=1")), b"a,b\nb,c\nc,a\nc,d")
    assert in_force(page) == [DEFAULT] * 2 and "own choice" not in page.picture["text:advice"]
    assert compared_settings(page.session.setup).priors == "learned"


def test_ignored_weights_stay_ignored(visit):
    page = visit("seed=1&degree_corrected=true")
    page.upload("ties.csv", b"source,target,weight\n" + HUBS.replace(b"\n", b",0.5\n") + b",1.5")
    page.send("set", "ignore_weights", "true")
    page.run_upload()
    assert [(run.settings.edge_model, run.settings.degree_corrected) for run in page.runs] == [("bernoulli", False)] * 2
    assert "own choice" not in page.picture["text:advice"]


@pytest.mark.parametrize("content", [b"a,b", b"source,target\na,a", b"*Vertices 3\n*Edges\n"])
def test_the_smallest_networks_still_open_and_compare(visit, content):
    page = uploaded(visit("seed=1"), content)
    assert in_force(page) == [DEFAULT] * 2 and page.session.setup.network == OWN
    page.send("compare")
    page.until(lambda: not page.picture["show:comparing"])
    assert page.picture["text:comparison.verdict"] and not page.picture["text:message"]


def test_a_network_from_a_command_keeps_the_defaults(visit):
    page = visit("seed=1", first=Request(Setup(OWN), load_bundled("lesmis")))
    assert in_force(page) == [DEFAULT] * 2 and not page.picture["show:advice"]
