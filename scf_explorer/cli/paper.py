"""Make the paper's figures afresh, with a table of its numbers beside ours."""

import argparse

from scf_explorer.cli.output import print_text, progress_bar, say
from scf_explorer.export import paper
from scf_explorer.fitting.settings import Settings


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="Where the figures, the table and the runs go.")
    parser.add_argument("--seed", metavar="S", type=int, default=1, help="The seed of every run. Default: 1.")
    parser.add_argument("--sweeps", metavar="S", type=int, help="For each chain; otherwise, until converged.")


def run(arguments: argparse.Namespace) -> None:
    settings = Settings(seed=arguments.seed, sweeps=arguments.sweeps)
    folder, runs = paper.prepare_folder(arguments.folder), {}
    with progress_bar():
        for name, result in paper.fit_all(settings):
            runs[name] = result
            say(f"{len(runs)} of {len(paper.FITS)}: {name}, {result.sweeps:,} sweeps")
    paper.write_paper(folder, runs)
    print_text(paper.numbers_table(runs))
    say(f"The figures, {paper.TABLE_NAME} and the runs are in {folder}.")
