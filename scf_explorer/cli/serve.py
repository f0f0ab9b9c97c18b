"""Open the explorer in a browser."""

import argparse
import zipfile
from pathlib import Path

from scf_explorer.bundled import BUNDLED
from scf_explorer.cli.arguments import add_network, add_options, chosen, chosen_network
from scf_explorer.cli.output import say
from scf_explorer.page.address import OWN, Setup
from scf_explorer.page.server_options import Limits, ServerOptions
from scf_explorer.readers import ReadOptions
from scf_explorer.recipe import Source
from scf_explorer.saving import is_saved_run, load


def declare(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "NETWORK may also be a saved run. Ctrl-C stops the server."
    add_options(parser, ServerOptions, "server")
    add_options(parser, Limits, "limits for a class")
    add_network(parser, optional=True)


def run(arguments: argparse.Namespace) -> None:
    options, limits = chosen(arguments, ServerOptions), chosen(arguments, Limits)
    # These load Panel, which the other commands have no use for.
    from scf_explorer.page.server import serve
    from scf_explorer.page.stage import Stage
    from scf_explorer.page.upload import stage_of_run

    name, reading = arguments.network, chosen(arguments, ReadOptions)
    if name is None or (name in BUNDLED and arguments.nodes is None):
        first = Stage(Setup(name or Setup.network, reading=reading))
    elif _is_saved_run(name):
        first = stage_of_run(load(name))
    else:
        first = Stage(
            Setup(OWN),
            chosen_network(arguments),
            Source(Path(name).name, reading, arguments.nodes and Path(arguments.nodes).name),
        )
    if first.network:
        limits.check(first.network, first.setup.sides[1])
        for note in first.network.notes:
            say(f"Note: {note}")
    serve(first, options, limits, say)


def _is_saved_run(name: str) -> bool:
    path = Path(name)
    return zipfile.is_zipfile(path) and is_saved_run(path.read_bytes())
