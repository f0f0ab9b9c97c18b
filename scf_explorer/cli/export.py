"""Write saved runs as a page that stands alone, as CSV tables, or as GraphML or GEXF; or a saved comparison's table."""

import argparse

from scf_explorer.choosing.choice import Choice
from scf_explorer.cli.arguments import add_flags, add_level, parsed
from scf_explorer.export.choice_downloads import FILES, comparison_key, write_choice
from scf_explorer.export.downloads import GRAPHS, PAGE, TABLES, key_for, write
from scf_explorer.figures import FigureOptions, ViewOptions
from scf_explorer.figures.viewing import viewed
from scf_explorer.options import options_of
from scf_explorer.storage.loading import load_either

_VIEW_OPTIONS = ("grouping", "layout", "against")


def declare(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Of a comparison, --table, .graphml and .gexf give those of its best run, and .html its best SBM and SCF."
    )
    parser.add_argument("run", metavar="RUN", help="A saved run or comparison.")
    parser.add_argument(
        "other",
        metavar="RUN",
        nargs="?",
        help="A second run, for the right of a page or the columns of --table crosstab.",
    )
    formats = (
        "An .html, .csv, .graphml or .gexf file. Of a comparison, also .tex for its table or .scf for its best run."
    )
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help=formats)
    tables = "Which table a CSV file holds. Default: nodes, or a comparison's scores."
    parser.add_argument("--table", choices=TABLES, help=tables)
    add_level(parser)
    whose = "Whose clusters to write: the estimate's, or those of the first chain's last state. Default: estimate."
    parser.add_argument("--showing", choices=options_of(ViewOptions)["showing"].choices, help=whose)
    add_flags(parser, {name: options_of(ViewOptions)[name] for name in _VIEW_OPTIONS}, "what is shown")


def run(arguments: argparse.Namespace) -> None:
    saved = [load_either(path) for path in (arguments.run, arguments.other) if path is not None]
    view = parsed(arguments, {name: options_of(ViewOptions)[name] for name in _VIEW_OPTIONS})
    view |= {"level": arguments.level, "showing": arguments.showing}
    first, asked = saved[0], view | {"table": arguments.table}
    if len(saved) == 1 and isinstance(first, Choice) and (key := comparison_key(arguments.output, asked, FILES)):
        write_choice(first, key, FigureOptions(), arguments.output)
        return
    key = key_for(arguments.output, arguments.table, (*TABLES, *GRAPHS, PAGE))
    runs = [each.best_row.run if isinstance(each, Choice) else each for each in saved]
    view["showing"] = arguments.showing or "estimate"
    write(viewed(runs, ViewOptions(**view)), key, FigureOptions(), arguments.output)
