"""A user's own `sampler` in the working folder."""

import subprocess
import sys

import pytest


def python(*arguments, folder):
    return subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize("theirs", ["sampler.py", "sampler/__init__.py"])
@pytest.mark.parametrize(
    ("arguments", "output"),
    [
        (("-c", "import scf_explorer"), ""),
        (("-m", "scf_explorer", "info", "2x2"), ""),
        (("-c", "import sampler, scf_explorer"), "theirs ran\n"),
    ],
)
def test_the_cause_is_named_and_their_code_is_not_run(theirs, arguments, output, tmp_path):
    (tmp_path / theirs).parent.mkdir(exist_ok=True)
    (tmp_path / theirs).write_text("print('theirs ran')")
    done = python(*arguments, folder=tmp_path)
    assert done.returncode and done.stdout == output
    assert f"{tmp_path / theirs} hides SCF Explorer's" in done.stderr.splitlines()[-1]


def test_a_folder_of_data_with_that_name_does_no_harm(tmp_path):
    (tmp_path / "sampler").mkdir()
    assert "20 nodes" in python("-m", "scf_explorer", "info", "2x2", folder=tmp_path).stdout
