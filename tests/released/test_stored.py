"""What commit 8dd6730 stored opens whole: a run, a comparison, and each kind of item in a workspace."""

import shutil
from pathlib import Path

import pytest

import scf_explorer as scf
from scf_explorer.page.setup.workspace_options import WorkspaceOptions
from scf_explorer.page.workspace.workspaces import Workspaces
from tests.page.driver import Driver
from tests.released.observe import saved_path

SAVED = Path(__file__).parents[1] / "saved"


def test_a_run_of_version_3_and_a_comparison_of_version_2():
    run, result = scf.load(SAVED / "version-3.scf"), scf.load(SAVED / "comparison-version-2.scf")
    assert run.network.labels == result.network.labels == ("zebra", "yak", "wolf", "vole")
    assert (run.resume(5).sweeps, len(run.snapshots), len(result.runs), result.finding) == (35, 2, 6, None)


def test_a_workspace_of_version_1(tmp_path):
    folder = shutil.copytree(SAVED / "workspaces-version-1", tmp_path / "kept", copy_function=shutil.copy)
    workspace = Workspaces(WorkspaceOptions(workspaces=str(folder))).of("a" * 32)
    assert sorted(label.kind for label in workspace.labels()) == ["export", "layout", "network", "work"]
    page = Driver("", workspace=workspace)
    page.do("work_open", workspace.labels("work")[0].name)
    page.send("dialog", "export")
    assert page.picture["text:right.verdict"] and page.picture["value:figure.width"] == "5in"
    assert page.session.stage.positions[3].tolist() == [0.25, 0.5] and page.runs[1].sweeps == 40
    page.explorer.close()


def test_a_run_with_learned_priors_still_reads_counts_and_reports_its_own_clusters():
    run = scf.load(saved_path("version-3-learned-counts"))
    assert [sorted(nodes) for nodes in run.communities] == [[0, 1, 2], [3, 4], [5, 6, 7, 8, 9], [10, 11, 12], [13, 14]]
    assert run.k == {3: 0.1875, 5: 0.25, 6: 0.5, 7: 0.0625}
    longer = run.resume(4)
    assert longer.settings.edge_model == "poisson" and longer.communities == longer.finest


@pytest.mark.parametrize(
    ("name", "edge_model", "counts"),
    [("counts", "poisson", [1, 1, 5, 3, 6, 7]), ("weights-ignored", "bernoulli", [1, 1, 3, 3, 3, 1])],
)
def test_a_comparison_of_a_weighted_network_keeps_its_edge_model(name, edge_model, counts, tmp_path):
    scf.load(saved_path(f"comparison-version-2-{name}")).save(tmp_path / "again.scf")
    for found in (scf.load(saved_path(f"comparison-version-2-{name}")), scf.load(tmp_path / "again.scf")):
        assert (found.finding, [len(run.communities) for run in found.runs]) == ("communities", counts)
        assert {run.settings.edge_model for run in found.runs} == {edge_model}
        assert "with and without degree correction" in found.methods and "grade" not in found.methods
