"""The explorer as the output of a notebook cell."""

from collections.abc import Mapping
from typing import Any

import panel as pn

from scf_explorer.network import Network
from scf_explorer.page.address import OWN, Setup
from scf_explorer.page.explorer import Explorer
from scf_explorer.page.lessons import read_lessons
from scf_explorer.page.server_options import ServerLimits
from scf_explorer.page.shell import Shell
from scf_explorer.page.stage import Stage, stage_of_run
from scf_explorer.run import Run


def notebook_explorer(subject: Network | Run, settings: Mapping[str, Any]) -> Shell:
    first = stage_of_run(subject) if isinstance(subject, Run) else Stage(Setup(OWN).with_keywords(settings), subject)
    first.validate(ServerLimits())
    if not pn.extension._loaded:
        pn.extension(inline=True)
    explorer = Explorer(first, read_lessons(), ServerLimits())
    explorer.start({})
    return Shell(explorer, embedded=True)
