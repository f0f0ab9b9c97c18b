"""Two runs side by side: they share their layout, their colours and the places of their discs."""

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


def paired(runs: Sequence[Result], with_discs: bool = False) -> list[Result]:
    """One run leads, and the other's clusters take the colours of those that they match.

    The leader is the one with colours of its own or, if both or neither have any, the second, as on the page.
    """
    if len(runs) == 1 or not runs[0].network.same_pairs(runs[1].network):
        return list(runs)
    first_leads = runs[0].view.colours is not None and runs[1].view.colours is None
    leader, follower = runs if first_leads else runs[::-1]
    if follower.view.positions is None and follower.view.layout == "ties":
        follower = follower.seen(positions=Arrangement(leader.seen(layout="ties")).positions)
    if leader.view.positions is None:
        leader = leader.seen(positions=follower.view.positions)
    leading = Arrangement(leader)
    follower = follower.seen(colours_beside=leading.colours)
    if with_discs and follower.view.homes is None:
        follower = follower.seen(homes=homes_beside(Arrangement(follower), leading.homes))
    return [leader, follower] if first_leads else [follower, leader]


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
