"""Flags derived from the declared options."""

import argparse
from typing import Any, NoReturn, TypeVar

from scf_explorer.errors import InputError
from scf_explorer.figures import ViewOptions
from scf_explorer.networks.bundled import BUNDLED
from scf_explorer.networks.network import Network
from scf_explorer.options import Option, Options, options_of
from scf_explorer.readers import ReadOptions, read_network
from scf_explorer.wording.report import Detail

Holder = TypeVar("Holder", bound=Options)


class Parser(argparse.ArgumentParser):
    def __init__(self, **keywords: Any) -> None:
        # An abbreviation that works today would break when a later release adds a flag.
        super().__init__(allow_abbrev=False, **keywords)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def add_options(parser: argparse.ArgumentParser, holder: type[Options], title: str) -> None:
    add_flags(parser, options_of(holder), title)


def add_flags(parser: argparse.ArgumentParser, declared: dict[str, Option], title: str) -> None:
    group = parser.add_argument_group(title)
    for name, option in declared.items():
        if option.kind == "flag":
            either = group.add_mutually_exclusive_group()
            either.add_argument(option.flag, action="store_const", const=True, help=option.help)
            if option.opposite:
                help_text = f"The opposite of {option.flag}."
                either.add_argument(
                    f"--{option.opposite}", dest=name, action="store_const", const=False, help=help_text
                )
        elif option.kind == "pair":
            group.add_argument(option.flag, nargs=2, metavar=("A", "B"), help=option.help)
        else:
            default = "" if option.default is None else f" Default: {option.formatted(option.default)}."
            group.add_argument(
                option.flag, metavar=option.metavar or "|".join(option.choices), help=option.help + default
            )


def given(arguments: argparse.Namespace, holder: type[Options]) -> dict[str, Any]:
    """The options that were typed."""
    return parsed(arguments, options_of(holder))


def parsed(arguments: argparse.Namespace, declared: dict[str, Option]) -> dict[str, Any]:
    values = {}
    for name, option in declared.items():
        typed = getattr(arguments, name)
        if typed is not None:
            text = " ".join(typed) if isinstance(typed, list) else str(typed)
            try:
                values[name] = option.parsed(text)
            except InputError as error:
                raise InputError(option.flag + str(error).removeprefix(name)) from None
    return values


def chosen(arguments: argparse.Namespace, holder: type[Holder]) -> Holder:
    return holder(**given(arguments, holder))


def add_network(parser: argparse.ArgumentParser, optional: bool = False) -> None:
    help_text = f"A file, or one of: {', '.join(BUNDLED)}."
    parser.add_argument("network", metavar="NETWORK", nargs="?" if optional else None, help=help_text)
    parser.add_argument("--nodes", metavar="FILE", help="A table of the nodes' labels, groups, positions and colours.")
    add_options(parser, ReadOptions, "reading (otherwise as the file says or shows)")


def chosen_network(arguments: argparse.Namespace) -> Network:
    return read_network(arguments.network, chosen(arguments, ReadOptions), arguments.nodes)


def add_level(parser: argparse.ArgumentParser) -> None:
    declared = options_of(ViewOptions)["level"]
    parser.add_argument(declared.flag, metavar=declared.metavar, type=_level, help=declared.help)


def _level(text: str) -> int | str | None:
    try:
        return ViewOptions(level=options_of(ViewOptions)["level"].parsed(text)).level
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error).removeprefix("level ")) from None


def add_summary_options(parser: argparse.ArgumentParser) -> None:
    add_level(parser)
    parser.add_argument("--verbose", action="store_true", help="Add the members, densities, moves and diagnostics.")
    add_json(parser)


def detail_asked(arguments: argparse.Namespace) -> Detail:
    return "all" if arguments.json else "verbose" if arguments.verbose else "brief"


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="Print one JSON object in place of the summary.")
