"""Try it yourself: give the chains a partition, pin nodes or change an edge, see the scores, and undo."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from sampler.arrays import Labels
from sampler.model.build import edge_model_of
from sampler.search.starts import random_start
from sampler.state.labels import canonical
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.errors import InputError
from scf_explorer.fitting.agreement import group_labels
from scf_explorer.fitting.given_labels import PINNED
from scf_explorer.fitting.result import Result
from scf_explorer.networks.network import Network
from scf_explorer.page.features import edits, pins
from scf_explorer.page.features.check import Checked, Checker
from scf_explorer.page.features.edits import Trial
from scf_explorer.page.session.request import Request
from scf_explorer.page.session.session import Change, Session
from scf_explorer.page.workspace.effort import Effort
from scf_explorer.screen.protocol.messages import MessageError
from scf_explorer.screen.protocol.picture import Picture, data, entries
from scf_explorer.screen.protocol.templates import render
from scf_explorer.wording.captions import is_set_by_hand
from scf_explorer.wording.sides import run_names

_NAMES_SHOWN = 5

Runs = tuple[Result, ...]


class _Position(NamedTuple):
    """All that an edit changes, and that Undo brings back."""

    request: Request
    playing: bool
    showing: str
    trials: tuple[Trial, ...] = ()
    checked: Checked | None = None


def _chosen_start(choice: str, runs: Runs) -> Labels:
    if choice.startswith("known:"):
        return canonical(group_labels(runs[0].network, choice.removeprefix("known:")))
    if choice == "random":
        model = min((run.model for run in runs), key=lambda model: model.prior.max_clusters)
        return canonical(random_start(model, np.random.default_rng(), most=4)[0])
    if choice == "one":
        return np.zeros(runs[0].network.node_count, np.int32)
    raise MessageError(f"there is no start {choice[:60]!r}")


class Steering:
    def __init__(self, session: Session, checker: Checker) -> None:
        self._session, self._checker = session, checker
        self.selection: list[int] = []
        self._side = 1
        self._trials: tuple[Trial, ...] = ()
        self._history: deque[_Position] = deque()
        self._edited: Network | None = None
        """The network as the last edit or Undo left it."""
        session.param.watch(self._follow_new_runs, "opened")

    def select(self, nodes: list[int], side: int) -> None:
        count = self._session.stage.network.node_count if self._session.stage else 0
        self.selection, self._side = [node for node in dict.fromkeys(nodes) if 0 <= node < count], int(side)

    def assign(self, colour: str) -> None:
        """Put the selected nodes in the cluster of this palette index, as it is on the side they were picked on."""
        if painting := self._session.painting:
            if self._pinned_among_selected(painting.runs[self._side]):
                raise InputError(
                    "a node with a known label stays with that label; unpin it first, or pin it as another"
                )
            colours = Arrangement(painting.runs[self._side]).colours.copy()
            spare = min(set(range(int(colours.max()) + 2)) - set(colours.tolist()))
            colours[self.selection] = int(colour) if colour.isdecimal() and int(colour) in colours else spare
            self._give(lambda _: colours)

    def start_from(self, choice: str) -> None:
        self._give(partial(_chosen_start, choice))

    def toggle_edge(self) -> None:
        pair = list(self.selection)

        def toggled(before: _Position, runs: Runs) -> _Position:
            network = edits.with_edge_toggled(runs[0].network, pair, edge_model_of(runs[self._side].model))
            edited = tuple(edits.on_network(run, network) for run in runs)
            effort = replace(before.request.effort.replaced("edited"), edited_network=True)
            request = replace(before.request, network=network, source=None, runs=edited, effort=effort)
            if before.trials and all(map(is_set_by_hand, runs)):
                return _Position(request, False, before.showing, tuple(map(edits.retrial, edited, before.trials)))
            return _Position(request, True, before.showing)

        if self._session.stage and edits.is_known_pair(self._session.stage.network, pair):
            self._edit(toggled)

    def pin(self, label: str) -> None:
        if painting := self._session.painting:
            run = painting.runs[self._side]
            in_place = partial(pins.pinned_where_they_are, run, Arrangement(run).labels)
            self._hold((partial(pins.pinned_as, run, label) if label.strip() else in_place)(self.selection))

    def unpin(self) -> None:
        if painting := self._session.painting:
            self._hold(pins.pinned_as(painting.runs[self._side], "", self.selection))

    def undo(self) -> None:
        stage = self._session.stage
        if stage and self._history:
            before = self._history.pop()
            # A drag is no edit, so the nodes stay where they are.
            request = replace(before.request, positions=stage.positions)
            self._session.show(request, partial(self._arrive, before))

    def picture(self) -> Picture:
        painting, html = self._session.painting, ""
        if painting and (self.selection or self._history):
            network = painting.runs[0].network
            shown = Arrangement(painting.runs[self._side])
            colours = shown.cluster_colours.tolist() if self.selection else []
            html = render(
                "steering",
                names=[network.labels[node] for node in self.selection[:_NAMES_SHOWN]],
                count=len(self.selection),
                colours=[(index, shown.ink(index)) for index in colours],
                tied=edits.has_edge(network, self.selection) if edits.is_known_pair(network, self.selection) else None,
                pinned=self._pinned_among_selected(shown.run),
                trials=list(zip(run_names(painting.runs), self._trials, strict=False)),
                can_undo=bool(self._history),
            )
        return (
            entries("html", {"steering": html})
            | entries("show", {"steering": bool(html), "selected": bool(self.selection)})
            | data(selection=self.selection)
        )

    def _pinned_among_selected(self, run: Result) -> int:
        held = run.model.known.labels
        return int(np.count_nonzero(held[self.selection] >= 0)) if len(held) else 0

    def _hold(self, labels: list[str]) -> None:
        if self.selection:
            self._edit(
                lambda before, runs: _Position(pins.with_pins(before.request, runs, labels), True, before.showing)
            )

    def _give(self, choose_colours: Callable[[Runs], Labels]) -> None:
        def given(before: _Position, runs: Runs) -> _Position:
            colours, earlier = choose_colours(runs), before.trials or (None, None)
            started = tuple(edits.with_partition(run, colours) for run in runs)
            trials = tuple(edits.trial(run, canonical(colours), old) for run, old in zip(runs, earlier, strict=True))
            request = replace(before.request, runs=started, effort=before.request.effort.replaced("edited"))
            return _Position(request, False, "state", trials)

        self._edit(given)

    def _edit(self, edited: Callable[[_Position, Runs], _Position]) -> None:
        session, stage = self._session, self._session.stage
        assert stage is not None and not session.task
        runs, session.message = session.runs(), ""
        before = _Position(stage.with_runs(runs), session.playing, session.showing, self._trials, self._checker.latest)

        def arrive(after: _Position) -> None:
            self._history.append(before)
            # Every entry holds two whole runs, so a large network keeps fewer.
            while len(self._history) > min(max(200_000 // (len(stage.network.sources) + 1), 2), 50):
                self._history.popleft()
            self._arrive(after)

        def change(_: Any) -> Change:
            after = edited(before, runs)
            return Change(after.request, partial(arrive, after))

        session.work_out(change)

    def _arrive(self, position: _Position) -> None:
        self.selection, self._trials, self._edited = [], position.trials, position.request.network
        self._checker.latest = position.checked
        self._session.playing = position.playing
        if position.request.setup.sides[self._side].known == PINNED:
            self._session.choose("grouping", PINNED)
        self._session.choose("showing", position.showing)

    def _follow_new_runs(self, event: Any) -> None:
        """New runs keep an edited network, so its edits can still be undone, and under the settings now in force."""
        self.selection, self._trials, stage = [], (), self._session.stage
        earlier = {id(position.request.network): position.request for position in self._history}
        self._history.clear()
        if stage and stage.network is self._edited:
            for old in earlier.values():
                if old.network is not stage.network:
                    effort = Effort(edited_network=old.effort.edited_network, own_layout=stage.effort.own_layout)
                    request = Request(stage.setup, old.network, old.source, effort=effort)
                    self._history.append(_Position(request, True, self._session.showing))
