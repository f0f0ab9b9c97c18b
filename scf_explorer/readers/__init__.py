"""Read a network from a file, an upload, a bundled name or a Python object."""

import os
from collections.abc import Iterator
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.files.inputs import NETWORK, NODE_TABLE
from scf_explorer.networks.bundled import BUNDLED, load_bundled
from scf_explorer.networks.network import Network
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.limits import LOCAL, UPLOAD, UPLOAD_LIMIT, Limits
from scf_explorer.readers.core.question import ChoiceNeeded
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.source import Source
from scf_explorer.readers.formats.xlsx import Sheet
from scf_explorer.readers.node_table import add_node_sheet, add_node_table
from scf_explorer.readers.objects import read_object
from scf_explorer.readers.previews import add_previews
from scf_explorer.readers.rules.assemble import assemble, take_positions
from scf_explorer.readers.rules.two_mode import resolve_modes
from scf_explorer.readers.second_file import describes_nodes, lists_nodes

__all__ = [
    "UPLOAD_LIMIT",
    "ChoiceNeeded",
    "ReadOptions",
    "could_be_node_table",
    "is_node_table_of",
    "read_bytes",
    "read_network",
    "read_node_look",
]

_DEFAULTS = ReadOptions()


def read_network(source: Any, options: ReadOptions = _DEFAULTS, nodes: Any = None) -> Network:
    """Read a network, and note every assumption in its `notes`.

    Parameters
    ----------
    source
        A bundled name, a path, a networkx or igraph graph, a list of edges, a matrix, a data frame or a `Network`.
    options
        Overrides of the reading rules.
    nodes
        A table of labels, known groups, positions and colours: a path or a data frame.

    Raises
    ------
    InputError
        If the source cannot be read; `ChoiceNeeded` if an option would settle it.

    Examples
    --------
    >>> read_network("karate", ReadOptions(cutoff=4)).info()["edges"]
    9
    """
    if isinstance(source, str) and source in BUNDLED:
        source = load_bundled(source)
    if isinstance(source, Network) and options == _DEFAULTS and nodes is None:
        return source
    if isinstance(source, str | os.PathLike):
        source = _opened(source, options, f"; the bundled networks are {', '.join(BUNDLED)}")
    elif isinstance(source, Iterator):
        source = list(source)
    if isinstance(nodes, str | os.PathLike):
        nodes = _opened(nodes, ReadOptions(encoding=options.encoding))
    return _read_or_ask(source, nodes, options, LOCAL)


def read_bytes(
    data: bytes, name: str, options: ReadOptions = _DEFAULTS, nodes: tuple[bytes, str] | None = None
) -> Network:
    """Read an upload or pasted text, in memory and under the limits of a shared server.

    `name` is the file's name, and `nodes` the content and name of a node table.

    Examples
    --------
    >>> read_bytes(b"Ann,Bo\\nBo,Cy", "pasted").labels
    ('Ann', 'Bo', 'Cy')
    """
    if max(len(data), len(nodes[0]) if nodes else 0) > UPLOAD_LIMIT:
        raise InputError(f"an upload can be {UPLOAD_LIMIT // 2**20} MB at most; the command line reads more")
    table = nodes and Source(*nodes, ReadOptions(encoding=options.encoding), UPLOAD)
    return _read_or_ask(Source(data, name, options, UPLOAD), table, options, UPLOAD)


def is_node_table_of(table: tuple[bytes, str], network: tuple[bytes, str], options: ReadOptions = _DEFAULTS) -> bool:
    """Whether one upload describes the nodes of another, read with these options. Each is a content and a name."""

    def draft_with(chosen: ReadOptions) -> Draft:
        return _draft_of(Source(*network, chosen, UPLOAD), chosen)[0]

    return could_be_node_table(table) and describes_nodes(Source(*table, _DEFAULTS, UPLOAD), draft_with, options)


def could_be_node_table(table: tuple[bytes, str]) -> bool:
    try:
        return lists_nodes(Source(*table, _DEFAULTS, UPLOAD))
    except InputError:
        return False


def read_node_look(network: Network, table: Any) -> Network:
    """The network with only the positions, colours and notes of a table, which names the nodes by their labels."""
    no_ties = np.zeros(0, np.int32)
    draft = Draft(list(network.labels), no_ties, no_ties, directed=False)
    table = _opened(table, _DEFAULTS) if isinstance(table, str | os.PathLike) else table
    add_node_table(draft, table, LOCAL, add_nodes=False)
    positions = take_positions(draft.attributes, draft.notes)
    inks = tuple(draft.inks) if draft.inks else None
    return _with_input(replace(network, positions=positions, inks=inks, notes=tuple(draft.notes)), NODE_TABLE, table)


def _opened(path: str | os.PathLike[str], options: ReadOptions, hint: str = "") -> Source:
    try:
        file = Path(path).expanduser()
        LOCAL.check_size(size := file.stat().st_size)
        with file.open("rb") as stream:
            # A pipe has no size in advance.
            data = stream.read() if size else stream.read(LOCAL.size + 1)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"there is no file {str(path)!r}{hint}") from None
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot read {str(path)[:200]!r}: {getattr(error, 'strerror', error)}") from None
    LOCAL.check_size(len(data))
    return Source(data, file.name, options, LOCAL, file)


def _read_or_ask(source: Any, nodes: Any, options: ReadOptions, limits: Limits) -> Network:
    try:
        network = _read(source, nodes, options, limits)
    except ChoiceNeeded as question:
        if isinstance(source, Source) and not question.rows:
            question.rows = tuple(source.excerpt(question.lines))
        add_previews(question, source, options, _read)
        raise
    if isinstance(source, Network):
        network = replace(
            network,
            inputs=source.inputs,
            lists_all_inputs=source.lists_all_inputs,
            keeps_paper_model=source.keeps_paper_model,
        )
    return _with_input(_with_input(network, NETWORK, source), NODE_TABLE, nodes)


def _with_input(network: Network, role: str, source: Any) -> Network:
    if isinstance(source, Source):
        return replace(network, inputs=(*network.inputs, source.as_input(role)))
    return network if source is None or isinstance(source, Network) else replace(network, lists_all_inputs=False)


def _draft_of(source: Any, options: ReadOptions) -> tuple[Draft, str]:
    if not isinstance(source, Source):
        return read_object(source, options)
    draft: Draft = import_module(f"{__name__}.formats.{source.format}").read(source)
    draft.notes[:0] = source.notes
    return draft, source.path.name


def _read(source: Any, nodes: Any, options: ReadOptions, limits: Limits) -> Network:
    draft, name = _draft_of(source, options)
    limits.check("nodes", len(draft.ids))
    if options.weight_column == "none" and draft.is_matrix and draft.weights is not None:
        draft.weights = np.sign(abs(draft.weights))
    draft = resolve_modes(draft, options, limits)
    add_nodes = options.two_mode not in ("rows", "columns")
    if nodes is not None:
        add_node_table(draft, nodes, limits, add_nodes)
    elif isinstance(draft.node_table, Sheet):
        add_node_sheet(draft, draft.node_table, limits, add_nodes)
    return assemble(draft, name, options, limits)
