"""The explorer as a Panel component, for a notebook or the user's own app."""

import time
from collections.abc import Callable
from functools import partial
from os import PathLike
from typing import IO, Any

import panel as pn
import param

from scf_explorer.export.recording_file import save_recording
from scf_explorer.fitting.node_pairs import numbered_nodes
from scf_explorer.page.explorer import Explorer
from scf_explorer.page.host.own_sessions import has_own_session
from scf_explorer.page.host.panel_internals import handler_in_hand, is_extension_loaded
from scf_explorer.page.host.shell import Shell
from scf_explorer.run import Run, as_run
from scf_explorer.screen.protocol.messages import SIDES

# Running chains are announced this often at most, and never so often that the watchers take over a fifth of the time.
_SECONDS_APART, _REST_PER_COST = 1.0, 4


class _Nodes(param.List):
    """Takes any collection of the network's nodes, and refuses others before any watcher hears of them."""

    def __get__(self, owner: "ExplorerViewer | None", kind: type | None = None) -> list[Any]:
        """A copy, or watchers would see no change in `selection += nodes`."""
        return list(super().__get__(owner, kind))

    def __set__(self, owner: "ExplorerViewer | None", given: Any) -> None:
        is_reference = bool(param.parameterized.resolve_ref(given))
        super().__set__(owner, given if owner is None or is_reference else owner.nodes_among(given))


class ExplorerViewer(Shell, pn.viewable.Viewer):
    """The explorer. Show it in a notebook, serve it, or put it in any layout or template.

    `left`, `right` and `selection` are parameters, which `pn.bind` and `param.watch` follow.
    """

    python_only = (*SIDES, "selection")

    left = param.ClassSelector(class_=Run, constant=True, doc="The run on the left.")
    right = param.ClassSelector(class_=Run, constant=True, doc="The run on the right.")
    selection = _Nodes(doc="The nodes that are selected or lit up. Set it to select others.")

    def __init__(self, explorer: Explorer, **layout: Any) -> None:
        is_served = bool(pn.state.curdoc and pn.state.curdoc.session_context)
        if not is_served and not is_extension_loaded():
            pn.extension(inline=True)
        super().__init__(explorer, embedded=True)
        self._sources: list[object] = [None, None]
        self._on_screen: list[Any] = []
        self._quiet_until = 0.0
        # In older versions of param, parameters that are first copied within `edit_constant` stay writable.
        self.param.objects()
        self._announce()
        self.param.watch(self._select, "selection", onlychanged=False)
        self.param.watch(self._follow_height, "height")
        self.param.update({"sizing_mode": "fixed" if layout.get("width") else self.sizing_mode} | layout)
        if handler := handler_in_hand():
            has_own_session(handler, also_embedded=False)
        if is_served:
            pn.state.on_session_destroyed(partial(_close, explorer.close))

    def __panel__(self) -> "ExplorerViewer":
        return self

    def servable(self, *arguments: Any, **keywords: Any) -> Any:
        """A `Viewer` passes this and `show` on to its view, which here is itself."""
        return pn.viewable.ServableMixin.servable(self, *arguments, **keywords)

    def show(self, title: str | None = None, port: int = 0, address: str = "localhost", **keywords: Any) -> Any:
        """Serve it to this computer alone, and open it in a browser."""
        return pn.viewable.ServableMixin.show(self, title, port, address, **keywords)

    def __repr__(self, depth: int = 0, max_depth: int | None = None) -> str:
        return f"<Explorer: {self.left!r} beside {self.right!r}>"

    def answered(self) -> None:
        self._announce()

    def nodes_among(self, given: Any) -> list[Any]:
        network = self._explorer.highlights.network
        return [network.nodes[number] for number in numbered_nodes(network, given, "selection")]

    def save(self, filename: str | PathLike[str] | IO[Any], title: str | None = None, *_: Any, **__: Any) -> None:
        """Write a recording of the two runs: one HTML file that needs no Python, server or network.

        A side that has not run is left out, and if neither has, a copy of each is sampled briefly. Panel's other
        arguments are accepted, and change nothing.
        """
        save_recording(self._explorer.session.runs_as_seen(), filename, title)

    def _follow_height(self, event: Any) -> None:
        self.styles: dict[str, str] = self.styles | {"--height-asked": f"{event.new}px" if event.new else "initial"}

    def _select(self, event: Any) -> None:
        if list(event.new) != self._on_screen:
            highlights = self._explorer.highlights
            highlights.select(numbered_nodes(highlights.network, event.new, "selection"))
            self._on_screen = list(event.new)

    def _announce(self) -> None:
        """Bring the parameters up to date with the screen."""
        session, began, changes = self._explorer.session, time.monotonic(), dict[str, Any]()
        is_due = began >= self._quiet_until or not session.playing
        is_of_another_network = not self.right or self.right.network is not session.runs()[1].network
        if is_due or is_of_another_network:
            changes |= self._changed_runs()
        if (nodes := self._explorer.highlights.nodes(is_due or is_of_another_network)) != self.selection:
            changes["selection"] = self._on_screen = nodes
        try:
            with param.parameterized.batch_call_watchers(self), param.edit_constant(self):
                self.param.update(changes)
        finally:
            if is_due:
                now = time.monotonic()
                self._quiet_until = now + max(_SECONDS_APART, _REST_PER_COST * (now - began))

    def _changed_runs(self) -> dict[str, Run]:
        changed = {}
        for place, (side, run) in enumerate(zip(SIDES, self._explorer.session.runs(), strict=True)):
            view = run.view
            arrays = (None if each is None else each.tobytes() for each in (view.positions, view.colours))
            if (source := (run.analysis, run.network, view.showing, view.grouping, *arrays)) != self._sources[place]:
                self._sources[place], changed[side] = source, as_run(run)
        return changed


def _close(close: Callable[[], None], session_context: Any) -> None:
    close()
