"""Labels that are known: two nodes that have one share a cluster if, and only if, it is the same.

That is a condition on the partition and not on the clusters' numbers, so the target stays symmetric in those.
"""

import numpy as np
from scipy.optimize import linear_sum_assignment

from sampler.arrays import Floats, Labels
from sampler.jit.compiled import inlined, kernel
from sampler.model.model import Known, Model
from sampler.state.labels import compact
from sampler.state.state import State

FREE = -1


def known_from(labels: Labels) -> Known:
    nodes = np.flatnonzero(labels >= 0)
    _, firsts, numbers, _ = np.unique_all(labels[nodes])
    own = np.full(len(labels) if len(nodes) else 0, FREE, np.int32)
    own[nodes] = numbers
    return Known(own, nodes[firsts])


def without_known(model: Model) -> Model:
    return model._replace(known=known_from(np.zeros(0, np.int32)))


@inlined
def known_label(model: Model, node: int) -> int:
    return int(model.known.labels[node]) + 0 if len(model.known.labels) else FREE


@kernel
def holds_known(state: State, model: Model, cluster: int) -> bool:
    found = False
    for node in model.known.firsts:
        found |= state.labels[node] == cluster
    return found


@kernel
def keeps_known(state: State, model: Model) -> bool:
    known, is_taken = model.known, state.scratch.by_cluster
    if not len(known.firsts):
        return True
    for cluster in range(state.now.cluster_count):
        is_taken[cluster] = 0.0
    for node in known.firsts:
        if is_taken[state.labels[node]]:
            return False
        is_taken[state.labels[node]] = 1.0
    for node in range(len(known.labels)):
        if known.labels[node] != FREE and state.labels[node] != state.labels[known.firsts[known.labels[node]]]:
            return False
    return True


def meets_known(known: Known, labels: Labels) -> bool:
    homes, held = labels[known.firsts], np.flatnonzero(known.labels != FREE)
    return len(np.unique(homes)) == len(homes) and np.array_equal(labels[held], homes[known.labels[held]])


def held_to_known(model: Model, labels: Labels) -> Labels:
    """The partition with as few known nodes moved as will meet their labels. A label may get a new cluster."""
    known = model.known
    if meets_known(known, labels):
        return labels
    labels, held, label_count = compact(labels), np.flatnonzero(known.labels != FREE), len(known.firsts)
    count = int(labels.max()) + 1
    overlaps = np.zeros((label_count, max(min(count + label_count, model.prior.max_clusters), count, label_count)))
    # A new cluster is a better home than one that has none of the label's nodes.
    overlaps[:, count:] = 1 / (label_count + 1)
    np.add.at(overlaps, (known.labels[held], labels[held]), 1)
    labels[held] = linear_sum_assignment(overlaps, maximize=True)[1][known.labels[held]]
    return compact(labels)


@inlined
def say_of_known(model: Model) -> float:
    """When clusters are matched, one known node outweighs all the free ones, so a label keeps its cluster."""
    return float(model.graph.node_count)


def say_of_nodes(model: Model) -> Floats:
    say = np.ones(model.graph.node_count)
    say[np.flatnonzero(model.known.labels != FREE)] = say_of_known(model)
    return say
