"""Where visitors' workspaces are kept, and their bounds."""

import os
from dataclasses import dataclass
from pathlib import Path

from platformdirs import user_state_path

from scf_explorer.options import Options, option

FOLDER_VARIABLE = "SCF_EXPLORER_WORKSPACES"


@dataclass(frozen=True)
class WorkspaceOptions(Options):
    workspaces: str | None = option(
        "text", None, "Folder",
        f"The folder for visitors' work; otherwise ${FOLDER_VARIABLE}, or one in your own state folder.",
        metavar="FOLDER",
    )  # fmt: skip
    keep_days: int = option(
        "whole", 30, "Days", "How long unused work is kept; with 0, nothing is written to disk.",
        bounds=(0, 3650), metavar="N",
    )  # fmt: skip
    max_workspace: int = option(
        "whole", 200, "Megabytes", "The megabytes that one visitor may keep. All together may keep 20 times that.",
        bounds=(1, 10**6), metavar="MB",
    )  # fmt: skip

    @property
    def folder(self) -> Path | None:
        if not self.keep_days:
            return None
        given = self.workspaces or os.environ.get(FOLDER_VARIABLE)
        return Path(given).expanduser().absolute() if given else user_state_path("scf-explorer", False) / "workspaces"

    @property
    def most_bytes(self) -> int:
        return self.max_workspace * 10**6

    @property
    def most_bytes_of_all(self) -> int:
        return 20 * self.most_bytes
