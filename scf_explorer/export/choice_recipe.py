"""The shell and Python lines that repeat a comparison and make its files again."""

from collections.abc import Sequence
from pathlib import PurePath

from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.rivals import options_given
from scf_explorer.export.downloads import PICTURES
from scf_explorer.export.recipe import (
    PROGRAM,
    Line,
    Origin,
    Recipe,
    again,
    call,
    comment,
    file_stem,
    fit_words,
    numpy_comment,
    reading_keywords,
)
from scf_explorer.figures import FigureOptions
from scf_explorer.options import flags
from scf_explorer.storage.saving import SUFFIX


def saved_choice_name(choice: Choice) -> str:
    """The name of the comparison's download, such as karate-comparison.scf."""
    return f"{file_stem(choice.network)}-comparison{SUFFIX}"


def _compare(choice: Choice, source: Origin, saved: str) -> Line:
    given = options_given(choice.settings)
    words = [*fit_words(source, given, "compare"), "--save", saved]
    return Line(words, call("result = scf.compare", source.name, reading_keywords(source) | given | {"save": saved}))


def _export(filename: str, options: FigureOptions, saved: str) -> Line:
    is_plot = PurePath(filename).suffix[1:] in PICTURES
    # Views would ask for the best run in place of the plot.
    chosen = {name: value for name, value in options.changed().items() if is_plot and name != "show"}
    words = [PROGRAM, "figure" if is_plot else "export", saved, "-o", filename, *flags(FigureOptions, chosen)]
    return Line(words, call("result.export", filename, chosen))


def choice_recipe(choice: Choice, filenames: Sequence[str], options: FigureOptions, source: Origin | None) -> Recipe:
    """The lines that make these plots, tables or best runs again, in the folder with the files that they name."""
    saved = saved_choice_name(choice)
    # How far a stopped or timed comparison got depends on the clock.
    if source is None or choice.interrupted or choice.settings.seconds:
        from_seed, lines = False, [comment(f"The seed cannot repeat this, so start from {saved}.")]
        lines.append(Line([PROGRAM, "show", saved], f"result = scf.load({saved!r})"))
    else:
        saved = again(saved)
        from_seed, lines = True, [_compare(choice, source, saved)]
    lines.append(Line([], "print(result.verdict)"))
    lines += [_export(again(filename), options, saved) for filename in filenames]
    return Recipe([*numpy_comment(choice.numpy_versions), *lines], needs_saved_runs=not from_seed)
