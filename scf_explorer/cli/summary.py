"""A report as readable text."""

import textwrap
from typing import Any

from scf_explorer.cli.output import print_json, print_text
from scf_explorer.fitting.result import Result
from scf_explorer.plural import counted
from scf_explorer.wording.captions import headline, network_line, some_names
from scf_explorer.wording.report import report
from scf_explorer.wording.verdict import CHECK_NAMES

_WIDTH = 100
_BAR = 30
_CLUSTERS_SHOWN = 30


def _share(share: float, error: float | None) -> str:
    return f"{share:6.1%}" + ("" if error is None else f" ± {error:.1%}")


def _k_lines(data: dict[str, Any]) -> list[str]:
    lines = ["Number of clusters (± one Monte Carlo error)", f"  {'K':>4}  {'all':15}  non-empty"]
    for k in sorted({*data["k"], *data["k_nonempty"]}, key=int):
        shares = [data[key].get(k, 0.0) for key in ("k", "k_nonempty")]
        if max(shares) >= 0.0005:
            errors = [data[key].get(k, 0.0) for key in ("k_error", "k_nonempty_error")]
            cells = "  ".join(f"{_share(*cell):15}" for cell in zip(shares, errors, strict=True))
            lines.append(f"  {k:>4}  {cells}  {'#' * round(_BAR * shares[0])}".rstrip())
    return lines


def _estimate_lines(data: dict[str, Any]) -> list[str]:
    clusters, top = data["estimate"]["clusters"], data["top_partitions"][0]
    lines = [f"Estimate: {counted(len(clusters), 'cluster')}"]
    for number, names in enumerate(clusters[:_CLUSTERS_SHOWN]):
        text = f"{number:>4}  ({counted(len(names), 'node')}) {some_names(names)}"
        lines += textwrap.wrap(text, _WIDTH, subsequent_indent=" " * 6, break_on_hyphens=False)
    if len(clusters) > _CLUSTERS_SHOWN:
        lines.append(f"      and {len(clusters) - _CLUSTERS_SHOWN:,} more; --json lists all")
    if len(clusters) > int(max(data["k"], key=data["k"].get)):
        lines.append("That is more than the likeliest K: nodes that no cluster can claim stand apart.")
    which = "It is the most visited partition" if top["clusters"] == clusters else "The most visited partition differs"
    lines.append(f"{which}: {_share(top['share'], top['error']).strip()} of states.")
    for name, found in data["known_groups"].items():
        scores = f"NMI {found['nmi']:.2f}, adjusted Rand {found['adjusted_rand']:.2f}"
        lines.append(f"Against the known {name}: {scores}, {counted(found['differing'], 'node')} placed otherwise.")
    return lines


def _fit_lines(checks: dict[str, Any] | None) -> list[str]:
    if checks is None:
        return []
    rows = [
        "  {}: {observed:.3g} observed, {low:.3g} to {high:.3g} drawn".format(label, **checks[name])
        for name, label in CHECK_NAMES.items()
    ]
    return [*textwrap.wrap(checks["verdict"], _WIDTH), *rows]


def summary(run: Result, data: dict[str, Any]) -> str:
    settings, found = data["settings"], data["diagnostics"]
    length = (
        f"{settings['edge_model'].capitalize()} edges, seed {settings['seed']}, "
        f"{counted(settings['chains'], 'chain')} of {counted(run.sweeps, 'sweep')} "
        f"(warm-up {max(found['warmup']):,}) in {data['sampling_seconds']:.1f} s"
    )
    rates = ", ".join(f"{name} {n['accepted'] / n['proposed']:.1%}" for name, n in data["moves"].items())
    paragraphs = [
        [network_line(run.network.name, data["network"]), headline(run), length],
        _k_lines(data),
        _estimate_lines(data),
        _fit_lines(data["predictive_check"]),
        textwrap.wrap(f"Moves accepted: {rates}", _WIDTH),
        textwrap.wrap(found["verdict"], _WIDTH),
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def print_run(run: Result, as_json: bool) -> None:
    data = report(run)
    if as_json:
        print_json(data)
    else:
        print_text(summary(run, data))
