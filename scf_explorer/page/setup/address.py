"""An experiment, and its form in the page's address."""

import difflib
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar
from urllib.parse import parse_qsl, urlencode

from scf_explorer.errors import InputError
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.blocks import Blocks
from scf_explorer.networks.bundled import BUNDLED
from scf_explorer.networks.planted import Planted
from scf_explorer.options import Options, options_of
from scf_explorer.page.setup import blocks_address
from scf_explorer.readers import ReadOptions
from scf_explorer.screen.protocol.messages import SIDES

Holder = TypeVar("Holder", bound=Options)

DEFAULT_SIDES = (Settings(model="sbm"), Settings(model="scf"))
PLANTED, BLOCKS, OWN = "planted", "blocks", "own"
"""`OWN` stands for a network that the address cannot hold: an upload, or the one the explorer was started on."""
NOT_HERE = "the network is an upload that is not kept for this browser, so open its file to see it"
# Added by the server, Bokeh, Panel and the sites that links pass through.
_OTHERS_NAMES = re.compile(r"token|bokeh-.*|theme|utm_.*|fbclid|gclid")


@dataclass(frozen=True)
class Setup:
    network: str = "2x2"
    planted: Planted = field(default_factory=Planted)
    reading: ReadOptions = field(default_factory=ReadOptions)
    sides: tuple[Settings, ...] = DEFAULT_SIDES
    chosen: tuple[Mapping[str, Any], ...] = field(default=({}, {}), compare=False)
    """For each side, the settings that the visitor gave, even where they gave the default."""
    lent: frozenset[str] = field(default=frozenset(), compare=False)
    """The settings that the page has set for this network alone."""
    file: str = ""
    """The digest of an own network, which tells one from another."""
    blocks: Blocks = field(default_factory=Blocks)

    def __post_init__(self) -> None:
        # Visitors choose this name, so it must never be taken for a path.
        if self.network not in (*(named := (*BUNDLED, PLANTED, BLOCKS)), OWN):
            raise InputError(f"network must be one of {', '.join(named)}, not {self.network[:60]!r}")

    def seeded(self) -> "Setup":
        seed = Settings().seeded().seed
        return replace(
            self,
            sides=tuple(side if side.seed is not None else replace(side, seed=seed) for side in self.sides),
        )

    def with_settings(self, values: Mapping[str, Any], target: str = "both") -> "Setup":
        sides = zip(SIDES, self.sides, strict=True)
        return replace(
            self,
            sides=tuple(replace(old, **values) if target in (name, "both") else old for name, old in sides),
        )

    def with_keywords(self, values: Mapping[str, Any]) -> "Setup":
        """For both sides, except that the model is the right one's: the left stays the SBM to compare with."""
        shared = {name: value for name, value in values.items() if name != "model"}
        return self.with_settings(shared).as_chosen(shared).with_settings(values, "right").as_chosen(values, "right")

    def as_chosen(self, names: Collection[str], target: str = "both") -> "Setup":
        """With the present values of these settings noted as the visitor's own choice."""
        chosen = tuple(
            {**old, **{name: getattr(settings, name) for name in names if target in (side, "both")}}
            for side, settings, old in zip(SIDES, self.sides, self.chosen, strict=True)
        )
        return replace(self, chosen=chosen)

    @property
    def unseeded(self) -> "Setup":
        return self.with_settings({"seed": None})

    @property
    def network_alone(self) -> "Setup":
        return Setup(self.network, self.planted, self.reading, file=self.file, blocks=self.blocks)

    def same_network(self, other: "Setup") -> bool:
        return self.network_alone == other.network_alone


def _read_into(holder: Holder, query: Mapping[str, str], prefixes: tuple[str, ...], problems: list[str]) -> Holder:
    for name, option in options_of(holder).items():
        for prefix in prefixes:
            opposite = prefix + (option.opposite or "").replace("-", "_")
            try:
                if prefix + name in query:
                    holder = replace(holder, **{name: option.parsed(query[prefix + name])})
                elif option.opposite and opposite in query and option.parsed(query[opposite] or "true"):
                    holder = replace(holder, **{name: False})
            except InputError as error:
                problems.append(str(error))
    return holder


