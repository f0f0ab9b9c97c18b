"""Random networks among columns of times, ids and classes, with no header to say which is which."""

import numpy as np
import pytest

from scf_explorer.readers import ChoiceNeeded
from tests.readers.helpers import read

SIZES = [(15, 40), (60, 150), (60, 900), (400, 1200)]
NAMINGS = {"from 1": lambda node: node + 1, "from 1426": lambda node: 1426 + 3 * node, "text": lambda node: f"n{node}"}


def columns(nodes, edges, naming, seed):
    rng = np.random.default_rng(seed)
    keys = rng.choice(nodes * (nodes - 1), edges, replace=False)
    sources, steps = np.divmod(keys, nodes - 1)
    targets = (sources + steps + 1) % nodes
    classes, codes = rng.integers(1, 6, nodes), rng.permutation(9000)[:nodes] + 100
    onset = np.sort(rng.random(edges) * 500).round(2)
    return {
        "source": list(map(naming, sources)),
        "target": list(map(naming, targets)),
        "weight": rng.geometric(0.4, edges),
        "row": np.arange(1, edges + 1),
        "tick": 31220 + 20 * np.sort(rng.integers(0, edges // 2, edges)),
        "epoch": rng.integers(1.2e9, 1.6e9, edges),
        "date": [f"2021-{rng.integers(1, 13):02}-{rng.integers(1, 29):02}" for _ in range(edges)],
        "year": rng.integers(1990, 2020, edges),
        "onset": onset,
        "terminus": (onset + rng.random(edges)).round(2),
        "class1": [f"{group}A" for group in classes[sources]],
        "class2": [f"{group}A" for group in classes[targets]],
        "grade1": classes[sources],
        "grade2": classes[targets],
        "code1": codes[sources],
        "code2": codes[targets],
        "kind": rng.choice(["likes", "knows", "hates"], edges),
        "zero": np.zeros(edges, int),
    }


def outcome(table, layout, **options):
    text = "\n".join("\t".join(map(str, row)) for row in zip(*(table[name] for name in layout.split()), strict=True))
    network = read(text, directed=True, **options)
    ends = zip(network.sources, network.targets, network.weights, strict=True)
    return {(network.labels[source], network.labels[target]): weight for source, target, weight in ends}


def truth(table, layout):
    weights = table["weight"] if "weight" in layout else [1] * len(table["source"])
    return dict(zip(zip(map(str, table["source"]), map(str, table["target"]), strict=True), weights, strict=True))


PLAIN = [
    "source target",
    "source target weight",
    "source target epoch",
    "source target weight epoch",
    "source target year",
    "source target year weight",
    "source target date weight",
    "source target tick",
    "source target row",
    "source target row weight",
    "source target grade1 grade2",
    "source target grade1 grade2 weight",
    "source target code1 code2",
    "source target onset terminus",
    "source target kind zero",
    "source kind target",
    "source kind target weight",
    "source class1 target class2",
    "tick source target",
    "tick source target class1 class2",
    "epoch source target weight",
    "date source target weight",
    "row source target",
    "row source target weight",
    "year source target weight",
    "onset terminus source target",
    "class1 class2 source target",
    "grade1 source grade2 target",
    "kind source target weight",
]


@pytest.mark.parametrize("layout", PLAIN)
def test_the_ends_and_the_weight_are_found_or_are_the_first_answer(layout):
    asked = 0
    for seed, (size, naming) in enumerate((size, naming) for size in SIZES for naming in NAMINGS.values()):
        table = columns(*size, naming, seed)
        try:
            found = outcome(table, layout)
        except ChoiceNeeded as question:
            found, asked = outcome(table, layout, **question.answers[0].options), asked + 1
        assert found == truth(table, layout), (size, naming(0))
    assert not asked or not layout.startswith("source target")


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize(
    ("layout", "doubt"), [("source target onset", "times"), ("source target grade1", "a fact about a node")]
)
def test_a_column_that_may_be_no_weight_is_asked_about(size, layout, doubt):
    table = columns(*size, NAMINGS["text"], 1)
    for name in ("source", "target", "grade1"):
        table[name][-1] = table[name][0]
    with pytest.raises(ChoiceNeeded, match=doubt) as asked:
        outcome(table, layout)
    assert outcome(table, layout, **asked.value.answers[-1].options) == truth(table, layout)


@pytest.mark.parametrize(("users", "items", "count"), [(20, 50, 200), (300, 80, 1500), (943, 1682, 9000)])
@pytest.mark.parametrize("first", [0, 1])
def test_two_kinds_that_are_both_numbered_from_the_start_are_asked_about(users, items, count, first):
    rng = np.random.default_rng(users)
    pairs = np.stack(np.divmod(rng.choice(users * items, count, replace=False), items), axis=1) + first
    text = "\n".join(f"{user} {item} {rng.integers(1, 6)} {rng.integers(8e8, 9e8)}" for user, item in pairs)
    with pytest.raises(ChoiceNeeded, match="--two-mode"):
        read(text)
    assert read(text, two_mode="bipartite").node_count == len(set(pairs[:, 0])) + len(set(pairs[:, 1]))


@pytest.mark.parametrize("has_loops", [True, False])
def test_one_kind_with_fewer_sources_than_targets_is_not(has_loops):
    rng = np.random.default_rng(1)
    mutual = [(a, b) for a, b in rng.integers(1, 41, (120, 2)) if has_loops or a != b]
    outward = zip(rng.integers(1, 41, 120), rng.integers(41, 71, 120), strict=True)
    ties = [*mutual, *(pair[::-1] for pair in mutual), *outward]
    assert read("\n".join(f"{a} {b}" for a, b in ties)).node_count == len(np.unique(ties))
