"""Unknown pairs, real weights and pinned nodes on the page."""

import base64
import json

import numpy as np
import pytest

from sampler.moves.register import MOVE_NAMES
from tests.studies import as_csv, correlations, survey


def opened(page, table, nodes=None):
    page.upload("data.csv", as_csv(table))
    if nodes:
        page.upload("nodes.csv", nodes, "nodes")
    page.run_upload()
    return page


def shades(page):
    kind, content = page.picture["data:right.shades"].split(":")
    return np.frombuffer(base64.b64decode(content), kind.lower())


def test_correlations_run_as_they_are_and_get_a_scale_with_two_sides(visit):
    page = opened(visit("seed=1&sweeps=200"), correlations()[0])
    page.finish()
    assert len(page.runs[1].communities) == 4
    assert "normal edge model" in page.picture["text:weights.choice"]
    assert "signed" in page.picture["html:right.scale"] and 256 < shades(page).max() < 512
    page.do("check")
    assert "normal edge model has values" in json.dumps(page.picture)


def test_a_survey_shows_its_unknown_pairs_and_exports_their_chances(visit):
    page = opened(visit("seed=1&sweeps=200"), survey()[0])
    page.finish()
    assert np.count_nonzero(shades(page) == 512) == 15 * 60 and "unknown" in page.picture["html:right.scale"]
    page.send("dialog", "export")
    page.send("download", "unknown")
    page.until(lambda: page.files)
    assert page.files[0]["name"].endswith((".csv", ".zip"))


@pytest.mark.parametrize("algorithm", ["threshold", "published"])
@pytest.mark.parametrize("study", [survey, correlations])
def test_every_move_can_be_told(visit, study, algorithm):
    table, _ = study()
    table.iloc[1, 2] = table.iloc[2, 1] = np.nan
    page = opened(visit(f"seed=1&algorithm={algorithm}" + "&degree_corrected" * (study is survey)), table)
    page.send("select", [0], 1)
    page.do("pin", "a")
    page.rest()
    for kind in MOVE_NAMES * 2:
        page.send("select", [0], 1)
        page.send("step", kind)
        page.until(lambda: page.session.at_rest)
        assert not page.session.message
    page.send("step", "gibbs")
    page.until(lambda: "has a known label" in page.picture["html:right.move"])


def test_pinned_nodes_are_held_on_both_sides_until_they_are_freed(visit):
    page = visit("network=karate&seed=1&sweeps=200")
    page.finish()
    for label, nodes in (("<b>ours", [0, 33]), ("", [5, 6])):
        page.send("select", nodes, 1)
        page.do("pin", *[label] * bool(label))
        page.finish()
    for run in page.runs:
        assert run.membership["<b>ours"].iloc[[0, 33, 5]].tolist() == [1, 1, 0] and "Pin 1" in set(run.clusters.name)
    assert page.picture["value:grouping"] == "pinned" and "<b>ours" not in page.picture["html:legend"]
    page.send("select", [0], 1)
    page.send("assign", "new")
    assert "unpin it first" in page.session.message
    page.do("restart")
    assert all(run.settings.known == "pinned" for run in page.runs)
    page.send("select", [0, 33, 5, 6], 1)
    page.do("unpin")
    assert all(run.settings.known is None and "pinned" not in run.network.groupings for run in page.runs)
    page.do("undo")
    assert all(run.settings.known == "pinned" for run in page.runs)


def test_pins_are_kept_with_the_work_but_an_address_alone_opens_without_them(on_disk, visit):
    page = visit("network=sampson&seed=1&sweeps=50", workspace=on_disk())
    page.send("select", [0, 1], 1)
    page.do("pin", "a")
    page.finish()
    address = page.address
    page.do("set", "network", "karate")
    assert page.runs[1].settings.known is None
    page.do("set", "network", "sampson")
    assert page.runs[1].network.groupings["pinned"][:3] == ("a", "a", "")
    assert visit(address).runs[1].settings.known is None


def test_labels_that_cannot_be_met_change_nothing(visit):
    page = visit("network=sampson&seed=1&clusters=2&sweeps=20")
    page.do("set", "settings.known", "faction")
    assert "allows only 2" in page.session.message and page.runs[1].settings.known is None


def test_an_address_names_a_start_and_known_labels(visit):
    run = visit("network=sampson&seed=1&start=faction&left.known=faction").runs
    assert (run[0].settings.known, run[1].settings.known) == ("faction", None)
    assert run[1].compare("faction").nmi == pytest.approx(1)


def test_a_tie_that_is_added_among_real_weights_is_a_typical_one(visit):
    page = visit("seed=1&sweeps=5")
    page.upload("trade.csv", b"source,target,weight\na,b,1000000.5\nb,c,2000000.5\nc,d,9000000.5")
    page.run_upload()
    page.send("select", [0, 3], 1)
    page.do("toggle_edge")
    assert page.runs[1].network.weights.tolist() == [1000000.5, 2000000.5, 2000000.5, 9000000.5]
