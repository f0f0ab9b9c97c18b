"""A block model in the page's address."""

from collections.abc import Mapping
from dataclasses import fields, replace

from scf_explorer.errors import InputError
from scf_explorer.networks.blocks import DENSITY, SIZE, Blocks, with_sizes
from scf_explorer.options import options_of

MAX_GROUPS = 8
PREFIX = "blocks."
NAMES = [PREFIX + field.name for field in fields(Blocks)]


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
