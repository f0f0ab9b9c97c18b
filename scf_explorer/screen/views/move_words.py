"""Each kind of move in words."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from sampler.arrays import Ints
from sampler.chain.move_record import MoveRecord
from sampler.model.learned_numbers import numbers_in_use
from scf_explorer.networks.network import Network
from scf_explorer.plural import counted
from scf_explorer.wording.captions import percent, some_names

_NAMES_SHOWN = 6
# In the order of `State.numbers`.
_NUMBERS = (
    "shape inside", "mean inside", "shape between", "mean between", "evenness of degrees",
    "likeness of grades inside", "tilt of grades inside", "likeness of grades between", "tilt of grades between",
)  # fmt: skip


class MoveWords(NamedTuple):
    title: str
    tell: Callable[[MoveRecord, Network], str]
    """What was proposed, in a sentence."""
    impossible: str = ""
    """Why it could not be made."""


def _names(network: Network, nodes: Ints) -> str:
    return some_names([network.labels[node] for node in nodes], _NAMES_SHOWN) or "no node"


def _moved(record: MoveRecord, network: Network) -> str:
    return _names(network, np.flatnonzero(record.before != record.proposed))


def _held(record: MoveRecord, network: Network) -> str:
    return f"Node {_names(network, record.touched)} has a known label, so it stays where it is."


def _redrawn(record: MoveRecord, network: Network) -> str:
    pairs = counted(len(record.proposal.model.graph.marks.gaps), "unknown pair")
    return f"Degree correction needs a count for every pair, so a new one was offered to each of {pairs}."


def _drew(record: MoveRecord, network: Network) -> str:
    if record.chances is None:
        return _held(record, network)
    where, chance = "its own" if record.outcome == "stayed" else "another", percent(record.chances[record.clusters[1]])
    return f"Node {_names(network, record.touched)} drew {where} cluster, which had a chance of {chance}."


def _offered(record: MoveRecord, network: Network) -> str:
    node, size = _names(network, record.touched), np.count_nonzero(record.before == record.clusters[1])
    where = "its own cluster" if record.outcome == "stayed" else f"a cluster of {counted(size, 'node')}"
    return f"Node {node} was offered {where}. With so many, a node weighs only one, usually a neighbour's."


def _learned(record: MoveRecord, network: Network) -> str:
    used = numbers_in_use(record.proposal.model)
    before, after = np.exp(record.numbers_before), np.exp(record.proposal.state.numbers)
    steps = [f"{_NUMBERS[at]} {before[at]:.3g} → {after[at]:.3g}" for at in used if before[at] != after[at]]
    return f"Each of the priors' {len(used)} numbers was offered a random step. Kept: {', '.join(steps) or 'none'}."


def _dealt(how: str, record: MoveRecord, network: Network) -> str:
    nodes = counted(len(record.touched), "node")
    return f"The {nodes} of two clusters were {how}, which would move {_moved(record, network)}."


def _cut(how: str, record: MoveRecord, network: Network) -> str:
    nodes = counted(np.count_nonzero(record.before == record.clusters[0]), "node")
    return f"A cluster of {nodes} was cut {how}, sending {_moved(record, network)} to a new cluster."


def _joined(record: MoveRecord, network: Network) -> str:
    members = (np.flatnonzero(record.before == cluster) for cluster in record.clusters)
    one, two = (f"the cluster of {_names(network, nodes)}" if len(nodes) else "an empty cluster" for nodes in members)
    return f"The proposal joins {one} with {two}."


def _jumped(record: MoveRecord, network: Network) -> str:
    return f"A way to another mode, which the search found, would move {_moved(record, network)} at once."


def _recounted(record: MoveRecord, network: Network) -> str:
    return f"No node moves, and K would become {record.proposal.cluster_count}."


def _walked(record: MoveRecord, network: Network) -> str:
    return "The threshold t between the densities inside and between clusters took a random step."


_AT_THE_LIMIT = "Another cluster would break the limit on K."
MOVE_WORDS = {
    "gibbs": MoveWords("Gibbs", _drew),
    "neighbour": MoveWords("Neighbour", _offered),
    "m3": MoveWords("M3", partial(_dealt, "dealt again"), "M3 needs two clusters."),
    "eject": MoveWords("Eject", partial(_cut, "at random"), _AT_THE_LIMIT),
    "absorb": MoveWords("Absorb", _joined, "K is as low as it may go."),
    "split": MoveWords(
        "Split", partial(_cut, "along its edges"), "The chosen cluster has fewer than two nodes, or K is at its limit."
    ),
    "merge": MoveWords("Merge", _joined, "A merge needs two clusters with nodes in them, and room for K to fall."),
    "resplit": MoveWords(
        "Resplit", partial(_dealt, "merged and split again"), "A resplit needs two clusters with nodes in them."
    ),
    "add_empty": MoveWords("Add an empty cluster", _recounted, _AT_THE_LIMIT),
    "remove_empty": MoveWords(
        "Remove an empty cluster", _recounted, "The chosen cluster is not empty, or K is as low as it may go."
    ),
    "add_vacancy": MoveWords("Add a vacant cluster", _recounted, _AT_THE_LIMIT),
    "remove_vacancy": MoveWords(
        "Remove a vacant cluster", _recounted, "No cluster is empty, or K is as low as it may go."
    ),
    "jump": MoveWords("Jump", _jumped, "The search found no way from here to another mode."),
    "threshold": MoveWords("Threshold", _walked),
    "priors": MoveWords("Priors", _learned),
    "unknown": MoveWords("Unknown pairs", _redrawn, "Only degree correction draws counts for unknown pairs."),
}
