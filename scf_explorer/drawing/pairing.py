"""Runs side by side: they share their layout, their colours and the places of their discs."""

from collections.abc import Sequence

from sampler.arrays import Floats
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.contrast import Contrast
from scf_explorer.drawing.shapes import shown_grouping
from scf_explorer.errors import InputError
from scf_explorer.fitting.result import Result

# Enough of its own tree to part the clusters that the leader has as one.
_OWN_HOMES = 0.15


def homes_beside(shown: Arrangement, leading: Floats) -> Floats:
    return _OWN_HOMES * shown.homes + (1 - _OWN_HOMES) * leading


def _following(run: Result, leading: Arrangement, with_discs: bool) -> Result:
    run = run.seen(colours_beside=leading.colours)
    if with_discs and run.view.homes is None:
        return run.seen(homes=homes_beside(Arrangement(run), leading.homes))
    return run


def paired(runs: Sequence[Result], with_discs: bool = False) -> list[Result]:
    """One run leads, and the others' clusters take the colours of those that they match.

    The leader is the last with colours of its own or, if none has any, the last of all, as on the page.
    """
    if len(runs) == 1 or not all(runs[0].network.same_pairs(run.network) for run in runs):
        return list(runs)
    if any(run.view.positions is None and run.view.layout == "ties" for run in runs):
        placed = min(runs, key=lambda run: run.view.positions is None)
        positions = Arrangement(placed.seen(layout="ties")).positions
        runs = [run.seen(positions=positions) if run.view.positions is None else run for run in runs]
    lead = max(range(len(runs)), key=lambda place: (runs[place].view.colours is not None, place))
    leading = Arrangement(runs[lead])
    return [run if place == lead else _following(run, leading, with_discs) for place, run in enumerate(runs)]


def is_between_runs(runs: Sequence[Result]) -> bool:
    """Two runs are set against each other, unless a known grouping is asked for."""
    return len(runs) == 2 and not runs[0].view.against


def contrast_for(shown: Arrangement, peers: Sequence[Arrangement]) -> Contrast:
    """`shown` against the other of its `peers`, or against a known grouping."""
    view, network = shown.run.view, shown.network
    if is_between_runs([peer.run for peer in peers]):
        return Contrast.with_run(shown, peers[peers[0] is shown])
    if grouping := view.against or shown_grouping(network, view.grouping or None):
        return Contrast.with_grouping(shown, grouping)
    raise InputError(
        f"there is nothing to set the clusters against: {network.name} has no known grouping; add a second run"
    )
