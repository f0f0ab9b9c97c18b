"""Say which model a network prefers, and whether it has communities, roles, both or neither."""

import argparse
from dataclasses import replace

from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.rivals import comparison_settings, rivals_for
from scf_explorer.choosing.running import Progress, compare_models
from scf_explorer.cli.arguments import add_flags, add_json, add_network, chosen_network, given
from scf_explorer.cli.choice_summary import print_choice
from scf_explorer.cli.keeping import made_and_saved, then_raising
from scf_explorer.cli.output import as_note, compile_with_notice, say, share_bar
from scf_explorer.fitting.settings import Settings
from scf_explorer.options import options_of
from scf_explorer.storage.replacing import require_savable
from scf_explorer.storage.saved_choice import save_choice
from scf_explorer.wording.weights import notes_on

_HELP_HERE = {
    "model": argparse.SUPPRESS,
    "degree_corrected": "Fit only the models with degree correction; otherwise, both forms.",
    "clusters": "Fix the number of clusters in the SCF and the SBM, which is otherwise inferred.",
    "priors": "learned fits the priors on densities, and paper fixes them. Default: learned, unless --edge-prior.",
    "sweeps": "Sweeps for each chain of each model, warm-up included; otherwise, as many as are cheap.",
    "seconds": "About how long all the fits together may take; those to held-out ties may take longer.",
    "attempts": "How many attempts each search makes; otherwise, a few.",
}


def declare(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "It fits one cluster, the SCF and the SBM, each with and without degree correction. "
        "Example: scf-explorer compare sampson --seed 1. Ctrl-C reports what there is so far."
    )
    declared = options_of(Settings)
    declared |= {name: replace(declared[name], help=text, default=None) for name, text in _HELP_HERE.items()}
    add_flags(parser, declared, "models and sampler")
    add_network(parser)
    parser.add_argument("--save", metavar="FILE", help="Save the comparison, for show, figure and export.")
    add_json(parser)


def run(arguments: argparse.Namespace) -> None:
    if arguments.save is not None:
        require_savable(arguments.save)
    settings, network = comparison_settings(given(arguments, Settings)), chosen_network(arguments)
    # Refuse before the wait for the compiler.
    rivals_for(network, settings)
    compile_with_notice()
    for note in notes_on(network, settings):
        say(as_note(note))

    def compare(progress: Progress) -> Choice:
        return compare_models(network, settings, progress=progress)

    # Neither Ctrl-C nor a full disk costs the report.
    with (
        made_and_saved(share_bar("Comparing"), compare, save_choice, arguments.save) as kept,
        then_raising(kept.refusal),
    ):
        if kept.made.interrupted:
            say("Interrupted; the comparison holds what was finished.")
        print_choice(kept.made, arguments.json, None if kept.refusal else arguments.save)
