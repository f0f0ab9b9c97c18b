"""Move nodes between clusters, keeping the block counts in step."""

from sampler.compiled import inlined, kernel
from sampler.model import Model
from sampler.state import State

UNPLACED = -1


@inlined
def label_of(state: State, node: int) -> int:
    """The label as a 64-bit integer, so that no kernel is compiled a second time for 32 bits."""
    label: int = state.labels[node]
    return label + 0


@kernel
def read_links(state: State, model: Model, node: int) -> None:
    """Total the node's edges to placed nodes by cluster, for `lift`, `place` and the conditionals."""
    labels, clusters = state.labels, state.links.clusters
    outward, inward = state.links.outward, state.links.inward
    for index in range(state.links.size.count):
        outward[clusters[index]] = 0.0
        inward[clusters[index]] = 0.0
    count = 0
    for edge in range(model.offsets[node], model.offsets[node + 1]):
        cluster = labels[model.neighbours[edge]]
        if cluster != UNPLACED:
            # Counting without a branch: whether a cluster is new is unpredictable.
            clusters[count] = cluster
            count += outward[cluster] + inward[cluster] == 0.0
            outward[cluster] += model.out_weights[edge]
            inward[cluster] += model.in_weights[edge]
    state.links.size.count = count


@kernel
def _shift_counts(state: State, model: Model, node: int, cluster: int, sign: float) -> None:
    links, weights = state.links, state.weights
    for index in range(links.size.count):
        other = links.clusters[index]
        weights[cluster, other] += sign * links.outward[other]
        if model.directed or other != cluster:
            weights[other, cluster] += sign * links.inward[other]
    weights[cluster, cluster] += sign * model.loops[node]
    state.sizes[cluster] += sign
    state.out_degrees[cluster] += sign * model.out_degrees[node]
    state.in_degrees[cluster] += sign * model.in_degrees[node]


@inlined
def lift(state: State, model: Model, node: int) -> None:
    """Take the node, whose links have been read, out of the network."""
    _shift_counts(state, model, node, label_of(state, node), -1.0)
    state.labels[node] = UNPLACED


@inlined
def place(state: State, model: Model, node: int, cluster: int) -> None:
    """Put the unplaced node, whose links have been read, in a cluster."""
    _shift_counts(state, model, node, cluster, 1.0)
    state.labels[node] = cluster


@kernel
def move_node(state: State, model: Model, node: int, cluster: int) -> None:
    """Give the node any label; it may be `UNPLACED` before or after."""
    if state.labels[node] == cluster:
        return
    read_links(state, model, node)
    if state.labels[node] != UNPLACED:
        lift(state, model, node)
    if cluster != UNPLACED:
        place(state, model, node, cluster)


@inlined
def pairs_inside(model: Model, size: float) -> float:
    """p_kk."""
    ordered = size * size if model.degree_corrected else size * (size - 1)
    loops = size if model.self_loops and not model.degree_corrected else 0.0
    return (ordered if model.directed else ordered / 2) + loops


@inlined
def pairs(state: State, model: Model, row: int, column: int) -> float:
    """p_kl."""
    size: float = state.sizes[row]
    return pairs_inside(model, size) if row == column else size * float(state.sizes[column])


@inlined
def first_column(model: Model, row: int) -> int:
    """Where a row's blocks begin: an undirected network has only those with k <= l."""
    return 0 if model.directed else row
