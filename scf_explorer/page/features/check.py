"""The Check button: run the other chains, then say whether to believe the result."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from sampler.chain.tally import CLUSTERS
from sampler.posterior.diagnostics import share_error
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.sampling import sample
from scf_explorer.fitting.stopping import Stopping
from scf_explorer.page.protocol.picture import Picture, entries
from scf_explorer.page.protocol.templates import render
from scf_explorer.page.runtime.background_task import BackgroundTask
from scf_explorer.page.runtime.pool import Account, PoolExecutor
from scf_explorer.page.session.session import Change, Session
from scf_explorer.page.setup.address import SIDES
from scf_explorer.plural import counted
from scf_explorer.wording import captions
from scf_explorer.wording.report import MAX_CHECKED_EDGES
from scf_explorer.wording.resistance import resistance_warning
from scf_explorer.wording.verdict import CHECK_NAMES, VERDICT_WORDS, far_apart, fit_verdict, verdict_on

_NAMES_SHOWN, _BLOCKS_SHOWN = 12, 60
# Each chain holds its own summaries, and a visitor's memory is capped.
_MOST_CHAINS = 8


class Checked(NamedTuple):
    """The outcome of a convergence check."""

    runs: tuple[Result, ...]
    report_html: str

    def holds_for(self, runs: Sequence[Result]) -> bool:
        """No chain has moved since."""
        return all(then.snapshots == now.snapshots for then, now in zip(self.runs, runs, strict=True))


def _with_other_chains(run: Result, account: Account, task: BackgroundTask[Any]) -> Result:
    asked = replace(run.settings, chains=max(min(run.settings.chains, _MOST_CHAINS), len(run.snapshots)))

    def progress(done: float, goal: float) -> None:
        task.wait_for_watcher()
        name, chains = captions.model_name(run), counted(asked.chains, "chain")
        stage = f"{min(done, goal):,.0f} sweeps each" if done else "searching for their starts"
        task.report(f"Checking the {name} with {chains}: {stage}")

    first = run.snapshots[0]
    stopping = Stopping(run.model, first.cluster_count if first.searched else None)
    lengths = [(asked.warmup or 0) + length for length in stopping.lengths]
    for attempt, sweeps in enumerate([asked.sweeps] if asked.sweeps else lengths):
        sampled = sample(run.model, replace(asked, sweeps=sweeps), run.snapshots, PoolExecutor(account), progress)
        run = replace(run, analysis=sampled.analysis, sampling_seconds=run.sampling_seconds + sampled.seconds)
        # Someone is waiting, so chains that stay far apart are not run to the cap.
        if stopping.is_enough(run.analysis, attempt) or (attempt and far_apart(run.diagnostics)):
            break
    return run


def _findings(run: Result) -> dict[str, Any]:
    checks = run.predictive_checks if len(run.network.sources) <= MAX_CHECKED_EDGES else {}
    blocks = Arrangement(run.viewed(replace(run.view, showing="estimate"))).blocks
    return {
        "converged": run.converged,
        "verdict": verdict_on(run),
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
        "resistance": resistance_warning(run),
    }


def _checked(runs: Sequence[Result], account: Account, task: BackgroundTask[Any]) -> Checked:
    longer = tuple(_with_other_chains(run, account, task) for run in runs)
    task.report("Drawing networks from the fits")
    with task.heavy():
        sides = [_findings(run) for run in longer]
    between = longer[0].compare(longer[1])
    html = render("report", sides=sides, between=between, most_names=_NAMES_SHOWN, most_blocks=_BLOCKS_SHOWN)
    return Checked(longer, html)


class Checker:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.latest: Checked | None = None
        """The last check of these chains, even if they have moved since."""
        session.param.watch(lambda event: self.hold(None), "opened")

    def hold(self, checked: Checked | None) -> None:
        self.latest = checked

    def begin(self, then: Callable[[], None]) -> None:
        session, stage = self._session, self._session.stage
        if not stage or session.task:
            return
        session.playing, runs = False, session.runs()

        def arrive(checked: Checked) -> None:
            self.hold(checked)
            session.choose("showing", "estimate")
            then()

        def change(task: BackgroundTask[Any]) -> Change:
            checked = _checked(runs, session.account, task)
            return Change(stage.with_runs(checked.runs), partial(arrive, checked))

        session.work_out(change)

    def picture(self) -> Picture:
        painting = self._session.painting
        checked = self.latest if self.latest and painting and self.latest.holds_for(painting.runs) else None
        words = [VERDICT_WORDS[run.converged] for run in checked.runs] if checked else ["", ""]
        verdicts = {f"{side}.verdict": word for side, word in zip(SIDES, words, strict=True)}
        return entries("text", verdicts) | entries("html", {"report": checked.report_html if checked else ""})
