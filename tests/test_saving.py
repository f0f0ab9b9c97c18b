import errno
import io
import json
import zipfile
from functools import cache
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import scf_explorer as scf
from sampler.chain.chain import first_snapshot
from sampler.state.jumps import Jumps
from scf_explorer.cli import main
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.errors import InputError
from scf_explorer.files import atomic
from scf_explorer.files.archive import DOCUMENT
from scf_explorer.fitting.view import View
from scf_explorer.run import as_run
from scf_explorer.storage.loading import load_either_bytes
from scf_explorer.storage.saving import is_saved_run, run_bytes
from scf_explorer.wording.report import report
from tests.figures.helpers import page_run, short_run, with_view
from tests.studies import survey

VERSION_1 = Path(__file__).parent / "saved" / "version-1.scf"
VERSION_2 = VERSION_1.with_name("version-2.scf")
JUMPS = Jumps(np.array([0, 2, 3]), np.int32([0, 330, 1]), np.int32([[660, -1], [660, -1], [331, 2]]), np.ones((2, 2)))


def reopened(run):
    return as_run(load_either_bytes(run_bytes(run), "run.scf"))


def parts_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return stream.getvalue()


@cache
def elaborate_run():
    """It has every part that version 2 added: learned numbers, jumps and sparse memberships."""
    run = scf.fit(
        nx.ring_of_cliques(330, 3), priors="learned", model="sbm", clusters=330, sweeps=1, chains=1, seed=1, attempts=1
    )
    scattered = np.arange(990, dtype=np.int32) % 330
    start = first_snapshot(scattered, 330, np.random.default_rng(0), 0, JUMPS)
    return with_view(run.with_chains([start]), positions=np.zeros((990, 2))).resume(3)


def run_with_gaps():
    """It has what version 3 added: unknown pairs and rows, their counts, and known labels."""
    answers = survey()[0]
    answers.iloc[1, 2] = np.nan
    return scf.fit(answers, degree_corrected=True, known={"P1": "a", "P59": "b"}, sweeps=5, chains=1, seed=1)


@cache
def example(version):
    return VERSION_1.read_bytes() if version == 1 else run_bytes(elaborate_run() if version == 2 else run_with_gaps())


def with_value(path, value, version=1):
    """The example of a version, with the JSON at a dotted path replaced."""
    parts = parts_of(example(version))
    holder = document = json.loads(parts[DOCUMENT])
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
    for step in steps:
        holder = holder[step]
    holder[last] = value
    return zipped(parts | {DOCUMENT: json.dumps(document)})


def with_array(name, change, version=1):
    parts, stream = parts_of(example(version)), io.BytesIO()
    np.save(stream, change(np.load(io.BytesIO(parts[name]))))
    return zipped(parts | {name: stream.getvalue()})


def chain_parts(run):
    """Everything that the chains hold, down to the state of the generator."""
    parts = parts_of(run_bytes(run))
    return parts | {DOCUMENT: json.loads(parts[DOCUMENT])["chains"]}


@pytest.mark.parametrize(
    ("network", "settings"),
    [
        ("karate", {"chains": 2}),
        ("sampson", {"algorithm": "published", "warmup": 50}),
        ("directed", {"model": "sbm", "degree_corrected": True, "clusters": 3}),
        ("karate", {"priors": "learned", "degree_corrected": True, "min_clusters": 2}),
        ("sampson", {"priors": "learned", "algorithm": "published"}),
        ("sampson", {"strategy": "thorough"}),
    ],
)
def test_a_loaded_run_goes_on_as_if_it_had_never_stopped(network, settings):
    resumed = reopened(short_run(network, sweeps=70, **settings)).resume(1030)
    assert chain_parts(resumed) == chain_parts(short_run(network, sweeps=1100, **settings))


def test_a_run_with_many_clusters_is_stored_sparsely_and_goes_on():
    run = elaborate_run()
    loaded = reopened(run)
    assert not [name for name in parts_of(example(2)) if "membership_counts" in name]
    assert all(map(np.array_equal, loaded.snapshots[0].jumps, JUMPS))
    assert np.array_equal(loaded.snapshots[0].window.series, run.snapshots[0].window.series)
    assert chain_parts(loaded.resume(2)) == chain_parts(run.resume(2))


