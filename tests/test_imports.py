"""Imports point one way: sampler, network, readers, run, arrangement, figures, page, command line."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# A module may import from its own layer and those above it. Readers make networks, so they import the type.
LAYERS = [
    "sampler",
    "errors version folders options atomic archive network",
    "readers bundled planted",
    "settings modelling sampling comparison verdict view run report captions trace experiments",
    "layout palette arrangement",
    "api saving saved_chain saved_network data_out",
    "figures methods downloads recipe paper",
    "page app",
    "cli __main__",
]
LAYER_OF = {name: depth for depth, names in enumerate(LAYERS) for name in names.split()}
LAYER_OF["__init__"] = LAYER_OF["api"]
# Their functions give the public methods, and load what those need only when called.
FRONTS = ("run", "api")
SOURCES = sorted(path for package in ("sampler", "scf_explorer") for path in (ROOT / package).rglob("*.py"))


def part_of(names):
    """The entry in `LAYERS` for a dotted name, or None for another project's."""
    if names[0] != "scf_explorer":
        return "sampler" if names[0] == "sampler" else None
    inner = ROOT / "scf_explorer" / "".join(names[1:2])
    return names[1] if len(names) > 1 and (inner.is_dir() or inner.with_suffix(".py").is_file()) else "__init__"


def imports_in(node, skip_functions):
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        assert node.level == 0, "a relative import of a cached kernel crashes `panel serve`"
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (skip_functions and isinstance(node, ast.FunctionDef)):
        for child in ast.iter_child_nodes(node):
            yield from imports_in(child, skip_functions)


def test_imports_point_one_way():
    backward = []
    for path in SOURCES:
        own = part_of(path.relative_to(ROOT).with_suffix("").parts)
        assert own in LAYER_OF, f"give {own} a place in LAYERS"
        for name in imports_in(ast.parse(path.read_bytes()), own in FRONTS):
            if LAYER_OF.get(part_of(name.split(".")), 0) > LAYER_OF[own]:
                backward.append(f"{path.relative_to(ROOT)} imports {name}")
    assert SOURCES and backward == []


@pytest.mark.parametrize("module", ["scf_explorer", "scf_explorer.cli"])
def test_importing_loads_neither_panel_nor_matplotlib(module):
    script = f"import sys, {module}; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert module in loaded and not loaded & {"panel", "bokeh", "holoviews", "matplotlib"}
