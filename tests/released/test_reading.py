"""Each option for reading takes effect, as a flag and as a keyword."""

import pytest

import scf_explorer as scf
from tests.released.expected import assert_holds
from tests.released.observe import attempt, json_of
from tests.released.options import flags_for

WEIGHTED = "source,target,weight\na,b,1\nb,c,2\nc,d,4\n"
TWO_MODE = ",x,y,z\na,1,1,0\nb,0,1,1\n"
COLUMNS = "p,q,r\na,b,x\nc,d,x\n"
RELATIONS = '*Vertices 3\n*Edges :1 "likes"\n1 2\n*Edges :2 "helps"\n1 2\n2 3\n'
SQUARE = "0,1,1\n1,0,2\n1,2,0\n"
CASES = [
    ({"directed": True}, "source,target\na,b\nb,a\n", {"directed": True, "edges": 2}),
    ({"undirected": True}, "source,target\na,b\nb,a\nb,c\n", {"directed": False, "edges": 2}),
    ({"cutoff": 1.5}, WEIGHTED, {"edges": 2, "weighted": False}),
    ({"scale": 3}, WEIGHTED, {"total_weight": 21}),
    ({"count_repeats": True}, "source,target\na,b\na,b\n", {"total_weight": 2}),
    ({"ignore_repeats": True}, WEIGHTED + "a,b,5\n", {"total_weight": 11}),
    ({"missing": 5}, WEIGHTED + "d,a,NA\n", {"total_weight": 12}),
    ({"matrix": "helps"}, RELATIONS, {"edges": 2}),
    ({"matrix": "1"}, RELATIONS, {"edges": 1}),
    ({"two_mode": "bipartite"}, TWO_MODE, {"nodes": 5, "edges": 4}),
    ({"two_mode": "rows"}, TWO_MODE, {"labels": ["a", "b"]}),
    ({"two_mode": "columns"}, TWO_MODE, {"labels": ["x", "y", "z"]}),
    ({"two_mode": "one-mode"}, ",b,c,d\na,1,1,0\nb,0,1,1\n", {"nodes": 4}),
    ({"format": "table"}, "*Vertices 2\na b\n", {"labels": ["*Vertices", "2", "a", "b"]}),
    ({"shape": "matrix"}, "1,2,3\n2,1,4\n3,4,1\n", {"nodes": 3, "self_loops": 3}),
    ({"shape": "edges"}, SQUARE, {"labels": ["0", "1", "2"]}),
    ({"shape": "nominations"}, "1,2,3\n2,3,4\n", {"nodes": 4, "edges": 4}),
    ({"header": True}, "a,b\nb,c\nc,a\n", {"edges": 2}),
    ({"no_header": True}, "source,target\na,b\n", {"nodes": 4}),
    ({"source_column": "r", "target_column": "1", "header": True}, COLUMNS, {"labels": ["x", "a", "c"]}),
    ({"weight_column": "calls"}, "source,target,weight,calls\na,b,1,7\n", {"total_weight": 7}),
    ({"weight_column": "none"}, WEIGHTED, {"edges": 3, "weighted": False}),
    ({"separator": "/"}, "a/b\nb/c\n", {"labels": ["a", "b", "c"]}),
    ({"separator": "space"}, "a,1 b\nb c,1\n", {"labels": ["a,1", "b", "c,1"]}),
    ({"separator": "tab"}, "a b\tc\nc\td e\n", {"labels": ["a b", "c", "d e"]}),
    ({"decimal": "point"}, "source;target;weight\na;b;1,234\n", {"total_weight": 1234}),
    ({"decimal": "comma"}, "source;target;weight\na;b;2,000\n", {"total_weight": 2}),
    ({"encoding": "cp1251"}, "source,target\né,b\n", {"labels": ["й", "b"]}),
]
FORMATS = ["table", "xlsx", "graphml", "gexf", "gml", "pajek", "dl", "mtx", "json"]


@pytest.mark.parametrize(("options", "text", "facts"), CASES, ids=[str(case[0]) for case in CASES])
def test_an_option_takes_effect(options, text, facts, tmp_path):
    path = tmp_path / "ties"
    path.write_bytes(text.encode("latin-1"))
    info = json_of("info", path, *flags_for(options))
    assert_holds(info, facts)
    # Saving would need a layout, which is slow, so the keyword is judged by the density of one cluster,
    # which is a Monte Carlo mean.
    whole = scf.fit(path, model="sbm", edge_model="poisson", priors="paper", clusters=1, sweeps=1, chains=1, **options)
    pairs = info["nodes"] * (info["nodes"] - 1) / (1 if info["directed"] else 2)
    assert list(whole.membership.index) == info["labels"]
    assert whole.block_densities["mean"][0] == pytest.approx((1 + info["total_weight"]) / (1 + pairs), rel=0.03)


@pytest.mark.parametrize("name", FORMATS)
def test_a_format_can_be_named(name):
    # A bundled network needs no reader, so only the name is judged.
    assert attempt("info", "2x2", "--format", name)[0] == 0


def test_a_node_table_gives_labels(tmp_path):
    (tmp_path / "ties.csv").write_text("source,target\na,b\n")
    (tmp_path / "people.csv").write_text("id,label\na,Ann\nb,Bo\n")
    assert json_of("info", tmp_path / "ties.csv", "--nodes", tmp_path / "people.csv")["labels"] == ["Ann", "Bo"]
