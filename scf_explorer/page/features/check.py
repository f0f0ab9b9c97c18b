"""The Check button: run the other chains, then say whether to believe the result."""

import weakref
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from sampler.chain.snapshot import Snapshot
from scf_explorer.fitting.result import Result
from scf_explorer.page.features.checking import checked_runs
from scf_explorer.page.runtime.background_task import BackgroundTask
from scf_explorer.page.session.session import Change, Session
from scf_explorer.page.workspace.items import Reports, SideReport
from scf_explorer.screen.protocol.messages import SIDES
from scf_explorer.screen.protocol.picture import Picture, entries
from scf_explorer.screen.protocol.templates import render


class Checked(NamedTuple):
    """The outcome of a convergence check."""

    chains: tuple[tuple[Snapshot, ...], ...]
    reports: Reports

    @classmethod
    def of(cls, runs: Sequence[Result], reports: Reports) -> "Checked":
        return cls(tuple(run.snapshots for run in runs), reports)

    def reports_for(self, runs: Sequence[Result]) -> Reports:
        """Those of the sides on which no chain has moved since."""
        holds = [then == now.snapshots for then, now in zip(self.chains, runs, strict=True)]
        sides = (report if held else SideReport() for report, held in zip(self.reports.sides, holds, strict=True))
        return Reports(tuple(sides), self.reports.between if all(holds) else "")


class Checker:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.latest: Checked | None = None
        """The last check, even if its chains have moved or gone since."""
        self._task: weakref.ref[BackgroundTask[Any]] | None = None
        self._drawn: tuple[Reports | None, Picture] = (None, {})

    @property
    def busy(self) -> bool:
        return bool(self._task and self._session.task and self._task() is self._session.task)

    @property
    def has_checked(self) -> bool:
        """Both sides, even if they have moved since."""
        stage = self._session.stage
        return bool(stage and set(stage.effort.sides) == {"checked"})

    @property
    def has_verdicts(self) -> bool:
        """On both sides, as they are now."""
        return bool(self._session.chains and self.reports_for(self._session.runs()).between)

    def reports_for(self, runs: Sequence[Result]) -> Reports:
        return self.latest.reports_for(runs) if self.latest else Reports()

    def begin(self, then: Callable[[], None]) -> None:
        session, stage = self._session, self._session.stage
        assert stage is not None and not session.task
        session.playing, runs = False, session.runs()
        again = [kind == "checked" for kind in stage.effort.sides]

        def arrive(checked: Checked) -> None:
            self.latest = checked
            session.choose("showing", "estimate")
            then()

        def change(task: BackgroundTask[Any]) -> Change:
            task.report("Checking")
            longer, reports = task.heavy(checked_runs, runs, again)
            request = replace(
                stage.with_runs(longer), effort=stage.effort if reports == Reports() else stage.effort.checked()
            )
            return Change(request, partial(arrive, Checked.of(longer, reports)))

        self._task = weakref.ref(session.work_out(change))

    def picture(self) -> Picture:
        painting = self._session.painting
        reports = self.reports_for(painting.runs) if painting else Reports()
        if reports != self._drawn[0]:
            verdicts = {f"{side}.verdict": report.verdict for side, report in zip(SIDES, reports.sides, strict=True)}
            html = render("report", reports=reports) if reports != Reports() else ""
            self._drawn = (reports, entries("text", verdicts) | entries("html", {"report": html}))
        return self._drawn[1]