def test_a_run_keeps_the_strategy_that_it_began_with():
    run = reopened(short_run("sampson", strategy="simple"))
    assert run.settings.strategy == run.resume(seconds=0.01).settings.strategy == "simple"
    assert reopened(scf.fit("sampson", seconds=0.01, chains=1, seed=1)).resume(1).settings.strategy == "thorough"
    assert scf.load(VERSION_1).settings.strategy == "simple"


@pytest.mark.parametrize("moves", [0, 7, 8 * 23, 1000])
def test_a_page_run_can_be_saved_at_any_move(moves):
    run = page_run("sampson", moves)
    loaded = reopened(run)
    assert report(loaded) == report(run)
    assert chain_parts(loaded.resume(200 - run.sweeps)) == chain_parts(short_run("sampson", strategy="simple"))


def test_a_steered_run_keeps_its_mark_and_its_view():
    run, labels = short_run("karate"), np.arange(34, dtype=np.int32) % 3
    start = first_snapshot(labels, 4, np.random.default_rng(0), None)
    view = {"showing": "state", "grouping": "club", "colours": labels + 5, "positions": np.ones((34, 2))}
    steered = with_view(run.with_chains([start], steered=True), **view)
    loaded = reopened(steered)
    assert loaded.steered
    np.testing.assert_equal(vars(loaded.view), vars(View(**view)))
    assert chain_parts(loaded.resume(20)) == chain_parts(steered.resume(20))


def test_the_default_layout_is_stored_too():
    run = short_run("directed")
    assert np.array_equal(reopened(run).view.positions, Arrangement(run).positions)


@pytest.mark.parametrize(
    ("nodes", "kept"), [([3, "3b", (1, ("a", 2)), np.int64(7)], True), ([0.5, frozenset("a"), 2], False)]
)
def test_own_nodes_come_back_where_json_can_carry_them(nodes, kept):
    run = scf.fit(nx.path_graph(nodes), sweeps=5, chains=1, seed=1)
    assert set().union(*reopened(run).communities) == set(nodes if kept else run.network.labels)


def test_the_version_1_file_still_opens_and_goes_on():
    run, parts = scf.load(VERSION_1), parts_of(VERSION_1.read_bytes())
    document = json.loads(parts[DOCUMENT])
    assert document["version"] == 1
    assert {str(k): share for k, share in run.k.items()} == document["summary"]["k"]
    assert np.array_equal(run.posterior.estimate, np.load(io.BytesIO(parts["summary/estimate.npy"])))
    assert run.resume(10).sweeps == max(chain["sweeps"] for chain in document["chains"]) + 10


def test_so_does_the_version_2_file():
    run, parts = scf.load(VERSION_2), parts_of(VERSION_2.read_bytes())
    document = json.loads(parts[DOCUMENT])
    assert document["version"] == 2 and run.k == {int(k): share for k, share in document["summary"]["k"].items()}
    assert run.settings.priors == "learned" and run.snapshots[0].searched and run.resume(40).sweeps == 100


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("network/unknown/rows", lambda rows: rows[::-1], "unknown pairs are repeated or out of order"),
        ("network/unknown/rows", lambda rows: rows + 1, "unknown pairs are repeated or out of order"),
        ("network/unknown/rows", lambda rows: rows + 2, "an unknown pair has an edge"),
        ("network/unknown/targets", lambda targets: targets + 60, "out of range"),
        ("chains/0/unknown_counts", lambda counts: counts - 10**6, "out of range"),
        ("chains/0/unknown_counts", lambda counts: counts[:0], "unknown_counts"),
        ("chains/0/labels", np.zeros_like, "breaks its known labels"),
    ],
)
def test_a_wrong_table_of_version_3_is_named(name, change, cause):
    with pytest.raises(InputError, match=cause):
        load_either_bytes(with_array(f"{name}.npy", change, 3), "run.scf")


