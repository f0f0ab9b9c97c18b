"""What is exported is what was on screen."""

import base64
import csv
import io

import pytest

from scf_explorer.export.downloads import DOWNLOADS, PICTURES
from scf_explorer.wording.methods import methods_paragraph

MONKS = "network=sampson&seed=1&sweeps=20"


def exporting(page):
    page.finish()
    page.send("dialog", "export")
    return page


def wait_for_files(page):
    page.until(lambda: not page.explorer.export.busy and not page.explorer.downloads.busy)
    return [file["name"] for file in page.files]


def ticked(page):
    prefix = "value:figure.view."
    return {
        key.removeprefix(prefix) for key, value in page.picture.items() if key.startswith(prefix) and value == "true"
    }


def test_downloads_in_quick_succession_all_arrive_as_they_were_asked_for_even_after_the_page_has_moved_on(visit):
    page = exporting(visit(MONKS))
    for action in [("download", "svg"), ("download", "svg"), ("download", "k"), ("set", "figure.which", "right")]:
        page.send(*action)
    page.send("download", "nodes")
    page.send("dialog")
    page.do("set", "network", "karate")
    assert wait_for_files(page) == ["figure.svg", "left-k.csv", "right-k.csv", "nodes.csv"]
    assert all(b"John Bosco" in base64.b64decode(page.files[place]["data"]) for place in (0, 3))


def test_a_table_holds_the_state_while_the_state_is_shown(visit):
    page = exporting(visit("network=karate&seed=1&sweeps=200"))
    page.send("set", "figure.which", "left")
    partitions = []
    for showing in ("state", "estimate"):
        page.send("set", "showing", showing)
        page.rest()
        page.send("download", "nodes")
        wait_for_files(page)
        rows = csv.DictReader(io.StringIO(base64.b64decode(page.files[-1]["data"]).decode("utf-8-sig")))
        clusters, colours = [row["cluster"] for row in rows], page.runs[0].view.colours.tolist()
        assert len(set(zip(clusters, colours, strict=True))) == len(set(clusters)) == len(set(colours))
        assert ("--showing state" in page.picture["text:shell"]) == (showing == "state")
        partitions.append(clusters)
    assert partitions[0] != partitions[1]


@pytest.mark.parametrize(
    ("field", "label", "bad", "good"), [("width", "Width", "3 cubits", "90mm"), ("dpi", "Resolution", "7", "100")]
)
def test_no_figure_is_made_while_a_field_is_refused(visit, field, label, bad, good):
    page = exporting(visit(MONKS))
    page.send("set", f"figure.{field}", bad)
    page.send("set", "figure.which", "right")
    for key in (*PICTURES, "k"):
        page.send("download", key)
    assert wait_for_files(page) == ["k.csv"] and not page.picture["enable:figures"]
    assert page.picture[f"value:figure.{field}"] == bad and label in page.picture["text:export_error"]
    page.send("set", f"figure.{field}", good)
    page.send("download", "png")
    assert wait_for_files(page) == ["k.csv", DOWNLOADS["png"].filename] and page.picture["text:export_error"] == ""


def test_the_last_view_can_be_unticked_on_the_way_to_another(visit):
    page = exporting(visit(MONKS))
    for view in ticked(page):
        page.send("set", f"figure.view.{view}", "false")
    assert ticked(page) == set() and not page.picture["enable:figures"]
    page.send("set", "figure.view.trace", "true")
    assert ticked(page) == {"trace"} and page.picture["enable:figures"]


def test_views_follow_the_screen_until_one_is_ticked_and_all_choices_outlive_the_server(visit, on_disk):
    page = visit(MONKS, workspace=on_disk())
    page.send("set", "chart", "trace")
    assert ticked(exporting(page)) == {"network", "matrix", "trace"}
    for field, text in (("view.matrix", "false"), ("width", "90mm"), ("which", "left")):
        page.send("set", f"figure.{field}", text)
    again = exporting(visit("network=karate&sweeps=5", workspace=on_disk()))
    assert ticked(again) == {"network", "trace"}
    assert (again.picture["value:figure.width"], again.picture["value:figure.which"]) == ("90mm", "left")


def test_the_methods_paragraph_is_never_of_another_run_or_side(visit):
    page = exporting(visit(MONKS))

    def follows(*action, sides=slice(2)):
        page.send(*action)

        def is_there():
            shown = page.picture["text:methods"]
            assert not shown or shown == methods_paragraph(page.session.painting.runs[sides])
            return shown

        page.until(is_there)

    follows()
    page.send("dialog")
    page.do("set", "network", "karate")
    page.send("play")
    page.finish()
    follows("dialog", "export")
    page.send("set", "figure.dpi", "7")
    follows("set", "figure.which", "left", sides=slice(1))
