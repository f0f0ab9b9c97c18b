"""The commands, their flags and their exit statuses."""

import re
import socket
from pathlib import Path

import pytest

import scf_explorer as scf
from tests.released.observe import attempt, json_of, output
from tests.released.options import CHANGED, flags_for, settings_of

READING = """--nodes --directed --undirected --cutoff --scale --count-repeats --ignore-repeats --missing --matrix
    --two-mode --format --shape --header --no-header --source-column --target-column --weight-column --separator
    --decimal --encoding"""
SETTINGS = """--model --edge-model --degree-corrected --self-loops --clusters --max-clusters --alpha --edge-prior
    --algorithm --chains --sweeps --warmup --seconds --seed"""
FLAGS = {
    "serve": f"{READING} {SETTINGS} --port --address --host --password-file --no-browser --max-visitors --max-edges",
    "info": f"{READING} --json",
    "fit": f"{READING} {SETTINGS} --save --json",
    "show": "--json --methods",
    "resume": "--sweeps --seconds --save --json",
    "figure": "-o --output --show --width --greyscale --untitled --dpi --showing --grouping",
    "export": "-o --output --table",
    "paper": "--seed --sweeps",
}


@pytest.fixture
def busy_port():
    with socket.create_server(("127.0.0.1", 0)) as busy:
        yield busy.getsockname()[1]


@pytest.mark.parametrize("command", FLAGS)
def test_help_lists_the_command_and_its_flags(command):
    assert command in output("--help").split()
    assert set(FLAGS[command].split()) <= set(re.findall(r"-[\w-]+", output(command, "--help")))


def test_the_version():
    assert output("--version").split() == ["scf-explorer", scf.__version__]


def test_panel_has_an_app_to_serve():
    assert (Path(scf.__file__).parent / "app.py").is_file()


def test_every_setting_is_a_flag_and_a_run_that_has_not_converged_exits_0(tmp_path):
    assert json_of("fit", "2x2", *flags_for(CHANGED), "--save", tmp_path / "run.scf")["converged"] is False
    assert settings_of(scf.load(tmp_path / "run.scf")) == CHANGED


def test_show_prints_the_methods(run, saved):
    assert output("show", saved, "--methods").strip() == run.methods


def test_resume_takes_seconds(saved, tmp_path):
    output("resume", saved, "--seconds", 0.01, "--save", tmp_path / "run.scf")
    assert scf.load(tmp_path / "run.scf").settings.seconds == 0.01


@pytest.mark.parametrize(
    "words",
    [
        [],
        ["serve", "karate", "--directed", "--cutoff", 1, *flags_for(CHANGED)],
        ["serve", "--model", "scf", "--edge-model", "auto", "--algorithm", "threshold"],
        ["serve", "--address", "127.0.0.1", "--host", "localhost", "--max-visitors", 3, "--max-edges", 5000],
        ["serve", "--password-file", __file__],
        ["serve", Path(__file__).parents[1] / "saved" / "version-1.scf"],
    ],
)
def test_serve_accepts_its_flags(words, busy_port):
    # Only a command that was understood gets as far as the port.
    status, _, errors = attempt(*words, "--no-browser", "--port", busy_port)
    assert status == 2 and str(busy_port) in errors and "--port" not in errors.partition(str(busy_port))[0]


def test_paper_accepts_its_flags(tmp_path):
    # Only a command that was understood gets as far as the folder.
    (tmp_path / "occupied").touch()
    status, _, errors = attempt("paper", "--seed", 2, "--sweeps", 10, tmp_path / "occupied")
    assert status == 2 and "occupied" in errors and "--help" not in errors


@pytest.mark.parametrize(
    "command",
    [
        "no-such-command",
        "info absent.csv",
        "info 2x2 --format no-such-format",
        "fit 2x2 --no-such-flag",
        "fit 2x2 --model no-such-model",
        "fit 2x2 --clusters 21",
        "show isolated.csv",
        "resume absent.scf",
        "figure absent.scf -o absent.svg",
        "export absent.scf -o absent.csv",
        "serve absent.csv --no-browser",
        "paper",
    ],
)
def test_bad_input_exits_2_with_one_line(command):
    status, printed, errors = attempt(*command.split())
    assert (status, printed, len(errors.splitlines())) == (2, "", 1)
