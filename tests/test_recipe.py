import shlex
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import scf_explorer as scf
from scf_explorer.cli import main
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.export.downloads import DOWNLOADS, runs_of_files
from scf_explorer.export.recipe import Origin, recipe, saved_names
from scf_explorer.figures import FigureOptions
from scf_explorer.readers import ReadOptions
from scf_explorer.wording.methods import methods_paragraph
from tests.figures.helpers import page_run, short_run, with_view

OPTIONS = FigureOptions(show="network, k", width="100mm", dpi=60)
SAMPSON = Origin("sampson", ReadOptions(), None)


def in_shell(lines):
    for program, *words in filter(None, (shlex.split(line, comments=True) for line in lines.shell.split("\n"))):
        assert (program, main(words)) == ("scf-explorer", 0)


def in_python(lines):
    exec(lines.python, {})


@pytest.fixture(params=[in_shell, in_python])
def follow(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return request.param


@cache
def both_sides(moves=1000):
    return [page_run("sampson", moves, model=model) for model in ("sbm", "scf")]


@cache
def made_on_the_page(key):
    runs, download = both_sides(150 if key == "gif" else 1000), DOWNLOADS[key]
    return runs, download.make(runs_of_files(runs, key)[-1], OPTIONS)


@pytest.mark.parametrize("key", [key for key in DOWNLOADS if key != "run"])
def test_the_lines_make_the_same_file_from_the_seed(key, follow):
    (runs, content), download = made_on_the_page(key), DOWNLOADS[key]
    lines = recipe(runs, key, OPTIONS, SAMPSON)
    assert not lines.needs_saved_runs
    assert lines.shell.count("#") == 1 and lines.shell.startswith("# Sampled with NumPy")
    follow(lines)
    assert (
        Path("right-" * (len(runs_of_files(runs, key)) > 1) + download.filename.replace(".", "-again.")).read_bytes()
        == content
    )
    assert [path.name for path in Path().iterdir() if not path.stem.endswith("-again")] == []


def test_the_lines_spare_the_downloaded_run(follow):
    run = short_run("sampson")
    download = Path(saved_names([run])[0])
    download.write_bytes(b"with a dragged layout")
    follow(recipe([run], "run", OPTIONS, SAMPSON))
    assert download.read_bytes() == b"with a dragged layout" and scf.load("sampson-scf-again.scf").k == run.k


@pytest.mark.parametrize("source", [SAMPSON, None])
@pytest.mark.parametrize("key", ["nodes", "densities", "graphml"])
def test_the_lines_write_the_state_if_the_download_held_it(key, source, follow):
    estimate, download = short_run("sampson", model="sbm", clusters=6), DOWNLOADS[key]
    run = with_view(estimate, showing="state")
    run.save(saved_names([run])[0])
    follow(recipe([run], key, OPTIONS, source))
    written = Path(download.filename.replace(".", "-again.")).read_bytes()
    assert written == download.make([run], OPTIONS) != download.make([estimate], OPTIONS)


def test_the_lines_repeat_an_upload_with_awkward_names_and_every_kind_of_option(follow):
    name, nodes = '-it\'s $(a) "tie" #1.txt', "-who; is.csv"
    Path(name).write_text("a;b;2\nb;c;1\nc;a;3\nc;d;1\nd;e;4\ne;c;0.2\n")
    Path(nodes).write_text("id,side\na,x\nb,x\nc,x\nd,y\ne,y\n")
    reading = {"directed": False, "separator": ";", "scale": 2.0, "missing": -1e-9, "header": False}
    settings = {"edge_prior": (0.5, 2), "degree_corrected": True, "seconds": 60, "sweeps": 60, "chains": 2}
    run = scf.fit(name, nodes=nodes, seed=2**70, **reading, **settings)
    follow(recipe([run], "run", OPTIONS, Origin(name, ReadOptions(**reading), nodes)))
    again = scf.load(saved_names([run])[0].replace(".", "-again."))
    assert (again.communities, again.k) == (run.communities, run.k)
    assert again.membership.equals(run.membership)
    assert again.network.groupings == run.network.groupings


def test_the_lines_keep_the_state_and_shapes_shown(follow):
    run = with_view(short_run("sampson"), showing="state", grouping="")
    lines = recipe([run], "svg", OPTIONS, SAMPSON)
    assert not lines.needs_saved_runs
    follow(lines)
    assert Path("figure-again.svg").read_bytes() == DOWNLOADS["svg"].make([run], OPTIONS)


@pytest.mark.parametrize(
    ("change", "source"),
    [
        (lambda run: run, None),
        (lambda run: replace(run, steered=True), SAMPSON),
        (lambda run: with_view(run, showing="state"), SAMPSON),
        (lambda run: run.with_chains(run.snapshots + short_run("sampson").snapshots), SAMPSON),
        (lambda run: page_run("sampson", 0), SAMPSON),
    ],
    ids=["pasted", "steered", "mid-sweep", "uneven", "unstarted"],
)
def test_what_the_seed_cannot_repeat_starts_from_the_saved_run(change, source, follow):
    run = with_view(change(page_run("sampson", 1000)), colours=np.full(18, 6, np.int32))
    lines = recipe([run], "svg", OPTIONS, source)
    assert lines.needs_saved_runs
    run.save(saved_names([run])[0])
    follow(lines)
    assert Path("figure-again.svg").read_bytes() == DOWNLOADS["svg"].make([run], OPTIONS)


def test_a_comment_says_what_only_the_saved_run_keeps():
    run = short_run("sampson")
    shown = Arrangement(run)

    def second_line(**view):
        return recipe([with_view(run, **view)], "pdf", OPTIONS, SAMPSON).shell.split("\n")[1]

    assert second_line(positions=shown.positions, colours=shown.colours).startswith("scf-explorer fit")
    assert "default layout;" in second_line(positions=shown.positions[::-1])
    assert "default colours;" in second_line(colours=shown.colours + 1)


def test_saved_names_differ():
    assert saved_names(both_sides(0)) == ["sampson-sbm.scf", "sampson-scf.scf"]
    assert saved_names([short_run("2x2")] * 2) == ["2x2-scf-1.scf", "2x2-scf-2.scf"]


def test_the_methods_paragraph_has_the_real_settings_and_diagnostics(tmp_path, capsys):
    run = short_run("karate", sweeps=1200, chains=2, warmup=100, clusters=2, alpha=0.5, edge_prior=(2, 3))
    rhat = max(run.diagnostics.rhat.values())
    for fact in (
        "34 nodes, 78 edges", "Gamma(shape 2, rate 3)", "Dirichlet(0.5)", "fixed at 2", "seed 1",
        "2 Markov chains of 1,200 sweeps", "first 100 as warm-up", f"R-hat was {rhat:.3f}", "COMPSTAT 2012",
    ):  # fmt: skip
        assert fact in run.methods
    run.save(tmp_path / "run.scf")
    assert main(["show", str(tmp_path / "run.scf"), "--methods"]) == 0
    assert capsys.readouterr().out == run.methods + "\n"


def test_the_methods_paragraph_admits_a_short_or_steered_run():
    left, right = both_sides()
    text = methods_paragraph([left, replace(right, steered=True)])
    assert (text.count("has not converged"), text.count("steered by hand")) == (2, 1)
    assert text.index("(SBM)") < text.index("(SCF)")
