"""The shell and Python lines that make an export again."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from scf_explorer.arrangement import Arrangement
from scf_explorer.downloads import DOWNLOADS, GRAPHS, PICTURES, TABLES
from scf_explorer.figures import FigureOptions, ViewOptions
from scf_explorer.figures.pairing import paired
from scf_explorer.options import Options, options_of
from scf_explorer.readers import ReadOptions
from scf_explorer.run import Run
from scf_explorer.saving import SUFFIX
from scf_explorer.view import View

_PROGRAM = "scf-explorer"
_STEM_LENGTH = 40


@dataclass(frozen=True)
class Source:
    """How a network was read: a bundled name or a file's name, the options, and any node table's name."""

    name: str
    options: ReadOptions
    nodes: str | None = None


@dataclass(frozen=True)
class Recipe:
    shell: str
    python: str
    needs_saved_runs: bool
    """The lines start from the files that `saved_names` lists, and not from the seed."""


def saved_names(runs: Sequence[Run]) -> list[str]:
    """The file that the lines use for each run, such as karate-scf.scf; numbered if two would be alike."""
    stems = []
    for run in runs:
        network = re.sub(r"\W+", "-", run.network.name.rsplit(".", 1)[0], flags=re.ASCII).strip("-")
        stems.append(f"{network[:_STEM_LENGTH] or 'network'}-{run.settings.model}")
    if len(set(stems)) < len(stems):
        stems = [f"{stem}-{number}" for number, stem in enumerate(stems, 1)]
    return [stem + SUFFIX for stem in stems]


def _replays(run: Run) -> bool:
    """Whether the seed leads to the same partition and shares."""
    mid_sweep = run.view.showing == "state" and run.snapshots[0].position > 0
    even = all(snapshot.sweeps == run.sweeps for snapshot in run.snapshots)
    return even and run.sweeps > 0 and not run.steered and not mid_sweep


def _flags(holder: type[Options], values: dict[str, Any]) -> list[str]:
    words = []
    for name, value in values.items():
        declared = options_of(holder)[name]
        if declared.kind == "flag":
            words.append(declared.flag if value else f"--{declared.opposite}")
        elif declared.kind == "pair":
            words += [declared.flag, *map(declared.formatted, value)]
        else:
            text = declared.formatted(value)
            words += [f"{declared.flag}={text}"] if text.startswith("-") else [declared.flag, text]
    return words


def _path(name: str) -> str:
    return f"./{name}" if name.startswith("-") else name


def _call(function: str, first: str, keywords: dict[str, Any], other: str = "") -> str:
    arguments = [repr(first), *([f"other={other}"] if other else [])]
    return f"{function}({', '.join(arguments + [f'{name}={value!r}' for name, value in keywords.items()])})"


def _fit(run: Run, source: Source, saved: str) -> tuple[str, str]:
    lengths = {"chains": len(run.snapshots), "sweeps": run.sweeps}
    settings = {"model": run.settings.model} | replace(run.settings, seconds=None).changed() | lengths
    nodes = {} if source.nodes is None else {"nodes": source.nodes}
    words = [_PROGRAM, "fit", _path(source.name), *(["--nodes", _path(source.nodes)] if source.nodes else [])]
    words += [*_flags(ReadOptions, source.options.changed()), *_flags(type(run.settings), settings)]
    keywords = nodes | source.options.changed() | settings
    return shlex.join([*words, "--save", saved]), _call("scf.fit", source.name, keywords)


def _export(
    key: str, options: FigureOptions, view: ViewOptions, saved: list[str], variables: list[str]
) -> tuple[str, str]:
    filename, first = DOWNLOADS[key].filename, variables[0]
    if key == "run":
        return shlex.join([_PROGRAM, "show", saved[0]]), f"print({first})"
    if key in PICTURES:
        flags = _flags(FigureOptions, options.changed()) + _flags(ViewOptions, view.changed())
        python = _call(
            f"{first}.export", filename, options.changed() | view.changed(), "".join(variables[1:])
        )
        return shlex.join([_PROGRAM, "figure", *saved, "-o", filename, *flags]), python
    table = {"table": key} if key in TABLES else {}
    words = [_PROGRAM, "export", saved[0], "-o", filename, *(["--table", key] if table else [])]
    return shlex.join(words), _call(f"{first}.export", filename, table)


def _view_options(view: View) -> ViewOptions:
    return ViewOptions(
        "state" if view.showing == "state" else None, "none" if view.grouping == "" else view.grouping
    )


def _unseeded(runs: Sequence[Run]) -> str:
    """What is on screen that the seed does not give."""
    plain = [replace(run, view=replace(run.view, positions=None, colours=None)) for run in runs]
    pairs = [
        (Arrangement(one), Arrangement(two)) for one, two in zip(paired(runs), paired(plain), strict=True)
    ]
    differences = {
        "layout": any(not np.allclose(one.positions, two.positions, atol=1e-6) for one, two in pairs),
        "colours": any(not np.array_equal(one.colours, two.colours) for one, two in pairs),
    }
    return " and ".join(name for name, differs in differences.items() if differs)


def recipe(runs: Sequence[Run], key: str, options: FigureOptions, source: Source | None) -> Recipe:
    """The lines for one of `DOWNLOADS`, to be run in the folder that holds the files which they name."""
    runs = runs[:1] if DOWNLOADS[key].per_run else runs
    saved, variables = saved_names(runs), ["run"] if len(runs) == 1 else ["left", "right"]
    views = {_view_options(run.view) for run in runs}
    # One command gives both runs the same view.
    from_seed = source is not None and len(views) == 1 and all(_replays(run) for run in runs)
    lines: list[tuple[str, str]] = []
    if source is not None and from_seed:
        if key in PICTURES + GRAPHS and (unseeded := _unseeded(runs)):
            note = f"# These lines use the default {unseeded}. A run saved from the page keeps what you see."
            lines.append((note, note))
        for run, name, variable in zip(runs, saved, variables, strict=True):
            shell, python = _fit(run, source, name)
            lines.append((shell, f"{variable} = {python}"))
    else:
        note = f"# The seed cannot repeat this, so start from the saved {' and '.join(saved)}."
        lines.append((note, note))
        lines += [
            ("", f"{variable} = scf.load({name!r})") for name, variable in zip(saved, variables, strict=True)
        ]
    if from_seed and key == "run":
        lines.append(("", f"run.save({saved[0]!r})"))
    else:
        lines.append(_export(key, options, views.pop() if from_seed else ViewOptions(), saved, variables))
    return Recipe(
        shell="\n".join(shell for shell, _ in lines if shell),
        python="\n".join(["import scf_explorer as scf", "", *(python for _, python in lines)]),
        needs_saved_runs=not from_seed,
    )
