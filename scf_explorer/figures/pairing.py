"""Settle the views of the runs in one figure."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.figures import ViewOptions
from scf_explorer.fitting.agreement import group_names
from scf_explorer.fitting.result import Result


def _with_view(run: Result, **changes: Any) -> Result:
    return run.viewed(replace(run.view, **changes))


def paired(runs: Sequence[Result]) -> list[Result]:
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


def viewed(run: Result, options: ViewOptions) -> Result:
    changes = options.changed()
    if "level" in changes:
        run = run.at_level(changes.pop("level"))
    if options.grouping == "none" and "none" not in run.network.groupings:
        changes["grouping"] = ""
    elif options.grouping:
        # This refuses an unknown name, and lists the known ones.
        group_names(run.network, options.grouping)
    return _with_view(run, **changes) if changes else run
