"""Runs that a release saved open whole, show the same numbers and go on."""

import pytest

import scf_explorer as scf
from tests.released.cases import SAVED
from tests.released.expected import assert_holds, recorded
from tests.released.observe import contents, saved_path, shown


@pytest.mark.parametrize("name", SAVED)
def test_saving_it_again_loses_nothing(name, tmp_path):
    scf.load(saved_path(name)).save(tmp_path / "again.scf")
    (document, arrays), (new_document, new_arrays) = contents(saved_path(name)), contents(tmp_path / "again.scf")
    del document["version"], document["written_by"]
    if document["settings"]["edge_model"] == "auto":
        document["settings"]["edge_model"] = recorded("shown")[name]["settings"]["edge_model"]
    assert_holds(new_document, document)
    assert [key for key, values in arrays.items() if new_arrays.get(key) != values] == []


@pytest.mark.parametrize("name", SAVED)
def test_it_shows_the_same_numbers(name):
    assert_holds(shown(name), recorded("shown")[name])


@pytest.mark.parametrize("name", SAVED)
def test_it_resumes(name):
    run = scf.load(saved_path(name))
    assert run.resume(50).sweeps == max(chain.sweeps for chain in run.snapshots) + 50


def test_the_cases_include_unfinished_work():
    warming, stopped = (contents(saved_path(f"version-1-{name}"))[0] for name in ("warming-up", "page-mid-sweep"))
    assert not warming["chains"][0]["warmup"]["ended"] and warming["chains"][0]["previous_window"]
    assert stopped["chains"][0]["moves_into_sweep"] > 0
