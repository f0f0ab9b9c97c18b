"""The rules of docs/architecture.md that import-linter, which checks the layers, cannot see."""

import ast
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from sampler.model.edge_models import EDGE_MODELS
from sampler.moves.register import MOVE_NAMES, REVERSE
from scf_explorer.screen.scripts import JOINED_SCRIPTS
from scf_explorer.screen.views.move_words import MOVE_WORDS
from tests.sampler import one_move, test_graded
from tests.sampler.helpers import EXACT_CASES, EXTENSIONS

ROOT = Path(__file__).parents[1]
SOURCES = sorted(path for package in ("sampler", "scf_explorer") for path in (ROOT / package).rglob("*.py"))


def files_with(is_wanted):
    found = (path for path in SOURCES if any(map(is_wanted, ast.walk(ast.parse(path.read_bytes())))))
    return {path.relative_to(ROOT).as_posix() for path in found}


@pytest.mark.parametrize(
    ("field", "readers"),
    [
        ("inside_sign", {"sampler/model/constraint.py"}),
        ("family", {"sampler/model/family.py", "sampler/model/build.py"}),
        ("own_pairs", {"sampler/state/blocks.py", "sampler/model/model.py"}),
    ],
)
def test_a_choice_of_model_is_read_behind_its_boundary(field, readers):
    assert files_with(lambda node: isinstance(node, ast.Attribute) and node.attr == field) == readers


def test_every_move_is_worded_and_is_checked_alone_or_with_its_reverse():
    assert MOVE_WORDS.keys() == set(MOVE_NAMES)
    reverses = {MOVE_NAMES[REVERSE[MOVE_NAMES.index(name)]] for name in one_move.MOVES}
    assert {*one_move.MOVES, *reverses, "threshold", "priors", "unknown"} == set(MOVE_NAMES)


def test_every_edge_model_has_an_exact_posterior_to_match():
    unmatched = set(EDGE_MODELS) - {
        case["settings"]["edges"] for case in (EXACT_CASES | EXTENSIONS | test_graded.CASES).values()
    }
    assert not unmatched, "add a case to tests/sampler/exact-posteriors.json"


def test_no_property_takes_a_lock_that_visitors_would_share():
    def using(name):
        return files_with(lambda node: name in (getattr(node, "id", None), getattr(node, "attr", None)))

    assert using("lazy") and not using("cached_property")


def test_every_package_is_installed():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["packages"]
    assert {".".join(path.relative_to(ROOT).parts[:-1]) for path in SOURCES} <= set(listed)


def test_a_new_script_is_a_module_that_ci_checks():
    unchecked = {path.stem for path in (ROOT / "assets" / "scripts").glob("*.js")}
    assert unchecked == set(JOINED_SCRIPTS) <= {"plots", "frames", "page"}


def test_the_command_line_loads_no_slow_library_that_it_can_do_without():
    script = "import sys, scf_explorer.cli; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "scf_explorer.export.recipe" in loaded and not loaded & {"panel", "bokeh", "holoviews", "matplotlib"}
    assert "scipy.stats" not in loaded
