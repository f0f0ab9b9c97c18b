"""The `scf-explorer` command. Each subcommand is a module with `declare(parser)` and `run(arguments)`."""

import io
import os
import sys
import warnings
from collections.abc import Sequence

from scf_explorer.cli import compare, export, figure, fit, info, paper, resume, serve, show
from scf_explorer.cli.arguments import Parser
from scf_explorer.cli.output import say
from scf_explorer.errors import InputError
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
}
_BAD_INPUT, _INTERRUPTED = 2, 130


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


def main(words: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if words is None else words)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    for stream in (sys.stdout, sys.stderr):
        # A console in a legacy encoding must not turn a node's name into a crash.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        arguments = build_parser().parse_args(words)
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: say(f"Warning: {message}")
            arguments.command(arguments)
        sys.stdout.flush()
    except InputError as error:
        say(f"scf-explorer: {error}")
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has all it wants; Python would fail again flushing at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
