"""Keep the nodes where the visitor has dragged them, in whichever tab."""

from contextlib import suppress

from scf_explorer.errors import InputError
from scf_explorer.page.features.work_labels import layout_label
from scf_explorer.page.session.session import Session
from scf_explorer.page.session.stage import Stage
from scf_explorer.page.workspace.items import Layout


class LayoutKeeper:
    def __init__(self, session: Session) -> None:
        self._session, self._kept_drags = session, 0

    def keep(self, stage: Stage, is_with_work: bool) -> None:
        """A layout that came with a saved run is kept with that run's work instead."""
        workspace, nodes = self._session.workspace, self._session.dragged[self._kept_drags :]
        self._kept_drags += len(nodes)
        if not nodes or (stage.effort.own_layout and is_with_work):
            return
        label, positions = layout_label(stage, workspace), stage.positions
        # Another tab may have moved other nodes meanwhile.
        with suppress(InputError):
            kept = None if stage.effort.own_layout else workspace.get(label.name, Layout)
            if kept and kept.positions.shape == positions.shape:
                positions = kept.positions.copy()
                positions[nodes] = stage.positions[nodes]
        workspace.put(label, Layout(positions))
