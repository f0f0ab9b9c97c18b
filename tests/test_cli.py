"""`scf-explorer fit` and `info`."""

import json
import subprocess
import sys

import pytest

import scf_explorer as scf
from scf_explorer.cli import main
from scf_explorer.fitting.settings import Settings
from scf_explorer.options import options_of

KARATE = {"nodes": 34, "edges": 78, "pairs": 78, "directed": False, "weighted": True, "total_weight": 231,
          "self_loops": 0, "unknown_pairs": 0, "notes": []}  # fmt: skip


@pytest.fixture
def printed(capsys):
    def run(command):
        assert main(command.split()) == 0
        out = capsys.readouterr().out
        return json.loads(out) if "--json" in command else out

    return run


def test_info(printed):
    assert printed("info karate --json") == KARATE | {"labels": [str(n) for n in range(1, 35)]}
    assert "34 nodes, 78 edges, undirected, total weight 231" in printed("info karate")


def test_fit_prints_the_documented_object_and_agrees_with_python(printed):
    data = printed("fit karate --clusters 2 --sweeps 700 --seed 1 --json")
    run = scf.fit("karate", clusters=2, sweeps=700, seed=1)
    assert data["network"] == KARATE
    assert data["settings"].keys() == options_of(Settings).keys()
    assert (data["settings"]["seed"], data["settings"]["edge_model"]) == (1, "poisson")
    assert data["k"] == data["k_nonempty"] == {"2": 1.0}
    assert [set(cluster) for cluster in data["estimate"]["clusters"]] == run.communities
    shares = [top["share"] for top in data["top_partitions"]]
    assert len(shares) >= 5 and shares == sorted(shares, reverse=True)
    assert shares == [top.share for top in run.posterior.top_partitions]
    assert data["top_partitions"][0]["clusters"] == data["estimate"]["clusters"]
    assert data["moves"]["gibbs"]["proposed"] == 4 * 700 * 34 > data["moves"]["gibbs"]["accepted"] > 0
    assert data["sampling_seconds"] > 0 and data["converged"] is run.converged


@pytest.mark.parametrize("scale", [1, 100_000])
def test_the_reported_settings_replay_the_run(printed, scale):
    data = printed(f"fit karate --scale {scale} --degree-corrected --max-clusters 3 --sweeps 40 --chains 2 --json")
    again = scf.fit("karate", scale=scale, **data["settings"])
    assert [top["share"] for top in data["top_partitions"]] == [top.share for top in again.posterior.top_partitions]


def test_the_published_algorithm_makes_only_the_papers_moves(printed):
    moves = printed("fit 2x2 --algorithm published --sweeps 50 --seed 1 --json")["moves"]
    assert moves.keys() == {"gibbs", "m3", "eject", "absorb", "add_empty", "remove_empty"}


def test_an_unconverged_run_exits_0_and_says_so(printed):
    summary = printed("fit sampson --sweeps 1 --seed 1")
    assert "too short to rely on" in summary and "seed 1" in summary and "John Bosco" in summary


def test_a_name_cannot_steer_the_terminal(printed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ties.csv").write_text("source,target\nZoë,a\x1b[31m\nZoë,b\n", encoding="utf-8")
    summary = printed("fit ties.csv --sweeps 20 --seed 1 --verbose")
    assert "Zoë" in summary and "\x1b" not in summary


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("fit", "NETWORK"),
        ("fits karate", "fits"),
        ("fit missing.csv", "missing.csv"),
        ("info empty.csv", "empty"),
        ("fit halves.csv --edge-model poisson", "fractional"),
        ("fit karate --cluster 2", "--cluster"),
        ("fit karate --clusters 0", "--clusters"),
        ("fit karate --clusters 35", "34 nodes"),
        ("fit karate --clusters 3 --max-clusters 2", "max_clusters"),
        ("fit karate --sweeps 1.5", "--sweeps"),
        ("fit karate --alpha nan", "--alpha"),
        ("fit karate --seed -1", "--seed"),
        ("fit karate --edge-prior 1 0", "--edge-prior"),
        ("fit karate --model louvain", "scf, sbm"),
        ("fit karate --directed --undirected", "--undirected"),
        ("fit karate --degree-corrected --edge-model normal", "needs ties"),
        ("fit karate --save missing/run.scf", "missing"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(command, cause, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "empty.csv").write_text("")
    (tmp_path / "halves.csv").write_text("source,target,weight\na,b,0.5\nb,c,1\n")
    assert main(command.split()) == 2
    out, error = capsys.readouterr()
    assert out == "" and error.count("\n") == 1 and cause in error


def test_the_process_itself_exits_with_status_2():
    done = subprocess.run([sys.executable, "-m", "scf_explorer", "fit", "2x2", "--chains", "0"], capture_output=True)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, b"", 1)


def test_a_saved_run_is_not_taken_for_a_network_nor_served_with_options(tmp_path, capsys):
    saved = str(tmp_path / "run.scf")
    scf.fit("2x2", sweeps=5, seed=1, save=saved)
    for command, cause in ((["fit", saved], "is a saved run"), (["serve", saved, "--seed", "2"], "takes no options")):
        assert main(command) == 2
        assert cause in capsys.readouterr().err


def test_letters_that_no_font_has_get_one_line(tmp_path, capsys):
    (tmp_path / "ties.csv").write_text("source,target\n\U00012000,b\nb,c\n", encoding="utf-8")
    scf.fit(tmp_path / "ties.csv", sweeps=5, seed=1, save=tmp_path / "run.scf")
    assert main(["figure", str(tmp_path / "run.scf"), "-o", str(tmp_path / "run.pdf")]) == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("Warning: The figure's fonts lack")