def _read_blocks(blocks: Blocks, query: Mapping[str, str], problems: list[str]) -> Blocks:
    try:
        blocks = blocks_address.with_groups_in(query, blocks)
    except InputError as error:
        problems.append(str(error))
    return _read_into(blocks, query, (blocks_address.PREFIX,), problems)


def read_address(query: Mapping[str, str], base: Setup | None = None) -> tuple[Setup, list[str]]:
    """The setup that a query asks for, and what was wrong with it. A bad value leaves its default in place."""
    base, problems = base or Setup(), []
    try:
        network = Setup(query.get("network", base.network)).network
        if network == OWN != base.network:
            raise InputError(NOT_HERE)
    except InputError as error:
        network, problems = base.network, [str(error)]
    reading = _read_into(base.reading, query, ("",), problems)
    if network == OWN and reading != base.reading:
        reading = base.reading
        problems.append("options for reading do not apply to your own network, which has been read already")
    sides = zip(SIDES, base.sides, strict=True)
    setup = Setup(
        network,
        _read_into(base.planted, query, ("planted.",), problems),
        reading,
        tuple(_read_into(settings, query, ("", f"{side}."), problems) for side, settings in sides),
        base.chosen,
        file=base.file if network == OWN else "",
        blocks=_read_blocks(base.blocks, query, problems) if network == BLOCKS else Blocks(),
    )
    return setup, list(dict.fromkeys(problems))


def _names_of(holder: type[Options], *prefixes: str) -> list[str]:
    names = [name for option in options_of(holder).values() for name in (option.name, option.opposite) if name]
    return [prefix + name.replace("-", "_") for prefix in prefixes for name in names]


def unknown_names(query: Mapping[str, str]) -> list[str]:
    """A problem for each name that means nothing in an address."""
    known = [
        "network",
        "file",
        "work",
        "lesson",
        "step",
        "level",
        *_names_of(ReadOptions, ""),
        *_names_of(Planted, "planted."),
    ]
    known += [*blocks_address.NAMES, *_names_of(Settings, "", *(f"{side}." for side in SIDES))]
    unknown = [name[:60] for name in query if name not in known and not _OTHERS_NAMES.fullmatch(name)]
    return [
        f"{name!r} means nothing"
        + "".join(f" (did you mean {close!r}?)" for close in difflib.get_close_matches(name.lower(), known, 1))
        for name in unknown[:5]
    ]


def chosen_in(query: Mapping[str, str], setup: Setup) -> Setup:
    """The setup that was read from a visitor's query, with the sound values there noted as their choice."""
    for side in SIDES:
        for name, option in options_of(Settings).items():
            text = query.get(f"{side}.{name}", query.get(name))
            with suppress(InputError):
                if text is not None and option.parsed(text) == getattr(setup.sides[SIDES.index(side)], name):
                    setup = setup.as_chosen([name], side)
    return setup


def parse_query(text: str) -> dict[str, str]:
    return dict(parse_qsl(text, keep_blank_values=True))


def write_address(setup: Setup) -> dict[str, str]:
    """The shortest query that `read_address` turns back into this setup."""
    query = {"network": setup.network} | ({"file": setup.file} if setup.file else {})
    if setup.network == PLANTED:
        query |= {
            f"planted.{name}": o.formatted(getattr(setup.planted, name)) for name, o in options_of(Planted).items()
        }
    if setup.network == BLOCKS:
        query |= blocks_address.blocks_query(setup.blocks)
    reading = options_of(ReadOptions)
    query |= {name: reading[name].formatted(value) for name, value in setup.reading.changed().items()}
    for name, option in options_of(Settings).items():
        values = [getattr(settings, name) for settings in setup.sides]
        defaults = [getattr(settings, name) for settings in DEFAULT_SIDES]
        if values[0] == values[1] and values != defaults:
            query[name] = option.formatted(values[0])
            continue
        for side, value, default in zip(SIDES, values, defaults, strict=True):
            if value != default:
                query[f"{side}.{name}"] = option.formatted(value)
    return query


def query_text(query: Mapping[str, str]) -> str:
    return urlencode(query, safe=",;")
