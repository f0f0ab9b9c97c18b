"""Node tables."""

from scf_explorer.errors import InputError


def add_node_table(*_: object, add_nodes: bool) -> None:
    raise InputError("node tables are not read yet")
