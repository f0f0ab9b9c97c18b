"""Draw a saved run, two side by side, or a saved comparison's scores, as SVG, PDF, PNG or an animated GIF."""

import argparse

from scf_explorer.choosing.choice import Choice
from scf_explorer.cli.arguments import add_options, chosen
from scf_explorer.errors import InputError
from scf_explorer.export.choice_downloads import PLOTS, refuse_run_options, write_choice
from scf_explorer.export.downloads import PICTURES, key_for, write
from scf_explorer.figures import FigureOptions, ViewOptions
from scf_explorer.figures.viewing import viewed
from scf_explorer.storage.loading import load_either
from scf_explorer.storage.saving import only_a_run


def declare(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Example: scf-explorer figure sbm.scf scf.scf -o both.pdf --show network,k"
    parser.add_argument(
        "runs",
        metavar="RUN",
        nargs="+",
        help="A saved run, or two to set side by side. Of a comparison, --show draws the best run.",
    )
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="Its suffix chooses the format.")
    add_options(parser, FigureOptions, "figure")
    add_options(parser, ViewOptions, "what is shown")
    parser.add_argument("--positions", metavar="FILE", help="A node table whose columns x and y place the nodes.")
    colours = "A colour for each cluster, such as teal,#d55e00 for two; or a node table with a column of colours."
    parser.add_argument("--palette", metavar="COLOURS|FILE", help=colours)


def run(arguments: argparse.Namespace) -> None:
    if len(arguments.runs) > 2:
        raise InputError(f"a figure shows one run or two, not {len(arguments.runs)}")
    key, options = key_for(arguments.output, among=PICTURES), chosen(arguments, FigureOptions)
    view = chosen(arguments, ViewOptions)
    own_look = {"positions": arguments.positions, "palette": arguments.palette}
    runs = []
    for path in arguments.runs:
        saved = load_either(path)
        if isinstance(saved, Choice) and arguments.show is None:
            if len(arguments.runs) > 1 or key not in PLOTS:
                raise only_a_run(path, "without --show this figure")
            refuse_run_options(view.changed() | own_look)
            write_choice(saved, key, options, arguments.output)
            return
        runs.append(saved.best_row.run if isinstance(saved, Choice) else saved)
    write(viewed(runs, view, **own_look), key, options, arguments.output)
