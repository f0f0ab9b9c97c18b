"""Short runs, shared by the tests of everything that is exported, and ways to read a figure."""

from dataclasses import replace
from functools import cache
from itertools import combinations

import matplotlib as mpl
import networkx as nx
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection
from matplotlib.colors import to_hex

import scf_explorer as scf
from sampler.chain.chain import Chain
from sampler.posterior.analysis import Analysis
from scf_explorer.figures.style import house_style
from scf_explorer.fitting.automatic import decided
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


@cache
def many_clusters(model="scf"):
    """600 nodes in 24 plain groups."""
    network = planted_network(Planted(nodes=600, groups=24, inside=12, outside=1))
    return scf.fit(network, model=model, priors="learned", sweeps=20, chains=1, attempts=1, seed=1)


def page_run(name, moves, **changes):
    """One chain stopped after so many moves, as the page stops it."""
    network, settings = load_bundled(name), Settings(seed=1, chains=1, **changes)
    settings = decided(network, settings).with_strategy(network.node_count, watched=True)
    model = model_for(network, settings)
    chain = Chain.start(model, settings.algorithm, settings.seed, warmup=settings.warmup)
    chain.advance(moves)
    return scf.Run(network, settings, Analysis(model, [chain.snapshot()]))


def with_view(run, **changes):
    return replace(run, view=replace(run.view, **changes))


def panels(figure, view):
    return [ax for ax in figure.axes if ax.get_label() == view]


def drawn(ax, kind):
    return [collection for collection in ax.collections if isinstance(collection, kind)]


def solid_nodes(ax):
    """(x, y, colour, area) of each node's solid part, from left to right."""
    found = []
    for marks in drawn(ax, PathCollection):
        fill = to_hex(marks.get_facecolor()[0])
        if fill == to_hex(marks.get_edgecolor()[0]):
            places = zip(marks.get_offsets(), marks.get_sizes(), strict=True)
            found += [(x, y, fill, area) for (x, y), area in places]
    return sorted(found)


def text_boxes(figure):
    """Each drawn text with its box in points, less the empty space that a line of type keeps round it."""
    with house_style():
        FigureCanvasAgg(figure).draw()
        texts = [text for ax in figure.axes for text in ax.texts]
        for ax in (ax for ax in figure.axes if ax.axison):
            texts += [ax.xaxis.label, ax.yaxis.label, *ax.get_xticklabels(), *ax.get_yticklabels()]
        to_points = mpl.transforms.Affine2D().scale(72 / figure.dpi)
        return [(text, text.get_window_extent().transformed(to_points).padded(-0.4)) for text in texts]


def assert_legible(figure):
    boxes, (across, down) = text_boxes(figure), figure.get_size_inches() * 72
    assert min(text.get_fontsize() for text, _ in boxes) >= 5
    assert not [text for text, box in boxes if box.x0 < 0 or box.y0 < 0 or box.x1 > across or box.y1 > down]
    assert not [(one, two) for (one, first), (two, second) in combinations(boxes, 2) if first.overlaps(second)]
