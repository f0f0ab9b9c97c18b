"""The tables, the plot, the methods paragraph and the recipe of a comparison."""

import io
import re
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import scf_explorer as scf
from scf_explorer.export.choice_downloads import CHOICE_DOWNLOADS
from scf_explorer.export.choice_recipe import choice_recipe, saved_choice_name
from scf_explorer.export.recipe import Origin
from scf_explorer.figures import FigureOptions
from scf_explorer.readers import ReadOptions
from scf_explorer.wording.scores import bound_text, evidence_text
from tests.comparing.helpers import QUICK, awkwardly_named, bounded, estimated, stopped, untimed
from tests.figures.helpers import text_boxes
from tests.test_recipe import in_python, in_shell


def made(key, result, **options):
    return CHOICE_DOWNLOADS[key].make(result, FigureOptions(**options), None)


def texts_of(figure):
    return [text.get_text() for ax in figure.axes for text in ax.texts]


def test_the_shared_comparisons_cover_each_way_of_deciding():
    assert [each().by for each in (bounded, estimated, stopped)] == ["held_out", "evidence", None]


def test_the_csv_is_the_table_with_unknown_values_empty(result):
    read = pd.read_csv(io.BytesIO(made("csv", result)), keep_default_na=False, na_values=[""])
    pd.testing.assert_frame_equal(read, result.table)
    assert read.evidence.isna().tolist() == [run.log_evidence.log is None for run in result.runs]


def test_latex_marks_the_best_the_unconverged_and_the_bounds(result):
    latex = made("tex", result).decode("ascii")
    lines = latex[latex.index(r"\midrule") : latex.index(r"\bottomrule")].splitlines()[1:-1]
    for row, line in zip(result.rows, lines, strict=True):
        name, _, evidence, held_out, _ = (cell.strip() for cell in line.split("&"))
        assert (r"\textbf" in name, r"\dagger" in name) == (row is result.best_row, row.converged is False)
        assert (r"\geq" in evidence, r"\pm" in evidence) == (not row.evidence, bool(row.evidence))
        assert bool(held_out) == bool(row.held_out)


def test_a_name_stays_text_in_latex_and_in_the_plot():
    result = awkwardly_named(bounded())
    escaped = (
        r"\$\textbackslash{}nope\{\$ 50\% a\_b \& \#1 \textless{}x\textgreater{}-{}-\textasciitilde{}"
        r"\textasciicircum{} \textbackslash{}input"
    )
    assert f"Models of {escaped}. " in made("tex", result).decode()
    assert "$\\nope{$ 50% a_b & #1 <x>" in "".join(ElementTree.fromstring(made("svg", result)).itertext())


@pytest.mark.parametrize("width", ["50mm", "70mm", "one-column", "150mm", "two-column"])
def test_the_plots_text_is_legible_and_neither_clipped_nor_overlapping(result, width):
    figure = awkwardly_named(result).figure(width=width)
    boxes, (across, down) = [pair for pair in text_boxes(figure) if pair[0].get_text()], figure.get_size_inches() * 72
    assert across == pytest.approx(FigureOptions(width=width).points)
    assert min(text.get_fontsize() for text, _ in boxes) >= 5
    assert not [text for text, box in boxes if box.x0 < 0 or box.y0 < 0 or box.x1 > across or box.y1 > down]
    assert not [(one, two) for (one, first), (two, second) in combinations(boxes, 2) if first.overlaps(second)]


def test_the_plot_draws_estimates_as_points_and_bounds_as_arrows(result):
    figure, table = result.figure(), result.table
    axes = {ax.get_label(): ax for ax in figure.axes}

    def drawn(panel, kind):
        return {line.get_ydata()[0]: line.get_xdata()[0] for line in axes[panel].lines if line.get_gid() == kind}

    assert drawn("evidence", "estimate") == table.evidence.dropna().to_dict()
    assert drawn("evidence", "bound") == table.evidence_at_least[table.evidence.isna()].to_dict()
    assert (drawn("held_out", "estimate") if "held_out" in axes else {}) == table.held_out.dropna().to_dict()
    deciding = {"evidence": ["Log evidence (decides)"], "held_out": ["Held-out ties (decides)"], None: []}[result.by]
    assert [text for text in texts_of(figure) if "decides" in text] == deciding
    assert sum(text.endswith(" †") for text in texts_of(figure)) == sum(row.converged is False for row in result.rows)


