"""Change the labels and K in ways that can be undone, by noting each node before it moves."""

from sampler.jit.compiled import inlined, kernel
from sampler.state.counts import label_of, move_node
from sampler.state.state import State


@kernel
def note_members(state: State, first: int, second: int) -> int:
    """Add two clusters' nodes (or one's, given twice) to the log, in node order; return its length."""
    log, labels = state.undo_log, state.labels
    count = log.size.count
    for node in range(len(labels)):
        if labels[node] == first or labels[node] == second:
            log.nodes[count] = node
            log.old_labels[count] = labels[node]
            count += 1
    log.size.count = count
    return count


@inlined
def note_node(state: State, node: int) -> None:
    log = state.undo_log
    log.nodes[log.size.count], log.old_labels[log.size.count] = node, state.labels[node]
    log.size.count += 1


@inlined
def noted_node(state: State, index: int) -> int:
    return int(state.undo_log.nodes[index]) + 0


@inlined
def old_label(state: State, index: int) -> int:
    return int(state.undo_log.old_labels[index]) + 0


@kernel
def swap_entries(state: State, one: int, two: int) -> None:
    """Exchange two nodes' places in the log, which is also the order of a deal."""
    nodes, labels = state.undo_log.nodes, state.undo_log.old_labels
    nodes[one], nodes[two] = nodes[two], nodes[one]
    labels[one], labels[two] = labels[two], labels[one]


@kernel
def any_moved(state: State) -> bool:
    """Whether a noted node has another label than it had."""
    moved = False
    for index in range(state.undo_log.size.count):
        moved |= label_of(state, noted_node(state, index)) != old_label(state, index)
    return moved


@inlined
def add_cluster(state: State) -> int:
    """Add an empty cluster, which takes the last label."""
    label = state.now.cluster_count
    state.now.cluster_count = label + 1
    return label


@kernel
def dissolve(state: State, cluster: int, heir: int) -> None:
    """Hand a cluster's nodes to its heir and remove it; the last label fills the hole."""
    last = state.now.cluster_count - 1
    for source, target in ((cluster, heir), (last, cluster)):
        if source != target and state.sizes[source] > 0:
            start = state.undo_log.size.count
            for index in range(start, note_members(state, source, source)):
                move_node(state, noted_node(state, index), target)
    state.now.cluster_count = last


@inlined
def forget(state: State) -> None:
    """Empty the log: what has been done so far stays."""
    state.undo_log.size.count = 0


@kernel
def undo(state: State, cluster_count: int) -> None:
    """Put every noted node back, and K with them."""
    for index in range(state.undo_log.size.count - 1, -1, -1):
        move_node(state, noted_node(state, index), old_label(state, index))
    state.now.cluster_count = cluster_count
    forget(state)
