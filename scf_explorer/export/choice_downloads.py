"""Everything that can be exported from a comparison, made in memory, as downloads.py does for runs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from scf_explorer.choosing.choice import Choice
from scf_explorer.export.choice_recipe import choice_recipe
from scf_explorer.export.choice_tables import table_csv, table_latex
from scf_explorer.export.downloads import keys_by_suffix
from scf_explorer.export.recipe import Origin
from scf_explorer.figures import FigureOptions
from scf_explorer.files.atomic import PathName, require_writable, write_whole
from scf_explorer.storage.saved_choice import choice_bytes
from scf_explorer.storage.saving import SUFFIX, run_bytes
from scf_explorer.wording.choice_methods import choice_methods

PLOTS = ("svg", "pdf", "png")
FILES = ("csv", "tex", "best")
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
    "methods": _plain("Methods paragraph", "methods.txt", lambda choice: _text(choice_methods(choice))),
    "shell": ChoiceDownload("Recipe (shell)", "compare.sh", partial(_script, "shell")),
    "python": ChoiceDownload("Recipe (Python)", "compare.py", partial(_script, "python")),
    "comparison": _plain("Saved comparison", f"comparison{SUFFIX}", choice_bytes),
    "best": _plain("Best run", f"best{SUFFIX}", lambda choice: run_bytes(choice.best_row.run)),
}


def choice_key_for(path: PathName, among: Sequence[str] = PLOTS + FILES) -> str:
    """The download that a file's suffix asks for."""
    return keys_by_suffix(path, {key: CHOICE_DOWNLOADS[key].filename for key in among})[0]


def write_choice(choice: Choice, key: str, options: FigureOptions, path: PathName) -> None:
    require_writable(path)
    write_whole(path, CHOICE_DOWNLOADS[key].make(choice, options, None))
