"""Whatever takes a partition takes every form of one."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import scf_explorer as scf
from tests.figures.helpers import short_run

GRAPH = nx.barbell_graph(5, 0)
LABELS = [0, 0, 0, 0, 1, 1, 1, 1, 1, 1]
FORMS = {
    "sets": lambda: [{0, 1, 2, 3}, {4, 5, 6, 7, 8, 9}],
    "generator": lambda: (nodes for nodes in FORMS["sets"]()),
    "dict": lambda: dict(enumerate(LABELS)),
    "series": lambda: pd.Series(LABELS)[::-1],
    "list": lambda: LABELS,
    "array": lambda: np.array(LABELS),
    "column": lambda: np.array(LABELS)[:, np.newaxis],
}


@pytest.fixture(scope="module", params=["fitted", "loaded"])
def run(request, tmp_path_factory):
    """A loaded run's nodes are text."""
    path = tmp_path_factory.mktemp("runs") / "run.scf"
    fitted = scf.fit(GRAPH, clusters=2, sweeps=200, chains=1, seed=1, save=path)
    return fitted if request.param == "fitted" else scf.load(path)


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_every_form_gives_the_same(run, form, tmp_path):
    assert list(map(str, run.compare(form()).differing)) == ["4"]
    assert run.crosstab(form()).to_numpy().tolist() == [[4, 1], [0, 5]]
    nodes = run.plot("differences", against=form()).Nodes.I.dframe()
    assert nodes.node[nodes.differs].tolist() == ["4"]
    assert run.plot(grouping=form()).Nodes.I.dframe().group.tolist() == list(map(str, LABELS))
    run.export(tmp_path / "counts.csv", table="crosstab", against=form())
    assert pd.read_csv(tmp_path / "counts.csv", index_col=0).to_numpy().tolist() == [[4, 1], [0, 5]]


def test_labels_may_be_tuples(run):
    assert list(map(str, run.compare([(label, 0) for label in LABELS]).differing)) == ["4"]


@pytest.mark.parametrize(
    ("given", "warning"), [({"Mark": 1, "Gregry": 2}, "not here: .?Gregry"), ([{"Mark", "Hugh"}, {"Mark"}], "two sets")]
)
def test_a_misspelt_or_repeated_node_is_warned_of_at_the_users_line(given, warning):
    run = short_run("sampson")
    for use in (run.compare, run.crosstab, lambda given: run.plot(grouping=given)):
        with pytest.warns(UserWarning, match=warning) as caught:
            use(given)
        assert caught[0].filename == __file__


def test_what_is_no_partition_is_named():
    run = short_run("sampson")
    for given, cause in ((run.samples, "nested"), (run.membership, "not a table"), ({0: 1}, "names 0, and the nodes")):
        with pytest.raises(scf.InputError, match=cause):
            run.compare(given)


def test_clusters_keep_their_names_when_set_against_a_partition():
    run = short_run("sampson")
    assert set(run.plot("differences", against=run).Nodes.I["name"]) == set(run.clusters.name)


def test_a_figure_is_set_against_a_run_as_a_partition():
    run = short_run("sampson")
    texts = [text.get_text() for ax in run.figure("flow", against=run).axes for text in ax.texts]
    assert any("The partitions are the same" in text for text in texts)


def test_nodes_numbered_from_zero_are_not_taken_for_those_numbered_from_one():
    run = short_run("karate")
    assert run.compare({node: node % 2 for node in range(1, 35)}) == run.compare([1, 0] * 17)
    with pytest.raises(scf.InputError, match="no node in common"):
        run.compare(nx.get_node_attributes(nx.karate_club_graph(), "club"))
