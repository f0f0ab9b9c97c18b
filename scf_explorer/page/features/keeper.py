"""Keep the work on screen in the visitor's workspace as it changes, and bring earlier work back."""

import time
import weakref
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from scf_explorer.choosing.choice import Choice
from scf_explorer.errors import InputError
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.view import View
from scf_explorer.page.features.check import Checked, Checker
from scf_explorer.page.features.compare import Compared, Comparer, scored
from scf_explorer.page.features.layout_keeper import LayoutKeeper
from scf_explorer.page.features.work_labels import work_label
from scf_explorer.page.runtime.background_task import BackgroundTask
from scf_explorer.page.session.request import Request
from scf_explorer.page.session.session import Change, OnFailure, Session
from scf_explorer.page.session.stage import Stage
from scf_explorer.page.setup.address import OWN, Setup
from scf_explorer.page.workspace.effort import Effort, EffortKind, new_work_id
from scf_explorer.page.workspace.items import KeptComparison, Label, Work, network_name, work_name
from scf_explorer.page.workspace.workspace import EVERYTHING, RemovalWatch

# While the chains run, a server that is killed loses at most this much of them.
_KEEPING_SECONDS = 30.0
# A run on one's own network that has taken this long is work, even if its seed would repeat it.
_LONG_SECONDS = 30.0
# Each step comes to rest, and a class that is stepping must not keep the disk busy.
_PASSING_SECONDS = 1.0


class _Held(NamedTuple):
    """What an item holds that must not be written over."""

    effort: Effort
    verdicts: tuple[bool, ...]
    comparison: weakref.ref[Choice] | None

    @classmethod
    def of(cls, work: Work) -> "_Held":
        kept, verdicts = work.comparison, tuple(bool(side.verdict) for side in work.reports.sides)
        return cls(work.effort, verdicts, weakref.ref(kept.choice) if kept and not kept.choice.interrupted else None)

    def is_lost_to(self, other: "_Held") -> bool:
        loses_comparison = self.comparison is not None and self.comparison != other.comparison
        loses_verdict = any(had and not has for had, has in zip(self.verdicts, other.verdicts, strict=True))
        return loses_comparison or loses_verdict or other.effort.falls_short_of(self.effort)


