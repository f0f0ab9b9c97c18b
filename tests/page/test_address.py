import pytest
from hypothesis import given
from hypothesis import strategies as st

from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.planted import Planted
from scf_explorer.page.setup.address import Setup, parse_query, query_text, read_address, write_address

SETTINGS = st.builds(
    Settings,
    model=st.sampled_from(["sbm", "scf", "disassortative"]),
    algorithm=st.sampled_from(["threshold", "published"]),
    degree_corrected=st.booleans(),
    clusters=st.none() | st.integers(1, 3),
    alpha=st.floats(0.01, 100),
    edge_prior=st.none() | st.tuples(st.floats(0.01, 100), st.floats(0.01, 1e9)),
    seed=st.integers(0, 2),
)


@given(SETTINGS, SETTINGS, st.builds(Planted, inside=st.floats(0, 20)))
def test_a_setup_survives_its_address(left, right, planted):
    setup = Setup("planted", planted, sides=(left, right))
    assert read_address(parse_query(query_text(write_address(setup)))) == (setup, [])


def test_plain_names_set_both_sides_and_a_prefix_sets_one():
    setup, _ = read_address(parse_query("network=karate&clusters=2&left.model=scf&left.algorithm=published"))
    assert setup.sides == (Settings(clusters=2, algorithm="published"), Settings(clusters=2))


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("network=pyproject.toml", "network must be one of"),
        ("network=own", "open its file to see it"),
        ("clusters=0", "clusters must be a whole number"),
        ("right.alpha=nan", "alpha must be a number"),
        ("planted.nodes=1e9", "nodes must be a whole number"),
    ],
)
def test_a_bad_value_gets_a_message_and_the_default(query, cause):
    setup, (problem,) = read_address(parse_query(query))
    assert setup == Setup()
    assert cause in problem


def test_no_visitor_can_name_a_file_to_read_or_write(visit, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own").write_text("source,target\nzebra,yak\n")
    (tmp_path / "secret.csv").write_text("source,target\nzebra,yak\n")
    page = visit(f"network={tmp_path}/secret.csv&nodes={tmp_path}/secret.csv&save={tmp_path}/out.scf&sweeps=1")
    for name in (str(tmp_path / "secret.csv"), "secret.csv", "own"):
        page.send("set", "network", name)
        page.rest()
        assert page.picture["text:message"]
    assert "zebra" not in str(page.picture)
    assert page.runs[0].network.name == "2x2"
    assert {path.name for path in tmp_path.iterdir()} == {"secret.csv", "own"}
