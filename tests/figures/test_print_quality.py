import io
import re
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import matplotlib as mpl
import numpy as np
import pytest
from PIL import Image

from scf_explorer.export.downloads import DOWNLOADS
from scf_explorer.figures import VIEWS, FigureOptions
from scf_explorer.figures.scene import scenes_of
from tests.figures.helpers import assert_legible, page_run, short_run

ALL = ",".join(VIEWS)


def made(key, *runs, **options):
    return DOWNLOADS[key].make(runs, FigureOptions(**options))


@pytest.mark.parametrize(
    ("network", "width", "show", "compared"),
    [
        ("sampson", "two-column", ALL, False),
        ("sampson", "one-column", "matrix", False),
        ("karate", "one-column", ALL, True),
        ("2x2", "two-column", ALL, True),
        ("lesmis", "one-column", "network,k", False),
        ("lesmis", "two-column", "network", False),
        ("directed", "50mm", ALL, False),
        ("karate", "two-column", ALL, False),
        ("awkward", "5in", ALL, False),
        ("single", "one-column", ALL, True),
    ],
)
def test_text_is_legible_and_neither_clipped_nor_overlapping(network, width, show, compared):
    other = short_run(network, model="sbm") if compared else None
    figure = short_run(network).figure(show, width=width, other=other)
    assert_legible(figure)


@pytest.mark.parametrize(("width", "mm"), [("one-column", 85), ("two-column", 175), ("120mm", 120), ("5in", 127)])
def test_a_pdf_has_the_width_asked_for_and_real_fonts(width, mm):
    pdf = made("pdf", short_run("sampson"), width=width, show="network")
    assert float(re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", pdf)[1]) == pytest.approx(mm * 72 / 25.4)
    assert b"/FontFile2" in pdf
    assert b"/Type3" not in pdf
    assert b"/Subtype /Image" not in pdf


def test_a_png_has_the_resolution_asked_for():
    image = Image.open(io.BytesIO(made("png", short_run("2x2"), show="k", width="4in", dpi=150)))
    assert image.width == 600
    assert image.info["dpi"] == pytest.approx((150, 150), abs=0.1)


def test_users_text_stays_text():
    svg = ElementTree.fromstring(made("svg", short_run("awkward"), show="network,matrix"))
    texts = ["".join(element.itertext()) for element in svg.iterfind(".//{*}text")]
    for name in ("$a$", "$\\nope{$", "<b>&", "=1+1"):
        assert texts.count(name) == 3
    assert "$x$" in texts


def test_only_a_large_network_is_rasterised():
    assert b"<image" not in made("svg", short_run("karate"), show=ALL)
    large = made("svg", short_run("large", sweeps=20), show="network", width="one-column")
    assert large.count(b"<image") == 1
    assert len(large) < 1_000_000


def test_greyscale_has_no_colour_and_no_two_clusters_alike():
    run = short_run("lesmis")
    pixels = np.asarray(
        Image.open(io.BytesIO(made("png", run, short_run("lesmis", model="sbm"), show=ALL, greyscale=True, dpi=72)))
    )
    assert not np.ptp(pixels[..., :3], axis=2).any()
    scene = scenes_of([run], greyscale=True)[0]
    assert len({scene.paint(block.colour) for block in scene.shown.blocks}) == len(run.communities) > 4


def test_the_users_settings_neither_change_nor_matter():
    run = short_run("2x2")
    plain = made("pdf", run, show="k")
    with mpl.rc_context({"savefig.bbox": "tight", "font.family": "serif", "axes.grid": True, "pdf.fonttype": 3}):
        before, stream = dict(mpl.rcParams.copy()), io.BytesIO()
        run.figure("k").savefig(stream, format="pdf", metadata={"CreationDate": None})
        assert dict(mpl.rcParams.copy()) == before
    assert stream.getvalue() == plain


def test_threads_make_the_same_bytes():
    run = short_run("2x2")
    with ThreadPoolExecutor(3) as pool:
        assert len(set(pool.map(lambda _: made("svg", run, show="matrix,k"), range(4)))) == 1


@pytest.mark.parametrize("key", DOWNLOADS)
def test_a_run_before_its_first_sweep_can_be_exported(key):
    assert made(key, page_run("2x2", 3), show=ALL, dpi=50)
