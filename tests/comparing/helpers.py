"""Small comparisons, shared by the tests of their outputs."""

from dataclasses import replace
from functools import cache

import networkx as nx
import numpy as np

import scf_explorer as scf
from scf_explorer.cli import main
from scf_explorer.wording.choice_report import choice_report

QUICK = {"strategy": "simple", "chains": 2, "seed": 1}
AWKWARD_NAME = "$\\nope{$ 50% a_b & #1 <x>--~^\n\\input"


@cache
def bounded():
    """Too short for any evidence but one cluster's. Its weights are ignored."""
    graph = nx.barbell_graph(4, 0)
    nx.set_edge_attributes(graph, 2, "weight")
    return scf.compare(graph, edge_model="bernoulli", sweeps=6, **QUICK)


@cache
def estimated():
    """Few enough nodes for partitions to recur, so the evidence decides."""
    return scf.compare(nx.barbell_graph(4, 0), priors="paper", sweeps=1200, **QUICK)


@cache
def stopped():
    """As an early Ctrl-C leaves it: some of the models, and no finished fold."""
    rows = tuple(replace(row, tie_scores=np.zeros(0)) for row in bounded().rows[:3])
    return replace(bounded(), rows=rows, folds=0, interrupted=True)


def awkwardly_named(result):
    return replace(result, network=replace(result.network, name=AWKWARD_NAME))


def untimed(result):
    return choice_report(result) | {"seconds": 0}


def printed(capsys, line, status=0):
    assert main(line.split()) == status
    return capsys.readouterr()