class Keeper:
    def __init__(self, session: Session, checker: Checker, comparer: Comparer) -> None:
        self._session, self._checker, self._comparer = session, checker, comparer
        self._names: dict[str, str] = {}
        """The item for a work's id, where it is not the id's own."""
        self._held: dict[str, _Held] = {}
        """By the name of the item."""
        self._kept = ("", "")
        """The id of the work that was last kept or brought back, and the item that holds it."""
        self._comparison: tuple[Compared | None, str] = (None, "")
        """The latest comparison, and the id of the work that it is part of."""
        self._coming: tuple[object, str] = (None, "")
        """The task that is bringing back an item, and the item."""
        self._kept_outline: object = None
        self._kept_detail: object = None
        self._layouts, self._kept_at, self._was_handed_over = LayoutKeeper(session), 0.0, False
        self._removals, self._is_let_go = RemovalWatch(), False
        self._cleared: Setup | None = None
        """What the tab was left with when everything was removed. Merely watching it puts nothing back on disk."""
        self.is_up_to_date = False
        """The workspace has the runs as they are on screen."""
        session.before_change.append(self._leave)

    @property
    def on_screen(self) -> Label | None:
        """The entry of "Your work" that is on screen, if one is."""
        session, (work, name) = self._session, self._kept
        label = session.workspace.label(name) if session.stage and session.stage.effort.work == work else None
        return label if label and not label.is_passing else None

    @property
    def address(self) -> dict[str, str]:
        """What brings back the work that is on screen, or on its way there."""
        session, (task, coming) = self._session, self._coming
        label = session.workspace.label(coming) if task and task is session.task else self.on_screen
        return {"work": label.id} if label and not label.is_passing and label.setup == session.setup else {}

    def tick(self) -> None:
        session, self._was_handed_over = self._session, False
        if news := [session.workspace.news.popleft() for _ in range(len(session.workspace.news))]:
            session.message = " ".join(news)
        if stage := session.stage:
            session.stage = stage = self._with_grown_effort(stage)
            self._place_comparison(stage)
            self._heed_removals(stage)
            self._layouts.keep(stage, is_with_work=bool(self.on_screen))
            waited = time.monotonic() - self._kept_at
            is_due_at_rest = session.at_rest and (bool(stage.effort) or waited > _PASSING_SECONDS)
            is_due = is_due_at_rest or waited > _KEEPING_SECONDS
            if is_due or self._outline(stage) != self._kept_outline:
                self._keep(stage, keeps_passing=is_due)
            self.is_up_to_date = is_due_at_rest and bool(session.workspace.label(self.name_of(stage)))

    def close(self) -> None:
        # A tab that was reloaded is closed some time after its successor has taken over.
        if self._session.stage and not self._was_handed_over:
            self._keep(self._session.stage, keeps_passing=True)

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

    def name_of(self, stage: Stage) -> str:
        """The item that holds the stage's runs, or that will."""
        return self._names.get(stage.effort.work, work_name(stage.effort.work))

    def _with_grown_effort(self, stage: Stage) -> Stage:
        kinds: list[EffortKind] = []
        for chain in self._session.chains:
            is_long = stage.setup.network == OWN and chain.seconds_on_screen > _LONG_SECONDS
            kinds.append("long" if is_long else "edited" if chain.moment.run.steered else "")
        effort = stage.effort.grown(kinds)
        return stage if effort == stage.effort else replace(stage, effort=effort)

    def _place_comparison(self, stage: Stage) -> None:
        if (latest := self._comparer.latest) is not self._comparison[0]:
            self._comparison = (latest, stage.effort.work)
            self._is_let_go &= latest is None

    def _heed_removals(self, stage: Stage) -> None:
        """Work that the visitor has removed, in any tab, is not put back unless they do more to it."""
        new = self._removals.new_in(self._session.workspace)
        self._cleared = self._session.setup if EVERYTHING in new else self._cleared
        if {EVERYTHING, self.name_of(stage), network_name(stage.setup.file)}.intersection(new):
            self._is_let_go = True
            if self._comparison[1] == stage.effort.work:
                self._comparer.hold(None)

    def _comparison_of(self, stage: Stage) -> KeptComparison | None:
        compared, work = self._comparison
        if not compared or work != stage.effort.work:
            return None
        return KeptComparison(compared.choice, compared.source, self._comparer.is_open)

    def _outline(self, stage: Stage) -> object:
        """What is kept at once when it changes."""
        own_drags = self._session.drags if stage.effort.own_layout else 0
        return stage.effort, stage.setup, stage.network, self._comparison_of(stage), own_drags

    def _is_worth_keeping(self, stage: Stage, runs: tuple[Result, ...]) -> bool:
        if self._comparison_of(stage):
            return True
        first = self._session.first
        served = [own.snapshots == run.snapshots for own, run in zip(first.runs, runs, strict=True) if own]
        if served and all(served) and stage.effort.sides == first.effort.sides:
            # The run that the server was started on is always to be had.
            return False
        return bool(stage.effort)

    def _keep(self, stage: Stage, is_set_aside: bool = False, keeps_passing: bool = False) -> None:
        session, workspace = self._session, self._session.workspace
        runs, outline, comparison = session.runs(), self._outline(stage), self._comparison_of(stage)
        look = session.look_before_change or session.look
        detail = ([run.snapshots for run in runs], look.showing, look.grouping, bool(session.painting), is_set_aside)
        self._heed_removals(stage)
        if self._is_let_go or (outline, detail) == (self._kept_outline, self._kept_detail):
            return
        self._kept_outline, self._kept_detail, self._kept_at = outline, detail, time.monotonic()
        seen = tuple(run.viewed(View(look.showing, stage.positions, run.view.colours, look.grouping)) for run in runs)
        work = Work(seen, stage.source, stage.effort, self._checker.reports_for(runs), comparison)
        if (held := self._held.get(self.name_of(stage))) and held.is_lost_to(_Held.of(work)):
            self._names[stage.effort.work], self._kept = work_name(new_work_id()), ("", "")
        name = self.name_of(stage)
        workspace.hold(name, self._hand_over)
        if self._is_worth_keeping(stage, runs):
            workspace.put(replace(work_label(name, stage, work, workspace), is_set_aside=is_set_aside), work)
        elif keeps_passing and not stage.effort and stage.setup != self._cleared:
            workspace.put(Label(name, stage.setup), work)
        else:
            workspace.remove(name)
            self._kept_detail = self._kept_detail if stage.effort else None
            return
        self._held[name], self._kept = _Held.of(work), (stage.effort.work, name)

    def _leave(self, following: Stage) -> None:
        session, stage = self._session, self._session.stage
        if stage:
            self._layouts.keep(stage, is_with_work=bool(self.on_screen))
            if stage.effort.work != following.effort.work or following.effort.falls_short_of(stage.effort):
                self._keep(stage, is_set_aside=stage.setup.unseeded == following.setup.unseeded)
        # What was removed until now has no bearing on the work that follows.
        self._removals.new_in(session.workspace)
        self._is_let_go = False

    def _hand_over(self, name: str) -> None:
        """Another tab takes the item. If this one goes on too, that is other work."""
        stage = self._session.stage
        if stage and self.name_of(stage) == name:
            self._keep(stage, keeps_passing=True)
            self._names[stage.effort.work], self._was_handed_over = work_name(new_work_id()), True
            if not stage.effort and not self._comparison_of(stage):
                # If this tab is still open, it will need an item of its own.
                self._kept_outline = None
