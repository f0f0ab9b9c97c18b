"""Which of the files that a visitor has given is the network, and which its node table."""

from typing import NamedTuple

from scf_explorer.page.runtime.calls import Report
from scf_explorer.readers import is_node_table_of
from scf_explorer.storage.opening import saved_kind

PASTED = "pasted text"

NamedBytes = tuple[bytes, str]


class Files(NamedTuple):
    network: NamedBytes
    nodes: NamedBytes | None = None


def may_belong_together(earlier: Files, new: NamedBytes) -> bool:
    """A file that comes again under its name has been mended, and replaces itself."""
    return new[1] not in (earlier.network[1], PASTED) and not saved_kind(new[0]) and not saved_kind(earlier.network[0])


def placed(earlier: Files, new: NamedBytes, came_together: bool, was_run: bool, report: Report) -> Files:
    """Of two that came together, one is the node table even if it does not fit, so that the page says why not."""
    if is_node_table_of(new, earlier.network):
        return Files(earlier.network, new)
    if not was_run and is_node_table_of(earlier.network, new):
        return Files(new, earlier.network)
    return Files(earlier.network, new) if came_together else Files(new)
