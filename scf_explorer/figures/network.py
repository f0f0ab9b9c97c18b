"""The network: clusters as colours, known groups as shapes, weights as widths and directions as arrows."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection, PolyCollection

from sampler.arrays import Floats
from sampler.lazy import lazy
from scf_explorer.drawing.arrangement import Arrangement, drawn_edges, weight_shares
from scf_explorer.drawing.layout import BOX, node_radius
from scf_explorer.drawing.palette import tint
from scf_explorer.figures.legend import PLAIN, cluster_key, typical_edges
from scf_explorer.figures.marks import draw_marks
from scf_explorer.figures.node_names import MOST_NAMED, names_beside, size_inside
from scf_explorer.figures.scene import Entry, Key, Paint, Plot, Scene, ink_on
from scf_explorer.figures.style import INK, MUTED, SMALL, SMALLEST, write

_MOST_EDGES = 60_000
_VECTOR_EDGES, _VECTOR_NODES = 2000, 3000
_LARGEST_RADIUS = 8.0
_EDGE_INK = "#8f8f8f"
_NAME_MARGIN = (13.0, 6.0)
_VISIBLE_DOUBT, _SOLID = 0.95, 0.75
# On smaller nodes a hatch or an arrow is only a smudge.
_DETAILED_RADIUS = 2.2


@dataclass(frozen=True, eq=False)
class NetworkDrawing:
    """The arrangement's positions, scaled to a width in points."""

    scene: Scene
    width: float
    named: bool = True

    @lazy
    def _extent(self) -> Floats:
        """The corners of all that the runs of this network place, so that both sides have one scale."""
        network = self.scene.shown.network
        placed = np.vstack([peer.positions for peer in self.scene.peers if network.same_pairs(peer.network)])
        middle, half = (placed.max(axis=0) + placed.min(axis=0)) / 2, np.ptp(placed, axis=0) / 2
        half = np.maximum(half, np.array(BOX) / 8) + 1.35 * node_radius(network.node_count)
        return np.array([middle - half, middle + half])

    def _scale(self, margin: float) -> float:
        across, up = self._extent[1] - self._extent[0]
        return float((self.width - 2 * margin) / max(across, up / 0.62))

    def _radius(self, margin: float) -> float:
        return min(node_radius(self.scene.shown.network.node_count) * self._scale(margin), _LARGEST_RADIUS)

    @lazy
    def _inner_size(self) -> float | None:
        """A name inside a node would hide its hatching or its doubt, and would spill out of a triangle."""
        peers = self.scene.peers
        roomy = all(set(peer.shapes.of_node) <= {"circle", "square", "diamond", "hex"} for peer in peers)
        solid = all(peer.certainty.min() > _SOLID for peer in peers) and not self.scene.hatched
        return size_inside(self.scene.shown.network, self._radius(0)) if self.named and roomy and solid else None

    @lazy
    def _names_beside(self) -> bool:
        few = self.scene.shown.network.node_count <= MOST_NAMED
        return self.named and few and self._inner_size is None and self._radius(0) >= _DETAILED_RADIUS

    @lazy
    def _margin(self) -> Floats:
        return np.array(_NAME_MARGIN if self._names_beside else (0.0, 0.0))

    @lazy
    def radius(self) -> float:
        return self._radius(self._margin[0])

    @lazy
    def height(self) -> float:
        return float(np.ptp(self._extent[:, 1]) * self._scale(self._margin[0]) + 2 * self._margin[1])

    @lazy
    def places(self) -> Floats:
        centred = self.scene.shown.positions - self._extent.mean(axis=0)
        return np.asarray(centred * self._scale(self._margin[0]) + np.array([self.width, self.height]) / 2)

    @lazy
    def _edge_widths(self) -> Floats:
        network, plain = self.scene.shown.network, float(np.clip(self.radius / 8, 0.25, 0.7))
        if not network.weighted:
            return np.full(len(network.weights), plain)
        return np.asarray(0.27 + 3 * plain * weight_shares(network) ** 2)

    def draw(self, ax: Axes) -> None:
        self.draw_edges(ax)
        self.draw_nodes(ax, self.scene.shown)
        self._draw_names(ax)
        if self.scene.greys is not None and self.radius < _DETAILED_RADIUS:
            self._number_clusters(ax)

    def draw_edges(self, ax: Axes) -> None:
        ax.set(xlim=(0, self.width), ylim=(0, self.height), aspect="equal")
        ax.set_axis_off()
        network = self.scene.shown.network
        edges = drawn_edges(network, _MOST_EDGES)
        starts, ends = self.places[network.sources[edges]], self.places[network.targets[edges]]
        widths, many = self._edge_widths[edges], len(edges) > _VECTOR_EDGES
        # Ink is rationed, so that a dense network stays lighter than its nodes.
        coverage = float(np.hypot(*(ends - starts).T) @ widths) / (self.width * self.height)
        look = {
            "alpha": float(np.clip(0.22 / max(coverage, 1e-9), 0.03, 0.8)),
            "rasterized": many,
            "zorder": 1,
        }
        if network.directed and not many:
            heads, ends = self._arrowheads(starts, ends, widths)
            ax.add_collection(PolyCollection(list(heads), facecolor=MUTED, linewidth=0, zorder=2), autolim=False)
        lines = LineCollection(list(np.stack([starts, ends], axis=1)), linewidths=widths, color=_EDGE_INK)
        lines.set(**look)
        ax.add_collection(lines, autolim=False)

    def _arrowheads(self, starts: Floats, ends: Floats, widths: Floats) -> tuple[Floats, Floats]:
        """The heads, and the points where their shafts stop."""
        along = (ends - starts) / np.maximum(np.hypot(*(ends - starts).T), 1e-9)[:, np.newaxis]
        length = (min(1.2 + 0.45 * self.radius, 4.0) + widths)[:, np.newaxis]
        tips = ends - along * (1.1 * self.radius + 0.3)
        bases, sideways = tips - along * length, along[:, ::-1] * (1, -1) * 0.33 * length
        return np.stack([tips, bases + sideways, bases - sideways], axis=1), bases

    def draw_nodes(self, ax: Axes, shown: Arrangement) -> list[PathCollection]:
        shapes, marks = np.array(shown.shapes.of_node), []
        for block in shown.blocks:
            members, paint = shown.order[block.start : block.stop], self.scene.paint(block.colour)
            for known in np.unique(shapes[members]).tolist():
                nodes, shape = members[shapes[members] == known], self.scene.shape(block.colour) or known
                marks += draw_marks(ax, self.places[nodes], shape, self.radius, paint, shown.certainty[nodes])
        for mark in marks:
            mark.set_rasterized(len(shapes) > _VECTOR_NODES)
        return marks

    def _draw_names(self, ax: Axes) -> None:
        shown = self.scene.shown
        if self._inner_size:
            for node, (x, y) in enumerate(self.places.tolist()):
                ink = ink_on(self.scene.paint(int(shown.colours[node])).fill)
                # Digits and capitals are centred on half their height above the baseline.
                baseline = y - 0.35 * self._inner_size
                label = shown.network.labels[node]
                write(ax, x, baseline, label, self._inner_size, color=ink, ha="center", va="baseline", zorder=4)
        elif self._names_beside:
            size = float(np.clip(1.25 * self.radius, SMALLEST, SMALL + 1))
            room = np.array([self.width, self.height])
            backing = {"boxstyle": "round,pad=0.05,rounding_size=0.3", "fc": "white", "lw": 0, "alpha": 0.8}
            for _, text, (x, y) in names_beside(shown.network, self.places, self.radius, room, size):
                write(ax, x, y - 0.28 * size, text, size, ha="center", va="baseline", bbox=backing, zorder=2.5)

    def _number_clusters(self, ax: Axes) -> None:
        """Greys cannot tell specks apart, so each compact cluster gets its number at its middle."""
        shown, numbered = self.scene.shown, np.zeros((0, 2))
        badge = {"boxstyle": "circle,pad=0.2", "fc": "white", "ec": INK, "lw": 0.4}
        for block in sorted(shown.blocks, key=lambda block: block.start - block.stop):
            members = self.places[shown.order[block.start : block.stop]]
            middle = np.median(members, axis=0)
            compact = np.median(np.hypot(*(members - middle).T)) < self.width / 6
            if len(members) >= 20 and compact and np.all(np.hypot(*(numbered - middle).T) > 2 * SMALL):
                write(ax, middle[0], middle[1], str(block.cluster), SMALL, ha="center", bbox=badge, zorder=5)
                numbered = np.vstack([numbered, middle])

    def keys(self) -> tuple[Key, ...]:
        shown, keys = self.scene.shown, [cluster_key(self.scene)]
        network, shapes = shown.network, shown.shapes
        if shapes.legend:
            names = sorted(shapes.legend, key=lambda name: (len(name), name) if name.isdigit() else (np.inf, ""))
            entries = tuple(Entry(name, shapes.legend[name], PLAIN) for name in names)
            keys.append(Key(f"Known {shapes.grouping}", entries))
        if shown.certainty.min() < _VISIBLE_DOUBT:
            grey = Paint(MUTED, tint(MUTED, 0.25) if self.scene.greys is None else "#ffffff", MUTED)
            keys.append(Key("Membership", tuple(Entry(f"{p:.0%}", "circle", grey, p) for p in (0.5, 1.0))))
        ties, line = np.flatnonzero(~network.is_loop), Paint(tint(_EDGE_INK, 0.8), "", "")
        if network.weighted and len(ties):
            edges = ties[typical_edges(network.weights[ties])]
            widths = self._edge_widths
            keys.append(Key("Weight", tuple(Entry(f"{network.weights[e]:g}", "line", line, widths[e]) for e in edges)))
        if len(ties) > _MOST_EDGES:
            keys.append(Key(f"A random {_MOST_EDGES:,} of {len(ties):,} edges", ()))
        return tuple(keys)


def plan(scene: Scene, width: float) -> Plot:
    drawing = NetworkDrawing(scene, width)
    return Plot(drawing.draw, width, drawing.height, keys=drawing.keys())
