"""Sample the clusters of a network, and summarise them."""

import argparse
from collections.abc import Callable
from dataclasses import replace

from scf_explorer.cli.arguments import add_network, add_options, add_summary_options, chosen, chosen_network
from scf_explorer.cli.keeping import made_and_saved, then_raising
from scf_explorer.cli.output import as_note, compile_with_notice, progress_bar, say
from scf_explorer.cli.summary import print_run
from scf_explorer.errors import InputError
from scf_explorer.export.recipe import Origin, fit_words
from scf_explorer.fitting.modelling import require_suited
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.running import run_chains
from scf_explorer.fitting.sampling import Progress
from scf_explorer.fitting.settings import Settings, warmup_problem
from scf_explorer.quoting import command_line
from scf_explorer.readers import ReadOptions
from scf_explorer.storage.replacing import require_savable
from scf_explorer.storage.saving import save
from scf_explorer.wording.report import outline
from scf_explorer.wording.weights import notes_on


def declare(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Example: scf-explorer fit karate --clusters 2 --seed 1. Ctrl-C summarises what there is so far."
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
    learned = replace(
        settings, priors="learned", edge_prior=None, attempts=None, warmup=None if problem else settings.warmup
    )
    with_learned_priors = command_line(fit_words(source, learned.changed()))
    sample_and_report(lambda progress: run_chains(network, settings, progress=progress), arguments, with_learned_priors)


def _say_why_it_stopped(result: Result) -> None:
    if result.interrupted:
        say(f"Interrupted after {result.sweeps:,} sweeps.")
    elif result.converged is False and not (result.settings.sweeps or result.settings.seconds):
        say(f"Stopped after {result.sweeps:,} sweeps; --sweeps or --seconds goes further.")


def sample_and_report(
    sample: Callable[[Progress], Result], arguments: argparse.Namespace, with_learned_priors: str = ""
) -> None:
    """Save, then summarise. Neither Ctrl-C, a full disk nor a level that the estimate lacks costs the summary."""
    with made_and_saved(progress_bar(), sample, save, arguments.save) as kept:
        result, level, refusal = kept.made, arguments.level, kept.refusal
        _say_why_it_stopped(result)
        data = outline(result)
    try:
        if level:
            result.at_level(level)
    except InputError as error:
        level, refusal = None, refusal or error
    with then_raising(refusal):
        print_run(result, data, arguments.json, level, kept.hurried.is_set(), with_learned_priors)
