"""Which of the files that a visitor has given is the network, and which its node table."""

from typing import NamedTuple

from scf_explorer.errors import InputError
from scf_explorer.page.runtime.calls import Report
from scf_explorer.page.workspace.items import Files, NamedBytes
from scf_explorer.readers import ReadOptions, could_be_node_table, is_node_table_of
from scf_explorer.storage.opening import saved_kind

PASTED = "pasted text"


class Arrival(NamedTuple):
    """A file that has come after another, and has yet to be given its place."""

    earlier: Files
    new: NamedBytes
    came_together: bool
    was_run: bool


def placed(arrival: Arrival, options: ReadOptions, report: Report) -> Files:
    """`options` are those that the earlier network is read with."""
    (old, nodes), new = arrival.earlier, arrival.new
    if arrival.came_together:
        return _paired(old, new)
    # A file that comes again under its name has been mended, and replaces itself.
    if nodes and new[1] == nodes[1] != old[1]:
        return Files(old, new)
    if new[1] in (old[1], PASTED) or saved_kind(new[0]) or saved_kind(old[0]):
        return Files(new)
    if is_node_table_of(new, old, options):
        return Files(old, new)
    return Files(new, old) if not arrival.was_run and is_node_table_of(old, new) else Files(new)


def _paired(first: NamedBytes, second: NamedBytes) -> Files:
    """One is the node table even if it does not fit, so that the page says why not."""
    if saved_kind(first[0]) or saved_kind(second[0]):
        raise InputError("a saved run or comparison has its own nodes, so open it alone")
    if is_node_table_of(second, first):
        return Files(first, second)
    if is_node_table_of(first, second) or (could_be_node_table(first) and not could_be_node_table(second)):
        return Files(second, first)
    return Files(first, second)
