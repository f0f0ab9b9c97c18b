import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

from scf_explorer.errors import InputError
from scf_explorer.files.folders import DATASETS
from scf_explorer.networks.bundled import BUNDLED, load_bundled
from scf_explorer.readers import read_network
from tests.readers.helpers import ties


def members(network, grouping, group):
    return {label for label, name in zip(network.labels, network.groupings[grouping], strict=True) if name == group}


@pytest.mark.parametrize(
    ("name", "nodes", "edges", "weight", "groupings"),
    [
        ("2x2", 20, 32, 32, ["star", "role"]),
        ("sampson", 18, 60, 60, ["faction"]),
        ("karate", 34, 78, 231, ["faction", "club"]),
        ("lesmis", 77, 254, 820, []),
        ("southern-women", 32, 89, 89, ["kind"]),
    ],
)
def test_counts(name, nodes, edges, weight, groupings):
    network = load_bundled(name)
    info = network.info()
    assert (info["nodes"], info["edges"], info["total_weight"], info["notes"]) == (nodes, edges, weight, [])
    assert list(network.groupings) == groupings
    assert (network.sources < network.targets).all()
    assert (np.diff(network.sources * nodes + network.targets) > 0).all()


@pytest.mark.parametrize(
    ("name", "graph"),
    [
        ("karate", nx.convert_node_labels_to_integers(nx.karate_club_graph(), 1)),
        ("lesmis", nx.les_miserables_graph()),
        ("southern-women", nx.davis_southern_women_graph()),
    ],
)
def test_ties_are_those_of_networkx(name, graph):
    assert ties(load_bundled(name)) == {
        tuple(sorted((str(a), str(b)))): w for a, b, w in graph.edges(data="weight", default=1)
    }


def test_karate_factions_differ_from_clubs_in_member_nine():
    karate = load_bundled("karate")
    assert karate.labels == tuple(map(str, range(1, 35)))
    assert members(karate, "faction", "Mr. Hi") == set(map(str, [*range(1, 9), 11, 12, 13, 14, 17, 18, 20, 22]))
    assert members(karate, "club", "Mr. Hi") == members(karate, "faction", "Mr. Hi") | {"9"}


def test_sampson_outcasts():
    assert members(load_bundled("sampson"), "faction", "Outcasts") == {
        "Basil",
        "Amand",
        "Elias",
        "Simplicius",
    }


@pytest.mark.parametrize("name", BUNDLED)
def test_layout_is_a_landscape_without_overlaps(name):
    positions = load_bundled(name).positions
    width, height = np.ptp(positions, axis=0)
    assert 1.65 < width / height < 1.9
    assert pdist(positions).min() > 2 * height * (0.035 if name == "lesmis" else 0.055)


@pytest.mark.parametrize("name", ["2x2", "sampson", "karate", "southern-women"])
def test_no_edge_passes_through_a_node(name):
    network = load_bundled(name)
    points = network.positions @ [1, 1j]
    for source, target in zip(network.sources, network.targets, strict=True):
        along = points[target] - points[source]
        relative = (np.delete(points, [source, target]) - points[source]) / along
        assert (abs(relative - relative.real.clip(0, 1)) * abs(along)).min() > 0.055 / 2


@pytest.mark.parametrize(("name", "grouping"), [("2x2", "star"), ("karate", "faction")])
def test_the_two_groups_lie_left_and_right(name, grouping):
    network = load_bundled(name)
    is_left = np.array(network.groupings[grouping]) == network.groupings[grouping][0]
    assert network.positions[is_left, 0].max() < network.positions[~is_left, 0].min()


@pytest.mark.parametrize("name", BUNDLED)
def test_the_files_read_the_same_as_anyones(name):
    network = read_network(DATASETS / name / "edges.csv", nodes=DATASETS / name / "nodes.csv")
    assert ties(network) == ties(load_bundled(name))
    assert set(network.groupings) == set(load_bundled(name).groupings)


def test_an_unknown_name_lists_the_known():
    with pytest.raises(InputError, match="sampson, karate"):
        load_bundled("../karate")


def test_reading_loads_no_heavy_library():
    script = (
        "import sys; from scf_explorer.readers import read_network; read_network('karate');"
        "print(*{'pandas', 'networkx', 'matplotlib', 'panel'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.strip() == b""
