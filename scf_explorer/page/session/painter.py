"""Turn the chains' newest moments into a picture: in the pool, unless it is quick and the server is crowded."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from sampler.arrays import Floats, Labels
from scf_explorer.drawing.arrangement import Arrangement, shown_labels
from scf_explorer.drawing.palette import ColourMemory
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.trace import Tracer
from scf_explorer.fitting.view import View
from scf_explorer.page.protocol.picture import Picture, entries
from scf_explorer.page.runtime.faults import explain
from scf_explorer.page.runtime.live_chain import LiveChain, Moment
from scf_explorer.page.runtime.pace import SHORTEST_FRAME_SECONDS
from scf_explorer.page.runtime.pool import POOL, Account
from scf_explorer.page.session.recent_estimate import RecentEstimate
from scf_explorer.page.setup.address import SIDES
from scf_explorer.page.views import network_plot
from scf_explorer.page.views.move_story import move_story
from scf_explorer.page.views.register import CAPTIONS, CHART_VIEWS, MATRIX_VIEWS
from scf_explorer.page.views.side import Side

# A large network is painted less often, so that painting takes at most about this share of a tab's time.
_SHARE_OF_TIME = 0.25
_FRAMES_PER_ESTIMATE = 10
# For one tab the pool paints while the browser draws. In a crowd its threads would only fight over the GIL.
_QUICK_SECONDS = 0.02


@dataclass(frozen=True)
class Look:
    """The viewer's choices of what to show."""

    showing: Literal["estimate", "state"]
    matrix: str
    chart: str
    grouping: str | None
    layout_version: int


class Painting(NamedTuple):
    picture: Picture
    runs: tuple[Result, ...]
    """As they are on screen, with their views."""
    moments: tuple[Moment, ...]
    look: Look
    in_passing: bool
    """Painted while the chains ran, so its estimates may be a few frames old."""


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
        self._fixed: tuple[object, network_plot.Fixed] | None = None
        self._kept: dict[tuple[str, int], tuple[object, Picture]] = {}
        self._estimates = [RecentEstimate() for _ in runs]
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
        estimate_lifetime = _FRAMES_PER_ESTIMATE * within
        moments = tuple(chain.moment for chain in self._chains)
        found = [
            recent.applied_to(m.run, estimate_lifetime) for recent, m in zip(self._estimates, moments, strict=True)
        ]
        key = (look.grouping, look.layout_version)
        if not self._fixed or self._fixed[0] != key:
            self._fixed = (key, network_plot.draw_fixed(moments[0].run.network, positions, look.grouping))
        seen = View(look.showing, positions, None, look.grouping)
        # The right side leads, so it takes its colours first.
        runs = tuple(reversed([self._coloured(index, found[index], seen) for index in (1, 0)]))
        fixed = self._fixed[1]
        picture = dict(fixed.picture)
        for index, side in enumerate(SIDES):
            arrangement, record = Arrangement(runs[index]), moments[index].record
            touched = record.touched if record else np.zeros(0, np.int64)
            partition = (arrangement.colours.tobytes(), look)
            # In a crowd, the nodes' certainties are renewed with the estimate, since they are costly.
            lasts = within > SHORTEST_FRAME_SECONDS and look.showing == "estimate" and not record
            network_key = (partition, self._estimates[index].found_at) if lasts else None
            picture |= self._drawn(
                (side, -1), network_key, partial(network_plot.draw, side, arrangement, fixed.spans, touched)
            )
            shown = Side(side, arrangement, runs, self._tracers)
            for place, view in enumerate((*CAPTIONS, MATRIX_VIEWS[look.matrix], CHART_VIEWS[look.chart])):
                picture |= self._drawn(
                    (side, place), partition if view.of_partition else None, partial(view.draw, shown)
                )
            story = move_story(record, runs[index], arrangement.colours) if record else ""
            picture |= entries("html", {f"{side}.move": story})
        return Painting(picture, runs, moments, look, in_passing=estimate_lifetime > 0)

    def _drawn(self, slot: tuple[str, int], key: object, draw: Callable[[], Picture]) -> Picture:
        """What was last drawn in this slot, if there is a key and it has not changed."""
        if key is None or slot not in self._kept or self._kept[slot][0] != key:
            self._kept[slot] = (key, draw())
        return self._kept[slot][1]

    def _coloured(self, index: int, run: Result, view: View) -> Result:
        shown = run.viewed(view)
        searching = run.snapshots[0].warming_up and run.view.colours is None
        colours = self._memories[index].colours(shown_labels(shown), compact=searching)
        return shown.viewed(replace(view, colours=colours))
