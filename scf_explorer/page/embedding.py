"""An explorer for Python to hold. It has both its runs before anyone sees it, so they can be read at once."""

from collections.abc import Mapping, Sequence
from typing import Any

from scf_explorer.choosing.choice import Choice
from scf_explorer.errors import InputError
from scf_explorer.fitting.result import Result
from scf_explorer.networks.network import Network
from scf_explorer.page.explorer import Explorer
from scf_explorer.page.features.compare import Compared
from scf_explorer.page.features.compared_rows import request_for_choice
from scf_explorer.page.features.lessons import read_lessons
from scf_explorer.page.session.request import Request, request_for_pair, request_for_run
from scf_explorer.page.setup.address import OWN, Setup
from scf_explorer.page.setup.server_options import ServerLimits
from scf_explorer.screen.views.comparison_table import comparison_table


def _started(first: Request) -> Explorer:
    first.validate(ServerLimits())
    explorer = Explorer(first, read_lessons(), ServerLimits())
    session = explorer.session
    try:
        explorer.start({})
        assert session.task is not None
        # Where the page would fall back to its defaults, a caller gets the error.
        session.task.result()
        session.tick()
    except BaseException:
        explorer.close()
        raise
    return explorer


def explorer_of_network(network: Network, settings: Mapping[str, Any]) -> Explorer:
    return _started(Request(Setup(OWN).with_keywords(settings), network))


def explorer_of_runs(runs: Sequence[Result]) -> Explorer:
    if len(runs) > 2:
        raise InputError(f"the explorer shows one run or two, not {len(runs):,}")
    return _started(request_for_run(runs[0]) if len(runs) == 1 else request_for_pair(*runs))


def explorer_of_choice(choice: Choice) -> Explorer:
    explorer = _started(request_for_choice(choice))
    explorer.comparer.hold(Compared(choice, comparison_table(choice), None))
    return explorer
