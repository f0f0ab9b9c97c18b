"""A report as readable text."""

import textwrap
from typing import Any

from sampler.model.build import edge_model_of
from sampler.posterior.block_densities import CREDIBLE_MASS
from sampler.posterior.evidence import Evidence
from scf_explorer.cli.interrupts import interrupt_held
from scf_explorer.cli.output import WIDTH, as_note, print_json, print_text, say
from scf_explorer.fitting.result import Result
from scf_explorer.plural import counted
from scf_explorer.wording.captions import headline, network_line, some_names
from scf_explorer.wording.report import fill_in
from scf_explorer.wording.scores import evidence_sentence
from scf_explorer.wording.verdict import CHECK_NAMES

_BAR = 30
_CLUSTERS_SHOWN, _LARGEST_SHOWN, _FEW_NAMES = 30, 15, 8
_COUNTS_SHOWN = 15


def _share(share: float, error: float | None) -> str:
    return f"{share:6.1%}" + ("" if error is None else f" ± {error:.1%}")


def _k_lines(data: dict[str, Any]) -> list[str]:
    lines = ["Number of clusters (± one Monte Carlo error)", f"  {'K':>4}  {'all':15}  non-empty"]
    shares = {k: [data[key].get(k, 0.0) for key in ("k", "k_nonempty")] for k in [*data["k"], *data["k_nonempty"]]}
    visible = sorted((k for k in shares if max(shares[k]) >= 0.0005), key=lambda k: -max(shares[k]))
    for k in sorted(visible[:_COUNTS_SHOWN], key=int):
        errors = [data[key].get(k, 0.0) for key in ("k_error", "k_nonempty_error")]
        cells = "  ".join(f"{_share(*cell):15}" for cell in zip(shares[k], errors, strict=True))
        lines.append(f"  {k:>4}  {cells}  {'#' * round(_BAR * shares[k][0])}".rstrip())
    if rarer := [int(k) for k in visible[_COUNTS_SHOWN:]]:
        lines.append(f"        and {len(rarer):,} rarer, from {min(rarer)} to {max(rarer)}; --json lists all")
    return lines


def _cluster_lines(clusters: list[list[str]], labels: list[str | None]) -> list[str]:
    """Of many clusters only the largest are listed, with a few names each."""
    lines, many = [], len(clusters) > _CLUSTERS_SHOWN
    by_size = sorted(range(len(clusters)), key=lambda number: -len(clusters[number]))
    for number in by_size[:_LARGEST_SHOWN] if many else range(len(clusters)):
        names = some_names(clusters[number], _FEW_NAMES) if many else some_names(clusters[number])
        title = f"{number:>4}  {labels[number] or ''}".rstrip().ljust(5)
        text = f"{title} ({counted(len(clusters[number]), 'node')}) {names}"
        lines += textwrap.wrap(text, WIDTH, subsequent_indent=" " * 6, break_on_hyphens=False)
    if many:
        others = by_size[_LARGEST_SHOWN:]
        rest = f"{len(others):,} more of up to {counted(len(clusters[others[0]]), 'node')}"
        lines.append(f"      and {rest}; --json lists all, and --level K merges them into K")
    return lines


def _known_lines(known: dict[str, Any]) -> list[str]:
    lines = []
    for name, found in known.items():
        scores = f"NMI {found['nmi']:.2f}, adjusted Rand {found['adjusted_rand']:.2f}"
        lines.append(f"Against the known {name}: {scores}, {counted(found['differing'], 'node')} placed otherwise.")
    return lines


def _estimate_lines(data: dict[str, Any]) -> list[str]:
    clusters, top = data["estimate"]["clusters"], data["top_partitions"][0]
    lines = [f"Estimate: {counted(len(clusters), 'cluster')}", *_cluster_lines(clusters, data["estimate"]["names"])]
    if len(clusters) > int(max(data["k"], key=data["k"].get)):
        lines.append("That is more than the likeliest K: nodes that no cluster can claim stand apart.")
    which = "It is the most visited partition" if top["clusters"] == clusters else "The most visited partition differs"
    lines.append(f"{which}: {_share(top['share'], top['error']).strip()} of states.")
    # Labels that were held agree by design.
    return lines + _known_lines(
        {name: x for name, x in data["known_groups"].items() if name != data["settings"]["known"]}
    )