@pytest.mark.parametrize("version", [1, 2, 3])
def test_the_documentation_names_every_part(version):
    manual, parts = (Path(__file__).parents[1] / "docs/saved-runs.md").read_text("utf-8"), parts_of(example(version))
    document = json.loads(parts.pop(DOCUMENT))
    chain = document["chains"][0]
    names = [*document, *document["network"], *document["view"], *chain, *chain["warmup"], *chain["random"]]
    names += [*chain["window"], *(chain.get("numbers") or ())]
    assert not [name for name in names + [Path(part).stem for part in parts] if f"{name}`" not in manual]


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        ("version", 5, "saved by a newer SCF Explorer"),
        ("version", 4, "leaves a choice unmade"),
        ("settings.priors", "learned", "unknown setting"),
        ("chains.0.numbers", {}, "priors are not learned"),
        ("settings.seed", None, "no seed"),
        ("settings.max_clusters", 2, "damaged"),
        ("settings.alpha", -1, "alpha must be"),
        ("network.labels.0", "Gregory", "repeated"),
        ("network.groupings.faction", ["a"], "wrong length"),
        ("network.nodes", [2**70] * 18, "beyond 64 bits"),
        ("view.grouping", "age", "unknown grouping"),
        ("chains", [], "no chains"),
        ("chains.0.k", 1, "labels has a value out of range"),
        ("chains.0.k", 10**6, "too large"),
        ("chains.0.moves_into_sweep", 10**4, "out of range"),
        ("chains.0.sweeps", 3, "damaged"),
        ("chains.0.threshold", 1e300, "out of range"),
        ("chains.0.warmup.next_check", 1, "out of range"),
        ("chains.0.random.increment", "0", "random state"),
        ("chains.0.window.states", 10**6, "do not add up"),
        ("chains.0.moves.teleport", {}, "unknown move"),
    ],
)
def test_a_wrong_value_is_named(path, value, cause):
    with pytest.raises(scf.InputError, match=cause):
        load_either_bytes(with_value(path, value), "run.scf")


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        ("settings.strategy", "auto", "which strategy"),
        ("settings.min_clusters", 331, "min_clusters"),
        ("chains.0.numbers", None, "lacks the numbers"),
        ("chains.0.numbers.log_inside_shape", 8.4, "log_inside_shape' is out of range"),
        ("chains.0.numbers.log_between_mean", -1e3, "log_between_mean' is out of range"),
        ("chains.0.numbers.log_inside_mean", None, "log_inside_mean' is missing"),
        ("chains.0.numbers.log_concentration", 1, "log_concentration' is out of range"),
        ("chains.0.window.sparse_labels", 3, "labels has a value out of range"),
        ("chains.0.window.sparse_labels", 10**9, "do not add up"),
        ("chains.0.window.sparse_labels", None, "membership_counts.npy is missing"),
    ],
)
def test_a_wrong_value_of_version_2_is_named(path, value, cause):
    with pytest.raises(scf.InputError, match=cause):
        load_either_bytes(with_value(path, value, 2), "run.scf")


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("jumps/nodes", np.zeros_like, "cannot be made"),
        ("jumps/places", lambda places: np.where(places == 660, np.int32(330), places), "cannot be made"),
        ("jumps/places", lambda places: np.where(places == -1, np.int32(-2), places), "cannot be made"),
        ("jumps/starts", lambda starts: starts[::-1], "wrong starts"),
        ("jumps/weights", np.zeros_like, "out of range"),
        ("window/memberships/offsets", lambda offsets: offsets[::-1], "wrong offsets"),
        ("window/memberships/labels", np.zeros_like, "labels in order"),
        ("window/memberships/counts", np.ones_like, "do not add up"),
    ],
)
def test_a_wrong_table_of_version_2_is_named(name, change, cause):
    with pytest.raises(scf.InputError, match=cause):
        load_either_bytes(with_array(f"chains/0/{name}.npy", change, 2), "run.scf")


@pytest.mark.parametrize(
    "change",
    [
        lambda array: array.astype(object),
        lambda array: array[np.newaxis],
        lambda array: array[:-1],
        lambda array: np.full_like(array, np.nan if array.dtype.kind == "f" else -1),
        lambda array: np.full_like(array, np.inf if array.dtype.kind == "f" else np.iinfo(array.dtype).max),
    ],
    ids=["pickled", "reshaped", "short", "low", "high"],
)
def test_every_array_is_checked(change):
    for name in parts_of(VERSION_1.read_bytes()).keys() - {DOCUMENT, "summary/estimate.npy"}:
        with pytest.raises(scf.InputError, match=r"damaged|too large"):
            load_either_bytes(with_array(name, change), "run.scf")
    for name in parts_of(example(2)).keys() - parts_of(example(1)).keys():
        if "places" in name and change(np.zeros((2, 2), np.int32)).tolist() == [[-1, -1]] * 2:
            continue  # That is a place.
        with pytest.raises(scf.InputError, match=r"damaged|too large"):
            load_either_bytes(with_array(name, change, 2), "run.scf")


