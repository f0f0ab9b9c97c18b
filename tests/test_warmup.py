"""A warm-up that leaves no sweep to summarise."""

import pytest

import scf_explorer as scf
from scf_explorer.cli import main
from scf_explorer.fitting.settings import Settings, warmup_problem
from tests.test_saving import chain_parts

ALL_WARMUP = ["2x2", "--sweeps", "20", "--warmup", "50", "--seed", "1"]


@pytest.mark.parametrize(
    ("sweeps", "warmup", "is_problem"),
    [(20, 19, False), (20, 20, True), (20, 50, True), (None, 50, False), (20, None, False), (1, 0, False)],
)
def test_it_is_a_problem_from_the_last_sweep_on(sweeps, warmup, is_problem):
    problem = warmup_problem(Settings(sweeps=sweeps, warmup=warmup))
    assert bool(problem) == is_problem and "--" not in problem


@pytest.mark.parametrize("command", [["fit"], ["compare"], ["compare", "--save", "models.scf"]])
def test_what_cannot_be_resumed_is_refused(command, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main([*command, *ALL_WARMUP]) == 2
    out, error = capsys.readouterr()
    assert out == "" and error.count("\n") == 1 and "warm-up of 50 sweeps" in error


def test_a_saved_run_is_warned_of_until_it_is_resumed_beyond_its_warmup(capsys, tmp_path):
    saved = str(tmp_path / "run.scf")
    further = ["resume", saved, "--sweeps", "20"]
    for words, is_warned in ((["fit", *ALL_WARMUP], True), (further, True), (further, False)):
        assert main([*words, "--save", saved]) == 0
        assert capsys.readouterr().err.count("Warning: A warm-up of 50 sweeps") == is_warned
    assert chain_parts(scf.load(saved)) == chain_parts(scf.fit("2x2", sweeps=60, warmup=50, seed=1))


def test_python_warns_of_a_fit_and_refuses_a_comparison():
    with pytest.warns(UserWarning, match="warm-up of 50 sweeps"):
        assert scf.fit("2x2", sweeps=20, warmup=50, seed=1).sweeps == 20
    with pytest.raises(scf.InputError, match="warm-up of 50 sweeps"):
        scf.compare("2x2", sweeps=20, warmup=50, seed=1)