def test_the_plot_obeys_its_options():
    def is_grey(png):
        return not np.ptp(np.asarray(Image.open(io.BytesIO(png)).convert("RGB")), axis=2).any()

    result, small = bounded(), {"width": "4in", "dpi": 80}
    assert Image.open(io.BytesIO(made("png", result, **small))).width == 320
    assert is_grey(made("png", result, greyscale=True, **small)) and not is_grey(made("png", result, **small))
    assert [result.verdict in " ".join(texts_of(result.figure(untitled=flag))) for flag in (False, True)] == [
        True,
        False,
    ]
    assert made("pdf", result) == made("pdf", result) and b"/Type3" not in made("pdf", result)


@pytest.mark.parametrize(
    ("make", "told", "untold"),
    [
        (bounded, ["Bernoulli (weights were ignored)", "Poisson (weights were ignored)", "geometric(1/2)",
                   "2 Markov chains of 6 sweeps", "only a lower bound", "criteria were not met by the SCF, the",
                   "13 in all", "2 paired standard errors and 0.05 nats a tie"], ["We stopped"]),
        (estimated, ["Beta(1, 1)", "Poisson(1) prior", "judged by the log evidence", "3 nats",
                     "no structure if neither did, or if one cluster was the simplest"], ["lower bound"]),
        (stopped, ["fitted only one cluster, one cluster with degree correction and the SCF"], ["held out", "judged"]),
    ],
)  # fmt: skip
def test_the_methods_paragraph_tells_what_was_done(make, told, untold):
    text = make().methods
    assert [fact for fact in [*told, make().verdict, "seed 1", "COMPSTAT 2012"] if fact not in text] == []
    assert [fact for fact in untold if fact in text] == []
    assert made("methods", make()).decode() == text + "\n"


def test_a_runs_methods_paragraph_gives_its_evidence_or_its_bound():
    long, short = estimated().runs[2], bounded().runs[2]
    assert f"was {evidence_text(long.log_evidence)} nats" in long.methods
    assert f"could not be estimated, but was at least {bound_text(short.log_evidence)} nats" in short.methods


@pytest.mark.parametrize("follow", [in_shell, in_python])
def test_the_recipe_repeats_the_comparison_and_its_files(follow):
    name = "-it's $(my) ties.csv"
    Path(name).write_text("".join(f"{a},{b},{1 + (a + b) % 4}\n" for a, b in combinations(range(6), 2)))
    result = scf.compare(name, cutoff=1, priors="paper", degree_corrected=True, sweeps=6, **QUICK | {"seed": None})
    keys, options = ("csv", "tex", "png"), {"width": "3in", "dpi": 60, "show": "k"}
    filenames = [CHOICE_DOWNLOADS[key].filename for key in keys]
    lines = choice_recipe(result, filenames, FigureOptions(**options), Origin(name, ReadOptions(cutoff=1)))
    follow(lines)
    assert not lines.needs_saved_runs and not any(
        Path(file).exists() for file in [saved_choice_name(result), *filenames]
    )
    assert untimed(scf.load(saved_choice_name(result).replace(".", "-again."))) == untimed(result)
    assert [Path(f"scores-again.{key}").read_bytes() for key in keys] == [made(key, result, **options) for key in keys]


def test_the_recipe_starts_from_the_saved_file_if_the_seed_cannot_repeat_it():
    source, timed = Origin("2x2", ReadOptions()), replace(bounded(), settings=replace(bounded().settings, seconds=1))
    for result, origin in ((bounded(), None), (stopped(), source), (timed, source)):
        lines = choice_recipe(result, ["again.csv"], FigureOptions(), origin)
        assert lines.needs_saved_runs and not re.search(r"compare\b", lines.shell + lines.python)
    stopped().save(saved_choice_name(stopped()))
    exec(made("python", stopped()), {})
    assert Path("scores-again.csv").read_bytes() == made("csv", stopped())
    assert b"-o scores-again.pdf" in made("shell", stopped())
