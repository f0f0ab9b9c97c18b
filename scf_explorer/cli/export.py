"""Write a saved run's tables as CSV, or its clustered network as GraphML or GEXF."""

import argparse

from scf_explorer.cli.arguments import add_level
from scf_explorer.export.downloads import GRAPHS, TABLES, key_for, write
from scf_explorer.figures import FigureOptions
from scf_explorer.storage.saving import load


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("run", metavar="RUN", help="A saved run.")
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="A .csv, .graphml or .gexf file.")
    parser.add_argument("--table", choices=TABLES, help="Which table a CSV file holds. Default: nodes.")
    add_level(parser, "Merge the estimate's clusters down to this many.")


def run(arguments: argparse.Namespace) -> None:
    key = key_for(arguments.output, arguments.table, TABLES + GRAPHS)
    saved = load(arguments.run)
    write([saved.at_level(arguments.level) if arguments.level else saved], key, FigureOptions(), arguments.output)
