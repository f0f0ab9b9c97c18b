"""The shell and Python lines that make an export again."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any, NamedTuple

import numpy as np

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.pairing import paired
from scf_explorer.drawing.shapes import shown_grouping
from scf_explorer.export.downloads import DOWNLOADS, GRAPHS, PAGE, PICTURES, TABLES, WITHOUT_LEVELS, runs_of_files
from scf_explorer.figures import FigureOptions, ViewOptions
from scf_explorer.fitting.automatic import as_asked
from scf_explorer.fitting.modelling import calls_for_communities
from scf_explorer.fitting.numpy_versions import numpy_named
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.settings import Settings
from scf_explorer.fitting.view import FINEST
from scf_explorer.networks.network import Network
from scf_explorer.options import flags
from scf_explorer.quoting import command_line
from scf_explorer.readers import ReadOptions
from scf_explorer.storage.saving import SUFFIX

PROGRAM = "scf-explorer"
_STEM_LENGTH = 40
_DATA_THAT_TAKE = {"grouping": ("clusters", "crosstab", PAGE), "against": ("crosstab", PAGE), "layout": (*GRAPHS, PAGE)}


@dataclass(frozen=True)
class Origin:
    """How a network was read: a bundled name or a file's name, the options, and any node table's name."""

    name: str
    options: ReadOptions
    nodes: str | None = None


class Line(NamedTuple):
    words: list[str]
    """Of a command."""
    python: str


@dataclass(frozen=True)
class Recipe:
    lines: Sequence[Line]
    needs_saved_runs: bool
    """The lines start from the files that `saved_names` or `saved_choice_name` gives, and not from the seed."""

    @property
    def python(self) -> str:
        return "\n".join(["import scf_explorer as scf", "", *(line.python for line in self.lines if line.python)])

    @property
    def shell(self) -> str:
        return self.shell_on(windows=False)

    def shell_on(self, windows: bool) -> str:
        """cmd.exe would try to run a comment, so on Windows those are left to the Python beside it."""
        comments = [line.python for line in self.lines if line.python.startswith("#") and not windows]
        return "\n".join(comments + [command_line(line.words, windows) for line in self.lines if line.words])


def comment(text: str) -> Line:
    return Line([], f"# {text}")


def numpy_comment(versions: Sequence[str]) -> list[Line]:
    text = f"Sampled with {numpy_named(versions)}. Another version may draw other numbers from a seed."
    return [comment(text)] if versions else []


def again(filename: str) -> str:
    """The name under which the lines write a download, which may hold what they cannot make, such as a layout."""
    path = PurePath(filename)
    return f"{path.stem}-again{path.suffix}"


def file_stem(network: Network) -> str:
    return re.sub(r"\W+", "-", network.name.rsplit(".", 1)[0], flags=re.ASCII).strip("-")[:_STEM_LENGTH] or "network"


def saved_names(runs: Sequence[Result]) -> list[str]:
    """The name of each run's download, such as karate-scf.scf; numbered if two would be alike."""
    stems = [f"{file_stem(run.network)}-{run.settings.model}" for run in runs]
    if len(set(stems)) < len(stems):
        stems = [f"{stem}-{number}" for number, stem in enumerate(stems, 1)]
    return [stem + SUFFIX for stem in stems]


def _replays(run: Result) -> bool:
    """Whether the seed leads to the same partition and shares."""
    mid_sweep = run.view.showing == "state" and run.snapshots[0].position > 0
    even = all(snapshot.sweeps == run.sweeps for snapshot in run.snapshots)
    return even and run.sweeps > 0 and not run.steered and not mid_sweep and len(run.numpy_versions) <= 1


def as_argument(name: str) -> str:
    return f"./{name}" if name.startswith("-") else name


def call(function: str, first: str, keywords: dict[str, Any], other: str = "") -> str:
    arguments = [repr(first), *([f"other={other}"] if other else [])]
    return f"{function}({', '.join(arguments + [f'{name}={value!r}' for name, value in keywords.items()])})"


def fit_words(source: Origin, settings: dict[str, Any], command: str = "fit") -> list[str]:
    """The command that fits the network with these settings."""
    words = [
        PROGRAM,
        command,
        as_argument(source.name),
        *(["--nodes", as_argument(source.nodes)] if source.nodes else []),
    ]
    return [*words, *flags(ReadOptions, source.options.changed()), *flags(Settings, settings)]


def reading_keywords(source: Origin) -> dict[str, Any]:
    return ({} if source.nodes is None else {"nodes": source.nodes}) | source.options.changed()


def _fit(run: Result, source: Origin, variable: str, saved: str) -> Line:
    lengths = {"chains": len(run.snapshots), "sweeps": run.sweeps}
    settings = (
        {"model": run.settings.model} | replace(as_asked(run.network, run.settings), seconds=None).changed() | lengths
    )
    level = {"level": FINEST} if calls_for_communities(run.settings) and not run.analysis.communities else {}
    words = fit_words(source, settings) + flags(ViewOptions, level)
    keywords = reading_keywords(source) | settings | level
    return Line([*words, "--save", saved], call(f"{variable} = scf.fit", source.name, keywords))


