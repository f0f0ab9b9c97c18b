"""An explorer and a recording hold one network, and must change neither run to get it."""

import networkx as nx
import pytest

import scf_explorer as scf

GRAPH = nx.karate_club_graph()
PLAIN = nx.create_empty_copy(GRAPH)
PLAIN.add_edges_from(GRAPH.edges)


def fitted(graph=GRAPH, **options):
    return scf.fit(graph, sweeps=60, chains=1, seed=1, **options)


def doubled():
    graph = GRAPH.copy()
    graph.edges[0, 1]["weight"] *= 2
    return graph


PAIRS = {
    "known on one side": lambda: (fitted(known={0: "Hi", 33: "Off"}), fitted()),
    "a start on one side": lambda: (fitted(start=[0, 1] * 17), fitted()),
    "known on both": lambda: (fitted(known={0: "Hi", 33: "Off"}), fitted(known={5: "X", 24: "Y"})),
    "weights ignored": lambda: (fitted(edge_model="bernoulli"), fitted(PLAIN, degree_corrected=True)),
}


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("pair", PAIRS)
def test_each_run_saves_and_goes_on_as_it_would_have(pair, order, tmp_path):
    runs = PAIRS[pair]()[::order]
    explorer = scf.explore(*runs)
    for shown, run in zip((explorer.left, explorer.right), runs, strict=True):
        shown.save(tmp_path / "run.scf")
        longer, expected = scf.load(tmp_path / "run.scf").resume(20), run.resume(20)
        assert longer.block_densities.equals(expected.block_densities)
        assert list(longer.membership.columns) == list(expected.membership.columns)
    runs[0].export(tmp_path / "page.html", other=runs[1])


@pytest.mark.parametrize("graph", [doubled(), PLAIN])
def test_other_weights_are_refused(graph, tmp_path):
    for show in (scf.explore, lambda left, right: left.export(tmp_path / "page.html", other=right)):
        with pytest.raises(scf.InputError, match="differ in their weights"):
            show(fitted(), fitted(graph))
