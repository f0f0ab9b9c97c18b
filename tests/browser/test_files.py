import csv
import io
import re
import shlex

import networkx as nx
import pytest
from PIL import Image
from playwright.sync_api import expect

import scf_explorer as scf
from scf_explorer.cli import main
from scf_explorer.export.downloads import DOWNLOADS
from tests.browser.harness import grouped


def download(tab, key):
    with tab.page.expect_download() as started:
        tab.button(DOWNLOADS[key].label).click()
    return started.value.path().read_bytes()


def test_a_failed_upload_changes_nothing_and_a_pasted_list_runs_with_its_names_as_typed(tab):
    tab.open("network=sampson&sweeps=50&seed=1").finish()
    result = tab.text("left.result").inner_text()
    tab.button("Open…").click()
    dialog = tab.page.get_by_role("dialog", name="Open a network")
    tab.upload("bad.csv", b"source,target,weight\na,b,1\nb,c,heavy\n")
    expect(dialog.get_by_role("alert")).to_contain_text(re.compile("[Ll]ine 3"))
    assert tab.text("left.result").inner_text() == result
    dialog.get_by_label("Paste an edge list").fill("from,to,weight\n<b>x</b>,$$a$$,0.5\n$$a$$,c,1.5\nc,<b>x</b>,2")
    tab.button("Read the pasted text").click()
    expect(dialog).to_contain_text("Nodes: <b>x</b>, $$a$$, c")
    expect(dialog.get_by_role("region", name="Weights")).to_contain_text("a tie is a pair whose weight is above")
    dialog.get_by_label("Scale").first.fill("2")
    tab.page.keyboard.press("Enter")
    expect(dialog).to_contain_text("total weight 8")
    tab.upload("nodes.csv", b"id,group\n<b>x</b>,<i>one</i>\n$$a$$,two\nc,two\n", "Node table")
    expect(dialog).to_contain_text("Known groupings: group")
    tab.button("Run").click()
    expect(tab.page.locator(".legend").first).to_contain_text("<i>one</i>")
    assert tab.column("left.network", "names", "text") == ["<b>x</b>", "$$a$$", "c"]


def test_two_files_are_dropped_together_and_a_question_is_answered_with_a_click(tab):
    tab.page.set_viewport_size({"width": 1280, "height": 720})
    tab.open("sweeps=1&seed=1")
    files = {"people.csv": "id,group\n1,x\n2,x\n3,y\n4,y", "contacts.txt": "20 1 2\n40 2 3\n60 3 1\n80 3 4"}
    tab.page.locator(".explorer").evaluate(
        """(page, files) => {
            const dataTransfer = new DataTransfer()
            for (const [name, text] of Object.entries(files)) dataTransfer.items.add(new File([text], name))
            page.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}))
        }""",
        files,
    )
    question = tab.page.get_by_role("region", name="How should this be read?")
    expect(question.get_by_role("row")).to_have_count(4)
    expect(question).to_be_in_viewport(ratio=1)
    tab.button("2 and 3").click()
    expect(tab.page.get_by_role("dialog")).to_contain_text("Known groupings: group")
    tab.button("Run").click()
    expect(tab.text("about")).to_contain_text("contacts.txt: 4 nodes")


def test_a_file_too_large_for_one_message_arrives_whole(tab, tmp_path):
    tab.open("sweeps=1").button("Open…").click()
    rows = "".join(f"n{index},n{index + 1},{'x' * 2000}\n" for index in range(11_000))
    (tmp_path / "wide.csv").write_text(f"source,target,comment\n{rows}")
    tab.page.get_by_label("Network file").set_input_files(tmp_path / "wide.csv")
    expect(tab.page.get_by_role("dialog")).to_contain_text("11,001 nodes, 11,000 edges")


