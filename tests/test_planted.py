import numpy as np
import pytest

from scf_explorer.errors import InputError
from scf_explorer.networks.planted import Planted, planted_network


@pytest.mark.parametrize(("nodes", "groups"), [(3_000, 7), (100_000, 50)])
def test_mean_degrees_are_as_asked(nodes, groups):
    network = planted_network(Planted(nodes=nodes, groups=groups, inside=6, outside=1.5))
    group = np.array(network.groupings["planted group"])
    is_inside = group[network.sources] == group[network.targets]
    for count, degree in ((is_inside.sum(), 6), ((~is_inside).sum(), 1.5)):
        expected = nodes * degree / 2
        assert abs(count - expected) < 4 * np.sqrt(expected)
    sizes = np.unique(group, return_counts=True)[1]
    assert (len(sizes), np.ptp(sizes) <= 1) == (groups, True)
    assert (network.sources < network.targets).all()
    assert (np.diff(network.sources.astype(np.int64) * nodes + network.targets) > 0).all()


def test_the_largest_degrees_join_every_pair():
    assert planted_network(Planted(nodes=12, groups=3, inside=3, outside=8)).pair_count == 66


def test_the_order_of_the_nodes_hides_the_groups():
    group = np.array(planted_network(Planted(groups=4)).groupings["planted group"])
    assert np.mean(group[1:] == group[:-1]) < 0.4


def test_the_seed_decides():
    first, again, other = (planted_network(Planted(seed=seed)).targets.tolist() for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"nodes": 20, "groups": 4, "inside": 5}, "inside can be at most 4"),
        ({"groups": 1}, "outside can be at most 0"),
        ({"nodes": 3}, "cannot fill 4 groups"),
        ({"nodes": 100_000, "inside": 500}, "the limit is"),
        ({"nodes": 100_001}, "nodes must be"),
    ],
)
def test_impossible_requests(settings, cause):
    with pytest.raises(InputError, match=cause):
        planted_network(Planted(**settings))
