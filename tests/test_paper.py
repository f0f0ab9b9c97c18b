import pytest

import scf_explorer as scf
from scf_explorer.cli import main
from scf_explorer.export import paper


@pytest.mark.long
def test_paper_makes_every_figure_and_measures_its_numbers(tmp_path, capsys):
    assert main(["paper", str(tmp_path / "out"), "--sweeps", "100", "--seed", "5"]) == 0
    folder, table = tmp_path / "out", capsys.readouterr().out
    for figure in paper.FIGURES:
        assert (folder / f"{figure.name}.pdf").read_bytes().startswith(b"%PDF")
        assert (folder / f"{figure.name}.png").read_bytes().startswith(b"\x89PNG")
    assert table in (folder / "numbers.md").read_text("utf-8")

    rows = [[cell.strip() for cell in line.strip("|").split("|")] for line in table.splitlines()]
    found = {tuple(row[:3]): row[3:] for row in rows}
    run = scf.fit("sampson", sweeps=100, seed=5)
    factions = [top.share for top in run.posterior.top_partitions if is_factions(run, top.labels)]
    for quantity, printed, measured in [
        ("K = 3", "0.885", run.k[3]),
        ("the three factions", "0.69", *factions),
    ]:
        in_paper, here, length, converged = found["sampson", "SCF", f"share of {quantity}"]
        assert (in_paper, here.split()[0]) == (printed, f"{measured:.3f}")
        assert (length, converged) == ("4 × 100", "no")
    assert scf.load(folder / "runs" / "sampson-scf.scf").k == run.k


def is_factions(run, labels):
    return len(set(zip(labels, run.network.groupings["faction"], strict=True))) == len(set(labels)) == 3


def test_a_folder_that_cannot_be_made_is_refused(tmp_path, capsys):
    (tmp_path / "taken").touch()
    assert main(["paper", str(tmp_path / "taken")]) == 2
    assert "cannot make the folder" in capsys.readouterr().err
