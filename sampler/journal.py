"""Note the nodes that a proposal may move, so that it can be undone."""

from sampler.compiled import inlined, kernel
from sampler.counts import move_node
from sampler.model import Model
from sampler.state import State


@kernel
def note_members(state: State, first: int, second: int) -> int:
    """Add two clusters' nodes (or one's, given twice) to the journal, in node order; return its length."""
    journal, labels = state.journal, state.labels
    count: int = journal.size.count
    for node in range(len(labels)):
        if labels[node] == first or labels[node] == second:
            journal.nodes[count] = node
            journal.old_labels[count] = labels[node]
            count += 1
    journal.size.count = count
    return count


@inlined
def noted_node(state: State, index: int) -> int:
    node: int = state.journal.nodes[index]
    return node + 0


@inlined
def old_label(state: State, index: int) -> int:
    label: int = state.journal.old_labels[index]
    return label + 0


@inlined
def add_cluster(state: State) -> int:
    """Add an empty cluster, which takes the last label."""
    label: int = state.now.cluster_count
    state.now.cluster_count = label + 1
    return label


@kernel
def dissolve(state: State, model: Model, cluster: int, heir: int) -> None:
    """Hand a cluster's nodes to its heir and remove it; the last label fills the hole."""
    last = state.now.cluster_count - 1
    for source, target in ((cluster, heir), (last, cluster)):
        if source != target and state.sizes[source] > 0:
            start = state.journal.size.count
            for index in range(start, note_members(state, source, source)):
                move_node(state, model, noted_node(state, index), target)
    state.now.cluster_count = last


@kernel
def undo(state: State, model: Model, cluster_count: int) -> None:
    """Put every noted node back."""
    for index in range(state.journal.size.count - 1, -1, -1):
        move_node(state, model, noted_node(state, index), old_label(state, index))
    state.now.cluster_count = cluster_count
