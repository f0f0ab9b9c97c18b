"""What a step's answer waits for: how to set it going, and how far it has come."""

from operator import lt
from typing import NamedTuple

from scf_explorer.choosing.choice import Choice
from scf_explorer.page.features.check import Checker
from scf_explorer.page.features.compare import Comparer
from scf_explorer.page.features.lessons import Need, Step, sweeps_needed
from scf_explorer.page.runtime.pace import FULL_SPEED
from scf_explorer.page.session.painter import Painting
from scf_explorer.page.session.session import Session


class Wait(NamedTuple):
    text: str
    share: float | None = None
    is_stalled: bool = False
    """It will not end unless the student sets it going again."""


class Needs:
    def __init__(self, session: Session, checker: Checker, comparer: Comparer) -> None:
        self._session, self._checker, self._comparer = session, checker, comparer
        self.begun: Need = "nothing"
        """The work that the step in hand has set going."""

    @property
    def choice(self) -> Choice | None:
        shown = self._comparer.shown
        return shown.choice if shown and not shown.choice.interrupted else None

    def put_away(self) -> None:
        if self.begun == "comparison":
            self._comparer.give_up()
        self._comparer.close()
        self.begun = "nothing"

    def prepare(self, step: Step) -> None:
        """Once the step's runs are on screen."""
        self._stop_at(step.opens_at)
        if step.needs == "comparison":
            self.begun = step.needs
            self._comparer.begin()

    def hurry(self, step: Step) -> None:
        """At once, so that a later Pause has the last word."""
        session = self._session
        if step.needs == "settled":
            session.choose("playing", True)
            session.choose("speed", FULL_SPEED)
            session.choose("showing", step.view.get("showing", "estimate"))

    def meet(self, step: Step) -> None:
        """Once the answer is asked for and the step's runs are on screen."""
        self.begun = step.needs
        self._stop_at(step.answers_at)
        if step.needs == "check" and not self._checker.has_checked:
            self._checker.begin(lambda: None)
        elif step.needs == "comparison" and not self.choice:
            self._comparer.begin()

    def seek_again(self, step: Step) -> None:
        self._stop_at(step.opens_at or step.answers_at)

    def wait(self, step: Step, painting: Painting) -> Wait | None:
        """None once the answer can be given."""
        session, comparer = self._session, self._comparer
        if session.task:
            return Wait(f"{session.task.status}…", session.task.share)
        if step.needs == "check" and not self._checker.has_checked:
            return Wait("The check was stopped.", is_stalled=True)
        if step.needs == "comparison" and not self.choice:
            if comparer.busy:
                return Wait("Comparing the models…", comparer.share)
            return Wait("The comparison was stopped or closed.", is_stalled=True)
        # The estimate on screen may be older than the chain, and it is what an answer quotes.
        runs, estimated = painting.runs, painting.estimate_sweeps
        if step.needs == "settled" and any(map(lt, estimated, map(sweeps_needed, runs))):
            share = min(0.99, *(run.snapshots[0].sweeps / sweeps_needed(run) for run in runs))
            if not session.playing or session.speed < FULL_SPEED:
                return Wait("The answer needs a longer run, at full speed.", share, is_stalled=True)
            return Wait("The chains are settling…", share)
        return None

    def _stop_at(self, kind: str) -> None:
        if kind:
            self._session.hold_for_stepping()
            for chain in self._session.chains:
                chain.seek(kind)
