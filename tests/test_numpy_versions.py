"""What is saved or told of a run says which NumPy sampled it."""

import json
from dataclasses import replace

import numpy as np
import pytest

import scf_explorer as scf
from scf_explorer.export.choice_recipe import choice_recipe
from scf_explorer.export.recipe import recipe
from scf_explorer.files.archive import COMPARISON_DOCUMENT, DOCUMENT
from scf_explorer.storage.loading import load_either_bytes
from scf_explorer.storage.saved_choice import choice_bytes
from scf_explorer.storage.saving import run_bytes
from tests.comparing.helpers import bounded
from tests.figures.helpers import short_run
from tests.test_recipe import OPTIONS, SAMPSON
from tests.test_saving import VERSION_1, parts_of, reopened, with_value


def from_elsewhere():
    return reopened(replace(short_run("sampson"), numpy_versions=("1.0.0",)))


def test_saved_files_have_it():
    for data, document in ((run_bytes(short_run("2x2")), DOCUMENT), (choice_bytes(bounded()), COMPARISON_DOCUMENT)):
        assert json.loads(parts_of(data)[document])["numpy_versions"] == [np.__version__]


def test_recipes_and_methods_name_the_version_that_sampled_and_not_the_one_installed():
    run = from_elsewhere()
    result = replace(bounded(), rows=tuple(replace(row, run=replace(row.run, numpy_versions=("1.0.0",)))
                                           for row in bounded().rows))  # fmt: skip
    recipes = recipe([run], "nodes", OPTIONS, SAMPSON), choice_recipe(result, ["scores.csv"], OPTIONS, SAMPSON)
    for text in (run.methods, result.methods, *(text for lines in recipes for text in (lines.shell, lines.python))):
        assert "NumPy 1.0.0" in text and np.__version__ not in text


def test_going_on_under_another_version_warns_and_records_both():
    with pytest.warns(UserWarning, match="sampled with NumPy 1.0.0 and goes on with"):
        run = reopened(from_elsewhere().resume(5))
    assert f"NumPy 1.0.0 and {np.__version__}" in run.methods
    assert recipe([run], "nodes", OPTIONS, SAMPSON).needs_saved_runs


def test_only_new_moves_add_a_version():
    run = from_elsewhere()
    assert run.with_chains(run.snapshots).numpy_versions == ("1.0.0",)
    assert run.with_chains(short_run("sampson", 201).snapshots).numpy_versions == ("1.0.0", np.__version__)


@pytest.mark.filterwarnings("error")
def test_an_old_file_claims_no_version():
    run, result = scf.load(VERSION_1), scf.load(VERSION_1.with_name("comparison-version-1.scf"))
    for text in (run.methods, reopened(run.resume(5)).methods, result.methods):
        assert "SCF Explorer" in text and "NumPy" not in text


@pytest.mark.parametrize("value", [["2.0\necho surprise"], "2.0", [2]])
def test_a_file_cannot_put_other_text_in_a_recipe(value):
    with pytest.raises(scf.InputError, match="numpy_versions"):
        load_either_bytes(with_value("numpy_versions", value), "run.scf")
