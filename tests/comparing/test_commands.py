"""`scf-explorer compare`, the commands that take a saved comparison, and the same from Python."""

import json
import signal
from pathlib import Path

import pytest

import scf_explorer as scf
from scf_explorer.cli import compare, main
from scf_explorer.wording.choice_report import choice_report
from tests.comparing.helpers import QUICK, bounded, printed, stopped, untimed
from tests.test_saving import chain_parts


@pytest.fixture
def saved():
    bounded().save("models.scf")
    return bounded()


def test_compare_agrees_with_python_and_show_prints_it_again(capsys):
    Path("ties.csv").write_text("a,b\nb,c\nc,a\nc,d\nd,e\ne,f\nf,d\na,b\n")
    out, notes = printed(
        capsys, "compare ties.csv --sweeps 6 --chains 2 --strategy simple --seed 1 --json --save a.scf"
    )
    result = scf.compare("ties.csv", sweeps=6, save="b.scf", **QUICK)
    assert json.loads(out) | {"seconds": 0} == untimed(result) == untimed(scf.load("b.scf"))
    assert {model["priors"] for model in json.loads(out)["models"]} == {"learned"}
    assert result.network.notes and all(note in notes for note in result.network.notes)
    assert printed(capsys, "show a.scf --json").out == out
    assert printed(capsys, "show a.scf --methods").out == result.methods + "\n"


def test_the_text_has_the_sentence_the_marks_the_plot_and_commands_that_work(result, capsys):
    result.save("models.scf")
    text = printed(capsys, "show models.scf").out
    lines = text.splitlines()
    assert result.verdict in " ".join(lines) and max(map(len, lines)) <= 100
    table = lines[next(place for place, line in enumerate(lines) if "Clusters" in line) + 1 :]
    for row, line in zip(result.rows, table, strict=False):
        marks = (line.startswith("*"), "†" in line, "≥" in line)
        assert row.title in line and marks == (row is result.best_row, row.converged is False, not row.evidence)
    places = [line.rindex("o") for line in lines if line.rstrip("-").endswith((" o", "-o"))]
    assert len(places) == (len(result.rows) if result.by else 0)
    if result.by:
        assert [places[row] for row in result.table[result.by].argsort()] == sorted(places) != places[:1] * len(places)
    for command in lines[-2:]:
        printed(capsys, command.removeprefix("  scf-explorer "))
    assert Path("best.pdf").read_bytes().startswith(b"%PDF")
    assert chain_parts(scf.load("best.scf")) == chain_parts(result.best)


def test_the_help_tells_this_commands_defaults(capsys):
    with pytest.raises(SystemExit):
        main(["compare", "--help"])
    text = " ".join(capsys.readouterr().out.split())
    assert "Default: learned" in text and "Default: paper" not in text and "--model" not in text and "--cutoff" in text


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--model scf", "model cannot be given"),
        ("--clusters 1", "nothing to compare"),
        ("--clusters 99", "more than the network's"),
        ("--sweeps many", "--sweeps must be"),
        ("--save missing/models.scf", "cannot write"),
    ],
)
def test_bad_input_is_refused_before_the_wait(options, cause, capsys, monkeypatch):
    monkeypatch.setattr(compare, "compare_models", lambda *_, **__: pytest.fail("it sampled"))
    assert cause in printed(capsys, f"compare 2x2 {options}", status=2).err


def test_python_refuses_an_unwritable_file_before_the_wait(monkeypatch):
    monkeypatch.setattr("scf_explorer.api.compare_models", lambda *_: pytest.fail("it sampled"))
    with pytest.raises(scf.InputError, match="cannot write"):
        scf.compare("2x2", save="missing/models.scf")


def test_what_ctrl_c_leaves_is_saved_and_printed_despite_another(capsys, monkeypatch):
    def save_after_ctrl_c(choice, path):
        signal.raise_signal(signal.SIGINT)
        choice.save(path)

    monkeypatch.setattr(compare, "compare_models", lambda *_, **__: stopped())
    monkeypatch.setattr(compare, "save_choice", save_after_ctrl_c)
    out, notes = printed(capsys, "compare 2x2 --save models.scf --json")
    assert "Interrupted" in notes and json.loads(out) == choice_report(stopped()) == choice_report(
        scf.load("models.scf")
    )


def test_a_failed_save_does_not_cost_the_report(capsys, monkeypatch):
    def lose_the_folder(*_, **__):
        Path("gone").rmdir()
        return bounded()

    Path("gone").mkdir()
    monkeypatch.setattr(compare, "compare_models", lose_the_folder)
    out, notes = printed(capsys, "compare 2x2 --save gone/models.scf", status=2)
    assert "add --save FILE" in out and "cannot write" in notes


@pytest.mark.parametrize(
    ("command", "file", "options", "is_of_best"),
    [
        ("figure", "plot.svg", {"width": "one-column"}, False),
        ("export", "table.csv", {}, False),
        ("export", "table.tex", {}, False),
        ("figure", "best.svg", {"show": "matrix", "level": 1}, True),
        ("export", "nodes.csv", {"table": "nodes", "level": 1}, True),
        ("export", "best.graphml", {}, True),
    ],
)
def test_commands_and_python_write_the_same_files(saved, capsys, command, file, options, is_of_best):
    flags = " ".join(f"--{name} {value}" for name, value in options.items())
    printed(capsys, f"{command} models.scf -o {file} {flags}")
    saved.export(f"python-{file}", **options)
    assert Path(file).read_bytes() == Path(f"python-{file}").read_bytes()
    if is_of_best:
        saved.best.export(f"run-{file}", **options)
        assert Path(file).read_bytes() == Path(f"run-{file}").read_bytes()
    else:
        assert b"one cluster" in Path(file).read_bytes() or b"evidence_at_least" in Path(file).read_bytes()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("resume models.scf --save more.scf", "export FILE -o best.scf writes its best run"),
        ("show models.scf --level 1", "--level needs one run"),
        ("figure models.scf -o chain.gif", "needs one run"),
        ("figure models.scf models.scf -o both.pdf", "needs one run"),
        ("figure models.scf -o plot.pdf --level 1", "level does not apply"),
        ("export models.scf -o table.csv --level 1", "level does not apply"),
        ("export models.scf -o table.tex --table k", "must end in .csv"),
        ("export models.scf -o table.doc", "must end in .csv, .tex, .html, .scf, .graphml or .gexf"),
        ("export models.scf -o models.scf", "holds a comparison"),
    ],
)
def test_what_cannot_be_done_is_refused_and_nothing_is_lost(saved, capsys, line, cause):
    assert cause in printed(capsys, line, status=2).err
    assert [path.name for path in Path().iterdir()] == ["models.scf"] and scf.load(
        "models.scf"
    ).verdict == saved.verdict


def test_python_draws_the_best_run_and_names_a_wrong_keyword():
    assert "matrix" in [ax.get_label() for ax in bounded().figure("matrix").axes]
    with pytest.raises(TypeError, match="did you mean 'greyscale'"):
        bounded().figure(grayscale=True)
    with pytest.raises(scf.InputError, match="grouping does not apply"):
        bounded().export("plot.pdf", grouping="none")