def _level_lines(level: dict[str, Any]) -> list[str]:
    title = f"Merged into {counted(len(level['clusters']), 'cluster')}"
    return [title, *_cluster_lines(level["clusters"], level["names"]), *_known_lines(level["known_groups"])]


def _density_lines(rows: list[dict[str, Any]] | None, title: str) -> list[str]:
    if not rows:
        return []
    lines = [f"{title:10}{'mean':>9}  {f'{CREDIBLE_MASS:.0%} interval':>21}  {'observed':>9}"]
    lines[0] += f"  {'weight':>9}  {CREDIBLE_MASS:.0%} interval" * ("weight" in rows[0])
    for row in rows:
        observed = "no pairs" if row["observed"] is None else f"{row['observed']:.3g}"
        block, span = "{from:>4} – {to}".format(**row), "{low:.3g} to {high:.3g}".format(**row)
        weight = "  {weight:9.3g}  {weight_low:.3g} to {weight_high:.3g}".format(**row) if row.get("weight") else ""
        lines.append(f"{block:10}{row['mean']:9.3g}  {span:>21}  {observed:>9}{weight}" + "  imposed" * row["imposed"])
    return lines


def _fit_lines(checks: dict[str, Any] | None) -> list[str]:
    if checks is None:
        return []
    rows = [
        "  {}: {observed:.3g} observed, {low:.3g} to {high:.3g} drawn".format(label, **checks[name])
        for name, label in CHECK_NAMES.items()
    ]
    return [*textwrap.wrap(checks["verdict"], WIDTH), *rows]


def _evidence_lines(evidence: dict[str, Any] | None, of_values: bool) -> list[str]:
    return textwrap.wrap(evidence_sentence(Evidence(**evidence), of_values), WIDTH) if evidence else []


def summary(run: Result, data: dict[str, Any]) -> str:
    settings, found = data["settings"], data["diagnostics"]
    sweeps = counted(max(found["sweeps"]), "sweep")
    if run.sweeps < max(found["sweeps"]):
        sweeps = f"{run.sweeps:,} to {sweeps}"
    length = (
        f"{settings['edge_model'].capitalize()} edges, seed {settings['seed']}, "
        f"{counted(settings['chains'], 'chain')} of {sweeps} "
        f"(warm-up {max(found['warmup']):,}) in {data['sampling_seconds']:.1f} s"
    )
    if settings["attempts"]:
        length += f", after a search of {counted(settings['attempts'], 'attempt')}"
    rates = ", ".join(f"{name} {n['accepted'] / n['proposed']:.1%}" for name, n in data["moves"].items())
    title = "Densities" if edge_model_of(run.model).has_ties else "Values"
    paragraphs = [
        [network_line(run.network.name, data["network"]), headline(run), *textwrap.wrap(length, WIDTH)],
        _k_lines(data) if run.posterior.states else [],
        _estimate_lines(data),
        _density_lines(data["estimate"]["densities"], title),
        *(textwrap.wrap(f"Warning: {warning}", WIDTH) for warning in data["warnings"] or ()),
        *([_level_lines(data["level"]), _density_lines(data["level"]["densities"], title)] if data["level"] else []),
        _evidence_lines(data["evidence"], run.model.graph.marks.has_values),
        _fit_lines(data["predictive_check"]),
        textwrap.wrap(f"Moves accepted: {rates}", WIDTH) if rates else [],
        textwrap.wrap(found["verdict"], WIDTH),
        # It ends in a command, which must stay on one line to be pasted.
        data["advice"].replace(". Try ", ". Try\n  ", 1).split("\n") if data["advice"] else [],
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def print_run(
    run: Result, data: dict[str, Any], as_json: bool, level: int | None, hurried: bool = False, command: str = ""
) -> None:
    """Fill in an outline and print it. In a hurry, or after Ctrl-C, it goes out with the parts that it has."""
    try:
        if not hurried:
            fill_in(data, run, level, brief=not as_json, command=command)
    except KeyboardInterrupt:
        hurried = True
    with interrupt_held("Printing."):
        if hurried:
            say("Interrupted, so the summary lacks those of its slower parts that were not finished.")
        if as_json:
            # Any that is among the notes was said before the fit.
            for warning in (
                each for each in data["warnings"] or () if f"Warning: {each}" not in data["network"]["notes"]
            ):
                say(f"Warning: {warning}")
            if data["advice"]:
                say(as_note(data["advice"]))
            print_json(data)
        else:
            print_text(summary(run, data))
