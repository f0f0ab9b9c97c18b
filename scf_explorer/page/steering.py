"""Try it yourself: give the chains a partition or change an edge, see the scores, and undo."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from sampler.arrays import Labels
from sampler.chain import first_snapshot
from sampler.compare import canonical
from sampler.partition import Partition, Score
from sampler.starts import random_start
from scf_explorer.arrangement import Arrangement
from scf_explorer.captions import model_name
from scf_explorer.comparison import group_labels
from scf_explorer.errors import InputError
from scf_explorer.modelling import model_for
from scf_explorer.network import Network
from scf_explorer.page.picture import Picture, entries, render
from scf_explorer.page.server_options import MAX_CLUSTERS
from scf_explorer.page.session import Session
from scf_explorer.page.stage import Stage, Trial
from scf_explorer.run import Run
from scf_explorer.view import View

_NAMES_SHOWN = 5


def _started_from(run: Run, labels: Labels, colours: Labels | None) -> Run:
    """A new chain in this state, with summaries of its own, that goes on with the old one's random numbers."""
    count = max(int(labels.max()) + 1, run.model.min_clusters)
    if count > (most := min(run.model.max_clusters, MAX_CLUSTERS)):
        raise InputError(f"that makes {count} clusters, and the settings allow {most}")
    rng = np.random.default_rng(0)
    rng.bit_generator.state = run.snapshots[0].random_state
    snapshot = first_snapshot(labels, count, rng, run.settings.warmup)
    return replace(run, snapshots=(snapshot,), sampling_seconds=0.0, steered=True, view=View(colours=colours))


def _trial(run: Run, labels: Labels, earlier: Trial | None) -> Trial:
    seen = [
        run.snapshots[0].labels,
        run.posterior.estimate,
        *(top.labels for top in run.posterior.top_partitions),
    ]
    scores: list[Score] = [Partition(run.model, canonical(partition)).score() for partition in seen]
    best = max(scores + ([earlier.best] if earlier else []), key=lambda score: score.log_posterior)
    return Trial(Partition(run.model, labels).score(), best)


def with_partition(stage: Stage, colours: Labels) -> Stage:
    """Both sides in the partition that gives each node this palette index."""
    labels, runs = canonical(colours), [run for run in stage.runs if run]
    started = tuple(_started_from(run, labels, colours) for run in runs)
    trials = tuple(_trial(run, labels, old) for run, old in zip(runs, stage.trials or (None, None), strict=True))
    return replace(stage, runs=started, trials=trials, checked=None)


def _edge_index(network: Network, source: int, target: int) -> tuple[int, bool]:
    """Where the edge is or would go, and whether it is there."""
    index = int(np.searchsorted(network.sources, source))
    index += int(np.searchsorted(network.targets[index : np.searchsorted(network.sources, source, "right")], target))
    return index, index < len(network.sources) and (network.sources[index], network.targets[index]) == (
        source,
        target,
    )


def _ends(network: Network, pair: Sequence[int]) -> list[int]:
    return list(pair) if network.directed else sorted(pair)


def with_edge_toggled(stage: Stage, pair: Sequence[int]) -> Stage:
    """The network with this edge added or removed; each chain goes on from its present state."""
    assert stage.network is not None
    old, ends = stage.network, _ends(stage.network, pair)
    index, present = _edge_index(old, *ends)
    arrays: list[Any] = [old.sources, old.targets, old.weights]
    sources, targets, weights = (
        np.delete(array, index) if present else np.insert(array, index, value)
        for array, value in zip(arrays, (*ends, 1), strict=True)
    )
    name = old.name.removesuffix(" (edited)") + " (edited)"
    network = replace(old, name=name, sources=sources, targets=targets, weights=weights)
    runs = [replace(run, network=network, model=model_for(network, run.settings)) for run in stage.runs if run]
    started = tuple(_started_from(run, canonical(run.snapshots[0].labels), run.view.colours) for run in runs)
    return Stage(stage.setup, network, None, stage.positions, started)


class Steering:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.selection: list[int] = []
        self._side = 1
        self._undo: deque[tuple[Stage, bool, str]] = deque()
        session.param.watch(self._forget, "opened")

    def _forget(self, event: Any) -> None:
        self.selection = []
        self._undo.clear()

    def select(self, nodes: list[int], side: int) -> None:
        stage = self._session.stage
        count = stage.network.node_count if stage and stage.network else 0
        self.selection, self._side = (
            [node for node in dict.fromkeys(map(int, nodes)) if 0 <= node < count],
            int(bool(side)),
        )

    def assign(self, colour: str) -> None:
        """Put the selected nodes in the cluster of this palette index, as it is on the side they were picked on."""
        if painting := self._session.painting:
            colours = Arrangement(painting.runs[self._side]).colours.copy()
            spare = min(set(range(int(colours.max()) + 2)) - set(colours.tolist()))
            colours[self.selection] = int(colour) if colour.isdecimal() and int(colour) in colours else spare
            self._give(lambda _: colours)

    def start_from(self, choice: str) -> None:
        def colours(stage: Stage) -> Labels:
            assert stage.network is not None
            if choice.startswith("known:"):
                return canonical(group_labels(stage.network, choice.removeprefix("known:")))
            if choice == "random":
                model = min((run.model for run in stage.runs if run), key=lambda model: model.max_clusters)
                return canonical(random_start(model, np.random.default_rng(), most=4)[0])
            return np.zeros(stage.network.node_count, np.int32)

        self._give(colours)

    def toggle_edge(self) -> None:
        pair = list(self.selection)
        if len(pair) == 2:
            self._steer(lambda stage: with_edge_toggled(stage, pair), playing=True, showing=self._session.showing)

    def undo(self) -> None:
        if self._undo and not self._session.errand:
            stage, playing, showing = self._undo.pop()
            self._session.replace_stage(lambda _: stage, lambda: self._arrive(playing, showing))

    def picture(self) -> Picture:
        session, html = self._session, ""
        stage, painting = session.stage, session.painting
        if stage and stage.network and painting and (self.selection or self._undo):
            network = painting.runs[0].network
            pair = _ends(network, self.selection) if len(self.selection) == 2 else None
            html = render(
                "steering",
                names=[network.labels[node] for node in self.selection[:_NAMES_SHOWN]],
                count=len(self.selection),
                colours=[block.colour for block in Arrangement(painting.runs[self._side]).blocks]
                if self.selection
                else [],
                tied=_edge_index(network, *pair)[1] if pair else None,
                trials=list(zip(map(model_name, painting.runs), stage.trials, strict=False)),
                can_undo=bool(self._undo),
            )
        return entries("html", {"steering": html}) | entries("data", {"selection": self.selection})

    def _give(self, colours: Callable[[Stage], Labels]) -> None:
        self._steer(lambda stage: with_partition(stage, colours(stage)), playing=False, showing="state")

    def _steer(self, change: Callable[[Stage], Stage], playing: bool, showing: str) -> None:
        session = self._session
        if session.errand or not session.stage:
            return
        before = (session.current(), session.playing, session.showing)

        def arrive() -> None:
            assert before[0].network is not None
            self._undo.append(before)
            # Every entry holds two whole runs, so a large network keeps fewer.
            while len(self._undo) > min(max(200_000 // (len(before[0].network.sources) + 1), 2), 50):
                self._undo.popleft()
            self._arrive(playing, showing)

        session.replace_stage(lambda _: change(before[0]), arrive)

    def _arrive(self, playing: bool, showing: str) -> None:
        self.selection = []
        self._session.playing = playing
        self._session.choose("showing", showing)
