"""Every picture that a recording can show, drawn by the live page's views. modules/player.js puts them together.

A *part* is what one view draws. A look names the parts that it needs, and each stop has its own version of those that
follow the state.
"""

import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.pairing import paired
from scf_explorer.drawing.shapes import shown_grouping
from scf_explorer.fitting.past_states import kept_states
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.trace import Tracer
from scf_explorer.screen.look import Look, draw_blank, draw_choices, draw_panels
from scf_explorer.screen.protocol.messages import side_names
from scf_explorer.screen.protocol.picture import Picture, data, entries
from scf_explorer.screen.recording.timeline import Stop, timeline
from scf_explorer.screen.views import captions, cluster_views, label_strips, matrix_plot, network_plot
from scf_explorer.screen.views.register import CHART_VIEWS, LOWER_VIEWS, MAIN_VIEWS, MATRIX_VIEWS, Panel
from scf_explorer.screen.views.side import Side
from scf_explorer.wording.verdict import verdict_word

Part = dict[str, int]
"""A picture, with each value's place in the reel's list of values."""

# In the order that a look's key has them.
_CHOICES = ("picture", "below", "by_cluster", "matrix", "chart")
_USUAL = {"picture": "network", "below": "clusters", "matrix": "adjacency"}
_ONLY_OF_ESTIMATE = (matrix_plot.draw_co_clustering, matrix_plot.draw_densities)


def _draw_places(side: Side) -> Picture:
    return cluster_views.draw_discs(side.name, Arrangement(side.arrangement.run.seen(layout="clusters")))


# The states are replayed under the estimate's version of these.
_STILL = (_draw_places, captions.draw_weights, label_strips.draw, matrix_plot.draw_nothing)


def offered(panels: dict[str, Panel], runs: Sequence[Result]) -> dict[str, Panel]:
    """A lone run with no known grouping has nothing to be set against."""
    has_rival = len(runs) > 1 or bool(runs[0].view.against)
    return {name: panel for name, panel in panels.items() if has_rival or not panel.of_both}


def as_recorded(runs: Sequence[Result]) -> list[Result]:
    """With one layout, one grouping and matching colours, as on the page."""
    view = runs[-1].view
    against = view.against or (shown_grouping(runs[0].network, view.grouping or None) if len(runs) == 1 else None)
    alike = [
        run.seen(grouping=view.grouping, against=against or None, showing="estimate", layout="ties") for run in runs
    ]
    alike = paired(alike, with_discs=True)
    positions = Arrangement(alike[-1]).positions
    return [run.seen(positions=positions, past=kept_states(run)[-1]) for run in alike]


def _key(look: Look) -> str:
    by_cluster = json.dumps(look.layout == "clusters")
    return "/".join(by_cluster if name == "by_cluster" else getattr(look, name) for name in _CHOICES)


def _side_parts(look: Look) -> list[Callable[[Side], Picture]]:
    return [_draw_places] * look.has_nodes_in_discs + [view.draw for view in look.views]


def _suits_states(look: Look) -> bool:
    is_of_estimate = look.joint_views or not set(_ONLY_OF_ESTIMATE).isdisjoint(_side_parts(look))
    return MAIN_VIEWS[look.picture].suits_state and not is_of_estimate


def _for_states(look: Look) -> Look:
    """The look itself, or else the one that suits states with the fewest choices put back."""
    kept = sorted(product((False, True), repeat=len(_USUAL)), key=sum)
    changes = ({name: _USUAL[name] for name, resets in zip(_USUAL, each, strict=True) if resets} for each in kept)
    return next(filter(_suits_states, (replace(look, **change) for change in changes)))  # type: ignore[arg-type]


def _name(draw: Callable[..., Picture]) -> str:
    return f"{draw.__module__.rpartition('.')[2]}.{draw.__name__}"