@given(st.data())
def test_a_corrupted_file_is_refused_or_unharmed(data):
    whole = VERSION_1.read_bytes()
    place = data.draw(st.integers(whole.index(DOCUMENT.encode()) + len(DOCUMENT), len(whole) - 1))
    with pytest.raises(scf.InputError, match="damaged"):
        load_either_bytes(whole[:place], "run.scf")
    try:
        run = load_either_bytes(whole[:place] + bytes([whole[place] ^ 0xFF]) + whole[place + 1 :], "run.scf")
    except scf.InputError:
        return
    assert chain_parts(run) == chain_parts(scf.load(VERSION_1))


def test_expansion_is_refused_from_the_directory_alone():
    data = bytearray(VERSION_1.read_bytes())
    size = data.rindex(b"PK\x01\x02") + 24
    data[size : size + 4] = (2**31).to_bytes(4, "little")
    with pytest.raises(scf.InputError, match="too large"):
        load_either_bytes(bytes(data), "run.scf")
    with pytest.raises(scf.InputError, match="entries"):
        load_either_bytes(
            zipped({DOCUMENT: ""} | dict.fromkeys(map(str, range(20_000)), ""), zipfile.ZIP_STORED), "run.scf"
        )
    with pytest.raises(scf.InputError, match="not deflate"):
        load_either_bytes(zipped(parts_of(VERSION_1.read_bytes()), zipfile.ZIP_BZIP2), "run.scf")


def test_other_files_are_not_saved_runs():
    assert is_saved_run(zipped(dict(reversed(parts_of(VERSION_1.read_bytes()).items()))))
    for data in (b"", b"a,b\nb,c", zipped({"edges.csv": "a,b"})):
        with pytest.raises(scf.InputError, match="not a saved run"):
            load_either_bytes(data, "edges.csv")


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "run.scf"
    path.write_bytes(old := VERSION_1.read_bytes())
    monkeypatch.setattr(atomic, "fsync", full)
    with pytest.raises(scf.InputError, match="No space left"):
        short_run("2x2").save(path)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [old]


def test_show_prints_what_fit_and_resume_printed_with_the_data_gone(tmp_path, monkeypatch, capsys):
    def printed(line):
        assert main(line.split()) == 0
        return capsys.readouterr().out

    monkeypatch.chdir(tmp_path)
    Path("ties.csv").write_text("from,to,weight\nAnn,Bo,2\nBo,Cy,1\nCy,Ann,3\nCy,Di,1\n")
    fitted = printed("fit ties.csv --sweeps 40 --chains 2 --seed 1 --json --save run.scf")
    unbroken = json.loads(printed("fit ties.csv --sweeps 100 --chains 2 --seed 1 --json"))
    Path("ties.csv").unlink()
    # Only fit knows the command to advise.
    assert json.loads(printed("show run.scf --json")) | {"advice": ""} == json.loads(fitted) | {"advice": ""}
    assert printed("resume run.scf --sweeps 60 --save run.scf") == printed("show run.scf")
    resumed = json.loads(printed("show run.scf --json"))
    assert resumed | {"sampling_seconds": 0, "advice": ""} == unbroken | {"sampling_seconds": 0, "advice": ""}


@pytest.mark.parametrize("target", ["missing/run.scf", "."])
def test_an_unwritable_target_is_refused_before_sampling(target, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("scf_explorer.fitting.running.sample", lambda *_, **__: pytest.fail("it sampled"))
    assert main(["fit", "2x2", "--save", target]) == 2
    assert "cannot write" in capsys.readouterr().err
    with pytest.raises(scf.InputError, match="cannot write"):
        scf.fit("2x2", save=target)
