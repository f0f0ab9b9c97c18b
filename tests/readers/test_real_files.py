"""Files as their authors saved them, against answers worked out beforehand."""

import json

import pytest

from scf_explorer.readers import ChoiceNeeded, ReadOptions, read_bytes, read_network

COUNTS = ("nodes", "pairs", "directed", "weighted", "self_loops", "total_weight")
ANSWERS = {"two_mode": "bipartite", "matrix": "1"}


def test_every_real_file_is_read_right_or_asks(shared):
    folder = shared / "real-files"
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    found, wanted = {}, {}
    for name, facts in expected.items():
        options = ReadOptions()
        if "ambiguous" in facts:
            with pytest.raises(ChoiceNeeded) as asked:
                read_network(folder / name)
            options = ReadOptions(**{asked.value.option: ANSWERS[asked.value.option]})
        info = read_network(folder / name, options).info()
        assert read_bytes((folder / name).read_bytes(), "no suffix", options).info() == info
        assert facts.get("label", info["labels"][0]) in info["labels"]
        wanted[name] = {key: facts[key] for key in COUNTS if facts.get(key) is not None}
        found[name] = {key: info[key] for key in wanted[name]}
        for matrix, more in facts.get("matrices", {}).items():
            info = read_network(folder / name, ReadOptions(matrix=matrix)).info()
            assert (info["pairs"], info["weighted"]) == (more["pairs"], more["weighted"])
    assert len(found) == 30
    assert found == wanted


@pytest.mark.parametrize(
    ("name", "nodes", "groups"),
    [
        ("dolphins", 62, 2),
        ("football", 115, 19),
        ("polbooks", 105, 3),
        ("polblogs", 1490, 2),
        ("email-eu-core", 1005, 42),
    ],
)
def test_real_node_tables(shared, name, nodes, groups):
    folder = shared / "networks" / name
    network = read_network(folder / "edges.csv", nodes=folder / "nodes.csv")
    assert (network.node_count, len(set(network.groupings["group"]))) == (nodes, groups)
