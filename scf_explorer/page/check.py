"""The Check button: run the other chains, then say whether to believe the result."""

from dataclasses import replace
from typing import Any

from sampler.diagnostics import share_error
from sampler.tally import CLUSTERS
from scf_explorer import captions
from scf_explorer.arrangement import Arrangement
from scf_explorer.page.errand import Errand
from scf_explorer.page.picture import render
from scf_explorer.page.pool import Account, PoolExecutor
from scf_explorer.page.stage import Checked, Stage
from scf_explorer.report import MAX_CHECKED_EDGES
from scf_explorer.run import Run
from scf_explorer.sampling import automatic_lengths, sample
from scf_explorer.verdict import CHECK_NAMES, far_apart, fit_verdict

_NAMES_SHOWN, _BLOCKS_SHOWN = 12, 60
# Each chain holds its own summaries, and a visitor's memory is capped.
_MOST_CHAINS = 8


def _with_other_chains(run: Run, account: Account, errand: Errand[Any]) -> Run:
    asked = replace(run.settings, chains=max(min(run.settings.chains, _MOST_CHAINS), len(run.snapshots)))

    def progress(done: float, goal: float) -> None:
        errand.wait_for_watcher()
        name, chains = captions.model_name(run), captions.counted(asked.chains, "chain")
        errand.report(f"Checking the {name} with {chains}: {min(done, goal):,.0f} sweeps each")

    lengths = [(asked.warmup or 0) + length for length in automatic_lengths(run.network.node_count)]
    for attempt, sweeps in enumerate([asked.sweeps] if asked.sweeps else lengths):
        sampled = sample(run.model, replace(asked, sweeps=sweeps), run.snapshots, PoolExecutor(account), progress)
        run = replace(run, snapshots=sampled.snapshots, sampling_seconds=run.sampling_seconds + sampled.seconds)
        # Someone is waiting, so chains that stay far apart are not run to the cap.
        if run.converged is not False or (attempt and far_apart(run.diagnostics)):
            break
    return run


def _findings(run: Run) -> dict[str, Any]:
    checks = run.predictive_checks if len(run.network.sources) <= MAX_CHECKED_EDGES else {}
    blocks = Arrangement(run.viewed(replace(run.view, showing="estimate"))).blocks
    return {
        "run": run,
        "name": captions.model_name(run),
        "k": [
            (k, share, share_error(run.posterior.summaries, CLUSTERS, k))
            for k, share in run.k.items()
            if share >= 0.005
        ],
        "checks": {CHECK_NAMES[name]: check for name, check in checks.items()},
        "fit": fit_verdict(checks, run.settings) if checks else "The network is too large to check on the page.",
        "known": {name: run.compare(name) for name in run.network.groupings},
        "colours": {block.cluster: block.colour for block in blocks},
        "densities": run.density_rows(),
    }


def checked(stage: Stage, account: Account, errand: Errand[Any]) -> Stage:
    runs = [_with_other_chains(run, account, errand) for run in stage.runs if run]
    errand.report("Drawing networks from the fits")
    with errand.heavy():
        sides = [_findings(run) for run in runs]
    html = render(
        "report",
        sides=sides,
        between=runs[0].compare(runs[1]),
        most_names=_NAMES_SHOWN,
        most_blocks=_BLOCKS_SHOWN,
    )
    return replace(stage, runs=tuple(runs), checked=Checked(tuple(runs), html))
