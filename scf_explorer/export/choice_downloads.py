"""Everything that can be exported from a comparison, made in memory, as downloads.py does for runs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from scf_explorer.choosing.choice import Choice
from scf_explorer.errors import InputError
from scf_explorer.export.choice_recipe import choice_recipe
from scf_explorer.export.choice_tables import LATEX_START, table_csv, table_latex
from scf_explorer.export.downloads import DOWNLOADS, GRAPHS, PAGE, keys_by_suffix
from scf_explorer.export.recipe import Origin
from scf_explorer.figures import FigureOptions, ViewOptions
from scf_explorer.files.atomic import PathName, write_whole
from scf_explorer.options import options_of
from scf_explorer.storage.opening import saved_kind
from scf_explorer.storage.replacing import require_exportable, require_savable
from scf_explorer.storage.saved_choice import choice_bytes
from scf_explorer.storage.saving import SUFFIX, run_bytes
from scf_explorer.wording.choice_methods import choice_methods
from scf_explorer.wording.choice_verdict import choice_verdict

PLOTS = ("svg", "pdf", "png")
FILES = ("csv", "tex", PAGE, "best")
"""With `PLOTS`, those that a file's suffix can ask for."""


@dataclass(frozen=True)
class ChoiceDownload:
    label: str
    filename: str
    make: Callable[[Choice, FigureOptions, Origin | None], bytes]
    """Only the recipes use the origin. Without one, they start from the file that `saved_choice_name` names."""


def _plot(suffix: str, choice: Choice, options: FigureOptions, source: Origin | None) -> bytes:
    from scf_explorer.figures.compose import bytes_of
    from scf_explorer.figures.scores import scores_figure

    return bytes_of(scores_figure(choice, options), suffix)


def _page(choice: Choice) -> bytes:
    from scf_explorer.screen.recording.document import recording_html

    runs = [row.run for row in choice.leading_rows] or [choice.best_row.run]
    return recording_html(runs, choice_verdict(choice))


def _text(text: str) -> bytes:
    return f"{text}\n".encode(errors="backslashreplace")


def _script(language: str, choice: Choice, options: FigureOptions, source: Origin | None) -> bytes:
    filenames = [CHOICE_DOWNLOADS[key].filename for key in ("csv", "tex", "pdf")]
    return _text(getattr(choice_recipe(choice, filenames, options, source), language))


def _plain(label: str, filename: str, make: Callable[[Choice], bytes]) -> ChoiceDownload:
    return ChoiceDownload(label, filename, lambda choice, options, source: make(choice))


CHOICE_DOWNLOADS: dict[str, ChoiceDownload] = {
    **{key: ChoiceDownload(f"Plot ({key.upper()})", f"scores.{key}", partial(_plot, key)) for key in PLOTS},
    "csv": _plain("Table (CSV)", "scores.csv", table_csv),
    "tex": _plain("Table (LaTeX)", "scores.tex", table_latex),
    PAGE: _plain("Recording (HTML)", "recording.html", _page),
    "methods": _plain("Methods paragraph", "methods.txt", lambda choice: _text(choice_methods(choice))),
    "shell": ChoiceDownload("Recipe (shell)", "compare.sh", partial(_script, "shell")),
    "python": ChoiceDownload("Recipe (Python)", "compare.py", partial(_script, "python")),
    "comparison": _plain("Saved comparison", f"comparison{SUFFIX}", choice_bytes),
    "best": _plain("Best run", f"best{SUFFIX}", lambda choice: run_bytes(choice.best_row.run)),
}


def refuse_run_options(asked: Mapping[str, Any]) -> None:
    """The plot and the table of scores have no clusters to show."""
    for name in (*options_of(ViewOptions), "positions", "palette"):
        if asked.get(name) is not None:
            way_out = "add show for a figure of the best run, or table for one of its tables"
            raise InputError(f"{name} does not apply to a comparison's own files; {way_out}")


def comparison_key(path: PathName, asked: Mapping[str, Any], among: Sequence[str] = PLOTS + FILES) -> str | None:
    """The download that a suffix and these options ask for. None is a figure or data of the best run."""
    if asked.get("show") is not None or asked.get("table") is not None:
        return None
    filenames = {key: CHOICE_DOWNLOADS[key].filename for key in among}
    of_best_run = {key: DOWNLOADS[key].filename for key in GRAPHS if "best" in among}
    key = keys_by_suffix(path, filenames | of_best_run)[0]
    if key in of_best_run:
        return None
    refuse_run_options(asked)
    return key


def write_choice(choice: Choice, key: str, options: FigureOptions, path: PathName) -> None:
    if key == "best":
        require_savable(path)
    else:
        # A paper has the same suffix as our table.
        require_exportable(path, [choice.network], LATEX_START if key == "tex" else "")
    if key == "best" and Path(path).expanduser().exists() and saved_kind(path) == "comparison":
        raise InputError(f"{str(path)[:200]!r} holds a comparison, which one run would replace; use another name")
    write_whole(path, CHOICE_DOWNLOADS[key].make(choice, options, None))
