"""The blueprints that are kept on disk are used only while they are right."""

import json

import pytest

from scf_explorer.screen.kept_blueprints import read_or_compose


def test_kept_blueprints_are_read_again(tmp_path):
    file = tmp_path / "new" / "plots.json"
    # Composing them again would give their models new ids.
    assert read_or_compose(file) == read_or_compose(file) != read_or_compose(tmp_path / "other.json")


@pytest.mark.parametrize("content", [b'{"an older key": {"network": 1}}', b'{"cut sho', b"[]", b"\xff"])
def test_a_stale_or_damaged_file_is_replaced(tmp_path, content):
    (file := tmp_path / "plots.json").write_bytes(content)
    composed = json.loads(read_or_compose(file))
    assert composed.keys() == {"network", "matrix", "chart"} and [*json.loads(file.read_bytes()).values()] == [composed]


def test_a_folder_that_cannot_be_made_is_no_fault(tmp_path):
    (tmp_path / "taken").touch()
    assert "network" in json.loads(read_or_compose(tmp_path / "taken" / "plots.json"))
