"""The ordinary layout fills its frame, and the layout by cluster keeps its discs apart."""

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import pdist, squareform

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.discs import fill_discs, place_discs
from scf_explorer.drawing.layout import BOX, layout
from scf_explorer.drawing.pairing import paired
from scf_explorer.readers import read_network
from tests.figures.helpers import many_clusters, short_run


def share_taken_by_three_quarters(network):
    across = np.sort(layout(network)[:, 0])
    most = int(np.ceil(0.75 * len(across)))
    return min(across[first + most - 1] - across[first] for first in range(len(across) - most + 1)) / BOX[0]


@pytest.mark.parametrize("size", [120, 500])
def test_tails_and_crumbs_do_not_crush_the_rest(size):
    core = nx.gnp_random_graph(size, 30 / size, seed=1)
    for tail in range(3):
        nx.add_path(core, [tail, *range(size + 6 * tail, size + 6 * tail + 6)])
    graph = nx.disjoint_union_all([core, nx.empty_graph(5), nx.path_graph(3)])
    assert share_taken_by_three_quarters(read_network(graph)) >= 0.4


@pytest.mark.parametrize("name", ["email-eu-core", "polblogs", "yeast", "usair", "jazz"])
def test_a_real_network_fills_the_frame(shared, name):
    assert share_taken_by_three_quarters(read_network(shared / "networks" / name / "edges.csv")) >= 0.4


@pytest.mark.parametrize("sizes", [[1], [50], [1, 1], [990, 1, 1, 8], [5] * 60, [400] + [1] * 500], ids=len)
def test_discs_have_their_clusters_areas_hold_their_nodes_and_never_overlap(sizes):
    labels = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
    ties = sparse.random_array((len(labels),) * 2, density=0.01, random_state=1, format="csr")
    ties = sparse.csr_array(ties + ties.T)
    centres, radii = discs = place_discs(labels, np.random.default_rng(1).random((len(labels), 2)) * BOX, ties)
    assert radii**2 / sizes == pytest.approx(radii[0] ** 2 / sizes[0])
    assert np.pi * radii @ radii > 0.15 * BOX[0]
    assert np.all(centres - radii[:, None] >= 0) and np.all(centres + radii[:, None] <= BOX)
    assert np.all(pdist(centres) >= (radii[:, None] + radii)[np.triu_indices(len(sizes), 1)])
    places = fill_discs(labels, discs, ties)
    assert np.all(np.hypot(*(places - centres[labels]).T) <= radii[labels])
    assert pdist(places).min(initial=1) > 0.9 * radii[0] / np.sqrt(sizes[0])


def test_clusters_of_one_branch_are_near_each_other():
    run = many_clusters()
    shown, branches = Arrangement(run), Arrangement(run.at_level(6)).labels
    of_cluster = branches[np.unique(shown.labels, return_index=True)[1]]
    distances, together = pdist(shown.discs.centres), pdist(of_cluster[:, None]) == 0
    assert 1.8 * distances[together].mean() < distances[~together].mean()


def test_a_cluster_has_about_the_same_place_beside_another_run():
    runs = [many_clusters(model).seen(layout="clusters") for model in ("sbm", "scf")]
    left, right = (Arrangement(run) for run in paired(runs, with_discs=True))
    assert np.median(np.hypot(*(left.positions - right.positions).T)) < np.median(pdist(right.positions)) / 4


@pytest.mark.parametrize("network", ["karate", "directed"])
def test_bands_are_as_wide_as_their_ties_and_arrows_reach_their_targets(network):
    shown = Arrangement(short_run(network))
    graph, (centres, radii) = shown.network, shown.discs
    between = np.zeros((len(radii),) * 2)
    np.add.at(between, (shown.labels[graph.sources], shown.labels[graph.targets]), graph.weights)
    between = between if graph.directed else np.triu(between + between.T)
    np.fill_diagonal(between, 0)
    assert {(band.source, band.target): band.weight for band in shown.bands.drawn} == {
        at: between[at] for at in zip(*np.nonzero(between), strict=True)
    }
    for source, target, weight, outline in shown.bands.drawn:
        assert squareform(pdist(outline))[0, -1] == pytest.approx(max(weight * shown.bands.width_per_weight, 0.0015))
        assert (outline[0] + outline[-1]) / 2 == pytest.approx(centres[source])
        if graph.directed:
            assert np.hypot(*(outline[len(outline) // 2] - centres[target])) == pytest.approx(radii[target], abs=0.01)
