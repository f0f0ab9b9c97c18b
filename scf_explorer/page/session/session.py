"""One tab's state, with no widgets. Only the server's thread uses it."""

import math
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import param

from sampler.model.model import reports_communities
from scf_explorer.fitting.result import Result
from scf_explorer.page.runtime.background_task import BackgroundTask
from scf_explorer.page.runtime.faults import explain
from scf_explorer.page.runtime.live_chain import LiveChain
from scf_explorer.page.runtime.pace import FULL_SPEED, Pace, moves_per_second, opening_speed
from scf_explorer.page.runtime.pool import Account
from scf_explorer.page.runtime.visitors import VISITORS
from scf_explorer.page.session.choices import Choices, is_for_estimate
from scf_explorer.page.session.painter import Painter, Painting
from scf_explorer.page.session.preparing import Prepared, compile_once, prepared
from scf_explorer.page.session.request import Request
from scf_explorer.page.session.stage import Stage
from scf_explorer.page.setup.address import Setup
from scf_explorer.page.setup.server_options import ServerLimits
from scf_explorer.page.workspace.effort import Effort
from scf_explorer.page.workspace.workspace import Workspace
from scf_explorer.screen.look import Look


class Change(NamedTuple):
    request: Request
    arrive: Callable[[], None]
    """Called on the server's thread once the request is on screen."""


class Note(NamedTuple):
    """A line about a change, which stays until the next one, and perhaps a button that has it otherwise."""

    text: str
    button: str = ""
    press: Callable[[], None] = lambda: None


class Browser(NamedTuple):
    """What the server knows of the visitor's end."""

    is_on_windows: bool = sys.platform == "win32"
    login: str = ""
    """The name that they logged in with, if the server asks for one."""
    may_upload: bool = True


OnFailure = Callable[[Exception], None]


