"""Output that is closed, broken or full loses no run, and gives no traceback."""

import os
import sys
from contextlib import nullcontext, redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

import scf_explorer as scf
from scf_explorer.cli import compare, fit, main, paper
from scf_explorer.errors import InputError
from tests.accidents.helpers import broken_pipe, commanded, full_disk, needs_linux
from tests.comparing.helpers import bounded, stopped
from tests.figures.helpers import short_run

pytestmark = needs_linux
SAVING = [
    "fit 2x2 --sweeps 30 --seed 1 --save kept.scf",
    "resume run.scf --sweeps 5 --save kept.scf",
    "compare 2x2 --save kept.scf",
]
FULL = "scf-explorer: cannot write to standard output: No space left on device"


@pytest.fixture(autouse=True)
def saved(in_an_empty_folder, monkeypatch):
    short_run("2x2").save("run.scf")
    bounded().save("models.scf")
    monkeypatch.setattr(compare, "compare_models", lambda *_, **__: stopped())


@pytest.mark.parametrize("line", SAVING)
@pytest.mark.parametrize(("opened", "status"), [(broken_pipe, 0), (full_disk, 1), (nullcontext, 1)])
def test_a_run_is_saved_though_nothing_can_be_printed(line, opened, status):
    with opened() as out, opened() as notes, redirect_stdout(out), redirect_stderr(notes):
        assert main(line.split()) == status
    assert type(scf.load("kept.scf")) is (scf.Comparison if line.startswith("compare") else scf.Run)


@pytest.mark.parametrize("opened", [broken_pipe, full_disk, nullcontext])
def test_notes_that_cannot_be_printed_cost_nothing(opened, capsys):
    Path("ties.csv").write_text("a,b\nb,c\na,b\n")
    line = ["fit", "ties.csv", "--sweeps", "30", "--seed", "1"]
    assert main(line) == 0 and "Note:" in capsys.readouterr().err
    with opened() as notes, redirect_stderr(notes):
        assert main(line) == 0
    out = capsys.readouterr().out
    assert "seed 1" in out and "Note:" not in out


@pytest.mark.parametrize("line", SAVING)
@pytest.mark.parametrize("opened", [broken_pipe, full_disk])
def test_a_failed_save_outranks_a_failure_to_print(line, opened, monkeypatch, capsys):
    def refuse(*_):
        raise InputError("cannot write 'kept.scf'")

    monkeypatch.setattr(fit, "save", refuse)
    monkeypatch.setattr(compare, "save_choice", refuse)
    with opened() as out:
        # Each line then fails as it is printed, and not only at the end.
        out.reconfigure(line_buffering=True)
        with redirect_stdout(out):
            assert main(line.split()) == 2
    assert capsys.readouterr().err.endswith("scf-explorer: cannot write 'kept.scf'\n")


@pytest.mark.parametrize(
    "line",
    [*SAVING, "info karate", "info karate --json", "show run.scf", "show run.scf --json", "show run.scf --methods",
     "show models.scf", "paper folder", "--version", "fit --help"],
)  # fmt: skip
@pytest.mark.parametrize("line_buffering", [False, True])
def test_a_full_disk_under_the_results_is_named(line, line_buffering, capsys, monkeypatch):
    monkeypatch.setattr(paper.paper, "fit_all", lambda _: [])
    monkeypatch.setattr(paper.paper, "write_paper", lambda *_: None)
    monkeypatch.setattr(paper.paper, "numbers_table", lambda _: "numbers")
    with full_disk() as out:
        out.reconfigure(line_buffering=line_buffering)
        with redirect_stdout(out):
            assert main(line.split()) == 1
    assert capsys.readouterr().err.splitlines()[-1] == FULL


def test_the_process_adds_nothing_as_it_exits():
    with full_disk() as out:
        done = commanded("info karate", stdout=out)
    assert (done.returncode, done.stderr) == (1, FULL + "\n")


def test_a_process_that_begins_with_no_streams_saves():
    done = commanded(SAVING[0], preexec_fn=lambda: os.closerange(0, 3))
    assert (done.returncode, scf.load("kept.scf").sweeps) == (1, 30)


def test_the_streams_are_given_back():
    before = sys.stdout, sys.stderr
    assert main(["info", "2x2"]) == 0 and (sys.stdout, sys.stderr) == before
