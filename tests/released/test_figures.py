"""The options and formats of figures. How a figure looks is free to change."""

import pytest
from matplotlib.figure import Figure
from PIL import Image

import scf_explorer as scf
from tests.released.observe import output
from tests.released.options import flags_for

OPTIONS = {"width": "4in", "greyscale": True, "untitled": True, "dpi": 50, "showing": "state", "grouping": "none"}


def inches(figure):
    return float(figure.get_figwidth())


def test_every_view_can_be_drawn(run):
    figure = run.figure(["network", "matrix", "k", "co-clustering", "densities", "trace"])
    assert isinstance(figure, Figure) and len(figure.axes) >= 6
    assert inches(figure) == pytest.approx(175 / 25.4)


@pytest.mark.parametrize(("width", "mm"), [("one-column", 85), ("two-column", 175), ("90mm", 90), ("12cm", 120)])
def test_the_widths(run, width, mm):
    assert inches(run.figure("k", width=width, showing="estimate", grouping="faction")) == pytest.approx(mm / 25.4)


def test_a_view_goes_into_given_axes(run):
    figure = Figure()
    axes = figure.add_subplot()
    assert run.figure("k", ax=axes) is figure and axes.has_data()


def test_every_option_is_a_keyword_and_a_flag(run, saved, tmp_path):
    assert inches(run.figure(show="network", other=run, **OPTIONS)) == pytest.approx(4)
    run.export(tmp_path / "python.png", show="network", other=run, **OPTIONS)
    output("figure", saved, saved, "--output", tmp_path / "command.png", "--show", "network", *flags_for(OPTIONS))
    with Image.open(tmp_path / "python.png") as first, Image.open(tmp_path / "command.png") as second:
        assert first.width == 200 and first.tobytes() == second.tobytes()
        red, green, blue = first.convert("RGB").split()
        assert red.tobytes() == green.tobytes() == blue.tobytes()


@pytest.mark.parametrize(("suffix", "mark"), [("svg", b"<svg"), ("pdf", b"%PDF"), ("gif", b"GIF8")])
def test_the_suffix_chooses_the_format(suffix, mark, tmp_path):
    # One sweep, because a GIF has a frame for each.
    scf.fit("2x2", sweeps=1, chains=1, seed=1, save=tmp_path / "run.scf")
    output("figure", tmp_path / "run.scf", "-o", tmp_path / f"figure.{suffix}", "--show", "k")
    assert mark in (tmp_path / f"figure.{suffix}").read_bytes()[:400]
