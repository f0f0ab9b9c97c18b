"""A block model in the page's address, and the ones that are offered by name."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import NamedTuple

from scf_explorer.errors import InputError
from scf_explorer.networks.blocks import DENSITY, SIZE, Blocks
from scf_explorer.options import options_of

MAX_GROUPS = 8
PREFIX = "blocks."
NAMES = [PREFIX + field.name for field in fields(Blocks)]


class Preset(NamedTuple):
    title: str
    blocks: Blocks


PRESETS = {
    "communities": Preset("Communities", Blocks()),
    "sides": Preset("Two sides", Blocks((25, 25), ((0.02, 0.3), (0.3, 0.02)))),
    "core": Preset("Core and periphery", Blocks((10, 30), ((0.9, 0.4), (0.4, 0.05)))),
    "nothing": Preset("Nothing", Blocks((25, 25), ((0.15, 0.15), (0.15, 0.15)))),
}


def with_sizes(blocks: Blocks, sizes: tuple[int, ...]) -> Blocks:
    """A new group is like the last one, and is tied to the others as the first two are."""
    old, kept = blocks.densities, len(blocks.sizes)
    inside, between = old[-1][-1], old[0][1] if kept > 1 else 0.0

    def density(row: int, column: int) -> float:
        return old[row][column] if max(row, column) < kept else inside if row == column else between

    groups = range(len(sizes))
    return replace(blocks, sizes=sizes, densities=tuple(tuple(density(row, to) for to in groups) for row in groups))


def _parts(text: str, separator: str, name: str) -> list[str]:
    parts = text.split(separator)
    if len(parts) > MAX_GROUPS:
        raise InputError(f"{name} can be given for up to {MAX_GROUPS} groups, not {len(parts):,}")
    return parts


def with_groups_in(query: Mapping[str, str], blocks: Blocks) -> Blocks:
    """Sizes and densities stand or fall together, since each sets the other's shape."""
    sizes = blocks.sizes
    if (text := query.get(PREFIX + "sizes")) is not None:
        sizes = tuple(map(SIZE.parsed, _parts(text, ",", "sizes")))
    if (text := query.get(PREFIX + "densities")) is None:
        return with_sizes(blocks, sizes)
    rows = (_parts(row, ",", "densities") for row in _parts(text, ";", "densities"))
    return replace(blocks, sizes=sizes, densities=tuple(tuple(map(DENSITY.parsed, row)) for row in rows))


def blocks_query(blocks: Blocks) -> dict[str, str]:
    query = {"sizes": SIZE.formatted(blocks.sizes), "densities": ";".join(map(DENSITY.formatted, blocks.densities))}
    query |= {name: option.formatted(getattr(blocks, name)) for name, option in options_of(Blocks).items()}
    return {PREFIX + name: text for name, text in query.items() if name != "fade" or blocks.fade}
