"""Count work by a formula, so that a seed gives the same run on any machine. A unit is about a microsecond."""

from sampler.deadline import NEVER, Deadline
from sampler.model.model import Model
from sampler.model.unknown_counts import draws_counts
from sampler.state.graph import entry_count
from sampler.state.state import FEW_CLUSTERS

# A block of real values needs a logarithm, and one of graded ties a look-up for each class.
_VALUES_FACTOR = 3


class OutOfTimeError(Exception):
    pass


def sweep_work(model: Model, count: int) -> float:
    """To update every node once, among so many clusters."""
    graph, corrected = model.graph, model.prior.degree_corrected
    degree, directions = entry_count(graph) / graph.node_count, 2 if graph.directed else 1
    if count > FEW_CLUSTERS:
        return graph.node_count * (1 + 0.04 * degree * directions) + 0.01 * count**2
    each = 0.03 + 0.1 * corrected + 0.004 * min(count, degree) * directions
    each += 0.004 * count * directions * graph.marks.silent_count / graph.node_count
    each *= _VALUES_FACTOR if graph.marks.has_values or graph.classes.size else 1
    return graph.node_count * (0.2 + 0.005 * degree + count * each)


def chain_work(model: Model, count: int) -> float:
    """For a whole sweep of a chain."""
    dealt = (0.5 * model.graph.node_count + 0.08 * entry_count(model.graph)) / count
    dealt += 0.06 * len(model.graph.marks.gaps) * draws_counts(model)
    return sweep_work(model, count) + dealt + rebuild_work(model, count) / 3


def rebuild_work(model: Model, count: int) -> float:
    """To turn labels into a state and measure it."""
    blocks = min(count, FEW_CLUSTERS) ** 2 + 0.01 * count**2
    return 500 + 0.02 * entry_count(model.graph) + blocks * (2 if model.prior.learned else 0.7)


class Meter:
    def __init__(self, deadline: Deadline = NEVER) -> None:
        self.work, self._deadline = 0.0, deadline

    def spend(self, work: float) -> None:
        self.work += work
        self.watch_clock()

    def watch_clock(self) -> None:
        if self._deadline.has_passed:
            raise OutOfTimeError
