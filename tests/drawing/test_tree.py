"""The merge tree, and the order, colours and borders that follow it."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sampler.posterior.merges import carried_over, groups_after
from sampler.state.labels import canonical
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.dendrogram import dendrogram
from scf_explorer.drawing.palette import HUES, ColourMemory
from scf_explorer.drawing.tree import branches_of, leaf_order, limbs_of
from tests.figures.helpers import many_clusters


@st.composite
def trees(draw):
    left, merges = list(range(draw(st.integers(1, 12)))), []
    while len(left) > 1:
        kept, absorbed = sorted(draw(st.permutations(left))[:2])
        left.remove(absorbed)
        merges.append((kept, absorbed))
    return merges


def stretches(values):
    return 1 + np.count_nonzero(np.diff(values))


@given(trees(), st.randoms())
def test_every_level_is_in_stretches_of_the_order(merges, random):
    count = len(merges) + 1
    order = leaf_order(merges, np.array(random.sample(range(count), count)))
    assert sorted(order) == list(range(count))
    for made in range(count):
        assert stretches(groups_after(merges[:made], count)[order]) == count - made
    for level in range(1, count + 1):
        cut = [limb for limb in limbs_of(merges, order) if limb.merged_at < level <= limb.made_at]
        assert len(cut) == level and sum(limb.last_row - limb.first_row + 1 for limb in cut) == count


@given(trees(), st.data())
def test_a_tree_carried_over_to_one_of_its_levels_has_the_same_coarser_ones(merges, data):
    count = len(merges) + 1
    made, estimate = data.draw(st.integers(0, count - 1)), np.repeat(np.arange(count, dtype=np.int32), 2)
    level = groups_after(merges[:made], count)[estimate]
    carried = carried_over(merges, estimate, level)
    assert len(carried) == count - made - 1
    for more in range(len(carried) + 1):
        expected = groups_after(merges[: made + more], count)[estimate]
        assert np.array_equal(groups_after(carried[:more], count - made)[level], expected)


def test_the_halves_of_a_cluster_are_merged_first():
    estimate, state = np.array([0, 0, 1, 1, 2, 2], np.int32), np.array([0, 0, 1, 1, 2, 3], np.int32)
    assert carried_over([(0, 1), (0, 2)], estimate, state) == [(2, 3), (0, 1), (0, 2)]


@given(trees(), st.integers(1, 5))
def test_branches_hold_every_cluster_once(merges, most):
    branches = branches_of(merges, most)
    assert sorted(cluster for branch in branches for cluster in branch) == list(range(len(merges) + 1))
    assert max(map(len, branches)) <= most


@pytest.mark.parametrize("model", ["sbm", "scf"])
def test_the_matrix_keeps_its_order_at_every_level_and_its_borders_stay_few(model):
    run = many_clusters(model)
    finest = Arrangement(run)
    assert len(finest.sizes) == 24 and 3 <= len(finest.bordered) <= 8
    for level in (1, 2, 7, 23):
        shown = Arrangement(run.at_level(level))
        assert np.array_equal(shown.order, finest.order) and stretches(shown.labels[shown.order]) == level
        for block in shown.blocks:
            assert set(shown.labels[shown.order[block.start : block.stop]]) == {block.cluster}
            assert (
                block.colour
                in (finest.colours % HUES if level <= HUES else finest.colours)[shown.labels == block.cluster]
            )
    assert Arrangement(run.at_level(7)).bordered == [1, 2, 3, 4, 5, 6]


def test_the_first_clusters_to_merge_share_a_hue():
    run = many_clusters()
    colours = Arrangement(run).cluster_colours
    one, other = colours[list(run.analysis.merges[0])]
    assert len(set(colours)) == 24 and one % HUES == other % HUES


def test_a_side_that_had_other_colours_takes_those_of_its_leader_at_once():
    labels, leader = canonical(np.array([0, 0, 1, 1, 2, 2])), ColourMemory(6)
    follower = ColourMemory(6, leader)
    follower.remember(2 - labels)
    assert np.array_equal(leader.colours(labels), follower.colours(labels))


def test_a_tall_tree_is_cut_to_fit_and_marks_the_level_shown():
    tree = dendrogram(Arrangement(many_clusters().at_level(4)), most_rows=10)
    assert len(tree.rows) == 10 and sum(row.size for row in tree.rows) == 600
    assert set(tree.numbers) == set("0123")
    crossing = [line for line in tree.lines if line.start < tree.cut < line.stop]
    assert sorted(line.cluster for line in crossing) == [0, 1, 2, 3]
