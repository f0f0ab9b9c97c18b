"""A real network that needs no download: which modules of five installed libraries import which.

`python -m docs.pictures.imports FOLDER` writes it as imports.csv and modules.csv, with each module's package as its
known group. Its size depends on the libraries' versions.
"""

import ast
import csv
import sys
from collections.abc import Iterator
from importlib.util import find_spec, resolve_name
from pathlib import Path

LIBRARIES = ("bokeh", "holoviews", "matplotlib", "pandas", "panel")
_LEFT_OUT = {"tests", "testing", "conftest", "sampledata"}


def _modules() -> dict[str, Path]:
    found = {}
    for library in LIBRARIES:
        folder = Path(find_spec(library).origin).parent
        for file in sorted(folder.rglob("*.py")):
            parts = file.relative_to(folder.parent).with_suffix("").parts
            if _LEFT_OUT.isdisjoint(parts):
                found[".".join(parts).removesuffix(".__init__")] = file
    return found


def _package(module: str, file: Path) -> str:
    return module if file.stem == "__init__" else module.rpartition(".")[0]


def _imported(module: str, modules: dict[str, Path]) -> Iterator[str]:
    file = modules[module]
    for statement in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(statement, ast.Import):
            yield from (name.name for name in statement.names)
        elif isinstance(statement, ast.ImportFrom):
            source = resolve_name("." * statement.level + (statement.module or ""), _package(module, file))
            yield from (
                f"{source}.{name.name}" if f"{source}.{name.name}" in modules else source for name in statement.names
            )


def write_network(folder: Path) -> None:
    modules = _modules()
    ties = sorted(
        {(one, other) for one in modules for other in _imported(one, modules) if other in modules and other != one}
    )
    tied = sorted({module for tie in ties for module in tie})
    groups = [(module, ".".join(_package(module, modules[module]).split(".")[:2])) for module in tied]
    for name, rows in (("imports", [("source", "target"), *ties]), ("modules", [("id", "group"), *groups])):
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)


if __name__ == "__main__":
    write_network(Path(sys.argv[1]))
