"""Which files a save or an export may replace. Ask before the work, so that none is wasted."""

import re
from collections.abc import Iterable
from pathlib import Path

from scf_explorer.errors import InputError
from scf_explorer.files.atomic import PathName, require_writable
from scf_explorer.files.inputs import NETWORK, NODE_TABLE, InputFile, require_no_input, would_replace
from scf_explorer.networks.network import Network
from scf_explorer.readers import read_node_look
from scf_explorer.storage.opening import saved_kind

_OWN_TABLE = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:node,cluster,probability|k,share|from,to,mean|source,target|cluster|model),"
)


def _has_content(path: PathName) -> bool:
    """An empty file, such as a temporary one that was made to be written, has nothing to lose."""
    require_writable(path)
    file = Path(path).expanduser()
    return file.exists() and file.stat().st_size > 0


def require_savable(path: PathName, inputs: Iterable[InputFile] = ()) -> None:
    """A run or a comparison replaces only another."""
    if _has_content(path):
        if not saved_kind(path):
            raise InputError(
                f"{str(path)[:200]!r} is not a saved run or comparison, and would be lost; choose another name"
            )
        require_no_input(path, inputs)


def require_exportable(path: PathName, networks: Iterable[Network] = ()) -> None:
    """A figure, a table or a page replaces neither a saved file nor one that these networks were read from."""
    if not _has_content(path):
        return
    if kind := saved_kind(path):
        raise InputError(f"{str(path)[:200]!r} is a saved {kind}, and would be lost; choose another name")
    for network in networks:
        require_no_input(path, network.inputs)
        if not network.lists_all_inputs:
            _require_no_likely_input(path, network)


def _require_no_likely_input(path: PathName, network: Network) -> None:
    """A run from an earlier release has only its network's name, and the nodes that a table would list."""
    file = Path(path).expanduser().resolve()
    if network.name in (file.name, Path(path).name):
        raise would_replace(path, NETWORK)
    if file.suffix.lower() == ".csv" and not _OWN_TABLE.match(file.read_bytes()):
        try:
            read_node_look(network, file)
        except InputError:
            return
        raise would_replace(path, NODE_TABLE)