class Session(Choices):
    opened = param.Event(doc="New chains have replaced the old ones, rather than going on from them.")
    message = param.String(default="", doc="A problem to show, until it is dismissed or the next change works.")

    def __init__(self, first: Request, limits: ServerLimits) -> None:
        super().__init__()
        self.limits, self.pace, self.account = limits, Pace(), Account()
        self.first = first.identified()
        """What the explorer was started on."""
        self.workspace, self.browser = Workspace(), Browser()
        self.setup = self.first.setup
        """What the controls and the address show: the stage's, or that of the stage being made."""
        self.stage: Stage | None = None
        self.chains: list[LiveChain] = []
        self.going_on: tuple[bool, ...] = (False, False)
        """The sides that the change in hand, or else the last one, leaves as they are."""
        self.note: Note | None = None
        self.before_change: list[Callable[[Stage], None]] = []
        """Called with the next stage, while the old one and its runs are still here."""
        self.look_before_change: Look | None = None
        """A change may set the view for the next runs while these are still on screen."""
        self._was_paused = False
        self.dragged: list[int] = []
        """The node of each drag."""
        self.is_paused_by_choice = False
        """And not by a check, by work that was brought back, or by the end of the run."""
        self.task: BackgroundTask[tuple[Prepared, Change]] | None = None
        self._painter: Painter | None = None
        self._on_failure: OnFailure | None = None
        self._failure, self._drags_at_task = "", 0
        self._opening: float | None = 0.0
        """Seconds into the opening, in which the run gathers speed by itself; None once that is over."""
        self._switch_to_estimate = True
        VISITORS.enter(self.pace)

    @property
    def drags(self) -> int:
        return len(self.dragged)

    @property
    def look(self) -> Look:
        return self.look_at(self.stage.network if self.stage else None, self.drags)

    @property
    def painting(self) -> Painting | None:
        return self._painter.painting if self._painter else None

    @property
    def at_rest(self) -> bool:
        """Nothing is running or on its way, so the painting is final."""
        return not self.task and self.is_still

    @property
    def is_still(self) -> bool:
        """The painting is of the runs as they are, though a task may be about to replace them."""
        if self.pace.rate or not self._painter:
            return False
        return all(chain.settled for chain in self.chains) and self._painter.is_current(self.look)

    @property
    def is_opening(self) -> bool:
        """The page is still choosing the speed."""
        return self._opening is not None

    def runs(self) -> tuple[Result, ...]:
        """As they are now, in the colours on screen."""
        runs = [chain.moment.run for chain in self.chains]
        if self.painting:
            runs = [run.viewed(shown.view.as_saved()) for run, shown in zip(runs, self.painting.runs, strict=True)]
        return tuple(runs)

    def runs_as_seen(self) -> tuple[Result, ...]:
        """The same, with the level, the layout and the rest of a closer look."""
        runs, painting = self.runs(), self.painting
        if not painting:
            assert self.stage is not None
            return tuple(run.seen(positions=self.stage.positions) for run in runs)
        # The estimate may have lost clusters since it was painted.
        return tuple(
            run.viewed(replace(shown.view, level=shown.view.level and min(shown.view.level, run.analysis.finest.count)))
            for run, shown in zip(runs, painting.runs, strict=True)
        )

    def open(
        self,
        setup: Setup,
        afresh: bool = False,
        on_failure: OnFailure | None = None,
        then: Callable[[], None] = lambda: None,
    ) -> None:
        """Start both chains again. Unless `afresh`, an unchanged network keeps its edits."""
        self.setup = setup = setup.seeded()
        if self.stage and not afresh and setup.same_network(self.stage.setup):
            kept = replace(self.stage.with_runs(), effort=self.stage.effort.replaced(""))
        elif setup.file and setup.file == self.first.setup.file:
            kept = replace(self.first, runs=(None, None), effort=Effort())
        else:
            kept = Request(setup)
        self.show(replace(kept, setup=setup), partial(self._announce, then), on_failure)

    def adjust(self, setup: Setup, then: Callable[[], None] = lambda: None) -> None:
        """Start again only the sides whose settings have changed."""
        stage, setup = self.stage, setup.seeded()
        if not stage or not setup.same_network(stage.setup) or self._failure:
            self.open(setup, then=then)
            return
        going_on = tuple(new == old for new, old in zip(setup.sides, stage.setup.sides, strict=True))
        if all(going_on):
            if self.setup != setup:
                self.cancel_task()
            self.stage = replace(stage, setup=setup)
        else:
            kept = stage.with_runs([run if stays else None for run, stays in zip(self.runs(), going_on, strict=True)])
            effort = stage.effort.replaced("", [not stays for stays in going_on])
            self.show(replace(kept, setup=setup, effort=effort, going_on=going_on), partial(self._announce, then))
        self.setup = setup

    def show(self, request: Request, arrive: Callable[[], None], on_failure: OnFailure | None = None) -> None:
        self.work_out(lambda _: Change(request, arrive), on_failure)
        self.going_on = request.going_on

    def work_out(
        self, change: Callable[[BackgroundTask[Any]], Change], on_failure: OnFailure | None = None
    ) -> BackgroundTask[Any]:
        """Work out a change in the background, and show it. The present run goes on meanwhile, and if that fails."""
        limits, workspace = self.limits, self.workspace

        def work(task: BackgroundTask[Any]) -> tuple[Prepared, Change]:
            task.report("Preparing the sampler. The first time, compiling it takes about a minute")
            compile_once()
            task.report("Reading the network")
            made = change(task)
            return prepared(made.request, limits, workspace, task), made

        if self.task:
            self.task.cancel()
        else:
            self.look_before_change, self._was_paused = self.look, not self.playing
        self.task, self._on_failure = BackgroundTask(work, "Starting", self.account), on_failure
        self.going_on, self._drags_at_task = (False, False), self.drags
        return self.task

    def cancel_task(self) -> None:
        if self.task and self.stage:
            self.task.cancel()
            self.task, self.setup = None, self.stage.setup

    def begin_opening(self) -> None:
        self._opening, self._switch_to_estimate = 0.0, True
        self.param.update(speed=opening_speed(0), showing="state")

    def begin_with(self, saved: Result | None) -> None:
        """A saved run opens paused and as it was seen; a new network opens running."""
        self._announce()
        self.begin_opening()
        self.is_paused_by_choice = False
        self.param.update(playing=saved is None, grouping=saved.view.grouping if saved else None)
        if saved:
            self.choose("speed", FULL_SPEED)
            self.choose("showing", saved.view.showing)

    def choose(self, name: str, value: Any) -> None:
        """Set a parameter as the viewer asked, after which the opening leaves it alone."""
        setattr(self, name, value)
        if name == "playing":
            self.is_paused_by_choice = not value
        if name == "speed":
            self._opening = None
        if is_for_estimate(name, value):
            self.choose("showing", "estimate")
        if name in ("speed", "showing"):
            self._switch_to_estimate = False
        if name == "playing" and value and all(chain.finished for chain in self.chains if chain.has_limit):
            for chain in self.chains:
                chain.go_past_limit()

    def hold_for_stepping(self) -> None:
        self.choose("playing", False)
        self.pace.rate = 0.0
        self.choose("showing", "state")

    def move_node(self, node: int, x: float, y: float) -> None:
        assert self.stage is not None
        positions = self.stage.positions.copy()
        positions[node] = x, y
        self.stage = replace(self.stage, positions=positions)
        self.dragged.append(node)

    def tick(self) -> None:
        """Called for every frame: collect finished work, set the pace and ask for the next painting."""
        now = time.monotonic()
        elapsed, self.pace.seen = min(now - self.pace.seen, 1.0), now
        VISITORS.share_out(self.pace)
        if self.task and self.task.done():
            self._collect(self.task)
        if not self.task:
            self.look_before_change = None
        if not self._painter or not self.stage:
            return
        if self.playing and self.painting and not self.task:
            self._advance_opening(elapsed)
        errors = [error for error in (*(chain.error for chain in self.chains), self._painter.error) if error]
        if errors and not self._failure:
            self.message = self._failure = f"The run has stopped. {errors[0]}"
        if not self.task and (errors or all(chain.finished for chain in self.chains)):
            self.playing = False
        # Runs that are left while paused stay as they are, since one move would withdraw their verdict.
        is_held = bool(self.task) and self._was_paused
        self.pace.rate = moves_per_second(self.speed) if self.playing and self.painting and not is_held else 0.0
        for chain in self.chains:
            if self.pace.rate or not chain.settled:
                chain.wake()
        if self.pace.rate or not self._painter.is_current(self.look):
            self._painter.request(self.look, self.stage.positions, self.pace.frame_seconds * bool(self.pace.rate))

    def close(self) -> None:
        VISITORS.leave(self.pace)
        self.cancel_task()
        for chain in self.chains:
            chain.close()
        if self.task:
            self.task.cancel()

    def _announce(self, then: Callable[[], None] = lambda: None) -> None:
        self.opened = True
        then()

    def _advance_opening(self, elapsed: float) -> None:
        if self._opening is None:
            return
        # A state has only the finer clusters, so there is nothing to watch before the communities.
        has_communities = any(reports_communities(chain.moment.run.model) for chain in self.chains)
        self._opening += math.inf if has_communities else elapsed
        self.speed = opening_speed(self._opening)
        if self.speed == FULL_SPEED or all(chain.finished for chain in self.chains):
            self._opening = None
            if self._switch_to_estimate:
                self.showing = "estimate"

    def _collect(self, task: BackgroundTask[tuple[Prepared, Change]]) -> None:
        self.task = None
        try:
            (stage, runs), change = task.result()
        except Exception as error:
            self.setup = self.stage.setup if self.stage else self.setup
            if self._on_failure:
                self._on_failure(error)
            else:
                self.message = explain(error)
            return
        if self.stage and self.drags != self._drags_at_task and stage.setup.same_network(self.stage.setup):
            stage = replace(stage, positions=self.stage.positions)
        self.message, self._failure = "" if self.message == self._failure else self.message, ""
        for call in self.before_change:
            call(stage)
        if self.stage and self.stage.network.labels != stage.network.labels:
            self.forget_closer_look()
        self._replace_chains(runs, change.request.going_on)
        self.stage, self.setup, self.note = stage, stage.setup, None
        change.arrive()

    def _replace_chains(self, runs: Sequence[Result], going_on: Sequence[bool]) -> None:
        old, on_screen = self.chains, self.runs()
        self.chains = [
            old[side] if going_on[side] else LiveChain(run, self.pace, self.account) for side, run in enumerate(runs)
        ]
        for chain in set(old) - set(self.chains):
            chain.close()
        colours = [(on_screen if stays else runs)[side].view.colours for side, stays in enumerate(going_on)]
        self._painter = Painter(self.chains, self.account, colours)
