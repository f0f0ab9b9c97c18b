"""The `scf-explorer` command. Each subcommand is a module with `declare(parser)` and `run(arguments)`."""

import os
import sys
import threading
import warnings
from collections.abc import Sequence

from scf_explorer.cli import compare, export, figure, fit, handout, info, paper, resume, serve, show
from scf_explorer.cli.arguments import Parser
from scf_explorer.cli.output import say
from scf_explorer.cli.streams import OutputError, guarded_streams
from scf_explorer.cli.termination import TerminatedError
from scf_explorer.errors import InputError
from scf_explorer.fitting.sampling import CHAIN_THREADS
from scf_explorer.readers import ChoiceNeeded
from scf_explorer.version import VERSION

COMMANDS = {
    "serve": serve,
    "info": info,
    "fit": fit,
    "compare": compare,
    "show": show,
    "resume": resume,
    "figure": figure,
    "export": export,
    "paper": paper,
    "handout": handout,
}
_NOT_PRINTED, _BAD_INPUT, _INTERRUPTED = 1, 2, 130


def build_parser() -> Parser:
    parser = Parser(
        prog="scf-explorer",
        description="Bayesian clustering of networks. With no command, opens the explorer in a browser.",
        epilog="scf-explorer COMMAND --help lists a command's options.",
    )
    parser.add_argument("--version", action="version", version=f"scf-explorer {VERSION}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, module in COMMANDS.items():
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        module.declare(command)
        command.set_defaults(command=module.run)
    return parser


def _obey(words: list[str]) -> None:
    try:
        arguments = build_parser().parse_args(words)
    except SystemExit:
        # --help and --version end here.
        sys.stdout.flush()
        raise
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_: say(f"Warning: {message}")
        arguments.command(arguments)
    sys.stdout.flush()


def main(words: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if words is None else words)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    with guarded_streams():
        try:
            _obey(words)
        except InputError as error:
            return _failed(error, _BAD_INPUT)
        except OutputError as error:
            return _failed(error, _NOT_PRINTED)
        except TerminatedError as error:
            return _failed(error, error.status)
        except KeyboardInterrupt:
            return _INTERRUPTED
        except BrokenPipeError:
            # The reader, such as `head`, has all it wants.
            pass
    return 0


def program() -> int:
    """`main`, as a process of its own."""
    status = main()
    # Python would wait for chains that were abandoned after a signal, and one sweep of a large network is long.
    if any(thread.name.startswith(CHAIN_THREADS) for thread in threading.enumerate()):
        os._exit(status)
    return status


def _failed(error: Exception, status: int) -> int:
    # A script gets one line, and a person gets a question's rows and readings on lines of their own.
    say(f"scf-explorer: {error.laid_out() if isinstance(error, ChoiceNeeded) and sys.stderr.isatty() else error}")
    return status