def _picture(key: str, options: FigureOptions, view: ViewOptions, saved: dict[str, str]) -> list[Line]:
    filename, (first, *other) = again(DOWNLOADS[key].filename), saved
    words = flags(FigureOptions, options.changed()) + flags(ViewOptions, view.changed())
    python = call(f"{first}.export", filename, options.changed() | view.changed(), *other)
    return [Line([PROGRAM, "figure", *saved.values(), "-o", filename, *words], python)]


def _data(key: str, runs: Sequence[Result], saved: dict[str, str]) -> list[Line]:
    """With a file for each of two runs, their names begin with left- and right-."""
    lines, table, files = [], {"table": key} if key in TABLES else {}, runs_of_files(runs, key)
    for held, variables in zip(files, [list(saved)] if len(files) == 1 else [[name] for name in saved], strict=True):
        view = {} if key in WITHOUT_LEVELS else _view_options(held).changed()
        view = {name: value for name, value in view.items() if key in _DATA_THAT_TAKE.get(name, (key,))}
        filename = (f"{variables[0]}-" if len(files) > 1 else "") + again(DOWNLOADS[key].filename)
        words = [
            PROGRAM,
            "export",
            *map(saved.__getitem__, variables),
            "-o",
            filename,
            *(["--table", key] if table else []),
        ]
        python = call(f"{variables[0]}.export", filename, table | view, *variables[1:])
        lines.append(Line(words + flags(ViewOptions, view), python))
    return lines


def _view_options(runs: Sequence[Result]) -> ViewOptions:
    """A run with too few clusters for the level has none of its own."""
    view, level = runs[0].view, max(run.view.level or 0 for run in runs) or None
    # Left unsaid, the shapes would follow the grouping that the clusters are set against.
    named = shown_grouping(runs[0].network, view.grouping) if view.against else view.grouping
    grouping, layout = "none" if named == "" else named, None if view.layout == "ties" else view.layout
    return ViewOptions("state" if view.showing == "state" else None, grouping, level, layout, view.against)


def _unseeded(key: str, runs: Sequence[Result]) -> list[Line]:
    """A comment on what the download has from the screen that the seed does not give."""
    if key in TABLES and key != "clusters":
        return []
    plain = [run.seen(positions=None, colours=None, homes=None, colours_beside=None) for run in runs]
    if key in (*PICTURES, PAGE):
        with_discs = any(run.view.homes is not None for run in runs)
        runs, plain = paired(runs, with_discs), paired(plain, with_discs)
    pairs = [(Arrangement(one), Arrangement(two)) for one, two in zip(runs, plain, strict=True)]
    differences = {
        "layout": key not in TABLES
        and any(
            not np.allclose(one.positions, two.positions, atol=1e-6)
            for one, two in pairs
            if one.run.view.layout == "ties"
        ),
        "colours": any(not np.array_equal(one.colours, two.colours) for one, two in pairs),
    }
    lost = " and ".join(name for name, differs in differences.items() if differs)
    comments = [f"These lines use the default {lost}; the saved run keeps yours."] * bool(lost)
    if any(one.run.view.homes is not None and not np.allclose(one.homes, two.homes) for one, two in pairs):
        comments.append("These lines arrange the discs afresh, and so not quite as on screen.")
    return list(map(comment, comments))


def recipe(runs: Sequence[Result], key: str, options: FigureOptions, source: Origin | None) -> Recipe:
    """The lines for one of `DOWNLOADS`, to be run in the folder that holds the files which they name."""
    saved = dict(zip(["run"] if len(runs) == 1 else ["left", "right"], saved_names(runs), strict=True))
    # One command gives both runs the same view.
    view, other_views = _view_options(runs), {replace(_view_options([run]), level=None) for run in runs}
    from_seed = source is not None and len(other_views) == 1 and all(_replays(run) for run in runs)
    lines = numpy_comment([version for run in runs for version in run.numpy_versions])
    if source is not None and from_seed:
        saved = {variable: again(name) for variable, name in saved.items()}
        lines += _unseeded(key, runs)
        lines += [_fit(run, source, *names) for run, names in zip(runs, saved.items(), strict=True)]
    else:
        lines += [comment(f"The seed cannot repeat this, so start from {' and '.join(saved.values())}.")]
        lines += [Line([], f"{variable} = scf.load({name!r})") for variable, name in saved.items()]
    if key in PICTURES:
        lines += _picture(key, options, view if from_seed else replace(view, showing=None, grouping=None), saved)
    elif key != "run":
        lines += _data(key, runs, saved)
    elif from_seed:
        lines += [Line([], f"{variable}.save({name!r})") for variable, name in saved.items()]
    else:
        lines += [Line([PROGRAM, "show", name], "") for name in saved.values()]
    return Recipe(lines, needs_saved_runs=not from_seed)
