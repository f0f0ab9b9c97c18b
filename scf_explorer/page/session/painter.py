"""Turn the chains' newest moments into a picture: in the pool, unless it is quick and the server is crowded."""

import threading
import time
from collections.abc import Sequence
from typing import NamedTuple

from sampler.arrays import Floats, Labels
from scf_explorer.drawing.arrangement import Arrangement, first_colours, shown_labels
from scf_explorer.drawing.palette import HUES, ColourMemory
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.trace import Tracer
from scf_explorer.fitting.view import View
from scf_explorer.page.runtime.faults import explain
from scf_explorer.page.runtime.live_chain import LiveChain, Moment
from scf_explorer.page.runtime.pace import SHORTEST_FRAME_SECONDS
from scf_explorer.page.runtime.pool import POOL, Account
from scf_explorer.page.session.composing import Composer
from scf_explorer.page.session.placing import Placing
from scf_explorer.page.session.recent_estimate import RecentEstimate
from scf_explorer.screen.look import Look
from scf_explorer.screen.protocol.messages import SIDES
from scf_explorer.screen.protocol.picture import Picture
from scf_explorer.screen.views.side import Side

# A large network is painted less often, so that painting takes at most about this share of a tab's time.
_SHARE_OF_TIME = 0.25
_FRAMES_PER_ESTIMATE = 10
# For one tab the pool paints while the browser draws. In a crowd its threads would only fight over the GIL.
_QUICK_SECONDS = 0.02


class Painting(NamedTuple):
    picture: Picture
    runs: tuple[Result, ...]
    """As they are on screen, with their views."""
    moments: tuple[Moment, ...]
    look: Look
    in_passing: bool
    """Painted while the chains ran, so its estimates may be a few frames old."""
    estimate_sweeps: tuple[int, ...]
    """Each side's `RecentEstimate.sweeps`."""


class Painter:
    def __init__(self, chains: Sequence[LiveChain], account: Account, colours: Sequence[Labels | None]) -> None:
        """`colours` are those that each side is to begin with, if it has any."""
        self._chains, self._account = chains, account
        self.painting: Painting | None = None
        self.error = ""
        runs = [chain.moment.run for chain in chains]
        leader = ColourMemory(runs[0].network.node_count)
        self._memories = (ColourMemory(runs[0].network.node_count, leader), leader)
        for memory, known in zip(self._memories, colours, strict=True):
            if known is not None:
                memory.remember(known)
        self._tracers = [Tracer(run.model) for run in runs]
        self._estimates, self._placings = [RecentEstimate(account) for _ in runs], [Placing() for _ in runs]
        self._composer = Composer(self._placings)
        self._request: tuple[Look, Floats, float] | None = None
        self._cost, self._busy = 0.0, threading.Lock()

    def is_current(self, look: Look, running: bool = False) -> bool:
        painting = self.painting
        if painting is None or painting.look != look or (painting.in_passing and not running):
            return bool(self.error)
        return all(chain.moment is moment for chain, moment in zip(self._chains, painting.moments, strict=True))

    def request(self, look: Look, positions: Floats, within: float) -> None:
        """Have a new painting ready in about `within` seconds, or at once if the look has changed.

        Chains that are not running ask for zero.
        """
        self._request = (look, positions, within)
        unhurried = within > 0 and self.painting is not None and self.painting.look == look
        if unhurried and within > SHORTEST_FRAME_SECONDS and self._cost < _QUICK_SECONDS:
            self._turn()
            return
        share = _SHARE_OF_TIME * SHORTEST_FRAME_SECONDS / max(within, SHORTEST_FRAME_SECONDS)
        delay = max(within - 2 * self._cost, self._cost * (1 / share - 1) - within, 0.0)
        POOL.wake(self._turn, self._account, delay if unhurried else 0.0, urgent=True)

    def _turn(self) -> None:
        assert self._request is not None
        look, positions, within = self._request
        if self.error or self.is_current(look, running=within > 0) or not self._busy.acquire(blocking=False):
            return
        began, same_look = time.thread_time(), self.painting is not None and self.painting.look == look
        try:
            self.painting = self._paint(look, positions, within)
        except Exception as error:
            self.error = explain(error)
        # Averaged, since only some frames search for the estimate.
        self._cost += (time.thread_time() - began - self._cost) * (0.25 if same_look else 1.0)
        self._busy.release()

    def _paint(self, look: Look, positions: Floats, within: float) -> Painting:
        moments, lifetime = tuple(chain.moment for chain in self._chains), _FRAMES_PER_ESTIMATE * within
        found = [recent.applied_to(m.run, lifetime) for recent, m in zip(self._estimates, moments, strict=True)]
        seen = View(look.showing, positions, None, look.grouping, layout=look.layout, against=look.against)
        # The right side leads, so it takes its colours and its places first.
        right = self._arranged(1, found[1].viewed(seen), look, None)
        arrangements = (self._arranged(0, found[0].viewed(seen), look, right), right)
        sides = [
            Side(name, shown, arrangements, self._tracers, not within)
            for name, shown in zip(SIDES, arrangements, strict=True)
        ]
        # Certainties are costly, so in a crowd or a large network they are renewed only with the estimate.
        is_thrifty = within > SHORTEST_FRAME_SECONDS or (within > 0 and look.closer)
        ages = [
            recent.found_at if is_thrifty and not m.record else None
            for recent, m in zip(self._estimates, moments, strict=True)
        ]
        picture = self._composer.picture(look, positions, sides, moments, ages)
        runs, sweeps = tuple(shown.run for shown in arrangements), tuple(recent.sweeps for recent in self._estimates)
        return Painting(picture, runs, moments, look, in_passing=within > 0, estimate_sweeps=sweeps)

    def _arranged(self, index: int, run: Result, look: Look, leader: Arrangement | None) -> Arrangement:
        memory, is_new = self._memories[index], self._chains[index].moment.run.view.colours is None
        if not leader and not memory.recent.size and run.analysis.reported.count > HUES:
            memory.remember(first_colours(run))
        run = run.seen(colours=memory.colours(shown_labels(run), compact=run.snapshots[0].warming_up and is_new))
        if look.in_discs:
            run = run.seen(homes=self._placings[index].homes(run, leader.homes if leader else None))
        if look.level:
            level = min(look.level, run.analysis.finest.count)
            run = run.seen(
                level=None if level == run.analysis.reported.count else level, colours_beside=leader and leader.colours
            )
        return Arrangement(run)
