"""Which files a save or an export may replace. Ask before the work, so that none is wasted."""

import re
from collections.abc import Iterable
from pathlib import Path

from scf_explorer.errors import InputError
from scf_explorer.files.atomic import PathName, require_writable
from scf_explorer.files.inputs import InputFile, require_no_input
from scf_explorer.networks.network import Network
from scf_explorer.storage.opening import saved_kind

# How each of our tables begins, or an attribute that our graph files have.
_OURS = re.compile(
    r"\A\ufeff?(?:node,cluster,probability|k,share|from,to,mean|source,target,(?:probability|mean)|cluster,|model,)"
    r'|(?:attr\.name|title)="probability"'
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


def require_exportable(path: PathName, networks: Iterable[Network] = (), start: str = "") -> None:
    """A figure, a table or a page replaces neither a saved file nor one that these networks were read from.

    Nor does it replace a file that lacks this `start`.
    """
    if not _has_content(path):
        return
    if kind := saved_kind(path):
        raise InputError(f"{str(path)[:200]!r} is a saved {kind}, and would be lost; choose another name")
    if start and not Path(path).expanduser().read_bytes().startswith(start.encode()):
        raise InputError(f"{str(path)[:200]!r} is not a table of ours, and would be lost; choose another name")
    for network in networks:
        require_no_input(path, network.inputs)
        if not network.lists_all_inputs:
            _require_no_likely_input(path, network)


def _require_no_likely_input(path: PathName, network: Network) -> None:
    """A data frame, a graph or a run of an earlier release does not say which file it came from."""
    file = Path(path).expanduser().resolve()
    if file.suffix.lower() not in (".csv", ".graphml", ".gexf"):
        return
    text = file.read_text("utf-8", errors="replace")
    words = set(map(str.strip, re.split(r'[,;\t"\n]', text)))
    named = max(len(words.intersection(names)) for names in (network.labels, network.attributes.get("id", ())))
    if network.name == file.name or (2 * named > network.node_count and not _OURS.search(text)):
        raise InputError(f"{str(path)[:200]!r} has data on this network, and would be lost; choose another name")
