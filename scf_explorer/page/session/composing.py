"""Put a picture together from the views that are on screen. Each is drawn again only if it may have changed."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from sampler.arrays import Floats
from scf_explorer.page.runtime.live_chain import Moment
from scf_explorer.page.session.placing import Placing
from scf_explorer.screen.look import Look, draw_blank, draw_panels
from scf_explorer.screen.protocol.picture import Picture, data, entries
from scf_explorer.screen.views import cluster_views, network_plot
from scf_explorer.screen.views.move_story import move_story
from scf_explorer.screen.views.side import Side


class Composer:
    def __init__(self, placings: Sequence[Placing]) -> None:
        self._placings = placings
        self._kept: dict[object, tuple[object, Picture]] = {}

    def picture(
        self, look: Look, positions: Floats, sides: Sequence[Side], moments: Sequence[Moment], ages: Sequence[object]
    ) -> Picture:
        """`ages` change when a side's certainties are to be renewed, or are None if that is in every frame."""
        arrangements, network = sides[0].arrangements, sides[0].arrangement.network
        picture = (
            self._drawn("graph", network, partial(network_plot.draw_graph, network))
            | self._drawn("groups", (look.grouping,), partial(network_plot.draw_groups, network, look.grouping))
            | self._drawn("positions", look.layout_version, partial(network_plot.draw_positions, positions))
        )
        # The order comes from the estimate's tree, which may change while the partition does not.
        partitions = [
            (shown.colours.tobytes(), shown.cluster_order.tobytes(), look, side.at_rest, placing.homes_made)
            for shown, side, placing in zip(arrangements, sides, self._placings, strict=True)
        ]
        for side, partition, age, moment, placing in zip(sides, partitions, ages, moments, self._placings, strict=True):
            # At rest, any change of the chain may have changed the tree.
            keys = {
                "frame": None,
                "run": side.arrangement.run.settings,
                "partitions": partitions,
                "partition": (partition, side.at_rest and moment.moves),
                "estimate": None if age is None else (partition, age),
            }
            picture |= self._drawn((side.name, "blank"), side.name, partial(draw_blank, side.name))
            picture |= self._in_discs(side, look, placing) | self._move(side, moment)
            for view in look.views:
                picture |= self._drawn((side.name, view.draw), keys[view.lasts], partial(view.draw, side))
        for draw in look.joint_views:
            picture |= self._drawn(draw, partitions, partial(draw, arrangements))
        return picture | draw_panels(look, sides)

    def _drawn(self, slot: object, key: object, draw: Callable[[], Picture]) -> Picture:
        """What was last drawn in this slot, if there is a key and it has not changed."""
        if key is None or slot not in self._kept or self._kept[slot][0] != key:
            self._kept[slot] = (key, draw())
        return self._kept[slot][1]

    def _in_discs(self, side: Side, look: Look, placing: Placing) -> Picture:
        if not look.has_nodes_in_discs:
            return {}
        placed = placing.placed(side.arrangement, running=not side.at_rest)
        return self._drawn((side.name, "discs"), placed, partial(cluster_views.draw_discs, side.name, placed))

    @staticmethod
    def _move(side: Side, moment: Moment) -> Picture:
        story = move_story(moment.record, side.arrangement) if moment.record else ""
        touched = moment.record.touched if moment.record else np.zeros(0, np.int64)
        return entries("html", {f"{side.name}.move": story}) | data(side.name, touched=touched)
