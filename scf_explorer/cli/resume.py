"""Go on sampling from a saved run, exactly as if it had never stopped."""

import argparse
from dataclasses import replace

from scf_explorer.cli.arguments import add_summary_options
from scf_explorer.cli.fit import sample_and_report
from scf_explorer.cli.output import say
from scf_explorer.fitting.running import resume_warnings, resumed
from scf_explorer.fitting.settings import Settings
from scf_explorer.storage.replacing import require_savable
from scf_explorer.storage.saving import load


def declare(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "With neither --sweeps nor --seconds, it goes on until the answer is settled."
    parser.add_argument("run", metavar="RUN", help="A saved run.")
    parser.add_argument("--sweeps", metavar="S", type=int, help="How many more sweeps each chain makes.")
    parser.add_argument("--seconds", metavar="T", type=float, help="Sample for this much longer by the clock.")
    parser.add_argument("--save", metavar="RUN", required=True, help="Where to save; it may be the same file.")
    add_summary_options(parser)


def run(arguments: argparse.Namespace) -> None:
    # Refuse before the wait for the compiler.
    asked = Settings(sweeps=arguments.sweeps, seconds=arguments.seconds)
    require_savable(arguments.save)
    saved = load(arguments.run)
    further = replace(saved.settings, sweeps=asked.sweeps, seconds=asked.seconds)
    for warning in resume_warnings(saved, further):
        say(f"Warning: {warning}")
    sample_and_report(lambda progress: resumed(saved, further, progress=progress), arguments)
