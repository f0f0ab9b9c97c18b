"""A run as plain data: the object that `fit --json` and `show --json` print."""

import math
from collections.abc import Callable
from dataclasses import asdict
from typing import Any, Literal

import numpy as np

from sampler.arrays import Labels
from sampler.chain.tally import CLUSTERS, FINGERPRINT, NONEMPTY
from sampler.model.build import edge_model_of
from sampler.model.constraint import is_constrained
from sampler.model.prior import prior_kind_of
from sampler.moves.register import MOVE_NAMES
from sampler.posterior.diagnostics import share_error
from scf_explorer.fitting.agreement import agreement, group_labels
from scf_explorer.fitting.result import Result, members_of
from scf_explorer.fitting.settings import EDGE_PRIOR_BOUNDS, Settings
from scf_explorer.networks.network import Network
from scf_explorer.wording.advice import Changes, advice_on, as_flags
from scf_explorer.wording.resistance import resistance_warning
from scf_explorer.wording.verdict import fit_verdict, verdict_on
from scf_explorer.wording.weights import notes_on

# Drawing dozens of larger networks would take longer than the fit; `Run.predictive_checks` still can.
MAX_CHECKED_EDGES = 50_000
_BRIEF_CLUSTERS = 4

Detail = Literal["brief", "verbose", "all"]
"""The terminal shows neither the merges nor a long table of densities."""


def settings_as_run(run: Result) -> dict[str, Any]:
    """Every setting, with what was left automatic filled in wherever that repeats the run."""
    settings = asdict(run.settings)
    # Under very heavy weights, degree correction's own prior is one that could not be asked for.
    prior = prior_kind_of(run.model).as_edge_prior(run.model.prior)
    if prior and prior[1] >= EDGE_PRIOR_BOUNDS[0] and edge_model_of(run.model).has_ties:
        settings["edge_prior"] = list(prior)
    settings["chains"] = len(run.snapshots)
    if run.sweeps and all(snapshot.sweeps == run.sweeps for snapshot in run.snapshots):
        settings["sweeps"] = run.sweeps
    return settings


def network_report(network: Network, settings: Settings) -> dict[str, Any]:
    info = network.info() | {"notes": notes_on(network, settings)}
    return {key: value for key, value in info.items() if key != "labels"}


def _names(run: Result, labels: Labels) -> list[str | None]:
    return [name or None for name in run.label_names(labels)]


def _clusters(run: Result, labels: Labels) -> list[list[str]]:
    return [[run.network.labels[node] for node in nodes] for nodes in members_of(labels)]


def _diagnostics(run: Result) -> dict[str, Any]:
    found = run.diagnostics
    return {
        "verdict": verdict_on(run),
        "rhat": {name: value if math.isfinite(value) else None for name, value in found.rhat.items()},
        "ess": found.ess,
        "disagreement": found.disagreement,
        "sweeps": [snapshot.sweeps for snapshot in run.snapshots],
        "warmup": [snapshot.warmup.window_start for snapshot in run.snapshots],
        "warming_up": found.warming_up,
        "set_aside": [{"chain": index, "nats": nats} for index, nats in run.analysis.set_aside.items()],
        "agreement": run.analysis.stability.agreement,
        "steady": run.analysis.stability.is_steady,
        "interrupted": run.interrupted,
    }


def _predictive(run: Result) -> dict[str, Any] | None:
    if len(run.network.sources) > MAX_CHECKED_EDGES or not run.predictive_checks:
        return None
    checks = {name: check._asdict() for name, check in run.predictive_checks.items()}
    return {**checks, "verdict": fit_verdict(run.predictive_checks, run.settings)}


def _known_groups(run: Result, labels: Labels) -> dict[str, Any]:
    known = {name: agreement(run.network, labels, group_labels(run.network, name)) for name in run.network.groupings}
    return {name: found._asdict() | {"differing": len(found.differing)} for name, found in known.items()}


def outline(run: Result) -> dict[str, Any]:
    """The report, with null for each part that takes long. `fill_in` adds those."""
    posterior, summaries, estimate = run.posterior, run.posterior.summaries, run.analysis.reported.estimate
    moves = sum(snapshot.move_counts for snapshot in run.snapshots[1:]) + run.snapshots[0].move_counts
    return {
        "network": network_report(run.network, run.settings),
        "settings": settings_as_run(run),
        "k": {str(k): share for k, share in run.k.items()},
        "k_error": {str(k): share_error(summaries, CLUSTERS, k) for k in run.k},
        "k_nonempty": {str(k): share for k, share in run.k_nonempty.items()},
        "k_nonempty_error": {str(k): share_error(summaries, NONEMPTY, k) for k in run.k_nonempty},
        "k_reported": {str(k): share for k, share in run.k_reported.items()},
        "top_partitions": [
            {
                "share": visited.share,
                "error": share_error(summaries, FINGERPRINT, visited.fingerprint),
                "clusters": _clusters(run, visited.labels),
            }
            for visited in posterior.top_partitions
        ],
        "finding": run.analysis.finding,
        "estimate": {
            "clusters": _clusters(run, estimate),
            "names": _names(run, estimate),
            "merges": None,
            "densities": None,
            "stable": run.analysis.stability.share,
            "unstable_nodes": [
                run.network.labels[node] for node in np.flatnonzero(~run.analysis.stability.placed_alike)
            ],
        },
        "finest": {"clusters": _clusters(run, run.analysis.finest.estimate)},
        "known_groups": _known_groups(run, estimate),
        "evidence": None,
        "level": None,
        "moves": {
            name: {"proposed": proposed, "accepted": accepted}
            for name, (proposed, accepted) in zip(MOVE_NAMES, moves.tolist(), strict=True)
            if proposed
        },
        "sampling_seconds": run.sampling_seconds,
        "reliable": run.reliable,
        "converged": run.converged,
        "diagnostics": _diagnostics(run),
        "predictive_check": None,
        "warnings": None,
        "advice": None,
    }


def fill_in(
    data: dict[str, Any], run: Result, detail: Detail = "all", spelled: Callable[[Changes], str] = as_flags
) -> None:
    """Each part is stored once it is whole, so that Ctrl-C loses only the rest. `spelled` is as for `advice_on`."""

    def rows(shown: Result) -> list[dict[str, Any]] | None:
        is_wanted = detail == "all" or (detail == "verbose" and shown.level.count <= _BRIEF_CLUSTERS)
        return shown.density_rows() if is_wanted else None

    whole = run.seen(level=None)
    if detail == "all":
        data["estimate"]["merges"] = [list(merge) for merge in run.analysis.reported_merges]
    if run.view.level:
        data["level"] = {
            "clusters": _clusters(run, run.level.labels),
            "names": _names(run, run.level.labels),
            "densities": rows(run),
            "known_groups": _known_groups(run, run.level.labels),
        }
    data["estimate"]["densities"] = rows(whole)
    is_held = is_constrained(run.model) and not run.analysis.communities
    data["warnings"] = list(filter(None, [resistance_warning(whole) if is_held else None]))
    data["advice"] = advice_on(run, spelled)
    if detail != "brief":
        data["evidence"] = asdict(run.log_evidence)
        data["predictive_check"] = _predictive(run)


def report(run: Result) -> dict[str, Any]:
    fill_in(data := outline(run), run)
    return data
