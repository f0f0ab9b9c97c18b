"""Two partitions set against each other."""

from collections import Counter
from itertools import combinations

import numpy as np
import pytest

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.contrast import Contrast
from scf_explorer.drawing.pairing import paired
from scf_explorer.wording.sides import run_names
from tests.figures.helpers import many_clusters, short_run


@pytest.fixture(scope="module")
def contrast():
    return Contrast.with_run(Arrangement(short_run("lesmis", model="sbm")), Arrangement(short_run("lesmis")))


@pytest.mark.parametrize("line", [0.001, 0.05, 0.5])
def test_ribbons_are_the_shared_nodes_and_tile_the_bars_at_both_ends(contrast, line):
    flow = contrast.flow(line)
    shared = Counter(zip(contrast.own.labels.tolist(), contrast.other.labels.tolist(), strict=True))
    assert {(ribbon.source, ribbon.target): ribbon.size for ribbon in flow.ribbons} == shared
    assert len({round(ribbon.height / ribbon.size, 12) for ribbon in flow.ribbons}) == 1
    for end, bars in enumerate(flow.bars):
        edges = [at for bar in bars for at in (bar.top, bar.bottom)]
        assert edges == sorted(edges) and edges[0] >= 0 and edges[-1] <= 1
        for bar in bars:
            tops, heights = np.array(sorted((r.tops[end], r.height) for r in flow.ribbons if r[end] == bar.part)).T
            assert [*tops, bar.bottom] == pytest.approx([bar.top, *(tops + heights)])


def crossings(flow):
    pairs = combinations(flow.ribbons, 2)
    return sum(a.size * b.size for a, b in pairs if (a.tops[0] < b.tops[0]) != (a.tops[1] < b.tops[1]))


def test_ribbons_to_the_planted_groups_hardly_cross():
    assert crossings(Contrast.with_grouping(Arrangement(many_clusters()), "planted group").flow(0.01)) < 0.01 * 600**2


def test_the_same_nodes_differ_from_either_side_and_they_are_the_fewest(contrast):
    mirrored = Contrast.with_run(Arrangement(short_run("lesmis")), contrast.shown)
    assert np.array_equal(contrast.differing, mirrored.differing)
    assert len(contrast.differing) == len(short_run("lesmis").compare(contrast.shown.run).differing) > 0
    rest = np.setdiff1d(np.arange(77), contrast.differing)
    ones, others = contrast.own.labels[rest], contrast.other.labels[rest]
    assert len(set(zip(ones, others, strict=True))) == len(set(ones)) == len(set(others))


@pytest.mark.parametrize(
    ("other", "names"),
    [
        ({"model": "sbm"}, ["SCF", "SBM"]),
        ({"priors": "learned"}, ["SCF with the paper's priors", "SCF with learned priors"]),
        ({"clusters": 2}, ["SCF with any number of clusters", "SCF with 2 clusters"]),
        ({"alpha": 2}, ["SCF on the left", "SCF on the right"]),
    ],
)
def test_two_runs_never_have_one_name(other, names):
    assert run_names([short_run("sampson"), short_run("sampson", **other)]) == names


def test_three_runs_can_stand_side_by_side_as_in_the_paper():
    runs = [short_run("sampson"), short_run("sampson", model="sbm"), short_run("sampson", model="sbm", clusters=2)]
    assert run_names(runs) == ["SCF", "SBM with any number of clusters", "SBM with 2 clusters"]
    assert [run.view.colours_beside is None for run in paired(runs)] == [False, False, True]
