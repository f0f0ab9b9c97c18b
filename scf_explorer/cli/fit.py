"""Sample the clusters of a network, and summarise them."""

import argparse
from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePath

from scf_explorer.cli.arguments import (
    add_network,
    add_options,
    add_summary_options,
    chosen,
    chosen_network,
    detail_asked,
)
from scf_explorer.cli.keeping import made_and_saved, then_raising
from scf_explorer.cli.output import as_note, compile_with_notice, progress_bar, say
from scf_explorer.cli.summary import print_run
from scf_explorer.errors import InputError
from scf_explorer.export.recipe import Origin, as_argument, fit_words
from scf_explorer.fitting.modelling import priors_for, require_suited
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.running import run_chains
from scf_explorer.fitting.sampling import Progress
from scf_explorer.fitting.settings import Settings, warmup_problem
from scf_explorer.fitting.view import FINEST
from scf_explorer.quoting import command_line
from scf_explorer.readers import ReadOptions
from scf_explorer.storage.replacing import require_savable
from scf_explorer.storage.saving import save
from scf_explorer.wording.advice import Changes, as_flags
from scf_explorer.wording.report import outline
from scf_explorer.wording.weights import notes_on


def declare(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Example: scf-explorer fit edges.csv --nodes people.csv. Ctrl-C summarises what there is so far."
    add_options(parser, Settings, "model and sampler")
    add_network(parser)
    parser.add_argument("--save", metavar="RUN", help="Save the run, for show, figure, export and resume.")
    add_summary_options(parser)


def run(arguments: argparse.Namespace) -> None:
    if arguments.save is not None:
        require_savable(arguments.save)
    settings, network = chosen(arguments, Settings), chosen_network(arguments)
    # Refuse before the wait for the compiler.
    require_suited(network, settings)
    if problem := warmup_problem(settings):
        # A saved run can be resumed beyond its warm-up.
        if arguments.save is None:
            raise InputError(problem)
        say(f"Warning: {problem}")
    compile_with_notice()
    for note in notes_on(network, settings):
        say(as_note(note))
    source = Origin(arguments.network, chosen(arguments, ReadOptions), arguments.nodes)
    others = [f"--{name}" for name in ("json", "verbose") if getattr(arguments, name)]
    others += ["--level", FINEST] * (arguments.level == FINEST)

    def command(changes: Changes) -> str:
        # The published algorithm implies the paper's priors, and they must not go with it.
        kept: Changes = {"priors": priors_for(network, settings)} if "algorithm" in changes else {}
        words = fit_words(source, replace(settings, **changes, **kept).changed()) + others
        if arguments.save:
            # Another model's run must not replace this one.
            path = PurePath(arguments.save)
            name = str(path.with_stem(f"{path.stem}-{changes['model']}")) if "model" in changes else arguments.save
            words += ["--save", as_argument(name)]
        return command_line(words)

    def sample(progress: Progress) -> Result:
        return run_chains(network, settings, progress=progress).reporting(FINEST if arguments.level == FINEST else None)

    sample_and_report(sample, arguments, command)


def sample_and_report(
    sample: Callable[[Progress], Result], arguments: argparse.Namespace, command: Callable[[Changes], str] = as_flags
) -> None:
    """Save, then summarise. Neither Ctrl-C, a full disk nor a level that the estimate lacks costs the summary."""
    with made_and_saved(progress_bar(), sample, save, arguments.save) as kept:
        result, refusal = kept.made.reporting(FINEST if arguments.level == FINEST else None), kept.refusal
        if result.interrupted:
            say(f"Interrupted after {result.sweeps:,} sweeps.")
        data = outline(result)
    try:
        result = result.reporting(arguments.level)
    except InputError as error:
        refusal = refusal or error
    with then_raising(refusal):
        print_run(result, data, detail_asked(arguments), kept.hurried.is_set(), command)
