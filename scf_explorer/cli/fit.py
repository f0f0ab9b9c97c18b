"""Sample the clusters of a network, and summarise them."""

import argparse
import shlex
from dataclasses import replace

from scf_explorer.cli.arguments import add_network, add_options, add_summary_options, chosen, chosen_network
from scf_explorer.cli.interrupts import interrupt_held
from scf_explorer.cli.output import as_note, progress_bar, say
from scf_explorer.cli.summary import print_run
from scf_explorer.errors import InputError
from scf_explorer.export.recipe import Origin, fit_words
from scf_explorer.files.atomic import require_writable
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.running import run_chains
from scf_explorer.fitting.settings import Settings
from scf_explorer.readers import ReadOptions
from scf_explorer.storage.saving import save
from scf_explorer.wording.report import outline


def declare(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Example: scf-explorer fit karate --clusters 2 --seed 1. Ctrl-C summarises what there is so far."
    add_options(parser, Settings, "model and sampler")
    add_network(parser)
    parser.add_argument("--save", metavar="RUN", help="Save the run, for show, figure, export and resume.")
    add_summary_options(parser)


def run(arguments: argparse.Namespace) -> None:
    settings, network = chosen(arguments, Settings), chosen_network(arguments)
    # Refuse before the wait for the compiler.
    model_for(network, settings)
    if arguments.save is not None:
        require_writable(arguments.save)
    for note in network.notes:
        say(as_note(note))
    with progress_bar() as progress:
        result = run_chains(network, settings, progress=progress)
    source = Origin(arguments.network, chosen(arguments, ReadOptions), arguments.nodes)
    learned = replace(settings, priors="learned", edge_prior=None, attempts=None)
    conclude(result, arguments, shlex.join(fit_words(source, learned.changed())))


def _say_why_it_stopped(result: Result) -> None:
    if result.interrupted:
        say(f"Interrupted after {result.sweeps:,} sweeps.")
    elif result.converged is False and not (result.settings.sweeps or result.settings.seconds):
        say(f"Stopped after {result.sweeps:,} sweeps; --sweeps or --seconds goes further.")


def conclude(result: Result, arguments: argparse.Namespace, with_learned_priors: str = "") -> None:
    """Save, then summarise. Neither Ctrl-C, a full disk nor a level that the estimate lacks costs the summary."""
    level, refusal = arguments.level, None
    with interrupt_held("Keeping what was sampled. Press Ctrl-C again to give that up.") as hurried:
        _say_why_it_stopped(result)
        try:
            if arguments.save is not None:
                save(result, arguments.save)
        except InputError as error:
            refusal = error
        data = outline(result)
    try:
        if level:
            result.at_level(level)
    except InputError as error:
        level, refusal = None, refusal or error
    print_run(result, data, arguments.json, level, hurried.is_set(), with_learned_priors)
    if refusal:
        raise refusal
