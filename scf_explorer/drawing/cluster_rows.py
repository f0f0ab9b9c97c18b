"""Who is in each cluster, and what to call it: a row of the table, and the name on its disc."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from sampler.arrays import Floats, Ints
from sampler.state.labels import main_overlaps
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.shapes import shown_grouping
from scf_explorer.fitting.agreement import group_labels, group_names

NO_TIES = "no ties"
_HUBS = 3
_MAJORITY = 0.55


class ClusterRow(NamedTuple):
    cluster: int
    name: str
    """Its known label; or its main known group, if that has a clear majority of its nodes; or its first hub."""
    brief_name: str
    """Without the hub that tells it from others of its group."""
    colour: str
    size: int
    density: float
    """The weight inside it over its known pairs, or NaN if it has none."""
    certainty: float
    """Its nodes' mean probability of belonging to it."""
    group: str
    """The known group that has most of its nodes, or "" if none of them has one."""
    group_share: float
    members: Ints
    """Those with the most ties first."""

    @property
    def hubs(self) -> Ints:
        return self.members[:_HUBS]


def group_title(grouping: str, group: str) -> str:
    """A group that is only a number could be taken for a cluster's."""
    return f"{grouping} {group}" if not any(map(str.isalpha, group)) else group


def _main_groups(shown: Arrangement, grouping: str) -> tuple[list[str], Floats]:
    labels, count = shown.labels, len(shown.sizes)
    known = group_labels(shown.network, grouping) if grouping else np.full(len(labels), -1)
    clusters, among = np.unique_inverse(labels[known >= 0])
    if not len(clusters):
        return [""] * count, np.zeros(count)
    main = np.full(count, -1)
    main[clusters] = main_overlaps(among.astype(np.int32), known[known >= 0])
    names = [*group_names(shown.network, grouping), ""]
    return [names[group] for group in main], np.bincount(labels, (known == main[labels]) & (known >= 0)) / shown.sizes


def _densities(shown: Arrangement) -> Floats:
    network, sizes = shown.network, shown.sizes
    graph, labels = shown.run.model.graph, shown.labels
    if shown.edge_model.has_ties:
        homes = np.repeat(labels, np.diff(graph.offsets))
        inside = np.bincount(homes, graph.out_weights * (homes == labels.take(graph.neighbours)), len(sizes))
        weights = inside / (1 if graph.directed else 2) + np.bincount(labels, graph.loops)
    else:
        homes = labels.take(network.sources)
        counted = (homes == labels.take(network.targets)) & (shown.run.settings.self_loops | ~network.is_loop)
        weights = np.bincount(homes, network.weights * counted, len(sizes)).astype(np.float64)
    silent = np.bincount(shown.labels[network.unknown.rows], minlength=len(sizes))
    ordered = (sizes - silent) * (sizes - 1) if network.directed else (sizes * (sizes - 1) - silent * (silent - 1)) / 2
    starts, ends = (shown.labels[nodes] for nodes in network.unknown[:2])
    pairs = ordered + (sizes - silent) * shown.run.settings.self_loops - np.bincount(starts, starts == ends, len(sizes))
    return np.asarray(np.divide(weights, pairs, out=np.full(len(sizes), np.nan), where=pairs > 0))


def cluster_rows(shown: Arrangement, certainty: Floats | None = None) -> list[ClusterRow]:
    """In the order of their numbers. `certainty` replaces the nodes' own."""
    network, sizes = shown.network, shown.sizes
    grouping = shown_grouping(network, shown.run.view.grouping)
    groups, shares = _main_groups(shown, grouping)
    members = np.split(shown.hubs_first(shown.labels), np.cumsum(sizes)[:-1])
    sure = np.bincount(shown.labels, shown.certainty if certainty is None else certainty) / sizes
    named = Counter(group for group, share in zip(groups, shares, strict=True) if share > _MAJORITY)
    placed = found.placed if (found := shown.run.analysis.communities) else network.degrees > 0
    rows, held = [], shown.run.label_names(shown.labels)
    for cluster, (nodes, density) in enumerate(zip(members, _densities(shown).tolist(), strict=True)):
        group, share, hub = groups[cluster], float(shares[cluster]), network.labels[nodes[0]]
        name = brief = group_title("hub" if len(nodes) > 1 else "node", hub)
        if held[cluster]:
            name = brief = held[cluster]
        elif not placed[nodes].any() if shown.run.shows_communities else len(nodes) > 1 and not placed[nodes[0]]:
            name = brief = NO_TIES
        elif share > _MAJORITY:
            # A hub from another group would seem to be given this one.
            hub = next(network.labels[node] for node in nodes if network.groupings[grouping][node] == group)
            brief, name = group_title(grouping, group), group_title("hub", hub)
            name = (
                brief if named[group] == 1 else name if re.match(rf"{re.escape(brief)}\b", name) else f"{brief}, {name}"
            )
        ink = shown.ink(int(shown.cluster_colours[cluster]))
        rows.append(
            ClusterRow(cluster, name, brief, ink, len(nodes), density, float(sure[cluster]), group, share, nodes)
        )
    return rows
