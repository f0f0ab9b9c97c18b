"""Pinned nodes: known labels that a visitor gives on the page."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from sampler.arrays import Labels
from scf_explorer.fitting.given_labels import PINNED, known_labels
from scf_explorer.fitting.result import Result
from scf_explorer.page.features.edits import on_network
from scf_explorer.page.session.request import Request
from scf_explorer.page.setup.lending import with_lent

_LONGEST_LABEL = 60


def held_labels(run: Result) -> list[str]:
    """Each node's known label, or ""."""
    known = known_labels(run.network, run.settings)
    names = [*map(str, known.names), ""] if known else []
    return [names[label] for label in known.labels] if known else [""] * run.network.node_count


def _fresh_labels(taken: set[str]) -> Iterator[str]:
    return (label for label in (f"Pin {number}" for number in count(1)) if label not in taken)


def pinned_where_they_are(run: Result, clusters: Labels, nodes: Sequence[int]) -> list[str]:
    """Each takes its cluster's label, and a cluster that has none gets one."""
    labels, names = held_labels(run), run.label_names(clusters)
    taken = set(labels)
    fresh = _fresh_labels(taken)
    for node in (node for node in nodes if not labels[node]):
        # A cluster of a coarser level may hold several labels.
        if not names[clusters[node]] or names[clusters[node]] not in taken:
            names[clusters[node]] = next(fresh)
            taken.add(names[clusters[node]])
        labels[node] = names[clusters[node]]
    return labels


def pinned_as(run: Result, label: str, nodes: Sequence[int]) -> list[str]:
    """With no label, they are set free."""
    labels = held_labels(run)
    for node in nodes:
        labels[node] = label.strip()[:_LONGEST_LABEL]
    return labels


def with_pins(request: Request, runs: Sequence[Result], labels: Sequence[str]) -> Request:
    """Both sides go on from where they are, held to these labels."""
    groupings = {name: groups for name, groups in runs[0].network.groupings.items() if name != PINNED}
    network = replace(runs[0].network, groupings=groupings | ({PINNED: tuple(labels)} if any(labels) else {}))
    known = PINNED if any(labels) else None
    setup = with_lent(request.setup, [replace(side, known=known) for side in request.setup.sides])
    pinned = tuple(on_network(replace(run, settings=replace(run.settings, known=known)), network) for run in runs)
    effort = replace(request.effort.replaced("edited"), edited_network=True)
    return replace(request, setup=setup, network=network, source=None, runs=pinned, effort=effort)