def test_every_download_holds_what_is_on_screen(tab, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tab.open("network=sampson&seed=3&sweeps=700").finish()
    _, y = tab.pixel_of("right", 0)
    tab.drag(0, 120, 10)
    assert tab.pixel_of("left", 0)[1] == pytest.approx(y + 10, abs=1)
    colours, across = tab.colours("right"), tab.column("right.network", "nodes", "x")
    tab.button("Export").click()
    tab.page.get_by_role("group", name="Side to export").get_by_role("button", name="Right").click()
    tab.page.get_by_alt_text("Preview of the figure").wait_for()
    files = {key: download(tab, key) for key in DOWNLOADS if key != "unknown"}
    expect(tab.button(DOWNLOADS["unknown"].label)).to_be_disabled()

    assert all(text in files["svg"].decode() for text in ("SCF finds communities", "John Bosco", *colours))
    assert files["pdf"].startswith(b"%PDF") and b"/Type3" not in files["pdf"]
    assert Image.open(io.BytesIO(files["png"])).width == pytest.approx(175 / 25.4 * 300, abs=1)
    assert Image.open(io.BytesIO(files["gif"])).n_frames > 5
    tables = {
        key: list(csv.DictReader(io.StringIO(files[key].decode("utf-8-sig")))) for key in ("nodes", "k", "densities")
    }
    assert grouped([row["cluster"] for row in tables["nodes"]]) == grouped(colours)
    assert sum(float(row["share"]) for row in tables["k"]) == pytest.approx(1, abs=1e-4)
    assert len(tables["densities"]) == len(set(colours)) * (len(set(colours)) + 1) // 2
    for graph in (nx.read_graphml(io.BytesIO(files["graphml"])), nx.read_gexf(io.BytesIO(files["gexf"]))):
        assert grouped([cluster for _, cluster in graph.nodes(data="cluster")]) == grouped(colours)
    (tmp_path / "page.scf").write_bytes(files["run"])
    saved = scf.load("page.scf")
    assert saved.view.positions[:, 0] == pytest.approx(across, abs=1e-4)

    download(tab, "nodes")
    expect(tab.text("shell")).to_contain_text("nodes")
    for line in tab.text("shell").inner_text().splitlines():
        if words := shlex.split(line, comments=True):
            assert main(words[1:]) == 0
    (replayed,) = (scf.load(path) for path in tmp_path.glob("*.scf") if path.name != "page.scf")
    assert (replayed.k, replayed.communities) == (saved.k, saved.communities)

    tab.open("sweeps=1").button("Open…").click()
    tab.upload("page.scf", files["run"])
    tab.button("Open the run").click()
    expect(tab.text("right.agreement")).to_contain_text("faction")
    assert tab.colours("right") == colours
    assert tab.column("right.network", "nodes", "x") == pytest.approx(across, abs=1e-4)


def test_quick_clicks_give_one_file_each_and_a_refused_width_gives_none(tab):
    names = []
    tab.page.on("download", lambda file: names.append(file.suggested_filename))
    tab.open("network=sampson&seed=1&sweeps=20").finish()
    tab.button("Export").click()
    tab.page.get_by_alt_text("Preview of the figure").wait_for()
    tab.page.get_by_label("Width").fill("3 cubits")
    # The field reports its change only as this click leaves it.
    tab.button(DOWNLOADS["pdf"].label).click()
    expect(tab.button(DOWNLOADS["pdf"].label)).to_be_disabled()
    expect(tab.page.get_by_label("Width")).to_have_value("3 cubits")
    tab.button(DOWNLOADS["k"].label).dblclick(delay=150)
    for key in ("nodes", "densities", "predictions", "graphml", "gexf", "run"):
        tab.button(DOWNLOADS[key].label).click()
    with tab.page.expect_download(lambda file: file.suggested_filename.endswith("-scf.scf")):
        tab.button("Close").click()
    made = ["k.csv", "nodes.csv", "densities.csv", "predictions.csv", "network.graphml", "network.gexf"]
    assert names[:-2] == [f"{side}-{name}" for name in made for side in ("left", "right")]


def test_ticked_views_and_the_width_are_there_after_a_reload(tab):
    tab.open("network=sampson&seed=1&sweeps=20").button("Export").click()
    trace = tab.page.locator('[data-set="figure.view.trace"]')
    tab.page.get_by_alt_text("Preview of the figure").wait_for()
    trace.check()
    tab.page.get_by_label("Width").fill("90mm")
    tab.page.keyboard.press("Enter")
    expect(tab.text("shell")).to_contain_text("90mm")
    tab.reload()
    tab.button("Export").click()
    expect(trace).to_be_checked()
    expect(tab.page.get_by_label("Width")).to_have_value("90mm")
