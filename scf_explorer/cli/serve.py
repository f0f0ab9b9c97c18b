"""Open the explorer in a browser."""

import argparse

from scf_explorer.cli.arguments import add_network


def declare(parser: argparse.ArgumentParser) -> None:
    add_network(parser, optional=True)


def run(arguments: argparse.Namespace) -> None:
    raise NotImplementedError
