"""Draw a saved run, or compare two, as SVG, PDF, PNG or an animated GIF."""

import argparse

from scf_explorer.cli.arguments import add_options, chosen
from scf_explorer.errors import InputError
from scf_explorer.export.downloads import PICTURES, key_for, write
from scf_explorer.figures import FigureOptions, ViewOptions
from scf_explorer.figures.pairing import viewed
from scf_explorer.storage.saving import load


def declare(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Example: scf-explorer figure sbm.scf scf.scf -o both.pdf --show network,k"
    parser.add_argument("runs", metavar="RUN", nargs="+", help="A saved run, or two to set side by side.")
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="Its suffix chooses the format.")
    add_options(parser, FigureOptions, "figure")
    add_options(parser, ViewOptions, "what is shown")


def run(arguments: argparse.Namespace) -> None:
    if len(arguments.runs) > 2:
        raise InputError(f"a figure shows one run or two, not {len(arguments.runs)}")
    key, options = key_for(arguments.output, among=PICTURES), chosen(arguments, FigureOptions)
    view = chosen(arguments, ViewOptions)
    write([viewed(load(path), view) for path in arguments.runs], key, options, arguments.output)
