"""The work of a check: more chains, and the report on them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from sampler.chain.tally import CLUSTERS, NONEMPTY
from sampler.posterior.diagnostics import share_error
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.pairing import paired
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.sampling import sample
from scf_explorer.fitting.shown_counts import shown_counts
from scf_explorer.fitting.stopping import Stopping
from scf_explorer.page.runtime.calls import Report
from scf_explorer.page.workspace.items import Reports, SideReport
from scf_explorer.plural import counted
from scf_explorer.screen.protocol.templates import render
from scf_explorer.wording import captions
from scf_explorer.wording.report import MAX_CHECKED_EDGES
from scf_explorer.wording.resistance import resistance_warning
from scf_explorer.wording.sides import run_names
from scf_explorer.wording.verdict import CHECK_NAMES, far_apart, fit_verdict, is_trusted, verdict_on, verdict_word

_BLOCKS_SHOWN = 60
# Each chain holds its own summaries, and a visitor's memory is capped.
_MOST_CHAINS = 8


def _with_other_chains(run: Result, again: bool, report: Report) -> Result:
    asked = replace(run.settings, chains=max(min(run.settings.chains, _MOST_CHAINS), len(run.snapshots)))
    checking = f"Checking the {captions.model_name(run)} with {counted(asked.chains, 'chain')}"

    def progress(done: float, goal: float) -> None:
        if done:
            # The chain that was watched may be far past the goal, and must not count for the others.
            done = max(min(done - sum(max(chain.sweeps - goal, 0) for chain in run.snapshots) / asked.chains, goal), 0)
            must_stop = report(f"{checking}: {done:,.0f} of {goal:,.0f} sweeps each", done / goal)
        else:
            must_stop = report(f"{checking}: searching for their starts")
        if must_stop:
            # As after Ctrl-C, what was sampled stays.
            raise KeyboardInterrupt

    stopping = Stopping(run.model, run.snapshots[0].cluster_count)
    lengths = [asked.sweeps] if asked.sweeps else [(asked.warmup or 0) + length for length in stopping.lengths]
    if again and not is_trusted(run):
        lengths = [2 * max(run.sweeps, asked.warmup or 1)]
    for attempt, sweeps in enumerate(lengths):
        sampled = sample(run.model, replace(asked, sweeps=sweeps), run.snapshots, None, progress)
        run = replace(run, analysis=sampled.analysis, sampling_seconds=run.sampling_seconds + sampled.seconds)
        # Someone is waiting, so chains that stay far apart are not run to the cap.
        if sampled.interrupted or stopping.is_enough(run.analysis, attempt) or (attempt and far_apart(run.diagnostics)):
            break
    return run


def _findings(run: Result, name: str) -> dict[str, Any]:
    checks = run.predictive_checks if len(run.network.sources) <= MAX_CHECKED_EDGES else {}
    shown, unchecked = Arrangement(run), "The network is too large to check on the page."
    counts, summaries = shown_counts(run), [] if run.shows_communities else run.posterior.summaries
    if not shown.edge_model.has_ties:
        unchecked = "The checks count ties, and the normal edge model has values in their place."
    return {
        "converged": is_trusted(run),
        "verdict": verdict_on(run),
        "sweeps": run.sweeps,
        "name": name,
        "counted": "communities" if run.shows_communities else "clusters",
        "k": [
            (k, share, share_error(summaries, CLUSTERS if counts.nonempty else NONEMPTY, k))
            for k, share in counts.shares.items()
            if share >= 0.005
        ],
        "checks": {CHECK_NAMES[name]: check for name, check in checks.items()},
        "fit": fit_verdict(checks, run.settings) if checks else unchecked,
        "known": {
            grouping: run.compare(grouping) for grouping in run.network.groupings if grouping != run.settings.known
        },
        "inks": list(map(shown.ink, shown.cluster_colours.tolist())),
        "densities": run.density_rows(),
        "resistance": resistance_warning(run),
    }


def checked_runs(runs: Sequence[Result], again: Sequence[bool], report: Report) -> tuple[list[Result], Reports]:
    """A side that is checked `again`, and has not converged, goes on to twice its length.

    A check that is stopped has its chains so far, and no reports.
    """
    longer = [_with_other_chains(run, is_again, report) for run, is_again in zip(runs, again, strict=True)]
    if report("Drawing networks from the fits"):
        return longer, Reports()
    # The runs keep the colours that their reports have, so that the plots will have them too.
    longer = [
        run.seen(colours=Arrangement(run).colours, colours_beside=None)
        for run in paired([run.seen(showing="estimate") for run in longer])
    ]
    sides = tuple(
        SideReport(verdict_word(run), render("report_side", side=_findings(run, name), most_blocks=_BLOCKS_SHOWN))
        for run, name in zip(longer, run_names(longer), strict=True)
    )
    return longer, Reports(sides, render("agreement", found=longer[0].compare(longer[1])))
