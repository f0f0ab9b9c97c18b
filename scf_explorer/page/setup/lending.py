"""Settings that the page sets for one network. They are only lent, and go back when the visitor leaves it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from scf_explorer.errors import InputError
from scf_explorer.fitting.given_labels import GIVEN_NAMES, PINNED
from scf_explorer.fitting.settings import CHOSEN_SETTINGS, Settings
from scf_explorer.networks.network import Network
from scf_explorer.options import options_of
from scf_explorer.page.setup.address import DEFAULT_SIDES, Setup


def with_lent(setup: Setup, sides: Sequence[Settings]) -> Setup:
    pairs = list(zip(setup.sides, sides, strict=True))
    names = {name for name in options_of(Settings) for old, new in pairs if getattr(old, name) != getattr(new, name)}
    return replace(setup, sides=tuple(sides), lent=setup.lent | names)


def _without_groupings(chosen: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in chosen.items() if name not in GIVEN_NAMES}


def without_lost_pins(setup: Setup, network: Network) -> Setup:
    """An address names the pins but cannot hold them, any more than other edits."""
    if PINNED in network.groupings or PINNED in network.attributes:
        return setup
    sides = (
        replace(
            side, known=None if side.known == PINNED else side.known, start=None if side.start == PINNED else side.start
        )
        for side in setup.sides
    )
    return replace(setup, sides=tuple(sides))


def on_another_network(setup: Setup, network: str, file: str = "") -> Setup:
    """Whatever was lent is again as the visitor chose it, or else at its default."""
    # A lesson or a saved run gives these too, and they suit its network alone.
    sides, lent = [], {*setup.lent, *CHOSEN_SETTINGS}
    for side, chosen, default in zip(setup.sides, setup.chosen, DEFAULT_SIDES, strict=True):
        # A grouping belongs to its network.
        side, chosen = replace(side, start=None, known=None), _without_groupings(chosen)
        try:
            sides.append(replace(side, **{name: chosen.get(name, getattr(default, name)) for name in lent}))
        except InputError:
            # A later choice rests on what was lent.
            sides.append(side)
    return Setup(network, sides=tuple(sides), chosen=tuple(map(_without_groupings, setup.chosen)), file=file)
