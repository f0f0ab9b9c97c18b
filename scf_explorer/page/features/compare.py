"""The Compare button: fit every model in the background, and keep the result beside its network."""

import threading
from collections import deque
from functools import partial
from typing import Any, NamedTuple

from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.running import compare_models
from scf_explorer.export.recipe import Origin
from scf_explorer.fitting.sampling import usable_cores
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network
from scf_explorer.page.features.compared_rows import is_of, place_of, with_row
from scf_explorer.page.features.compared_settings import compared_settings
from scf_explorer.page.protocol.messages import MessageError
from scf_explorer.page.protocol.picture import Picture, entries
from scf_explorer.page.protocol.templates import render
from scf_explorer.page.runtime.background_task import BackgroundTask, explain
from scf_explorer.page.runtime.pool import Account, PoolExecutor
from scf_explorer.page.session.session import Session
from scf_explorer.page.session.stage import Stage
from scf_explorer.page.views.comparison_table import ComparisonTable, comparison_table

_COMPARING = "Comparing the models"
# A comparison holds six runs, and works out their scores outside the pool, so a class has to take turns.
_COMPARISONS = threading.Semaphore(usable_cores())


class Compared(NamedTuple):
    choice: Choice
    table: ComparisonTable
    source: Origin | None


class _Comparing:
    """A comparison under way. Its outcome is None if it was stopped before any model was fitted."""

    def __init__(self, stage: Stage, settings: Settings, account: Account) -> None:
        self.network, self.share, self.stopping = stage.network, 0.0, threading.Event()
        self.task = BackgroundTask(partial(self._work, settings, stage.source, account), _COMPARING)

    def _work(
        self, settings: Settings, source: Origin | None, account: Account, task: BackgroundTask[Any]
    ) -> Compared | None:
        try:
            with task.holding(_COMPARISONS, self._raise_if_stopping):
                choice = compare_models(self.network, settings, PoolExecutor(account), partial(self._note, task))
        except KeyboardInterrupt:
            return None
        task.report("Scoring the models")
        with task.heavy():
            return Compared(choice, comparison_table(choice), source)

    def _note(self, task: BackgroundTask[Any], share: float) -> None:
        task.report(_COMPARING)
        self.share = max(self.share, share)
        self._raise_if_stopping()

    def _raise_if_stopping(self) -> None:
        if self.stopping.is_set():
            raise KeyboardInterrupt


class Comparer:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._comparing: _Comparing | None = None
        self._latest: Compared | None = None
        self._is_wanted = self._is_open = False
        self._wanted_rows: deque[int] = deque()
        self._network: Network | None = None
        self._belongs = False
        """Whether the latest comparison is of `_network`. Finding out reads every tie, so the answer is kept."""
        self._drawn: tuple[object, Picture] = (None, {})

    @property
    def busy(self) -> bool:
        return self._is_wanted or self._comparing is not None

    @property
    def shown(self) -> Compared | None:
        return self._latest if self._is_open and self._belongs and not self.busy else None

    def begin(self) -> None:
        """As soon as any change that is on its way has arrived."""
        self._is_wanted = self._comparing is None

    def stop(self) -> None:
        self._is_wanted = False
        if self._comparing:
            self._comparing.stopping.set()

    def cancel(self) -> None:
        if self._comparing:
            self._comparing.task.cancel()
        self._comparing = None

    def hold(self, compared: Compared) -> None:
        """For the network on screen."""
        self.cancel()
        self._wanted_rows.clear()
        self._latest, self._is_open, self._network = compared, True, None

    def close(self) -> None:
        self._is_open = False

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
            self._start(stage)
        if not self.shown:
            self._wanted_rows.clear()
        elif self._wanted_rows and not session.task:
            row = self.shown.choice.rows[self._wanted_rows.popleft()]
            session.show(with_row(stage.with_runs(session.runs()), row), self._row_arrived)

    def picture(self) -> Picture:
        comparing = self._comparing
        status = "Stopping" if comparing and comparing.stopping.is_set() else comparing and comparing.task.status
        percent = int(100 * comparing.share) if comparing else 0
        return (
            entries("show", {"comparing": self.busy, "comparison": self.shown is not None})
            | entries("text", {"comparing": f"{status or _COMPARING}…" if self.busy else ""})
            | entries("html", {"comparing": render("progress", percent=percent) if self.busy else ""})
            | self._result_picture()
        )

    def _result_picture(self) -> Picture:
        shown, stage = self.shown, self._session.stage
        key = (shown and shown.choice, stage and stage.setup.sides)
        if key != self._drawn[0]:
            verdict = basis = html = ""
            if shown and stage:
                places = [place_of(row, stage.setup) for row in shown.choice.rows]
                verdict, basis, html = shown.table.verdict, shown.table.basis, shown.table.as_html(places)
            texts = entries("text", {"verdict": verdict, "basis": basis}, "comparison.")
            self._drawn = (key, texts | entries("html", {"comparison.table": html}))
        return self._drawn[1]

    def _follow(self, network: Network) -> None:
        """A result is kept while another network is on screen, since Undo or the menu may bring its own back."""
        if network is self._network:
            return
        self._network, self._belongs = network, bool(self._latest and is_of(self._latest.choice, network))
        if self._comparing and not self._comparing.network.same_ties(network):
            self.cancel()

    def _start(self, stage: Stage) -> None:
        self._is_wanted, self._session.message = False, ""
        settings, latest = compared_settings(stage.setup), self._latest
        if latest and self._belongs and latest.choice.settings == settings and not latest.choice.interrupted:
            # The same seed would give the same result.
            self._is_open = True
        else:
            self._comparing = _Comparing(stage, settings, self._session.account)

    def _collect(self, task: BackgroundTask[Compared | None]) -> None:
        self._comparing = None
        try:
            compared = task.result()
        except Exception as error:
            self._session.message = explain(error)
            return
        if compared:
            self.hold(compared)
        else:
            self._session.message = "The comparison was stopped before any model was fitted."

    def _row_arrived(self) -> None:
        self._session.opened = True
        self._session.choose("showing", "estimate")
