"""Open the explorer in a browser."""

import argparse
import gc
import zipfile
from pathlib import Path

from scf_explorer.cli.arguments import add_network, add_options, chosen
from scf_explorer.cli.output import as_note, say
from scf_explorer.errors import InputError
from scf_explorer.export.recipe import Origin
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.bundled import BUNDLED
from scf_explorer.page.session.request import Request, request_for_run
from scf_explorer.page.setup.address import OWN, Setup
from scf_explorer.page.setup.server_options import ServerLimits, ServerOptions
from scf_explorer.page.setup.workspace_options import WorkspaceOptions
from scf_explorer.readers import ReadOptions, read_network
from scf_explorer.storage.saving import is_saved_run, load
from scf_explorer.wording.weights import notes_on


def declare(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "NETWORK may also be a saved run. Ctrl-C stops the server."
    add_options(parser, ServerOptions, "server")
    add_options(parser, ServerLimits, "limits for a class")
    add_options(parser, WorkspaceOptions, "where visitors' work is kept")
    add_options(parser, Settings, "how the page opens (--model sets the right side)")
    add_network(parser, optional=True)


def run(arguments: argparse.Namespace) -> None:
    options, limits = chosen(arguments, ServerOptions), chosen(arguments, ServerLimits)
    keeping = chosen(arguments, WorkspaceOptions)
    # This loads Panel, which the other commands have no use for. Collecting as it loads would find nothing to free.
    gc.disable()
    try:
        from scf_explorer.page.host.server import serve
    finally:
        gc.enable()

    name, reading = arguments.network or Setup.network, chosen(arguments, ReadOptions)
    settings = chosen(arguments, Settings).changed()
    if name not in BUNDLED and _is_saved_run(name):
        if settings or reading.changed() or arguments.nodes:
            raise InputError("a saved run brings its own network and settings, so it takes no options for them")
        first = request_for_run(load(name))
    else:
        network = read_network(name, reading, arguments.nodes)
        for note in notes_on(network, Settings(**settings)):
            say(as_note(note))
        setup = Setup(name, reading=reading) if name in BUNDLED and not arguments.nodes else Setup(OWN)
        source = Origin(Path(name).name, reading, arguments.nodes and Path(arguments.nodes).name)
        first = Request(setup.with_keywords(settings), network, source)
    first.validate(limits)
    serve(first, options, limits, keeping, say)


def _is_saved_run(name: str) -> bool:
    path = Path(name)
    return zipfile.is_zipfile(path) and is_saved_run(path.read_bytes())
