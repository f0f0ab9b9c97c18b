"""`scf.explore` as a Panel component, driven as the browser drives it."""

import io
import json

import networkx as nx
import numpy as np
import pandas as pd
import panel as pn
import pytest
from bokeh.document import Document

import scf_explorer as scf
from tests.comparing.helpers import estimated
from tests.figures.helpers import many_clusters, short_run
from tests.page.driver import eventually
from tests.python.recordings import clusters, unpacked

BARBELL = nx.relabel_nodes(nx.barbell_graph(6, 0), lambda node: ("n", node))
BELLS = [{("n", node) for node in nodes} for nodes in (range(6), range(6, 12))]


class Browser:
    def __init__(self, explorer):
        self.explorer, self.session, self.picture = explorer, explorer._explorer.session, {}
        explorer._send_msg = lambda frame: self.picture.update(json.loads(frame)["changes"])
        self.until(lambda: self.session.painting)

    def send(self, *action):
        self.explorer._handle_msg({"action": action[0], "arguments": list(action[1:])} if action else {})

    def until(self, condition):
        eventually(condition, self.send)
        self.send()

    def finish(self):
        self.send("set", "speed", "100")
        self.send("set", "showing", "estimate")
        self.until(lambda: not self.session.playing and self.session.at_rest)


@pytest.fixture
def barbell():
    return scf.explore(BARBELL, clusters=2, sweeps=300, seed=1)


def test_it_is_a_viewer_with_its_runs_before_it_is_shown(barbell):
    assert isinstance(barbell, pn.viewable.Viewer) and barbell.selection == []
    assert [(type(run), run.settings.model) for run in (barbell.left, barbell.right)] == [
        (scf.Run, "sbm"),
        (scf.Run, "scf"),
    ]
    assert barbell.right.resume(300).communities == BELLS


def test_the_browser_is_sent_neither_runs_nor_nodes(barbell):
    model = pn.Column(barbell).get_root(Document()).children[0]
    assert "markup" in model.data.properties() and not {"left", "right", "selection"} & set(model.data.properties())


def test_the_runs_follow_what_is_tuned_by_hand(barbell):
    page, seen = Browser(barbell), []
    pn.bind(lambda run: seen.append((run.settings.clusters, run.sweeps)), barbell.param.right, watch=True)
    page.finish()
    assert seen[-1] == (2, 300) and barbell.right.communities == BELLS
    count, left = len(seen), barbell.left
    for _ in range(5):
        page.send()
    assert len(seen) == count
    page.send("set", "right.clusters", "3")
    page.until(lambda: not page.session.task)
    page.send("play")
    page.finish()
    assert seen[-1] == (3, 300) and barbell.left.analysis is left.analysis


def test_a_dragged_node_stays_where_it_was_put(barbell):
    page = Browser(barbell)
    page.finish()
    page.send("drag", 3, 0.25, 0.5)
    page.until(lambda: page.session.at_rest)
    assert barbell.right.plot().Nodes.I.dframe().loc[3, ["x", "y"]].tolist() == [0.25, 0.5]


@pytest.mark.parametrize("kind", [list, tuple, iter, pd.Series, dict.fromkeys])
def test_setting_the_selection_selects_on_screen(barbell, kind):
    page, nodes = Browser(barbell), [("n", 7), ("n", 2)]
    barbell.selection = kind(nodes)
    assert barbell.selection == nodes
    page.send()
    assert page.picture["data:selection"] == [7, 2] and barbell.selection == nodes
    barbell.selection = []
    page.send()
    assert page.picture["data:selection"] == []


def test_nodes_can_be_added_to_the_selection_or_come_from_a_widget():
    page, seen = Browser(explorer := scf.explore(nx.barbell_graph(3, 0))), []
    explorer.param.watch(lambda event: seen.append(event.new), "selection")
    explorer.selection = [1]
    explorer.selection += [2]
    page.send()
    assert page.picture["data:selection"] == [1, 2] and seen == [[1], [1, 2]]
    widget = pn.widgets.MultiSelect(options=[0, 4, 5], value=[0])
    explorer.selection = widget
    page.send()
    widget.value = [4, 5]
    page.send()
    assert page.picture["data:selection"] == explorer.selection == [4, 5]


def test_selecting_and_lighting_up_on_screen_set_the_selection(barbell):
    page, seen = Browser(barbell), []
    page.finish()
    barbell.param.watch(lambda event: seen.append(set(event.new)), "selection")
    page.send("select", [0], 1)
    page.send("light", "right", str(page.picture["data:right.colours"][1]))
    page.send("select", [], 1)
    page.send("light")
    assert seen == [{("n", 0)}, {("n", 0)} | BELLS[1], BELLS[1], set()]


