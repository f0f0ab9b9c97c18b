"""Damage good files at random. The only outcomes are a sound network and our own one-line error."""

import random
import re

import numpy as np
import pytest

from scf_explorer.errors import InputError
from scf_explorer.readers import ReadOptions, read_bytes
from tests.readers.helpers import SAMPLES, workbook
from tests.readers.test_graph_formats import DIALECTS, SEVERAL
from tests.readers.test_tables import EDGE_LISTS, MATRICES, NOMINATIONS

ROUNDS = 500
SEEDS = {path.name: [path.read_bytes()] for path in sorted(SAMPLES.iterdir())} | {
    "edge lists": [text.encode() for text, _ in EDGE_LISTS],
    "matrices": [text.encode() for text, _ in MATRICES],
    "nominations": [text.encode() for text, _ in NOMINATIONS],
    "dialects": [text.encode() for text, _ in DIALECTS] + [text.encode() for text in SEVERAL],
    "workbook": [workbook(sheet=[["from", "to"], ["a", 1], [1, 2.5]])],
}
SCRAPS = [
    *b'" , ; [ ] { } < > # % * : = ! - '.split(),
    *b"0 1 -1 0.5 1,5 1e999 nan NA null x 99999999999999999999 \\ud800 \xff \x00".split(),
    *(text.encode() for text in ("\n", "\n\n", " ", "\t", "", "²", "٣", "\u2028")),
]
OPTIONS = [{}] * 12 + [
    *({"shape": shape} for shape in ("edges", "matrix", "nominations")),
    *({"two_mode": choice} for choice in ("bipartite", "rows", "columns", "one-mode")),
    *({name: value} for name in ("header", "directed", "count_repeats") for value in (True, False)),
    *({"format": name} for name in ("table", "dl", "pajek", "gml", "json", "graphml", "mtx", "xlsx")),
    {"matrix": "2"}, {"weight_column": "3"}, {"source_column": "2"}, {"scale": 1e300}, {"decimal": "comma"},
]  # fmt: skip


def damaged(data, rng):
    pieces = re.findall(rb"\w+|\W" if rng.random() < 0.7 else rb"[^\n]*\n?", data)
    for _ in range(rng.randint(1, 4)):
        place = rng.randrange(len(pieces) + 1)
        new = rng.choice([[], [rng.choice(SCRAPS)], rng.sample(pieces, min(1, len(pieces)))])
        pieces[place : place + rng.choice([0, 1, 1, 1, 2, 5, 1000])] = new
    return b"".join(pieces)


@pytest.mark.parametrize("kind", SEEDS)
def test_damage_gives_a_network_or_an_input_error(kind):
    rng = random.Random(kind)
    for _ in range(ROUNDS * min(len(SEEDS[kind]), 3)):
        data, nodes = damaged(rng.choice(SEEDS[kind]), rng), None
        if kind == "nodes.csv":
            data, nodes = SEEDS["edges.csv"][0], (data, kind)
        options = ReadOptions(**rng.choice(OPTIONS) | rng.choice(OPTIONS[:24]))
        try:
            network = read_bytes(data, kind, options, nodes)
        except InputError as error:
            assert "\n" not in str(error), (data, options)
        except Exception as error:
            error.add_note(f"{data!r} {nodes} {options.changed()}")
            raise
        else:
            assert_sound(network)


def assert_sound(network):
    count = network.node_count
    assert len(set(network.labels)) == count > 0
    assert not re.search("[\ud800-\udfff]", "".join([*network.labels, *network.notes]))
    assert all(0 <= node < count for node in [*network.sources, *network.targets])
    assert (np.diff(network.sources * count + network.targets) > 0).all()
    assert network.directed or (network.sources <= network.targets).all()
    assert np.isfinite(network.weights).all() and network.weights.all()
    assert all(len(groups) == count for groups in network.groupings.values())
    assert network.positions is None or network.positions.shape == (count, 2)
