"""The whole search: attempts in turn, until they find nothing new. It gives the chains their starts and jumps."""

from collections.abc import Callable
from concurrent.futures import Executor, Future, wait
from itertools import count
from typing import NamedTuple

from sampler.arrays import Labels
from sampler.deadline import NEVER, Deadline
from sampler.model.model import Model
from sampler.search.atlas import Atlas
from sampler.search.attempt import LINES, Attempt, Findings, make_attempt
from sampler.search.climber import Mode, heaviest
from sampler.search.searcher import noise_of
from sampler.state.jumps import Jumps

_MOST_WORK = 7e6
_FEW_NEW_LINKS, _TELLING_DEPTH_NATS = 0.2, 7.0


class Survey(NamedTuple):
    starts: list[Labels]
    """The best comes first."""
    jumps: Jumps
    attempts: int
    """So many give the same survey again."""


class Surveyor:
    """After an interruption, `survey` still gives what the finished attempts found."""

    def __init__(self, model: Model, seed: int, after_attempt: Callable[[], None] = lambda: None) -> None:
        self._after_attempt = after_attempt
        self._model, self._seed, self._atlas = model, seed, Atlas()
        self._lines: dict[int, Mode] = {}
        self.attempts, self._work = 0, 0.0

    def search(self, executor: Executor, attempts: int | None = None, deadline: Deadline = NEVER) -> None:
        """Until the deadline, make so many attempts, or else go on while they find more, up to a set amount of work."""
        for first in count(0, LINES):
            numbers = range(first, min(first + LINES, attempts or first + LINES))
            before, links = list(self._lines.values()), set(self._atlas.useful_links(_TELLING_DEPTH_NATS))
            if not self._make(executor, numbers, deadline) or self.attempts == attempts:
                return
            if (
                before
                and not attempts
                and (self._work >= _MOST_WORK or self._found_nothing_new(heaviest(before), links))
            ):
                return

    def _make(self, executor: Executor, numbers: range, deadline: Deadline) -> bool:
        """Whether all were made in time. The very first always is."""
        futures: list[Future[Findings | None]] = []
        dues = [Deadline((deadline if number else NEVER).seconds_left) for number in numbers]
        try:
            for number, due in zip(numbers, dues, strict=True):
                best = self._lines.get(number % LINES)
                futures.append(executor.submit(make_attempt, Attempt(self._model, self._seed, number, best, due)))
            for number, future in zip(numbers, futures, strict=True):
                # The timeout lets Ctrl-C through on Windows.
                while not wait([future], timeout=0.05).done:
                    if number and deadline.has_passed:
                        return False
                if (found := future.result()) is None:
                    return False
                self._atlas.absorb(found.atlas)
                self._lines[number % LINES], self._work, self.attempts = found.best, self._work + found.work, number + 1
                self._after_attempt()
        finally:
            for future in futures:
                future.cancel()
            # An attempt that has begun cannot be cancelled, and Ctrl-C may have come before its future was listed.
            for due in dues:
                due.expire()
        return True

    def _found_nothing_new(self, earlier_best: Mode, earlier_links: set[bytes]) -> bool:
        best, links = heaviest(list(self._lines.values())), self._atlas.useful_links(_TELLING_DEPTH_NATS)
        lines_agree = all(best.lead_over(mode) <= 2 * noise_of(best) for mode in self._lines.values())
        stalled = best.lead_over(earlier_best) <= noise_of(best)
        if best.has_few_doubts:
            # Only attempts from the third round on look away from the best mode.
            few_new = len(set(links) - earlier_links) <= _FEW_NEW_LINKS * len(links)
            return self.attempts > 2 * LINES and stalled and few_new
        return lines_agree and (stalled or best.entropy is None)

    def survey(self) -> Survey:
        """Chains start as far apart as is fair, so that their agreement means something."""
        # A line that has had only its first glance is no match for one that has had more.
        improved = list(self._lines.values())[: self.attempts - LINES if self.attempts > LINES else LINES]
        best = heaviest(improved)
        starts = [mode.labels for mode in sorted(improved, key=best.lead_over)]
        if best.has_few_doubts:
            others = [summit.labels for summit in self._atlas.far_apart(LINES)][1:]
            starts = starts[: LINES - len(others)] + others
        self._atlas.join_up(self._model.graph)
        return Survey(starts, self._atlas.jumps(), self.attempts)
