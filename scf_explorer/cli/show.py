"""Summarise a saved run, as fit did."""

import argparse

from scf_explorer.cli.arguments import add_summary_options
from scf_explorer.cli.output import print_text
from scf_explorer.cli.summary import print_run
from scf_explorer.errors import InputError
from scf_explorer.storage.saving import load
from scf_explorer.wording.methods import methods_paragraph
from scf_explorer.wording.report import outline


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("run", metavar="RUN", help="A file from fit --save or the page's Export.")
    add_summary_options(parser)
    parser.add_argument("--methods", action="store_true", help="Print a methods paragraph for a paper instead.")


def run(arguments: argparse.Namespace) -> None:
    if arguments.methods and (arguments.json or arguments.level):
        raise InputError(f"--methods and {'--json' if arguments.json else '--level'} cannot go together")
    saved = load(arguments.run)
    if arguments.methods:
        print_text(methods_paragraph([saved]))
        return
    if arguments.level:
        # Refuse before anything is printed.
        saved.at_level(arguments.level)
    print_run(saved, outline(saved), arguments.json, arguments.level)
