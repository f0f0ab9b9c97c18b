"""Write a saved run's tables as CSV, or its clustered network as GraphML or GEXF; or a saved comparison's table."""

import argparse

from scf_explorer.choosing.choice import Choice
from scf_explorer.cli.arguments import add_level
from scf_explorer.export.choice_downloads import FILES, comparison_key, write_choice
from scf_explorer.export.downloads import GRAPHS, TABLES, key_for, write
from scf_explorer.figures import FigureOptions, ViewOptions
from scf_explorer.figures.pairing import viewed
from scf_explorer.fitting.result import Result
from scf_explorer.options import options_of
from scf_explorer.storage.loading import load_either


def declare(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Of a comparison, --table, .graphml and .gexf give those of its best run."
    parser.add_argument("run", metavar="RUN", help="A saved run or comparison.")
    formats = "A .csv, .graphml or .gexf file. Of a comparison, also .tex for its table or .scf for its best run."
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help=formats)
    tables = "Which table a CSV file holds. Default: nodes, or a comparison's scores."
    parser.add_argument("--table", choices=TABLES, help=tables)
    add_level(parser, "Merge the estimate's clusters down to this many.")
    whose = "Whose clusters to write: the estimate's, or those of the first chain's last state. Default: estimate."
    parser.add_argument("--showing", choices=options_of(ViewOptions)["showing"].choices, help=whose)


def run(arguments: argparse.Namespace) -> None:
    saved = load_either(arguments.run)
    asked = {"table": arguments.table, "level": arguments.level, "showing": arguments.showing}
    if not isinstance(saved, Choice):
        _export_run(saved, arguments)
    elif key := comparison_key(arguments.output, asked, FILES):
        write_choice(saved, key, FigureOptions(), arguments.output)
    else:
        _export_run(saved.best_row.run, arguments)


def _export_run(saved: Result, arguments: argparse.Namespace) -> None:
    key = key_for(arguments.output, arguments.table, TABLES + GRAPHS)
    view = ViewOptions(showing=arguments.showing or "estimate", level=arguments.level)
    write([viewed(saved, view)], key, FigureOptions(), arguments.output)
