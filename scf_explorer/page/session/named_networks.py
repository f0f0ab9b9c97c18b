"""The network that a setup names: a bundled one, one that is drawn at random, or an upload."""

from functools import partial
from typing import Any

from scf_explorer.drawing.layout import layout
from scf_explorer.errors import InputError
from scf_explorer.export.recipe import Origin
from scf_explorer.networks.blocks import blocks_network
from scf_explorer.networks.bundled import BUNDLED, load_bundled
from scf_explorer.networks.planted import planted_network
from scf_explorer.page.runtime.background_task import BackgroundTask
from scf_explorer.page.runtime.calls import Report
from scf_explorer.page.setup.address import NOT_HERE, OWN, PLANTED, Setup
from scf_explorer.page.setup.server_options import ServerLimits
from scf_explorer.page.workspace.items import OwnNetwork, network_name
from scf_explorer.page.workspace.workspace import Workspace
from scf_explorer.readers import read_network

LIGHT_EDGES = 5000


def public_network(setup: Setup, report: Report) -> OwnNetwork:
    """One that an address alone can give."""
    if setup.network in BUNDLED:
        network = read_network(load_bundled(setup.network), setup.reading)
        return OwnNetwork(network, Origin(setup.network, setup.reading), None)
    if setup.network == PLANTED:
        return OwnNetwork(read_network(planted_network(setup.planted), setup.reading), None, None)
    drawn = blocks_network(setup.blocks)
    # The nodes stay where they are while the structure fades, so that the eye can follow the ties.
    unfaded = blocks_network(setup.blocks.unfaded) if setup.blocks.fade else drawn
    positions = layout(unfaded, partial(report, "Laying out the network"))
    return OwnNetwork(read_network(drawn, setup.reading), None, positions)


def _expected_size(setup: Setup) -> tuple[int, float]:
    if setup.network == PLANTED:
        return setup.planted.nodes, setup.planted.nodes * (setup.planted.inside + setup.planted.outside) / 2
    return sum(setup.blocks.sizes), setup.blocks.expected_edges


def named_network(setup: Setup, limits: ServerLimits, workspace: Workspace, task: BackgroundTask[Any]) -> OwnNetwork:
    if setup.network == OWN:
        if not (own := workspace.get(network_name(setup.file), OwnNetwork)):
            raise InputError(NOT_HERE)
        return own
    if setup.network not in BUNDLED:
        nodes, edges = _expected_size(setup)
        for settings in setup.sides:
            limits.check_size(nodes, edges, settings)
        if nodes + edges > LIGHT_EDGES:
            return task.heavy(public_network, setup)
    return public_network(setup, task.report)
