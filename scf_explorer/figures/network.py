"""The network: clusters as colours, known groups as shapes, weights as widths and directions as arrows."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.patches import Circle

from sampler.arrays import Floats, Ints
from sampler.lazy import lazy
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.layout import BOX, node_radius
from scf_explorer.drawing.palette import tint
from scf_explorer.drawing.shapes import SHAPES, Mark
from scf_explorer.figures.edges import draw_edges, edge_keys
from scf_explorer.figures.legend import PLAIN, cluster_key
from scf_explorer.figures.marks import draw_marks
from scf_explorer.figures.node_names import MOST_NAMED, Name, names_beside, size_inside
from scf_explorer.figures.scene import Entry, Key, Paint, Plot, Scene, ink_on
from scf_explorer.figures.style import BACKING, MUTED, write
from scf_explorer.figures.tags import Tag, draw_tag, place_tags
from scf_explorer.fitting.result import members_of

_VECTOR_NODES = 3000
_LARGEST_RADIUS = 8.0
_ROOMY = tuple(map(Mark, ("circle", "square", "diamond", "hex")))
_NAME_MARGIN = (13.0, 6.0)
_VISIBLE_DOUBT, _SOLID = 0.95, 0.75
# Smaller nodes are too crowded for names.
_NAMED_RADIUS = 2.0
_UNMARKED = Paint("#d9d9d9", "#d9d9d9", "#d9d9d9")
_DISC_GROUND = "#f1f1f1"
# A cluster is tagged if half of its nodes are within this share of the width from its middle.
_COMPACT, _LEAST_TAGGED = 0.13, 0.006
# A large one may reach further, by the root of its share of the nodes.
_REACH_OF_ALL = 0.36
_MOST_TAGGED, _FEWEST_NODES_TAGGED = 30, 100
# On smaller nodes a sign would only wash out the colour.
_SIGNED_RADIUS = 0.6
_MOST_GROUPS = 120


def _alike(kinds: Ints) -> tuple[list[list[int]], list[Ints]]:
    """The distinct rows, and where each is."""
    distinct, which, counts = np.unique(kinds, axis=0, return_inverse=True, return_counts=True)
    return distinct.tolist(), np.split(np.argsort(which.ravel(), kind="stable"), np.cumsum(counts)[:-1])


@dataclass(frozen=True, eq=False)
class NetworkDrawing:
    """The arrangement's positions, scaled to a width in points."""

    scene: Scene
    width: float
    named: bool = True
    marked: Ints | None = None
    """If given, all other nodes are pale and nameless."""

    @property
    def _in_discs(self) -> bool:
        return self.scene.shown.run.view.layout == "clusters"

    @property
    def _to_name(self) -> Ints:
        return np.arange(self.scene.shown.network.node_count) if self.marked is None else self.marked

    @lazy
    def _extent(self) -> Floats:
        """The corners of all that the runs of this network place, so that both sides have one scale."""
        network = self.scene.shown.network
        placed = np.vstack([peer.positions for peer in self.scene.peers if network.same_pairs(peer.network)])
        placed = np.array([(0, 0), BOX]) if self._in_discs else placed
        middle, half = (placed.max(axis=0) + placed.min(axis=0)) / 2, np.ptp(placed, axis=0) / 2
        half = np.maximum(half, np.array(BOX) / 8) + 1.35 * node_radius(network.node_count)
        return np.array([middle - half, middle + half])

    def _scale(self, margin: float) -> float:
        across, up = self._extent[1] - self._extent[0]
        return float((self.width - 2 * margin) / max(across, up / 0.62))

    def _radius(self, margin: float) -> float:
        count = self.scene.shown.network.node_count
        # Specks need all the room that they have to show a colour or a shape.
        return min(node_radius(count) * self._scale(margin) * (1.2 if count > MOST_NAMED else 1), _LARGEST_RADIUS)

    @lazy
    def inner_size(self) -> float | None:
        """A name inside a node would hide its sign or its doubt, and would spill out of a triangle."""
        peers = self.scene.peers
        roomy = all(mark in _ROOMY for peer in peers for mark in peer.shapes.marks)
        solid = all(peer.certainty.min() > _SOLID for peer in peers) and not self.scene.hatched
        return size_inside(self.scene.shown.network, self._radius(0)) if self.named and roomy and solid else None

    @lazy
    def _names_beside(self) -> bool:
        is_roomy = self._radius(0) >= _NAMED_RADIUS or self.marked is not None
        return self.named and len(self._to_name) <= MOST_NAMED and self.inner_size is None and is_roomy

    @lazy
    def names(self) -> tuple[list[Name], float]:
        if not self._names_beside or not len(self._to_name):
            return [], 0.0
        return names_beside(self.scene.shown.network, self._to_name, self.places, self.radius, self._room)

    @property
    def _room(self) -> Floats:
        return np.array([self.width, self.height])

    @lazy
    def _margin(self) -> Floats:
        return np.array(_NAME_MARGIN if self._names_beside else (0.0, 0.0))

    @lazy
    def radius(self) -> float:
        return self._radius(self._margin[0])

    @lazy
    def height(self) -> float:
        return float(np.ptp(self._extent[:, 1]) * self._scale(self._margin[0]) + 2 * self._margin[1])

    def _in_points(self, positions: Floats) -> Floats:
        return np.asarray((positions - self._extent.mean(axis=0)) * self._scale(self._margin[0]) + self._room / 2)

    def in_layout(self, points: Floats) -> Floats:
        """Back in the units of the arrangement's positions."""
        return np.asarray((points - self._room / 2) / self._scale(self._margin[0]) + self._extent.mean(axis=0))

    @lazy
    def places(self) -> Floats:
        return self._in_points(self.scene.shown.positions)

    @lazy
    def discs(self) -> tuple[Floats, Floats]:
        discs = self.scene.shown.steady.discs
        return self._in_points(discs.centres), discs.radii * self._scale(self._margin[0]) + 0.6 * self.radius

    def draw(self, ax: Axes) -> None:
        self.draw_ground(ax)
        self.draw_nodes(ax, self.scene.shown)
        self._draw_names(ax)
        for tag in self.tags:
            draw_tag(ax, tag)

    def draw_ground(self, ax: Axes) -> None:
        """All that lies beneath the nodes."""
        ax.set(xlim=(0, self.width), ylim=(0, self.height), aspect="equal")
        ax.set_axis_off()
        for centre, radius in zip(*self.discs, strict=True) if self._in_discs else ():
            ax.add_patch(Circle(centre, radius, facecolor=_DISC_GROUND, linewidth=0, zorder=1.5, alpha=0.75))
        draw_edges(
            ax, self.scene.shown.network, self.places, self.radius, self.width * self.height, self.scene.greyscale
        )

    @property
    def _shows_groups(self) -> bool:
        return self.radius >= _SIGNED_RADIUS or len(self.scene.shown.shapes.legend) <= len(SHAPES)

    def draw_nodes(self, ax: Axes, shown: Arrangement) -> list[PathCollection]:
        groups, group_marks, marks = shown.shapes.groups * self._shows_groups, self.scene.group_marks, []
        is_marked = np.isin(np.arange(len(groups)), self._to_name)
        certainty = shown.certainty if self.marked is None else np.ones(len(groups))
        # The unmarked are as one cluster, which is drawn first.
        kinds = np.column_stack([np.where(is_marked, shown.colours, -1), groups])
        for (index, group), nodes in zip(*_alike(kinds), strict=True):
            paint, radius = (self.scene.paint(index), self.radius) if index >= 0 else (_UNMARKED, 0.7 * self.radius)
            shape, sign = (index >= 0 and self.scene.shape(index)) or group_marks[group].shape, group_marks[group].sign
            shape, sign = (shape, sign) if self._shows_groups else (self.scene.shape(index) or SHAPES[0], "")
            marks += draw_marks(ax, self.places[nodes], shape, radius, paint, certainty[nodes], sign)
        for mark in marks:
            mark.set_rasterized(len(groups) > _VECTOR_NODES)
        return marks

    def _draw_names(self, ax: Axes) -> None:
        shown = self.scene.shown
        if self.inner_size:
            for node, (x, y) in enumerate(self.places.tolist()):
                ink = ink_on(self.scene.paint(int(shown.colours[node])).fill) if node in self._to_name else MUTED
                # Digits and capitals are centred on half their height above the baseline.
                baseline = y - 0.35 * self.inner_size
                label = shown.network.labels[node]
                write(ax, x, baseline, label, self.inner_size, color=ink, ha="center", va="baseline", zorder=4)
        names, size = self.names
        for _, text, (x, y) in names:
            write(ax, x, y - 0.28 * size, text, size, ha="center", va="baseline", bbox=BACKING, zorder=3.5)

    @property
    def tags(self) -> list[Tag]:
        """Colours cannot tell many clusters apart, so each that has a place of its own is named there."""
        shown = self.scene.shown
        is_large = shown.network.node_count > _FEWEST_NODES_TAGGED
        if not (is_large or self._in_discs) or self.names[0] or self.inner_size:
            return []
        if self._in_discs and shown.run.view.showing == "estimate":
            (centres, radii), tagged = self.discs, list(range(len(shown.sizes)))
        else:
            members = [self.places[nodes] for nodes in members_of(shown.labels)]
            centres, radii = np.array([np.median(own, axis=0) for own in members]), np.zeros(len(members))
            spreads = np.array([np.median(np.hypot(*(own - at).T)) for own, at in zip(members, centres, strict=True)])
            reaches = np.maximum(_COMPACT, _REACH_OF_ALL * np.sqrt(shown.sizes / len(shown.labels)))
            is_tagged = (spreads < reaches * self.width) & (shown.sizes > _LEAST_TAGGED * len(shown.labels))
            tagged = sorted(np.flatnonzero(is_tagged).tolist(), key=lambda cluster: -shown.sizes[cluster])[
                :_MOST_TAGGED
            ]
        return place_tags(shown, centres, radii, self._room, tagged, over_nodes=self.radius >= _NAMED_RADIUS)

    def shape_keys(self) -> list[Key]:
        shapes = self.scene.shown.shapes
        if not self._shows_groups:
            return [Key(f"The {len(shapes.legend):,} known groups are not shown at this size.", ())]
        marks = zip(shapes.legend, self.scene.group_marks, strict=False)
        entries = [Entry(name, mark.shape, PLAIN, sign=mark.sign) for name, mark in marks]
        if len(entries) > _MOST_GROUPS:
            largest = np.sort(np.argsort(-np.bincount(shapes.groups), kind="stable")[:_MOST_GROUPS])
            entries = [
                *(entries[group] for group in largest),
                Entry(f"and {len(entries) - _MOST_GROUPS:,} smaller", "", PLAIN),
            ]
        return [Key(f"Known {shapes.grouping}", tuple(entries))] if entries else []

    def keys(self) -> tuple[Key, ...]:
        shown, network = self.scene.shown, self.scene.shown.network
        keys = [cluster_key(self.scene), *self.shape_keys()]
        if shown.certainty.min() < _VISIBLE_DOUBT:
            grey = Paint(MUTED, tint(MUTED, 0.25) if self.scene.greys is None else "#ffffff", MUTED)
            keys.append(Key("Membership", tuple(Entry(f"{p:.0%}", "circle", grey, p) for p in (0.5, 1.0))))
        return (*keys, *edge_keys(network, self.radius, self.scene.greyscale))


def plan(scene: Scene, width: float) -> Plot:
    drawing = NetworkDrawing(scene, width)
    return Plot(drawing.draw, width, drawing.height, keys=drawing.keys())
