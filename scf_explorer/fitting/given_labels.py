"""What the user already knows of the clusters: labels to hold, and a partition to start from."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from sampler.arrays import Labels
from scf_explorer.errors import InputError
from scf_explorer.fitting.agreement import UNKNOWN
from scf_explorer.fitting.partitions import GivenPartition
from scf_explorer.fitting.settings import MOST_CLUSTERS, Settings
from scf_explorer.networks.network import Network
from scf_explorer.readers.core.vocabulary import MISSING
from scf_explorer.readers.core.wording import shown

PINNED = "pinned"
"""The grouping that holds the labels given on the page."""
GIVEN_NAMES = {"known": "labels", "start": "start"}
"""For each setting that names a grouping, the name of one that came from Python."""


def _grouping(network: Network, settings: Settings, setting: str) -> GivenPartition | None:
    """Any column of the nodes will do, even one with too many values or too few to have been taken for a grouping."""
    if (name := getattr(settings, setting)) is None:
        return None
    if name not in network.groupings and name in network.attributes:
        cells = tuple("" if cell.lower() in MISSING else cell for cell in network.attributes[name])
        network = replace(network, groupings={name: cells})
    if name not in network.groupings:
        others = [*network.groupings, *network.attributes]
        there = f"it has {', '.join(map(shown, others[:12]))}" if others else "a node table (--nodes) gives some"
        if Path(name).suffix.lower() in (".csv", ".scf", ".xlsx"):
            there = "give a table with --nodes, and name its column here (export writes a run's, as cluster)"
        raise InputError(f"the network has no grouping called {shown(name)} for --{setting}; {there}")
    names, labels = network.numbered_groups[name]
    if not names:
        raise InputError(f"for --{setting}, no node has a label under {shown(name)}")
    limits = (("clusters", settings.clusters), ("max_clusters", settings.max_clusters), ("a fit", MOST_CLUSTERS))
    for limit, most in limits:
        if most and len(names) > most:
            found = "labels, which each need a cluster," if setting == "known" else "clusters to start from,"
            raise InputError(f"{shown(name)} has {len(names):,} {found} but {limit} allows only {most:,}")
    return GivenPartition(labels, list(names))


def known_labels(network: Network, settings: Settings) -> GivenPartition | None:
    return _grouping(network, settings, "known")


def start_labels(network: Network, settings: Settings) -> Labels | None:
    found = _grouping(network, settings, "start")
    return found.labels if found else None


def label_names(network: Network, settings: Settings, labels: Labels) -> list[str]:
    """For each cluster, the known label that it holds, or "". One of a coarser level may hold several."""
    held: list[list[str]] = [[] for _ in range(int(labels.max()) + 1)]
    if known := known_labels(network, settings):
        numbers, firsts = np.unique(known.labels, return_index=True)
        for number, node in zip(numbers[numbers >= 0], firsts[numbers >= 0], strict=True):
            held[labels[node]].append(str(known.names[number]))
    return [" + ".join(names) for names in held]


def column_names(names: list[str]) -> list[str]:
    """Of `label_names`, with a name for each other cluster that no label could be taken for."""
    prefix = "cluster"
    while any(name.startswith(f"{prefix} ") for name in names):
        prefix = f"other {prefix}"
    return [name or f"{prefix} {cluster}" for cluster, name in enumerate(names)]


def with_grouping(network: Network, setting: str, given: GivenPartition) -> tuple[Network, str]:
    """The network with the partition among its groupings, so that a saved run holds it; and its name there."""
    names = [str(int(name) if isinstance(name, float) and name.is_integer() else name) for name in given.names]
    if np.all(given.labels == UNKNOWN):
        raise InputError(f"{setting} labels none of the network's nodes, which are such as {network.nodes[0]!r}")
    if len(set(names)) < len(names):
        raise InputError(f"{setting} has different labels that read alike, as 1 and '1' do")
    name = GIVEN_NAMES.get(setting, "partition")
    while name in network.groupings or name in network.attributes:
        name += " (given)"
    cells = tuple("" if label == UNKNOWN else names[label] for label in given.labels.tolist())
    return replace(network, groupings={**network.groupings, name: cells}), name
