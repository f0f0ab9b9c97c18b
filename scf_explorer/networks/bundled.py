"""The networks that come with the project."""

import csv
import tomllib
from dataclasses import dataclass

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.files.folders import DATASETS
from scf_explorer.networks.network import Network


@dataclass(frozen=True)
class Bundled:
    title: str
    description: str
    credit: str
    is_from_paper: bool = False


BUNDLED: dict[str, Bundled] = {
    name: Bundled(**entry)
    for name, entry in tomllib.loads((DATASETS / "sources.toml").read_text(encoding="utf-8")).items()
}


def load_bundled(name: str) -> Network:
    """One of the undirected networks in `BUNDLED`, with its known groupings and its layout."""
    if name not in BUNDLED:
        raise InputError(f"there is no bundled network {name[:60]!r}; there are {', '.join(BUNDLED)}")
    nodes, edges = _columns(name, "nodes.csv"), _columns(name, "edges.csv")
    labels = nodes.pop("id")
    ends = np.array([[labels.index(label) for label in edges[end]] for end in ("source", "target")], np.int32)
    sources, targets = np.sort(ends, axis=0)
    order = np.lexsort((targets, sources))
    positions = np.array([nodes.pop("x"), nodes.pop("y")], dtype=np.float64).T
    return Network(
        name=name,
        labels=labels,
        sources=sources[order],
        targets=targets[order],
        weights=np.array(edges.get("weight", np.ones(len(order))), dtype=np.float64)[order],
        directed=False,
        groupings=nodes,
        positions=positions,
        keeps_paper_model=BUNDLED[name].is_from_paper,
    )


def _columns(name: str, file: str) -> dict[str, tuple[str, ...]]:
    rows = csv.reader((DATASETS / name / file).read_text(encoding="utf-8").splitlines())
    return {column[0]: column[1:] for column in zip(*rows, strict=True)}
