"""A run for people: the answer, whether to trust it, and then the clusters by name."""

import math
import textwrap
from collections.abc import Callable
from typing import Any

from scf_explorer.cli.details import LARGEST_SHOWN, MOST_SHOWN, details
from scf_explorer.cli.interrupts import interrupt_held
from scf_explorer.cli.output import WIDTH, as_note, print_json, print_text, say
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.cluster_rows import NO_TIES, ClusterRow, cluster_rows, group_title
from scf_explorer.drawing.names import within_letters
from scf_explorer.drawing.shapes import shown_grouping
from scf_explorer.fitting.result import Result
from scf_explorer.plural import counted
from scf_explorer.wording import captions
from scf_explorer.wording.advice import Changes, as_flags
from scf_explorer.wording.captions import density_text, network_line, percent, some_names
from scf_explorer.wording.choices_made import choices_made
from scf_explorer.wording.report import Detail, fill_in
from scf_explorer.wording.verdict import trust_sentence

_GROUP_LETTERS, _MOST_NAMES = 24, 25


def _answer(run: Result) -> str:
    (count, share), reported = captions.likeliest_count(run), run.analysis.reported.count
    sure = (
        f" ({percent(share)} sure of that number)"
        if run.posterior.states and share and not run.settings.clusters
        else ""
    )
    if not run.analysis.communities:
        differs = f", though the estimate has {reported:,}" * (reported != count)
        return f"{captions.headline(run)}: {counted(count, 'cluster')}{sure}{differs}."
    if count == 1:
        return f"No communities{sure.replace(' of that number', '')}."
    finest, isolates = captions.finer_count(run), captions.isolates_apart(run)
    made_of = f", made of {finest:,} finer clusters" * (finest > count)
    apart = (
        f" Apart from them, {counted(isolates, 'node')} {'has' if isolates == 1 else 'have'} no tie to go by."
        * bool(isolates)
    )
    return f"{captions.communities_text(count)}{sure}{made_of}.{apart}"


def _names_within(names: list[str], letters: int) -> str:
    tried = (some_names(names, most) for most in range(min(len(names), _MOST_NAMES), 1, -1))
    return next((text for text in tried if len(text) <= letters), some_names(names, 1))


def _table(run: Result) -> list[str]:
    """Of many clusters only the largest are listed."""
    rows = cluster_rows(Arrangement(run))
    by_size = sorted(rows, key=lambda row: -row.size)
    rows, others = (rows, []) if len(rows) <= MOST_SHOWN else (by_size[:LARGEST_SHOWN], by_size[LARGEST_SHOWN:])
    grouping, held = shown_grouping(run.network, run.view.grouping), run.label_names(run.level.labels)

    def kind(row: ClusterRow) -> tuple[str, str]:
        if held[row.cluster] or row.brief_name == NO_TIES or not row.group:
            return held[row.cluster] or NO_TIES * (row.brief_name == NO_TIES), ""
        return group_title(grouping, row.group), f" ({percent(row.group_share)})"

    names, shares = zip(*map(kind, rows), strict=True)
    kinds = [name + share for name, share in zip(within_letters(names, _GROUP_LETTERS), shares, strict=True)]
    width = max(*map(len, kinds), len("mostly")) + 2 if any(kinds) else 0
    lines = [f"{'':4}{'nodes':>7}{'sure':>6}{'density':>9}  {'mostly' * bool(width):{width}}members, hubs first"]
    for row, text in zip(rows, kinds, strict=True):
        density = "" if math.isnan(row.density) else density_text(row.density)
        start = f"{row.cluster:4}{row.size:7,}{percent(row.certainty):>6}{density:>9}  {text:{width}}"
        lines.append(start + _names_within([run.network.labels[node] for node in row.members], WIDTH - len(start)))
    if others:
        lines.append(f"      and {len(others):,} more of up to {counted(others[0].size, 'node')}; --json lists all")
    return lines


def _known_line(known: dict[str, Any], held: str | None) -> str:
    """Labels that were held agree by design."""
    scores = [f"{name} {found['ami']:.2f}" for name, found in known.items() if name != held]
    return f"AMI with the known groups (0 is chance, 1 is perfect): {', '.join(scores)}." * bool(scores)


def summary(run: Result, data: dict[str, Any], is_verbose: bool = False) -> str:
    run = run.seen(showing="estimate")
    level = f" Below is the level of {counted(run.level.count, 'cluster')}." * bool(run.view.level)
    has_table = run.level.count > 1
    known = _known_line((data["level"] or data)["known_groups"], run.settings.known) * has_table
    closing = f"{choices_made(run)}, seed {run.settings.seed}, {run.sampling_seconds:.1f} s."
    paragraphs = [
        [
            network_line(run.network.name, data["network"]),
            *textwrap.wrap(f"{_answer(run)} {trust_sentence(run)}{level}", WIDTH),
        ],
        *(textwrap.wrap(f"Warning: {warning}", WIDTH) for warning in data["warnings"] or ()),
        # It ends in a command, which must stay on one line to be pasted.
        data["advice"].replace(". Try scf", ". Try\n  scf", 1).split("\n") if data["advice"] else [],
        _table(run) if has_table else [],
        [*textwrap.wrap(known, WIDTH), closing + " For more, add --verbose." * (not is_verbose)],
        *(details(run, data) if is_verbose else []),
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def print_run(
    run: Result,
    data: dict[str, Any],
    detail: Detail,
    hurried: bool = False,
    spelled: Callable[[Changes], str] = as_flags,
) -> None:
    """Fill in an outline and print it. In a hurry, or after Ctrl-C, it goes out with the parts that it has."""
    try:
        if not hurried:
            fill_in(data, run, detail, spelled)
    except KeyboardInterrupt:
        hurried = True
    with interrupt_held("Printing."):
        if hurried:
            say("Interrupted, so the summary lacks those of its slower parts that were not finished.")
        if detail != "all":
            print_text(summary(run, data, detail == "verbose"))
            return
        for warning in data["warnings"] or ():
            say(f"Warning: {warning}")
        if data["advice"]:
            say(as_note(data["advice"]))
        print_json(data)
