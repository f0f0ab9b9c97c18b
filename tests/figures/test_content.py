import io
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from PIL import Image, ImageSequence

from scf_explorer import InputError
from scf_explorer.cli import main
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.pairing import paired
from scf_explorer.drawing.palette import colour
from scf_explorer.export.downloads import DOWNLOADS
from scf_explorer.figures import FigureOptions
from tests.figures.helpers import drawn, page_run, panels, short_run, solid_nodes, with_view


@pytest.mark.parametrize("showing", ["estimate", "state"])
def test_nodes_are_as_on_screen(showing):
    positions = np.column_stack([np.linspace(0, 1.75, 34), np.random.default_rng(0).random(34)])
    run = with_view(short_run("karate"), showing=showing, positions=positions, colours=np.full(34, 9, np.int32))
    x, y, fills, areas = zip(*solid_nodes(panels(run.figure("network"), "network")[0]), strict=True)
    shown, places = Arrangement(run), np.column_stack([x, y])
    assert 9 in shown.colours
    assert list(fills) == [colour(index) for index in shown.colours]
    assert (places - places[0]) / np.ptp(x) == pytest.approx((positions - positions[0]) / 1.75)
    assert np.array(areas) / max(areas) == pytest.approx(shown.certainty, abs=0.005)


def test_the_matrix_has_a_cell_for_each_arc_in_the_arrangements_order():
    run = short_run("directed")
    ax, rows = panels(run.figure("matrix"), "matrix")[0], Arrangement(run).rows
    cell = ax.get_xlim()[1] / len(rows)
    middles = [path.vertices[:4].mean(axis=0) // cell for path in drawn(ax, PolyCollection)[0].get_paths()]
    arcs = zip(rows[run.network.sources], rows[run.network.targets], strict=True)
    assert {(y, x) for x, y in middles} == set(arcs)


def test_arrows_point_at_targets_and_widths_follow_weights():
    run = short_run("directed")
    ax = panels(run.figure("network"), "network")[0]
    tips = np.array([path.vertices[0] for path in drawn(ax, PolyCollection)[0].get_paths()])
    starts, stops = np.array(drawn(ax, LineCollection)[0].get_segments()).transpose(1, 0, 2)
    arcs = np.diff(Arrangement(run).positions[[run.network.sources, run.network.targets]], axis=0)[0]
    assert np.all(np.sum((tips - stops) * arcs, axis=1) > 0)
    assert np.all(np.sum((tips - starts) * arcs, axis=1) > 0)

    run = short_run("karate")
    widths = drawn(panels(run.figure("network"), "network")[0], LineCollection)[0].get_linewidth()
    assert np.corrcoef(widths, run.network.weights)[0, 1] == pytest.approx(1)


def test_the_histogram_and_densities_show_the_runs_numbers():
    run = short_run("sampson", sweeps=1500)
    figure = run.figure("k,densities")
    bars = {round(bar.get_center()[0]): bar.get_height() for bar in panels(figure, "k")[0].patches}
    assert bars == {k: share for k, share in run.k.items() if min(bars) <= k <= max(bars)}
    assert sum(bars.values()) > 0.99
    texts = {text.get_text() for text in panels(figure, "densities")[0].texts}
    for row in run.density_rows():
        assert {f"{row['mean']:.2f}", f"{row['low']:.2f}–{row['high']:.2f}"} <= texts


def test_a_comparison_is_lettered_and_has_its_legends():
    figure = short_run("karate", model="sbm", clusters=2).figure(other=short_run("karate", clusters=2))
    texts = [text.get_text() for text in figure.axes[0].texts]
    assert [text for text in texts if len(text) == 1 and text.isalpha()] == list("abcdef")
    assert (texts.count("Cluster"), texts.count("Known faction"), texts.count("Weight")) == (2, 1, 1)
    assert texts[texts.index("Cluster") :][:3] == ["Cluster", "0", "1"]


def test_a_run_takes_the_positions_and_colours_of_one_that_has_its_own():
    run = short_run("sampson")
    own = Arrangement(run)
    dragged = with_view(run, positions=own.positions[::-1], colours=own.colours + 4)
    follower, leader = map(Arrangement, paired([run, dragged]))
    assert np.array_equal(follower.positions, leader.positions)
    assert np.array_equal(follower.colours, own.colours + 4)
    assert np.array_equal(Arrangement(paired([dragged, run])[1]).colours, own.colours + 4)


def test_drawing_into_the_users_axes_leaves_the_others_alone():
    figure, run = Figure(), short_run("sampson")
    own, other = figure.subplots(1, 2)
    assert run.figure(ax=own) is figure
    assert len(solid_nodes(own)) == 18
    assert not other.has_data()
    with pytest.raises(InputError, match="one view of one run"):
        run.figure("network,k", ax=other)


def test_the_gif_has_a_frame_for_each_recorded_state():
    runs = [page_run("sampson", 200, model=model, algorithm="published") for model in ("sbm", "scf")]
    gif = Image.open(io.BytesIO(DOWNLOADS["gif"].make(runs, FigureOptions())))
    below_captions = [np.asarray(frame.convert("RGB"))[100:].tobytes() for frame in ImageSequence.Iterator(gif)]
    assert len(below_captions) == len(runs[0].snapshots[0].history) > 5
    assert len(set(below_captions)) > 1


def test_the_gif_keeps_the_colour_of_a_cluster_that_lasts_one_frame():
    run = page_run("2x2", 40 * 24, model="sbm")
    history = np.zeros_like(run.snapshots[0].history)
    history[:, -1], history[17, :3] = 4, (1, 2, 3)
    run = run.with_chains([replace(run.snapshots[0], history=history)])
    gif = Image.open(io.BytesIO(DOWNLOADS["gif"].make([run], FigureOptions())))
    gif.seek(17)
    assert {colour(index) for index in range(4)} <= {
        "#" + bytes(ink).hex() for _, ink in gif.convert("RGB").getcolors()
    }


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("-o x.jpg", "must end in .svg, .pdf, .png or .gif"),
        ("-o x.pdf --show pie", "not 'pie'"),
        ("-o x.pdf --show ,", "show takes views"),
        ("-o x.pdf --width 120", "such as 120mm"),
        ("-o x.pdf --width 2mm", "from 50mm"),
        ("-o x.pdf --grouping age", "it has star, role"),
        ("-o x.png --width 500mm --dpi 1200", "pixels"),
        ("-o missing/x.pdf", "cannot write"),
        ("a.scf -o x.pdf --width 50mm", "side by side"),
        ("a.scf a.scf -o x.pdf", "one run or two"),
        ("b.scf -o x.pdf", "there is no file 'b.scf'"),
    ],
)
def test_bad_input_is_one_line_and_leaves_no_file(words, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    short_run("2x2").save("a.scf")
    assert main(["figure", "a.scf", *words.split()]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert [path.name for path in tmp_path.iterdir()] == ["a.scf"]


def test_a_misspelt_option_is_named():
    with pytest.raises(TypeError, match="did you mean 'greyscale'"):
        short_run("2x2").figure(grayscale=True)
