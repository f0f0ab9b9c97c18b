"""Summarise a saved run, as fit did."""

import argparse

from scf_explorer.cli.arguments import add_json
from scf_explorer.cli.output import print_text
from scf_explorer.cli.summary import print_run
from scf_explorer.errors import InputError
from scf_explorer.storage.saving import load
from scf_explorer.wording.methods import methods_paragraph


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("run", metavar="RUN", help="A file from fit --save or the page's Export.")
    add_json(parser)
    parser.add_argument("--methods", action="store_true", help="Print a methods paragraph for a paper instead.")


def run(arguments: argparse.Namespace) -> None:
    if arguments.methods and arguments.json:
        raise InputError("--methods and --json cannot go together")
    if arguments.methods:
        print_text(methods_paragraph([load(arguments.run)]))
    else:
        print_run(load(arguments.run), arguments.json)
