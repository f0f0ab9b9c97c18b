"""Short runs, shared by the tests of everything that is exported."""

from dataclasses import replace
from functools import cache

import networkx as nx

import scf_explorer as scf
from sampler.chain.chain import Chain
from sampler.posterior.analysis import Analysis
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.bundled import load_bundled
from scf_explorer.networks.planted import Planted, planted_network

AWKWARD_NAMES = ["$a$", "$\\nope{$", "<b>&", "=1+1", "@SUM(A1)", "-2+3", "-4", 'say "é", ok', "bell\x07"]


def _awkward():
    graph = nx.cycle_graph(AWKWARD_NAMES)
    nx.set_node_attributes(graph, {name: ("$x$", "=2")[i % 2] for i, name in enumerate(graph)}, "cluster")
    return graph


_MADE = {
    "awkward": _awkward,
    "directed": lambda: nx.planted_partition_graph(3, 8, 0.5, 0.04, seed=1, directed=True),
    "large": lambda: planted_network(Planted(nodes=600, inside=10)),
    "single": lambda: nx.empty_graph(1),
}


@cache
def short_run(network, sweeps=200, chains=1, **settings):
    source = _MADE[network]() if network in _MADE else network
    return scf.fit(source, sweeps=sweeps, chains=chains, seed=1, **settings)


def page_run(name, moves, **changes):
    """One chain stopped after so many moves, as the page stops it."""
    network, settings = load_bundled(name), Settings(seed=1, chains=1, **changes)
    model, settings = model_for(network, settings), settings.with_strategy(network.node_count, watched=True)
    chain = Chain.start(model, settings.algorithm, settings.seed, warmup=settings.warmup)
    chain.advance(moves)
    return scf.Run(network, settings, Analysis(model, [chain.snapshot()]))


def with_view(run, **changes):
    return replace(run, view=replace(run.view, **changes))
