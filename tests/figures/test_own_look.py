"""Positions and palettes that the user gives."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import scf_explorer as scf
from scf_explorer.cli import main
from scf_explorer.readers import read_network
from tests.figures.helpers import panels, short_run, solid_nodes

INKS = ["#ff0000", "#008080", "#123456"]


@pytest.fixture(scope="module")
def run():
    return short_run("sampson", sweeps=1000)


@pytest.fixture(scope="module")
def table(run):
    places = {"x": np.arange(18) * 10.0 - 40, "y": np.arange(18) % 3 * 20.0}
    return pd.DataFrame({"id": run.network.labels, **places, "colour": np.array(INKS)[run.posterior.estimate]})


def nodes_of(figure, panel=0):
    x, y, fills, _ = map(np.array, zip(*solid_nodes(panels(figure, "network")[panel]), strict=True))
    return (np.column_stack([x, y]) - (x[0], y[0])) / np.ptp(x), fills.tolist()


def test_every_form_gives_the_same_figure(run, table):
    places = table[["x", "y"]].to_numpy()
    for positions, palette in [
        (
            dict(zip(table["id"], map(tuple, places), strict=True)),
            ["red", "teal", (0x12 / 255, 0x34 / 255, 0x56 / 255)],
        ),
        (places, "red,teal,#123456,black"),
        (table[::-1], table),
        (table.set_index("id"), dict(enumerate(INKS))),
    ]:
        found, fills = nodes_of(run.figure("network", positions=positions, palette=palette))
        assert found == pytest.approx((places - places[0]) / 170) and fills == table["colour"].tolist()


def test_the_command_takes_a_node_table_for_both(run, table, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run.save("run.scf")
    table.to_csv("nodes.csv", index=False)
    assert not main(["figure", "run.scf", "-o", "a.svg", "--positions", "nodes.csv", "--palette", "nodes.csv"])
    run.export("b.svg", positions=table, palette=INKS)
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()


def test_a_node_tables_colours_stay_with_the_run(run, table, tmp_path):
    scf.fit("sampson", nodes=table, sweeps=1000, chains=1, seed=1).save(tmp_path / "run.scf")
    loaded = scf.load(tmp_path / "run.scf")
    assert (
        loaded.clusters["colour"].tolist() == INKS and nodes_of(loaded.figure("network"))[1] == table["colour"].tolist()
    )


def test_clusters_differ_in_colour_even_if_their_nodes_were_all_given_one(run, table):
    fills = nodes_of(run.figure("network", positions=table, palette=table.assign(colour="#e69f00")))[1]
    assert len(set(zip(fills, run.posterior.estimate, strict=True))) == len(set(fills)) == 3 and "#e69f00" in fills


def test_a_column_of_other_things_than_colours_is_noted_and_not_used():
    network = read_network(nx.path_graph(3), nodes=pd.DataFrame({"id": [0, 1, 2], "color": ["red", "1", ""]}))
    assert network.inks is None and any("is no colour" in note for note in network.notes)


def test_a_saved_layout_can_be_made_afresh(run):
    crushed = run.seen(positions=np.linspace((0, 0), (1, 1), 18))
    usual, afresh, kept = (
        nodes_of(each.figure("network", layout=layout))[0]
        for each, layout in ((run, None), (crushed, "ties"), (crushed, None))
    )
    assert np.array_equal(usual, afresh) and not np.allclose(usual, kept)


def test_two_runs_share_a_palette(run, table):
    figure = run.figure(
        "network", other=short_run("sampson", model="sbm", clusters=3), positions=table, palette=[*INKS, "gold"]
    )
    left, right = (nodes_of(figure, panel)[1] for panel in (0, 1))
    assert left == table["colour"].tolist() and np.mean(np.equal(left, right)) > 0.8


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"positions": {"Basil": (0, 0)}}, "leaves out 17 nodes"),
        ({"positions": np.full((18, 2), np.nan)}, "finite x and y"),
        ({"positions": np.zeros((18, 3))}, "finite x and y"),
        ({"positions": pd.DataFrame({"id": ["Basil"], "x": [1], "y": [2]})}, "missing for 17 nodes"),
        ({"positions": "nowhere.csv"}, "there is no file"),
        ({"positions": np.zeros((18, 2)), "layout": "clusters"}, "cannot go with positions"),
        ({"palette": ["red"]}, "1 colour, and the clusters need 3"),
        ({"palette": "red,bleu,teal"}, "'bleu', which is no colour"),
        ({"palette": {5: "red"}}, "they are 0 to 2"),
        ({"palette": 3}, "a list of colours"),
        ({"palette": pd.DataFrame({"id": ["Basil"]})}, "a column called colour"),
    ],
)
def test_a_bad_look_is_refused_with_its_cause(run, options, cause):
    with pytest.raises(scf.InputError, match=cause):
        run.figure("network", **options)
