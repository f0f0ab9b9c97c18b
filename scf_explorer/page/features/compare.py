"""The Compare button: fit every model in the background, and keep the result beside its network."""

from collections import deque
from concurrent.futures import CancelledError
from dataclasses import replace
from typing import NamedTuple

from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.running import compare_models
from scf_explorer.export.recipe import Origin
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network
from scf_explorer.page.features.compared_rows import is_of, place_of, with_row
from scf_explorer.page.features.compared_settings import compared_settings
from scf_explorer.page.runtime.background_task import BackgroundTask
from scf_explorer.page.runtime.calls import Report
from scf_explorer.page.runtime.faults import explain
from scf_explorer.page.runtime.pool import Account
from scf_explorer.page.session.session import Session
from scf_explorer.page.session.stage import Stage
from scf_explorer.screen.protocol.messages import MessageError
from scf_explorer.screen.protocol.picture import Picture, entries
from scf_explorer.screen.protocol.templates import render
from scf_explorer.screen.views.comparison_table import ComparisonTable, comparison_table

_COMPARING = "Comparing the models"


class Compared(NamedTuple):
    choice: Choice
    table: ComparisonTable
    source: Origin | None


def scored(choice: Choice, source: Origin | None, report: Report) -> Compared:
    report("Scoring the models")
    return Compared(choice, comparison_table(choice), source)


def _compared(network: Network, settings: Settings, source: Origin | None, report: Report) -> Compared:
    def progress(share: float) -> None:
        if report(_COMPARING, share):
            raise KeyboardInterrupt

    try:
        choice = compare_models(network, settings, None, progress)
    except KeyboardInterrupt:
        raise CancelledError from None
    return scored(choice, source, report)


class _Comparing:
    """A comparison under way. Its task counts as cancelled if it is stopped before any model is fitted."""

    def __init__(self, stage: Stage, settings: Settings, account: Account) -> None:
        self.network, self._share = stage.network, 0.0
        wanted = (stage.network, settings, stage.source)
        self.task: BackgroundTask[Compared] = BackgroundTask(
            lambda task: task.heavy(_compared, *wanted), _COMPARING, account
        )

    @property
    def share(self) -> float:
        self._share = max(self._share, self.task.share or 0.0)
        return self._share


class Comparer:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._comparing: _Comparing | None = None
        self.latest: Compared | None = None
        self._is_wanted = self.is_open = False
        self._wanted_rows: deque[int] = deque()
        self._network: Network | None = None
        self._belongs = False
        """Whether the latest comparison is of `_network`. Finding out reads every tie, so the answer is kept."""
        self._drawn: tuple[object, Picture] = (None, {})

    @property
    def busy(self) -> bool:
        return self._is_wanted or self._comparing is not None

    @property
    def task(self) -> BackgroundTask[Compared] | None:
        return self._comparing.task if self._comparing else None

    @property
    def share(self) -> float:
        return self._comparing.share if self._comparing else 0.0

    @property
    def shown(self) -> Compared | None:
        return self.latest if self.is_open and self._belongs and not self.busy else None

    def begin(self) -> None:
        """As soon as any change that is on its way has arrived."""
        self._is_wanted = True

    def stop(self) -> None:
        self._is_wanted = False
        if self._comparing:
            self._comparing.task.stop()

    def cancel(self) -> None:
        if self._comparing:
            self._comparing.task.cancel()
        self._comparing = None

    def hold(self, compared: Compared | None, is_open: bool = True) -> None:
        """For the network on screen."""
        self.cancel()
        self._wanted_rows.clear()
        self.latest, self.is_open, self._network = compared, is_open, None

    def give_up(self) -> None:
        self._is_wanted = False
        self.cancel()

    def close(self) -> None:
        self.is_open = False

    def show_row(self, place: str) -> None:
        if not self.shown:
            return
        if place not in map(str, range(len(self.shown.choice.rows))):
            raise MessageError(f"the comparison has no row {place[:60]!r}")
        self._wanted_rows.append(int(place))

    def tick(self) -> None:
        session, stage = self._session, self._session.stage
        if not stage:
            return
        self._follow(stage.network)
        if self._comparing and self._comparing.task.done():
            self._collect(self._comparing.task)
            self._follow(stage.network)
        if self._is_wanted and not session.task:
            self._is_wanted = False
            if not self._comparing:
                self._start(stage)
        if not self.shown:
            self._wanted_rows.clear()
        elif self._wanted_rows and not session.task:
            before = stage.with_runs(session.runs())
            request = with_row(before, self.shown.choice.rows[self._wanted_rows.popleft()])
            going_on = tuple(new is old for new, old in zip(request.runs, before.runs, strict=True))
            session.show(replace(request, going_on=going_on), self._row_arrived)

    def picture(self) -> Picture:
        comparing = self._comparing
        status = "Stopping" if comparing and comparing.task.is_stopping else comparing and comparing.task.status
        return (
            entries("show", {"comparing": self.busy, "comparison": self.shown is not None})
            | entries("text", {"comparing": f"{status or _COMPARING}…" if self.busy else ""})
            | entries(
                "html",
                {"comparing": render("progress", share=self.share) if self.busy else ""},
            )
            | self._result_picture()
        )

    def _result_picture(self) -> Picture:
        shown, stage = self.shown, self._session.stage
        on_screen = [chain.moment.run.settings for chain in self._session.chains]
        key = (shown and shown.choice, stage and stage.setup.sides, on_screen)
        if key != self._drawn[0]:
            verdict = basis = html = ""
            if shown and stage:
                places = [place_of(row, stage.setup, on_screen) for row in shown.choice.rows]
                verdict, basis, html = shown.table.verdict, shown.table.basis, shown.table.as_html(places)
            texts = entries("text", {"verdict": verdict, "basis": basis}, "comparison.")
            self._drawn = (key, texts | entries("html", {"comparison.table": html}))
        return self._drawn[1]

    def _follow(self, network: Network) -> None:
        """A result is kept while another network is on screen, since Undo or the menu may bring its own back."""
        if network is self._network:
            return
        self._network, self._belongs = network, bool(self.latest and is_of(self.latest.choice, network))
        if self._comparing and not self._comparing.network.same_ties(network):
            self.cancel()

    def _start(self, stage: Stage) -> None:
        self._session.message = ""
        settings, latest = compared_settings(stage.setup), self.latest
        if latest and self._belongs and latest.choice.settings == settings and not latest.choice.interrupted:
            # The same seed would give the same result.
            self.is_open = True
        else:
            self._comparing = _Comparing(stage, settings, self._session.account)

    def _collect(self, task: BackgroundTask[Compared]) -> None:
        self._comparing = None
        try:
            self.hold(task.result())
        except CancelledError:
            self._session.message = "The comparison was stopped before any model was fitted."
        except Exception as error:
            self._session.message = explain(error)

    def _row_arrived(self) -> None:
        self._session.opened = True
        self._session.choose("showing", "estimate")
