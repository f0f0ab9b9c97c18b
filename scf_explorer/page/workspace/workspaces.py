"""A server's workspaces, each found by the key that only its visitor's browser has."""

import threading
import time
import weakref

from scf_explorer.page.setup.workspace_options import WorkspaceOptions
from scf_explorer.page.workspace.folder import clear_old
from scf_explorer.page.workspace.workspace import Workspace

_CLEARING_SECONDS = 3600.0


class Workspaces:
    def __init__(self, options: WorkspaceOptions) -> None:
        self._options = options
        self._in_use: weakref.WeakValueDictionary[str, Workspace] = weakref.WeakValueDictionary()

    def of(self, key: str) -> Workspace:
        if not key:
            return Workspace()
        workspace = self._in_use.setdefault(key, Workspace(self._options, key))
        workspace.refresh()
        return workspace

    def remove(self, key: str) -> None:
        self.of(key).close()
        self._in_use.pop(key, None)

    def keep_clearing(self) -> None:
        """Delete what is too old, now and every hour, whether or not its visitor comes back."""

        def clear() -> None:
            while True:
                clear_old(self._options)
                time.sleep(_CLEARING_SECONDS)

        threading.Thread(target=clear, name="scf-clear", daemon=True).start()
