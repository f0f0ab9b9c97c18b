"""The explorer as the output of a notebook cell."""

from collections.abc import Mapping
from typing import Any

import panel as pn

from scf_explorer.fitting.result import Result
from scf_explorer.networks.network import Network
from scf_explorer.page.explorer import Explorer
from scf_explorer.page.features.lessons import read_lessons
from scf_explorer.page.host.panel_internals import is_extension_loaded
from scf_explorer.page.host.shell import Shell
from scf_explorer.page.session.request import Request, request_for_run
from scf_explorer.page.setup.address import OWN, Setup
from scf_explorer.page.setup.server_options import ServerLimits


def notebook_explorer(subject: Network | Result, settings: Mapping[str, Any]) -> Shell:
    first = (
        request_for_run(subject)
        if isinstance(subject, Result)
        else Request(Setup(OWN).with_keywords(settings), subject)
    )
    first.validate(ServerLimits())
    if not is_extension_loaded():
        pn.extension(inline=True)
    explorer = Explorer(first, read_lessons(), ServerLimits())
    explorer.start({})
    return Shell(explorer, embedded=True)
