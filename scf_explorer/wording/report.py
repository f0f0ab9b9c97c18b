"""A run as plain data: the object that `fit --json` and `show --json` print."""

import math
from dataclasses import asdict
from typing import Any

from sampler.arrays import Labels
from sampler.chain.tally import CLUSTERS, FINGERPRINT, NONEMPTY
from sampler.model.family import family_of
from sampler.model.prior import prior_kind_of
from sampler.moves.register import MOVE_NAMES
from sampler.posterior.diagnostics import share_error
from scf_explorer.fitting.result import Result, members_of
from scf_explorer.fitting.settings import EDGE_PRIOR_BOUNDS
from scf_explorer.wording.verdict import convergence_verdict, fit_verdict

# Drawing dozens of larger networks would take longer than the fit; `Run.predictive_checks` still can.
MAX_CHECKED_EDGES = 50_000


def settings_as_run(run: Result) -> dict[str, Any]:
    """Every setting, with what was left automatic filled in wherever that repeats the run."""
    settings = asdict(run.settings)
    settings["edge_model"] = family_of(run.model).NAME
    # Under very heavy weights, degree correction's own prior is one that could not be asked for.
    if (prior := prior_kind_of(run.model).as_edge_prior(run.model.prior)) and prior[1] >= EDGE_PRIOR_BOUNDS[0]:
        settings["edge_prior"] = list(prior)
    settings["chains"] = len(run.snapshots)
    if run.sweeps and all(snapshot.sweeps == run.sweeps for snapshot in run.snapshots):
        settings["sweeps"] = run.sweeps
    return settings


def _clusters(run: Result, labels: Labels) -> list[list[str]]:
    return [[run.network.labels[node] for node in nodes] for nodes in members_of(labels)]


def _diagnostics(run: Result) -> dict[str, Any]:
    found = run.diagnostics
    return {
        "verdict": convergence_verdict(found, run.settings),
        "rhat": {name: value if math.isfinite(value) else None for name, value in found.rhat.items()},
        "ess": found.ess,
        "disagreement": found.disagreement,
        "sweeps": [snapshot.sweeps for snapshot in run.snapshots],
        "warmup": [snapshot.warmup.window_start for snapshot in run.snapshots],
        "warming_up": found.warming_up,
        "interrupted": run.interrupted,
    }


def _predictive(run: Result) -> dict[str, Any] | None:
    if len(run.network.sources) > MAX_CHECKED_EDGES:
        return None
    checks = {name: check._asdict() for name, check in run.predictive_checks.items()}
    return {**checks, "verdict": fit_verdict(run.predictive_checks, run.settings)}


def report(run: Result) -> dict[str, Any]:
    posterior, summaries = run.posterior, run.posterior.summaries
    moves = sum(snapshot.move_counts for snapshot in run.snapshots[1:]) + run.snapshots[0].move_counts
    known = {name: run.compare(name) for name in run.network.groupings}
    return {
        "network": {key: value for key, value in run.network.info().items() if key != "labels"},
        "settings": settings_as_run(run),
        "k": {str(k): share for k, share in run.k.items()},
        "k_error": {str(k): share_error(summaries, CLUSTERS, k) for k in run.k},
        "k_nonempty": {str(k): share for k, share in run.k_nonempty.items()},
        "k_nonempty_error": {str(k): share_error(summaries, NONEMPTY, k) for k in run.k_nonempty},
        "top_partitions": [
            {
                "share": visited.share,
                "error": share_error(summaries, FINGERPRINT, visited.fingerprint),
                "clusters": _clusters(run, visited.labels),
            }
            for visited in posterior.top_partitions
        ],
        "estimate": {"clusters": _clusters(run, posterior.estimate), "densities": run.density_rows()},
        "known_groups": {
            name: {"nmi": found.nmi, "adjusted_rand": found.adjusted_rand, "differing": len(found.differing)}
            for name, found in known.items()
        },
        "moves": {
            name: {"proposed": proposed, "accepted": accepted}
            for name, (proposed, accepted) in zip(MOVE_NAMES, moves.tolist(), strict=True)
            if proposed
        },
        "sampling_seconds": run.sampling_seconds,
        "converged": run.converged,
        "diagnostics": _diagnostics(run),
        "predictive_check": _predictive(run),
    }
