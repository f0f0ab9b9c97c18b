"""Settle the views of the runs in one figure."""

import difflib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from scf_explorer.arrangement import Arrangement
from scf_explorer.comparison import group_names
from scf_explorer.figures import FigureOptions, ViewOptions
from scf_explorer.options import options_of
from scf_explorer.run import Run


def _with_view(run: Run, **changes: Any) -> Run:
    return run.viewed(replace(run.view, **changes))


def paired(runs: Sequence[Run]) -> list[Run]:
    """A run without positions or colours of its own takes them from the other run of its network."""
    if len(runs) == 1 or not all(runs[0].network.same_pairs(run.network) for run in runs):
        return list(runs)
    positions = Arrangement(min(runs, key=lambda run: run.view.positions is None)).positions
    colours = Arrangement(min(runs, key=lambda run: run.view.colours is None)).colours
    return [
        _with_view(
            run,
            positions=positions if run.view.positions is None else run.view.positions,
            colours=colours if run.view.colours is None else run.view.colours,
        )
        for run in runs
    ]


def viewed(run: Run, options: ViewOptions) -> Run:
    changes = options.changed()
    if options.grouping == "none" and "none" not in run.network.groupings:
        changes["grouping"] = ""
    elif options.grouping:
        # This refuses an unknown name, and lists the known ones.
        group_names(run.network, options.grouping)
    return _with_view(run, **changes) if changes else run


def from_keywords(run: Run, other: Run | None, keywords: dict[str, Any]) -> tuple[list[Run], FigureOptions]:
    """The runs and options that a call in Python asks for."""
    if other is not None and not isinstance(other, Run):
        raise TypeError(f"other must be a Run, not {type(other).__name__}")
    known = [*options_of(FigureOptions), *options_of(ViewOptions)]
    for name in keywords.keys() - known:
        hint = "".join(f"; did you mean {close!r}?" for close in difflib.get_close_matches(name, known, 1))
        raise TypeError(f"there is no option {name!r}{hint}")
    view = ViewOptions(**{name: keywords.pop(name) for name in options_of(ViewOptions) if name in keywords})
    return [viewed(each, view) for each in (run, other) if each is not None], FigureOptions(**keywords)
