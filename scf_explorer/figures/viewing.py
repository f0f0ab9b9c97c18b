"""The runs as a command or a call asks to see them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from scf_explorer.errors import InputError
from scf_explorer.figures import ViewOptions
from scf_explorer.figures.own_look import with_palette, with_positions
from scf_explorer.fitting.agreement import group_names
from scf_explorer.fitting.result import Result


def _viewed(run: Result, options: ViewOptions) -> Result:
    changes = options.changed()
    if "level" in changes:
        run = run.at_level(changes.pop("level"))
    if options.layout == "ties":
        changes["positions"] = None
    # `group_names` refuses an unknown name, and lists the known ones.
    if options.grouping == "none" and "none" not in run.network.groupings:
        changes["grouping"] = ""
    elif options.grouping:
        group_names(run.network, options.grouping)
    if options.against:
        group_names(run.network, options.against)
        changes.setdefault("grouping", options.against if run.view.grouping is None else run.view.grouping)
    return run.seen(**changes)


def viewed(runs: Sequence[Result], options: ViewOptions, positions: Any = None, palette: Any = None) -> list[Result]:
    """Of two runs, one with fewer clusters than the level is left whole."""
    level = options.level if isinstance(options.level, int) else 0
    counts = [run.analysis.finest.count if level else 0 for run in runs]
    seen = [
        _viewed(run, replace(options, level=count) if count < level <= max(counts) else options)
        for run, count in zip(runs, counts, strict=True)
    ]
    if positions is not None:
        if options.layout == "clusters":
            raise InputError("the layout by cluster places the nodes itself, so it cannot go with positions")
        seen = [with_positions(run, positions) for run in seen]
    return seen if palette is None else with_palette(seen, palette)
