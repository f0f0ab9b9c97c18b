"""Summarise a saved run or comparison, as fit or compare did."""

import argparse

from scf_explorer.choosing.choice import Choice
from scf_explorer.cli.arguments import add_summary_options, detail_asked
from scf_explorer.cli.choice_summary import print_choice
from scf_explorer.cli.output import print_text
from scf_explorer.cli.summary import print_run
from scf_explorer.errors import InputError
from scf_explorer.storage.loading import load_either
from scf_explorer.storage.saving import only_a_run
from scf_explorer.wording.choice_methods import choice_methods
from scf_explorer.wording.methods import methods_paragraph
from scf_explorer.wording.report import outline


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("run", metavar="RUN", help="A file from fit --save, compare --save or the page.")
    add_summary_options(parser)
    parser.add_argument("--methods", action="store_true", help="Print a methods paragraph for a paper instead.")


def run(arguments: argparse.Namespace) -> None:
    if arguments.methods and (arguments.json or arguments.level):
        raise InputError(f"--methods and {'--json' if arguments.json else '--level'} cannot go together")
    saved = load_either(arguments.run)
    if arguments.methods:
        print_text(choice_methods(saved) if isinstance(saved, Choice) else methods_paragraph([saved]))
        return
    if isinstance(saved, Choice):
        if arguments.level:
            raise only_a_run(arguments.run, "--level")
        print_choice(saved, arguments.json, arguments.run)
        return
    saved = saved.reporting(arguments.level)
    print_run(saved, outline(saved), detail_asked(arguments))
