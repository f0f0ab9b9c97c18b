"""Build a network: the fields for a block model's groups and densities, its presets and its fading."""

from dataclasses import replace
from typing import NamedTuple

from scf_explorer.errors import InputError
from scf_explorer.networks.blocks import DENSITY, SIZE, Blocks, group_names, with_sizes
from scf_explorer.options import Option
from scf_explorer.page.setup.address import BLOCKS, Setup
from scf_explorer.page.setup.blocks_address import MAX_GROUPS
from scf_explorer.screen.protocol.forms import field_values, typed_value, with_field
from scf_explorer.screen.protocol.messages import MessageError
from scf_explorer.screen.protocol.picture import Picture, entries
from scf_explorer.screen.protocol.templates import render
from scf_explorer.wording.captions import density_text

_GROUPS = Option("whole", 1, "Groups", "", bounds=(1, MAX_GROUPS), name="the number of groups")


class Preset(NamedTuple):
    title: str
    blocks: Blocks


PRESETS = {
    "communities": Preset("Communities", Blocks()),
    "sides": Preset("Two sides", Blocks((25, 25), ((0.02, 0.3), (0.3, 0.02)))),
    "core": Preset("Core and periphery", Blocks((10, 30), ((0.9, 0.4), (0.4, 0.05)))),
    "nothing": Preset("Nothing", Blocks((25, 25), ((0.15, 0.15), (0.15, 0.15)))),
}


def _groups_at(blocks: Blocks, places: list[str]) -> list[int]:
    if not all(place.isdecimal() for place in places):
        raise MessageError(f"there are no groups {places}")
    groups = list(map(int, places))
    # The field may have been sent just as its group went.
    if max(groups) >= len(blocks.sizes):
        raise InputError("that group is no longer there")
    return groups


def with_block_field(blocks: Blocks, name: str, text: str) -> Blocks:
    """The block model after a change of the field "blocks.`name`"."""
    match name.split("."):
        case ["preset"] if text in PRESETS:
            return replace(PRESETS[text].blocks, seed=blocks.seed)
        case ["groups"]:
            return with_sizes(blocks, (blocks.sizes + blocks.sizes[-1:] * MAX_GROUPS)[: _GROUPS.parsed(text)])
        case ["size", place]:
            sizes, (group,) = list(blocks.sizes), _groups_at(blocks, [place])
            sizes[group] = typed_value(replace(SIZE, name=f"the size of group {group_names([group])[0]}"), text)
            return replace(blocks, sizes=tuple(sizes))
        case ["density", *places] if len(places) == 2:
            table, (row, column) = [list(row) for row in blocks.densities], _groups_at(blocks, places)
            table[row][column] = table[column][row] = typed_value(replace(DENSITY, name="a density"), text)
            return replace(blocks, densities=tuple(map(tuple, table)))
        case _:
            return with_field(blocks, name, text)


def builder_picture(setup: Setup) -> Picture:
    blocks = setup.blocks
    if setup.network != BLOCKS:
        return entries("show", {"builder": False})
    groups, plain = range(len(blocks.sizes)), replace(blocks, fade=0.0, seed=1)
    values = {
        "preset": next((name for name, preset in PRESETS.items() if preset.blocks == plain), ""),
        "groups": str(len(groups)),
        **{f"size.{group}": str(blocks.sizes[group]) for group in groups},
        **{f"density.{row}.{to}": DENSITY.formatted(blocks.densities[row][to]) for row in groups for to in groups},
    }
    faded = blocks.faded
    table = render("builder_table", names=group_names(groups), shades=(faded / (faded.max() or 1)).tolist())
    low, high = density_text(faded.min()), density_text(faded.max())
    span = f"every density is {low}" if low == high else f"densities now {low} to {high}"
    return (
        entries("show", {"builder": True})
        | entries("html", {"builder": table})
        | entries("text", {"fade": f"{blocks.fade:.0%}: {span}"})
        | entries("value", values, "blocks.")
        | field_values("blocks", blocks)
    )
