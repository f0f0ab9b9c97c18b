"""Ctrl-C, SIGTERM and SIGHUP keep what was sampled."""

import signal
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest

import scf_explorer as scf
from scf_explorer.drawing import arrangement
from tests.accidents.helpers import broken_pipe, names_here, needs_linux, signalled
from tests.figures.helpers import short_run

pytestmark = needs_linux
ENDLESS = {
    "fit": "fit karate --sweeps 100000000 --strategy simple --chains 1 --seed 1 --save kept.scf",
    "resume": "resume start.scf --sweeps 100000000 --save kept.scf",
    "compare": "compare karate --sweeps 30 --strategy simple --chains 1 --seed 1 --save kept.scf",
}
SHORT = "fit 2x2 --sweeps 30 --seed 1"


@pytest.mark.parametrize("command", ENDLESS)
def test_ctrl_c_keeps_the_run_though_it_has_ended_tee(command):
    short_run("karate").save("start.scf")
    with broken_pipe() as pipe:
        done = signalled("SIGINT", "sampling", ENDLESS[command], stdout=pipe, stderr=pipe)
    assert done.returncode == 0 and scf.load("kept.scf").interrupted


@pytest.mark.parametrize(("command", "name"), [("fit", "SIGHUP"), ("resume", "SIGTERM"), ("compare", "SIGTERM")])
def test_a_signal_to_end_saves_and_sets_the_status(command, name):
    short_run("karate").save("start.scf")
    done = signalled(name, "sampling", ENDLESS[command])
    assert (done.returncode, done.stdout) == (128 + getattr(signal, name), "")
    assert done.stderr.splitlines()[-1] == f"scf-explorer: stopped by {name}; what was sampled is saved in 'kept.scf'"
    assert scf.load("kept.scf").interrupted


@pytest.mark.parametrize(("name", "status"), [("SIGTERM", 143), ("SIGINT", 0)])
def test_a_signal_during_the_save_waits_for_it(name, status):
    with broken_pipe() as pipe:
        done = signalled(name, "saving", f"{SHORT} --save kept.scf", stderr=pipe)
    assert (done.returncode, scf.load("kept.scf").sweeps) == (status, 30)


def test_a_signal_before_the_first_sweep_says_that_nothing_was_saved():
    done = signalled("SIGTERM", "starting", f"{SHORT} --save kept.scf")
    assert (done.returncode, names_here()) == (143, []) and "nothing to save" in done.stderr


def test_with_nothing_to_keep_a_signal_ends_it_as_usual():
    assert signalled("SIGTERM", "starting", SHORT).returncode == -signal.SIGTERM


def test_nohup_is_respected():
    assert signalled("SIGHUP", "nohup", f"{SHORT} --save kept.scf").returncode == 0
    assert scf.load("kept.scf").sweeps == 30


def test_a_signal_ends_the_attempts_of_a_search_that_would_go_on_for_minutes():
    Path("pairs.csv").write_text("source,target\n" + "".join(f"a{pair},b{pair}\n" for pair in range(10_000)))
    done = signalled("SIGTERM", "searching", "fit pairs.csv --seed 1 --save kept.scf")
    # Python waits for its threads at exit, so the process could end only because the attempts did.
    assert (done.returncode, names_here()) == (143, ["pairs.csv"]) and "a sketch was finished" not in done.stderr


def test_a_large_run_that_was_stopped_is_saved_with_no_wait_for_its_layout(monkeypatch):
    run = replace(scf.fit(nx.cycle_graph(1200), sweeps=1, chains=1, strategy="simple", seed=1), interrupted=True)
    with monkeypatch.context() as patch:
        patch.delattr(arrangement, "layout")
        run.save("kept.scf")
    assert scf.load("kept.scf").view.positions is None and scf.load("kept.scf").communities == run.communities
