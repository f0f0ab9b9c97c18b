"""Settings that the page sets for one network. They are only lent, and go back when the visitor leaves it."""

from collections.abc import Sequence
from dataclasses import replace

from scf_explorer.errors import InputError
from scf_explorer.fitting.settings import Settings
from scf_explorer.options import options_of
from scf_explorer.page.setup.address import DEFAULT_SIDES, Setup


def with_lent(setup: Setup, sides: Sequence[Settings]) -> Setup:
    pairs = list(zip(setup.sides, sides, strict=True))
    names = {name for name in options_of(Settings) for old, new in pairs if getattr(old, name) != getattr(new, name)}
    return replace(setup, sides=tuple(sides), lent=setup.lent | names)


def on_another_network(setup: Setup, network: str, file: str = "") -> Setup:
    """Whatever was lent is again as the visitor chose it, or else at its default."""
    sides = []
    for side, chosen, default in zip(setup.sides, setup.chosen, DEFAULT_SIDES, strict=True):
        try:
            sides.append(replace(side, **{name: chosen.get(name, getattr(default, name)) for name in setup.lent}))
        except InputError:
            # A later choice rests on what was lent.
            sides.append(side)
    return Setup(network, sides=tuple(sides), chosen=setup.chosen, file=file)
