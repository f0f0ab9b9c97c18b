"""Say what was read from a network, and what was assumed."""

import argparse

from scf_explorer.cli.arguments import add_json, add_network, chosen_network
from scf_explorer.cli.output import as_note, print_json, print_text
from scf_explorer.fitting.agreement import group_names
from scf_explorer.fitting.settings import Settings
from scf_explorer.wording.captions import network_line, some_names
from scf_explorer.wording.weights import notes_on


def declare(parser: argparse.ArgumentParser) -> None:
    add_network(parser)
    add_json(parser)


def run(arguments: argparse.Namespace) -> None:
    network = chosen_network(arguments)
    notes = notes_on(network, Settings())
    info = network.info() | {"notes": notes}
    if arguments.json:
        print_json(info)
        return
    lines = [network_line(network.name, info), f"Nodes: {some_names(info['labels'])}"]
    lines += [f"Known {name}: {some_names(group_names(network, name))}" for name in network.groupings]
    print_text("\n".join(lines + [as_note(note) for note in notes]))