def test_a_known_group_can_be_lit_and_a_new_selection_puts_it_out():
    page = Browser(explorer := scf.explore(short_run("sampson")))
    page.send("light", "group", "Outcasts")
    assert set(explorer.selection) == {"Amand", "Basil", "Elias", "Simplicius"}
    before, explorer.selection = page.picture["data:dimmings"], ["Mark"]
    page.send()
    assert explorer.selection == ["Mark"] and page.picture["data:dimmings"] != before


@pytest.mark.parametrize(
    ("given", "cause"), [([0, 99], "no node 99"), (["3"], "did you mean 3"), ("3", "a list of nodes"), (3, "a list of")]
)
def test_a_bad_selection_is_refused_and_the_old_one_stays(given, cause):
    explorer, seen = scf.explore(nx.barbell_graph(3, 0)), []
    explorer.selection = np.array([1])
    explorer.param.watch(seen.append, "selection")
    with pytest.raises(scf.InputError, match=cause):
        explorer.selection = given
    assert explorer.selection == [1] and not seen


def test_watchers_never_see_the_nodes_of_one_network_with_the_run_of_another(barbell):
    page, rows = Browser(barbell), []
    pn.bind(
        lambda run, nodes: rows.append(len(run.membership.loc[nodes])),
        barbell.param.right,
        barbell.param.selection,
        watch=True,
    )
    page.send("select", [11], 1)
    page.send("set", "network", "karate")
    page.until(lambda: barbell.right.network.name == "karate")
    assert 1 in rows and rows[-1] == 0 and barbell.left.network is barbell.right.network


def test_a_watcher_that_fails_does_not_cost_the_frame(barbell):
    page = Browser(barbell)
    barbell.param.watch(lambda event: 1 / 0, "selection")
    with pytest.raises(ZeroDivisionError):
        page.send("select", [1], 1)
    assert page.picture["data:selection"] == [1]
    with pytest.raises(TypeError, match="onstant"):
        barbell.right = barbell.left


def test_two_explorers_are_independent(barbell):
    other = scf.explore("karate")
    barbell.selection = [("n", 1)]
    assert other.selection == [] and other.right.network.name == "karate"


@pytest.mark.parametrize("form", ["two", "list", "files"])
def test_it_opens_paused_on_two_runs_in_their_order(form, tmp_path):
    runs = [short_run("sampson", chains=2), short_run("sampson", model="sbm", degree_corrected=True)]
    for place, run in enumerate(runs):
        run.save(tmp_path / f"{place}.scf")
    given = {"two": runs, "list": [runs], "files": [tmp_path / "0.scf", str(tmp_path / "1.scf")]}[form]
    page = Browser(explorer := scf.explore(*given))
    assert page.picture["text:play"] == "Play" and page.picture["value:showing"] == "estimate"
    for shown, run in zip((explorer.left, explorer.right), runs, strict=True):
        assert (shown.settings, shown.k, shown.communities) == (run.settings, run.k, run.communities)


def test_it_opens_on_one_run_and_on_a_comparison():
    assert scf.explore(many_clusters()).right.communities == many_clusters().communities
    page = Browser(explorer := scf.explore(estimated()))
    assert page.picture["text:comparison.verdict"] == estimated().verdict and page.picture["text:play"] == "Play"
    assert explorer.right.analysis in [run.analysis for run in estimated().runs]


def test_what_cannot_be_opened_is_named():
    run = short_run("sampson")
    for given, cause in [
        ((run, short_run("2x2")), "shows one network"),
        (([run] * 3,), "one run or two, not 3"),
        (("sampson", run), "give both as runs"),
        ((run, "sampson"), "give both as runs"),
    ]:
        with pytest.raises(scf.InputError, match=cause):
            scf.explore(*given)


def test_save_writes_a_recording_wherever_panel_would(tmp_path):
    explorer, text, binary = (
        scf.explore(short_run("sampson", model="sbm"), short_run("sampson")),
        io.StringIO(),
        io.BytesIO(),
    )
    explorer.save(tmp_path / "page", title="<Monks>", embed=True)
    explorer.save(text, "<Monks>")
    explorer.save(binary, "<Monks>")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert page == text.getvalue() == binary.getvalue().decode() and "<title>&lt;Monks&gt;</title>" in page
    assert len(unpacked(page)["reel"]["stops"]) > 100
    with pytest.raises(scf.InputError, match=r"explorer\.right\.export"):
        explorer.save("picture.png")


def test_a_chains_start_is_not_saved_as_a_result(barbell):
    barbell.save(fresh := io.StringIO())
    reel = unpacked(fresh.getvalue())["reel"]
    assert clusters(reel, reel["estimate"], "right").tolist() == [0] * 6 + [1] * 6 and len(reel["stops"]) > 50
    assert barbell.right.sweeps == 0
    scf.explore(short_run("sampson")).save(lone := io.StringIO())
    assert 'data-side="left"' not in unpacked(lone.getvalue())["page"]["markup"]
