"""The recorded values, and what it means to still give them."""

import json
from functools import cache
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent / "recorded"


@cache
def recorded(name):
    return json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))


def assert_holds(found, released, where=""):
    """Keys may be added, and a float's last digits vary with the processor and the libraries."""
    if isinstance(released, dict):
        for key, value in released.items():
            assert key in found, f"{where}/{key} is gone"
            assert_holds(found[key], value, f"{where}/{key}")
    elif isinstance(released, list):
        assert len(found) == len(released), f"{where} has {len(found)} entries, not {len(released)}"
        for index, value in enumerate(released):
            assert_holds(found[index], value, f"{where}/{index}")
    else:
        wanted = pytest.approx(released, rel=1e-8, abs=1e-12) if isinstance(released, float) else released
        assert found == wanted, f"{where} is {found!r}, not {released!r}"
