"""What commit 8dd6730 stored opens whole: a run, a comparison, and each kind of item in a workspace."""

import shutil
from pathlib import Path

import scf_explorer as scf
from scf_explorer.page.setup.workspace_options import WorkspaceOptions
from scf_explorer.page.workspace.workspaces import Workspaces
from tests.page.driver import Driver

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