class Reel:
    """The runs are on one network."""

    def __init__(self, runs: Sequence[Result]) -> None:
        self._asked, self.runs = runs, as_recorded(runs)
        self._tracers = [Tracer(run.model) for run in runs]
        self._estimates = self._sides(self.runs)
        self._places: dict[str, int] = {}
        self.stops = timeline(runs)
        view, level = runs[-1].view, max(run.view.level or 0 for run in runs) or None
        self._first = Look(
            "estimate", "adjacency", "k", view.grouping, 0, True, "network", "clusters", view.layout, level
        )

    def as_json(self) -> str:
        looks = self._looks()
        of_sides = dict.fromkeys(draw for look in looks for draw in _side_parts(look))
        moving = dict.fromkeys(draw for look in filter(_suits_states, looks) for draw in _side_parts(look))
        arrangements = self._estimates[0].arrangements
        joint = dict.fromkeys(draw for look in looks for draw in look.joint_views)
        reel = {
            "choices": _CHOICES,
            "first": {"look": _key(self._first), "showing": self._asked[-1].view.showing},
            "always": self._part(self._always()),
            "looks": {_key(look): self._described(look) for look in looks},
            "estimate": self._parts(list(of_sides), self._estimates)
            | {_name(draw): self._part(draw(arrangements)) for draw in joint},
            "stops": [
                self._parts([draw for draw in moving if draw not in _STILL], self._sides_at(stop))
                for stop in self.stops
            ],
        }
        # Each value is JSON already.
        return f'{json.dumps(reel, separators=(",", ":"))[:-1]},"values":[{",".join(self._places)}]}}'

    def _looks(self) -> list[Look]:
        pictures, belows = (offered(panels, self.runs) for panels in (MAIN_VIEWS, LOWER_VIEWS))
        return [
            replace(self._first, picture=picture, below=below, layout=layout, matrix=matrix, chart=chart)  # type: ignore[arg-type]
            for picture, below, layout, matrix, chart in product(
                pictures, belows, ("ties", "clusters"), MATRIX_VIEWS, CHART_VIEWS
            )
        ]

    def _described(self, look: Look) -> dict[str, Any]:
        return {
            "own": self._part(draw_choices(look) | draw_panels(look, self._estimates)),
            "parts": [_name(draw) for draw in (*_side_parts(look), *look.joint_views)],
            "for_states": _key(_for_states(look)),
        }

    def _always(self) -> Picture:
        network = self.runs[0].network
        picture = (
            network_plot.draw_graph(network, side_names(len(self.runs)))
            | network_plot.draw_groups(network, self._first.grouping)
            | network_plot.draw_positions(self._estimates[0].arrangement.positions)
            | entries("show", {"long_names": any(run.settings.degree_corrected for run in self.runs), "waiting": False})
            | data(stale=False)
        )
        for side, run in zip(self._estimates, self.runs, strict=True):
            picture |= draw_blank(side.name) | entries("text", {f"{side.name}.verdict": verdict_word(run)})
        return picture

    def _sides(self, runs: Sequence[Result]) -> list[Side]:
        arrangements = [Arrangement(run) for run in runs]
        return [
            Side(name, shown, arrangements, self._tracers, at_rest=True, is_live=False)
            for name, shown in zip(side_names(len(runs)), arrangements, strict=True)
        ]

    def _sides_at(self, stop: Stop) -> list[Side]:
        return self._sides([side.arrangement.run_at(state) for side, state in zip(self._estimates, stop, strict=True)])

    def _parts(self, draws: Sequence[Callable[[Side], Picture]], sides: Sequence[Side]) -> dict[str, Part]:
        return {
            _name(draw): self._part({key: value for side in sides for key, value in draw(side).items()})
            for draw in draws
        }

    def _part(self, picture: Picture) -> Part:
        """A value that recurs, as most do from stop to stop, is held once."""
        return {key: self._places.setdefault(value, len(self._places)) for key, value in picture.items()}
