"""A network in the form that kernels read."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from sampler.arrays import Floats, Ints, Labels
from sampler.state.grades import Grading, TieClasses, tie_classes
from sampler.state.marks import Marks, build_marks, unknown_of
from sampler.state.unknown import ALL_KNOWN, Unknown
from sampler.state.values import Values


class Edges(NamedTuple):
    """Distinct edges; an undirected one is listed once.

    Those of a `Graph` have whole, positive weights: sums are then exact, and a sum of zero means that there is no edge.
    """

    node_count: int
    sources: Labels
    targets: Labels
    weights: Floats
    directed: bool
    unknown: Unknown = ALL_KNOWN

    def where(self, kept: NDArray[Any]) -> "Edges":
        return self._replace(sources=self.sources[kept], targets=self.targets[kept], weights=self.weights[kept])


class Graph(NamedTuple):
    """Each node's neighbours in either direction, as compressed rows, and its totals."""

    node_count: int
    offsets: Ints
    neighbours: Labels
    out_weights: Floats
    in_weights: Floats
    loops: Floats
    out_degrees: Floats
    """The whole degree, if undirected."""
    in_degrees: Floats
    directed: bool
    own_pairs: float
    """How many pairs a node makes with itself."""
    degree_values: Floats
    degree_counts: Floats
    """The distinct degrees, out and in alike, and how often each occurs."""
    marks: Marks
    classes: TieClasses


def build_graph(edges: Edges, own_pairs: float, values: Values, grading: Grading) -> Graph:
    is_loop = edges.sources == edges.targets
    loops = np.zeros(edges.node_count)
    loops[edges.sources[is_loop]] = edges.weights[is_loop]
    ends = (edges.sources[~is_loop], edges.targets[~is_loop])
    arcs = sparse.csr_array((edges.weights[~is_loop], ends), shape=(edges.node_count,) * 2)
    out_degrees, in_degrees = arcs.sum(axis=1) + loops, arcs.sum(axis=0) + loops
    # One complex matrix holds both directions on one set of neighbours.
    both = sparse.csr_array(arcs + (1j if edges.directed else 1) * arcs.T)
    both.sort_indices()
    out_weights = np.ascontiguousarray(both.data.real, dtype=np.float64)
    if not edges.directed:
        out_degrees, in_degrees = out_degrees + in_degrees, np.zeros(edges.node_count)
    degree_values, degree_counts = np.unique_counts(np.concatenate([out_degrees, in_degrees]))
    return Graph(
        node_count=int(edges.node_count),
        offsets=both.indptr.astype(np.int64),
        neighbours=both.indices.astype(np.int32, copy=False),
        out_weights=out_weights,
        in_weights=np.ascontiguousarray(both.data.imag) if edges.directed else out_weights,
        loops=loops,
        out_degrees=out_degrees,
        in_degrees=in_degrees,
        directed=edges.directed,
        own_pairs=float(own_pairs),
        degree_values=degree_values,
        degree_counts=degree_counts.astype(np.float64),
        marks=build_marks(edges.node_count, edges.directed, values, edges.unknown),
        classes=tie_classes(grading, (edges.sources, edges.targets), edges.node_count, edges.directed),
    )


def filled(graph: Graph, counts: Floats) -> Graph:
    """A copy in which the listed unknown pairs have these weights, and which a chain may change."""
    values, (sources, targets, _) = graph.marks.values.copy(), unknown_of(graph.marks)
    values[graph.marks.gaps] = counts[:, np.newaxis]
    degrees = np.array([graph.out_degrees, graph.in_degrees])
    degrees[0] += np.bincount(sources, counts, graph.node_count)
    degrees[int(graph.directed)] += np.bincount(targets, counts, graph.node_count)
    # These three share their memory, so that a change to a degree shows in all.
    live = {"out_degrees": degrees[0], "in_degrees": degrees[1], "degree_values": degrees[: 1 + graph.directed].ravel()}
    marks = graph.marks._replace(is_filled=True, values=values)
    return graph._replace(marks=marks, degree_counts=np.ones(len(live["degree_values"])), **live)


def adjacency(graph: Graph) -> sparse.csr_array:
    """The weight from each node to each other one; symmetric if undirected."""
    shape = (graph.node_count,) * 2
    return sparse.csr_array((graph.out_weights, graph.neighbours, graph.offsets), shape=shape, copy=True)


def entry_count(graph: Graph) -> int:
    """How many neighbours and marks must be read to place every node."""
    return len(graph.neighbours) + len(graph.marks.neighbours)


def total_weight(graph: Graph) -> float:
    """Of all edges and modelled loops."""
    return float(graph.out_degrees.sum()) / (1 if graph.directed else 2)


def symmetric_adjacency(graph: Graph) -> sparse.csr_array:
    """The weight between each two nodes, whatever its direction."""
    whole = adjacency(graph)
    if graph.directed:
        whole.data += graph.in_weights
    return whole
