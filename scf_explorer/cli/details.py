"""What --verbose adds to the summary of a run."""

import textwrap
from typing import Any

from sampler.model.build import edge_model_of
from sampler.posterior.block_densities import CREDIBLE_MASS
from sampler.posterior.evidence import Evidence
from scf_explorer.cli.output import WIDTH
from scf_explorer.fitting.result import Result
from scf_explorer.plural import counted
from scf_explorer.wording.captions import some_names
from scf_explorer.wording.scores import evidence_sentence
from scf_explorer.wording.verdict import CHECK_NAMES

_BAR = 30
MOST_SHOWN, LARGEST_SHOWN, _FEW_NAMES = 30, 15, 8
_COUNTS_SHOWN = 15


def _share(share: float, error: float | None) -> str:
    return f"{share:6.1%}" + ("" if error is None else f" ± {error:.1%}")


def _k_lines(data: dict[str, Any], noun: str) -> list[str]:
    lines = [f"Number of {noun} (± one Monte Carlo error)", f"  {'K':>4}  {'all':15}  non-empty"]
    shares = {k: [data[key].get(k, 0.0) for key in ("k", "k_nonempty")] for k in [*data["k"], *data["k_nonempty"]]}
    visible = sorted((k for k in shares if max(shares[k]) >= 0.0005), key=lambda k: -max(shares[k]))
    for k in sorted(visible[:_COUNTS_SHOWN], key=int):
        errors = [data[key].get(k, 0.0) for key in ("k_error", "k_nonempty_error")]
        cells = "  ".join(f"{_share(*cell):15}" for cell in zip(shares[k], errors, strict=True))
        lines.append(f"  {k:>4}  {cells}  {'#' * round(_BAR * shares[k][0])}".rstrip())
    if rarer := [int(k) for k in visible[_COUNTS_SHOWN:]]:
        lines.append(f"        and {len(rarer):,} rarer, from {min(rarer)} to {max(rarer)}; --json lists all")
    return lines


def _community_lines(shares: dict[str, float]) -> list[str]:
    likeliest = sorted(sorted(shares, key=shares.__getitem__)[-_COUNTS_SHOWN:], key=int)
    rows = (f"  {k:>4}  {shares[k]:6.1%}  {'#' * round(_BAR * shares[k])}".rstrip() for k in likeliest)
    return ["Number of communities (1 is none)", *rows]


def _cluster_lines(clusters: list[list[str]], labels: list[str | None]) -> list[str]:
    """Of many clusters only the largest are listed, with a few names each."""
    lines, many = [], len(clusters) > MOST_SHOWN
    by_size = sorted(range(len(clusters)), key=lambda number: -len(clusters[number]))
    for number in by_size[:LARGEST_SHOWN] if many else range(len(clusters)):
        names = some_names(clusters[number], _FEW_NAMES) if many else some_names(clusters[number])
        title = f"{number:>4}  {labels[number] or ''}".rstrip().ljust(5)
        text = f"{title} ({counted(len(clusters[number]), 'node')}) {names}"
        lines += textwrap.wrap(text, WIDTH, subsequent_indent=" " * 6, break_on_hyphens=False)
    if many:
        others = by_size[LARGEST_SHOWN:]
        rest = f"{len(others):,} more of up to {counted(len(clusters[others[0]]), 'node')}"
        lines.append(f"      and {rest}; --json lists all, and --level K merges them into K")
    return lines


def _known_lines(known: dict[str, Any]) -> list[str]:
    lines = []
    for name, found in known.items():
        scores = f"NMI {found['nmi']:.2f}, adjusted Rand {found['adjusted_rand']:.2f}"
        lines.append(f"Against the known {name}: {scores}, {counted(found['differing'], 'node')} placed otherwise.")
    return lines


def _top_line(data: dict[str, Any]) -> str:
    top = data["top_partitions"][0]
    is_estimate = top["clusters"] == data["estimate"]["clusters"]
    which = "The estimate is the most visited partition" if is_estimate else "The most visited partition differs"
    return f"{which}: {_share(top['share'], top['error']).strip()} of states."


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


def details(run: Result, data: dict[str, Any]) -> list[list[str]]:
    """Paragraphs, each as its lines."""
    settings, found, shown = data["settings"], data["diagnostics"], data["level"] or data["estimate"]
    sweeps = counted(max(found["sweeps"]), "sweep")
    if run.sweeps < max(found["sweeps"]):
        sweeps = f"{run.sweeps:,} to {sweeps}"
    length = f"{counted(settings['chains'], 'chain')} of {sweeps} (warm-up {max(found['warmup']):,})"
    if settings["attempts"]:
        length += f", after a search of {counted(settings['attempts'], 'attempt')}"
    rates = ", ".join(f"{name} {n['accepted'] / n['proposed']:.1%}" for name, n in data["moves"].items())
    has_states, has_communities = bool(run.posterior.states), bool(run.analysis.communities)
    known = (data["level"] or data)["known_groups"]
    return [
        ["Members", *_cluster_lines(shown["clusters"], shown["names"])],
        # Labels that were held agree by design.
        _known_lines({name: scores for name, scores in known.items() if name != settings["known"]}),
        _community_lines(data["k_reported"]) * (has_states and has_communities),
        _k_lines(data, "finer clusters" if has_communities else "clusters") * has_states,
        [_top_line(data)] * (has_states and not has_communities),
        _density_lines(shown["densities"], "Densities" if edge_model_of(run.model).has_ties else "Values"),
        _evidence_lines(data["evidence"], run.model.graph.marks.has_values),
        _fit_lines(data["predictive_check"]),
        textwrap.wrap(f"{length}. " + f"Moves accepted: {rates}" * bool(rates), WIDTH),
        textwrap.wrap(found["verdict"], WIDTH),
    ]
