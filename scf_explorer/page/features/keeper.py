"""Keep the work on screen in the visitor's workspace as it changes, and bring earlier work back."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from scf_explorer.errors import InputError
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.view import View
from scf_explorer.page.features.check import Checked, Checker
from scf_explorer.page.features.compare import Compared, Comparer, scored
from scf_explorer.page.features.work_labels import layout_label, work_label
from scf_explorer.page.runtime.background_task import BackgroundTask
from scf_explorer.page.session.request import Request
from scf_explorer.page.session.session import Change, OnFailure, Session
from scf_explorer.page.session.stage import Stage
from scf_explorer.page.setup.address import OWN
from scf_explorer.page.workspace.effort import new_work_id
from scf_explorer.page.workspace.items import KeptComparison, Label, Layout, Work, work_name

# While the chains run, a server that is killed loses at most this much of them.
_KEEPING_SECONDS = 30.0
# A run on one's own network that has taken this long is work, even if its seed would repeat it.
_LONG_SECONDS = 30.0


class Keeper:
    def __init__(self, session: Session, checker: Checker, comparer: Comparer) -> None:
        self._session, self._checker, self._comparer = session, checker, comparer
        self._names: dict[str, str] = {}
        """The item for a work's id, where it is not the id's own. With no name, the work is not to be kept."""
        self._kept = ("", "")
        """The id of the work that was last kept or brought back, and the item that holds it."""
        self._comparison: tuple[Compared | None, str] = (None, "")
        """The latest comparison, and the id of the work that it is part of."""
        self._coming: tuple[object, str] = (None, "")
        """The task that is bringing back an item, and the item."""
        self._kept_outline: object = None
        self._kept_detail: object = None
        self._kept_drags, self._kept_at, self._was_handed_over = 0, 0.0, False
        session.before_change.append(self._leave)

    @property
    def on_screen(self) -> Label | None:
        """The item that holds the work on screen, if one does."""
        session, (work, name) = self._session, self._kept
        return session.workspace.label(name) if session.stage and session.stage.effort.work == work else None

    @property
    def address(self) -> dict[str, str]:
        """What brings back the work that is on screen, or on its way there."""
        session, (task, coming) = self._session, self._coming
        label = session.workspace.label(coming) if task and task is session.task else self.on_screen
        return {"work": label.id} if label and label.setup == session.setup else {}

    def tick(self) -> None:
        session, self._was_handed_over = self._session, False
        if news := [session.workspace.news.popleft() for _ in range(len(session.workspace.news))]:
            session.message = " ".join(news)
        if stage := session.stage:
            self._place_comparison(stage)
            is_due = session.at_rest or time.monotonic() - self._kept_at > _KEEPING_SECONDS
            if is_due or self._outline(stage) != self._kept_outline:
                self._keep(stage)

    def close(self) -> None:
        # A tab that was reloaded is closed some time after its successor has taken over.
        if self._session.stage and not self._was_handed_over:
            self._keep(self._session.stage)

    def let_go(self) -> None:
        """Keep no more of the work on screen, which the visitor is removing."""
        if stage := self._session.stage:
            self._names[stage.effort.work] = ""
            if self._comparison[1] == stage.effort.work:
                self._comparer.hold(None)

    def bring_back(self, name: str, then: Callable[[], None], on_failure: OnFailure | None = None) -> None:
        session, workspace = self._session, self._session.workspace
        workspace.take_over(name)
        label, work_id = workspace.label(name), new_work_id()

        def arrive(work: Work, compared: Compared | None) -> None:
            self._names[work_id], self._kept, self._coming = name, (work_id, name), (None, "")
            session.begin_with(work.runs[1])
            self._checker.latest = Checked.of(work.runs, work.reports)
            if work.comparison:
                self._comparer.hold(compared, work.comparison.is_open)
                self._comparison = (compared, work_id)
            then()

        def change(task: BackgroundTask[Any]) -> Change:
            task.report("Bringing back your work")
            if not (label and (work := workspace.get(name, Work))):
                raise InputError("that work is no longer kept")
            kept, last = work.comparison, work.runs[1]
            compared = task.heavy(scored, kept.choice, kept.source) if kept else None
            effort = replace(work.effort, work=work_id)
            request = Request(label.setup, last.network, work.source, last.view.positions, work.runs, effort)
            return Change(request, partial(arrive, work, compared))

        session.work_out(change, on_failure)
        session.setup, self._coming = label.setup if label else session.setup, (session.task, name)

    def _name(self, stage: Stage) -> str:
        return self._names.get(stage.effort.work, work_name(stage.effort.work))

    def _place_comparison(self, stage: Stage) -> None:
        (earlier, its_work), latest, work = self._comparison, self._comparer.latest, stage.effort.work
        if latest is not earlier:
            if earlier and latest and its_work == work and not earlier.choice.interrupted:
                # The earlier one stays in the item that has it.
                self._names[work] = work_name(new_work_id())
            self._comparison = (latest, work)

    def _comparison_of(self, stage: Stage) -> KeptComparison | None:
        compared, work = self._comparison
        if not compared or work != stage.effort.work:
            return None
        return KeptComparison(compared.choice, compared.source, self._comparer.is_open)

    def _outline(self, stage: Stage) -> object:
        """What is kept at once when it changes."""
        return stage.effort, stage.setup, stage.network, self._comparison_of(stage), self._session.drags

    def _is_worth_keeping(self, stage: Stage, runs: tuple[Result, ...]) -> bool:
        if self._comparison_of(stage):
            return True
        first = self._session.first
        served = [own.snapshots == run.snapshots for own, run in zip(first.runs, runs, strict=True) if own]
        if served and all(served) and stage.effort.sides == first.effort.sides:
            # The run that the server was started on is always to be had.
            return False
        is_long = stage.setup.network == OWN and any(run.sampling_seconds > _LONG_SECONDS for run in runs)
        return bool(stage.effort) or is_long

    def _keep(self, stage: Stage, is_set_aside: bool = False) -> None:
        session, workspace, name = self._session, self._session.workspace, self._name(stage)
        runs, outline = session.runs(), self._outline(stage)
        look = session.look_before_change or session.look
        detail = ([run.snapshots for run in runs], look, bool(session.painting), is_set_aside)
        if (outline, detail) == (self._kept_outline, self._kept_detail):
            return
        self._kept_outline, self._kept_detail, self._kept_at = outline, detail, time.monotonic()
        is_work = bool(name) and self._is_worth_keeping(stage, runs)
        if session.drags != self._kept_drags and not (is_work and stage.effort.own_layout):
            workspace.put(layout_label(stage), Layout(stage.positions))
        self._kept_drags = session.drags
        if not is_work:
            workspace.remove(name)
            return
        runs = tuple(run.viewed(View(look.showing, stage.positions, run.view.colours, look.grouping)) for run in runs)
        work = Work(runs, stage.source, stage.effort, self._checker.reports_for(runs), self._comparison_of(stage))
        workspace.put(replace(work_label(name, stage, work), is_set_aside=is_set_aside), work)
        workspace.hold(name, self._hand_over)
        self._kept = (stage.effort.work, name)

    def _leave(self, following: Stage) -> None:
        stage = self._session.stage
        if stage and stage.effort.work != following.effort.work:
            self._keep(stage, is_set_aside=stage.setup.unseeded == following.setup.unseeded)

    def _hand_over(self, name: str) -> None:
        """Another tab takes the item. If this one goes on too, that is other work."""
        stage = self._session.stage
        if stage and self._name(stage) == name:
            self._keep(stage)
            self._names[stage.effort.work], self._was_handed_over = work_name(new_work_id()), True
