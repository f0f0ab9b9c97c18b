import csv
import io
import tracemalloc
from dataclasses import replace
from itertools import combinations, permutations

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import scf_explorer as scf
from sampler.posterior import likeliest_ties
from scf_explorer.cli import main
from scf_explorer.export import data_out
from scf_explorer.export.recipe import recipe
from scf_explorer.figures import FigureOptions
from tests.figures.helpers import short_run

SHORT = {"sweeps": 60, "warmup": 20, "chains": 1, "seed": 1, "strategy": "simple"}
GRAPHS = {
    "vague": lambda: nx.planted_partition_graph(3, 50, 0.14, 0.05, seed=1),
    "directed": lambda: nx.planted_partition_graph(3, 40, 0.15, 0.04, seed=1, directed=True),
    "hubs": lambda: nx.barabasi_albert_graph(150, 3, seed=1),
    "cliques": lambda: nx.ring_of_cliques(12, 10),
    "regular": lambda: nx.cycle_graph(120),
}


@pytest.mark.parametrize("corrected", [False, True])
@pytest.mark.parametrize("name", GRAPHS)
def test_the_likeliest_absent_ties_are_those_of_brute_force(name, corrected, monkeypatch):
    # As in a large network, there are then many strips and rounds.
    monkeypatch.setattr(likeliest_ties, "_STRIP_CELLS", 1)
    monkeypatch.setattr(likeliest_ties, "_PAIRS_AT_ONCE", 16)
    graph = GRAPHS[name]()
    run = scf.fit(graph, degree_corrected=corrected, min_clusters=1 if name == "regular" else 3, **SHORT)
    pairs = (permutations if graph.is_directed() else combinations)(run.network.nodes, 2)
    absent = [pair for pair in pairs if not graph.has_edge(*pair)]
    chances = dict(zip(absent, run.predict(absent), strict=True))
    everything = run.predictions(10**30)
    assert len(everything) == len(absent)
    for n in (1, 25, 700, len(absent)):
        top = run.predictions(n)
        listed = list(zip(top.source, top.target, strict=True))
        assert len(set(listed)) == n
        assert top.probability.tolist() == [chances[pair] for pair in listed]
        assert top.probability.tolist() == sorted(chances.values(), reverse=True)[:n]
        assert top.equals(everything.head(n))


@pytest.mark.parametrize("corrected", [False, True])
def test_millions_of_equal_chances_need_little_memory(corrected):
    run = scf.fit(nx.cycle_graph(10_000), clusters=1, degree_corrected=corrected, **SHORT)
    tracemalloc.start()
    top = run.predictions(50)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10_000**2 / 4
    assert top.probability.tolist() == pytest.approx([2 / 10_000] * 50, rel=0.01)


def test_one_cluster_gives_the_rule_of_succession():
    run = scf.fit(nx.path_graph(5), clusters=1, priors="paper", **SHORT)
    assert run.predict([(0, 1), (0, 4)]) == pytest.approx([(4 + 1) / (10 + 2)] * 2, abs=1e-12)


@pytest.mark.parametrize("settings", [{}, {"degree_corrected": True, "priors": "learned"}])
def test_a_chance_depends_on_the_run_and_the_pair_alone(settings, tmp_path):
    run = short_run("karate", **settings)
    pairs = list(combinations(run.network.nodes, 2))
    chances = run.predict(pairs)
    assert np.all((chances > 0) & (chances < 1))
    assert np.array_equal(run.predict((two, one) for one, two in reversed(pairs)), chances[::-1])
    assert replace(run).predict([pairs[77]]) == chances[77]
    run.save(tmp_path / "run.scf")
    assert np.array_equal(scf.load(tmp_path / "run.scf").predict(pairs), chances)


def test_pairs_come_in_any_container():
    run, pairs = short_run("directed"), [(0, 1), (1, 20), (20, 1)]
    chances, frame = run.predict(pairs), pd.DataFrame(pairs, columns=["source", "target"])
    assert isinstance(chances, np.ndarray) and chances[1] != chances[2]
    wider = frame.assign(weight=0.5)[["weight", "target", "source"]]
    for given in (iter(pairs), np.array(pairs), pd.DataFrame(pairs), wider, pd.MultiIndex.from_frame(frame)):
        assert np.array_equal(run.predict(given), chances)
    assert run.predict([]).shape == (0,)


def test_nodes_may_be_tuples():
    graph = nx.grid_2d_graph(3, 3)
    run = scf.fit(graph, **SHORT)
    top = run.predictions(5)
    assert {*top.source, *top.target} <= set(graph)
    assert np.array_equal(run.predict(top), top.probability)
    assert len(run.predict(graph.edges)) == 12


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        ([(0, 99)], "no node 99$"),
        ([(0, "1")], "no node '1'; did you mean 1"),
        ([(0, [1])], r"no node \[1\]"),
        ([(3, 3)], r"\(3, 3\) is a self-loop"),
        ((0, 1), "0 is not a pair"),
        (["01"], "'01' is not a pair"),
        ([(0, 1, 2)], "is not a pair"),
        ([{0, 1}], "has no order"),
        (np.zeros((2, 3)), "is not a pair"),
        (pd.DataFrame(np.zeros((2, 3))), "two columns"),
        (None, "must be a list of pairs"),
    ],
)
def test_bad_pairs_are_named(pairs, message):
    with pytest.raises(scf.InputError, match=message):
        short_run("directed").predict(pairs)


@pytest.mark.parametrize("n", [0, -1, 2.5, "3", None, True])
def test_a_bad_number_of_ties_is_refused(n):
    with pytest.raises(scf.InputError, match="n must be a whole number"):
        short_run("directed").predictions(n)


@pytest.mark.parametrize("corrected", [False, True])
@pytest.mark.parametrize(("graph", "rows"), [(nx.empty_graph(1), 0), (nx.complete_graph(4), 0), (nx.empty_graph(3), 3)])
def test_there_are_no_more_rows_than_absent_ties(graph, rows, corrected):
    top = scf.fit(graph, degree_corrected=corrected, self_loops=True, **SHORT).predictions()
    assert (list(top), len(top)) == (["source", "target", "probability"], rows)


def test_the_command_writes_the_table_that_python_gives(tmp_path):
    run, saved, table = short_run("lesmis"), str(tmp_path / "run.scf"), tmp_path / "ties.csv"
    run.save(saved)
    assert main(["export", saved, "-o", str(table), "--table", "predictions"]) == 0
    pd.testing.assert_frame_equal(pd.read_csv(table), run.predictions(1000))
    with pytest.raises(scf.InputError, match="table of predictions"):
        run.export(table, table="predictions", level=2)
    assert "level" not in recipe([run.at_level(2)], "predictions", FigureOptions(), None).shell


def test_a_spreadsheet_finds_no_formula():
    rows = csv.reader(io.StringIO(data_out.predictions_csv(short_run("awkward")).decode("utf-8-sig")))
    assert {"'=1+1", "'@SUM(A1)", "'-2+3", "-4", 'say "é", ok'} <= {cell for row in rows for cell in row}
