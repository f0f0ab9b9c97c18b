"""A network with named nodes: what every reader returns and every run holds."""

import hashlib
import json
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampler.lazy import lazy
from sampler.model.edge_models import FULL_SHARE
from sampler.state.unknown import ALL_KNOWN, Unknown
from scf_explorer.files.inputs import InputFile


@dataclass(frozen=True, eq=False)
class Network:
    """Nodes 0 to N - 1 and their distinct edges, self-loops included.

    Edges are sorted by (source, target), no weight is zero, and an undirected edge has source <= target.
    """

    name: str
    labels: tuple[str, ...]
    """One distinct name for each node."""
    sources: NDArray[np.int32]
    targets: NDArray[np.int32]
    weights: NDArray[np.float64]
    directed: bool
    groupings: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Known groupings by name, each with one group name a node ("" where unknown)."""
    positions: NDArray[np.float64] | None = None
    """N × 2, with y pointing up, where the source gives a layout."""
    notes: tuple[str, ...] = ()
    """What was assumed in reading, one sentence each."""
    own_nodes: tuple[Hashable, ...] | None = None
    """The caller's node objects, where the network came from Python."""
    inks: tuple[str, ...] | None = None
    """A hex colour for each node, or "", where a node table gives colours."""
    attributes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Whatever else the source says of each node ("" where nothing), kept only to be written out again."""
    unknown: Unknown = ALL_KNOWN
    inputs: tuple[InputFile, ...] = ()
    """The files that it was read from."""
    lists_all_inputs: bool = True
    """False if any of it came from a Python object, or from a release that did not note them."""
    keeps_paper_model: bool = False
    """It illustrates the paper, so its priors are the paper's unless others are asked for."""

    @property
    def node_count(self) -> int:
        return len(self.labels)

    @property
    def nodes(self) -> tuple[Hashable, ...]:
        """The nodes as the caller knows them."""
        return self.labels if self.own_nodes is None else self.own_nodes

    @lazy
    def is_loop(self) -> NDArray[np.bool_]:
        return np.asarray(self.sources == self.targets)

    @lazy
    def degrees(self) -> NDArray[np.int64]:
        """Each node's ties, in and out, whatever their weights. Self-loops are left out."""
        ends = np.concatenate([self.sources[~self.is_loop], self.targets[~self.is_loop]])
        return np.bincount(ends, minlength=self.node_count)

    @lazy
    def by_degree(self) -> NDArray[np.int64]:
        """The nodes, those with the most ties first. Where nearly all pairs are tied, the most weight decides."""
        if self.is_full:
            ends, weights = np.append(self.sources, self.targets), np.tile(self.weights * ~self.is_loop, 2)
            return np.argsort(-np.bincount(ends, weights, self.node_count), kind="stable")
        return np.argsort(-self.degrees, kind="stable")

    @lazy
    def numbered_groups(self) -> dict[str, tuple[list[str], NDArray[np.int32]]]:
        """For each grouping, its groups as they first appear, and each node's place among them, or -1."""
        found = {}
        for grouping, of_nodes in self.groupings.items():
            places = {name: place for place, name in enumerate(filter(None, dict.fromkeys(of_nodes)))}
            found[grouping] = (list(places), np.array([places.get(name, -1) for name in of_nodes], np.int32))
        return found

    @lazy
    def weighted(self) -> bool:
        return bool(np.any(self.weights != 1))

    @property
    def unknown_pairs(self) -> int:
        return self.unknown.pair_count(self.node_count, self.directed)

    @property
    def known_pairs(self) -> int:
        """Of different nodes, and ordered if the network is directed."""
        return self.unknown.known_pairs(self.node_count, self.directed)

    @lazy
    def tied_share(self) -> float:
        """Of the known pairs."""
        return int(np.count_nonzero(~self.is_loop)) / max(self.known_pairs, 1)

    @property
    def is_full(self) -> bool:
        """Nearly every pair has a weight, so only the weights say anything."""
        return self.weighted and self.tied_share >= FULL_SHARE

    @lazy
    def is_signed(self) -> bool:
        return bool(np.any(self.weights[~self.is_loop] < 0))

    @lazy
    def pair_count(self) -> int:
        """Distinct unordered pairs of joined nodes."""
        sources, targets = self.sources[~self.is_loop], self.targets[~self.is_loop]
        if not self.directed:
            return len(sources)
        keys = np.minimum(sources, targets).astype(np.int64) * self.node_count + np.maximum(sources, targets)
        keys.sort()
        return int(np.count_nonzero(np.diff(keys))) + min(1, len(keys))

    @lazy
    def digest(self) -> str:
        """A short name for this very network, which is the same whenever it is read."""
        found = hashlib.sha256(json.dumps([self.name, self.labels, dict(self.groupings), bool(self.directed)]).encode())
        found.update("".join(self.inks or ()).encode())
        for name, values in self.attributes.items():
            found.update(json.dumps([name, values]).encode())
        for array in (self.sources, self.targets, self.weights, () if self.positions is None else self.positions):
            found.update(np.ascontiguousarray(array, "<f8").data)
        if self.unknown_pairs:
            found.update(json.dumps([part.tolist() for part in self.unknown]).encode())
        return found.hexdigest()[:12]

    def same_pairs(self, other: "Network") -> bool:
        """The same nodes are joined, so one layout suits both."""
        return self is other or (
            self.labels == other.labels
            and np.array_equal(self.sources, other.sources)
            and np.array_equal(self.targets, other.targets)
        )

    def same_ties(self, other: "Network") -> bool:
        """Weights, direction and the unknown pairs agree too."""
        is_alike = self.directed == other.directed and self.unknown.equals(other.unknown)
        return is_alike and self.same_pairs(other) and np.array_equal(self.weights, other.weights)

    def info(self) -> dict[str, Any]:
        """The object that `scf-explorer info --json` prints."""
        total_weight = float(self.weights[~self.is_loop].sum())
        return {
            "nodes": self.node_count,
            "edges": int(np.count_nonzero(~self.is_loop)),
            "pairs": self.pair_count,
            "directed": self.directed,
            "weighted": self.weighted,
            "total_weight": int(total_weight) if total_weight.is_integer() else total_weight,
            "self_loops": int(np.count_nonzero(self.is_loop)),
            "unknown_pairs": self.unknown_pairs,
            "labels": list(self.labels),
            "notes": list(self.notes),
        }
