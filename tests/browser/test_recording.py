"""A recording, and saved plots, from a file: address with the browser offline."""

import re
from contextlib import contextmanager

import holoviews as hv
import networkx as nx
import pytest
from bokeh.embed import components
from bokeh.resources import Resources
from playwright.sync_api import expect

import scf_explorer as scf
from sampler.state.labels import canonical
from tests.browser.harness import FIGURE, Tab, boxes_of, grouped
from tests.figures.helpers import many_clusters, short_run

HOSTILE = ["</script><script>window.hit=1</script>", "<img src=x onerror=window.hit=1>", "<!--", "$$x$$ {a} & \u2028"]


@contextmanager
def offline(browser, path, width=1280, height=720, **device):
    context = browser.new_context(offline=True, **device)
    tab = Tab(context, path.as_uri(), width, height)
    yield tab
    assert tab.problems == [] and tab.page.evaluate("window.hit") is None
    assert [request for request in tab.requests if not request.startswith((tab.url, "data:"))] == []
    context.close()


@pytest.fixture(scope="module")
def stars(tmp_path_factory):
    runs = {"left": short_run("2x2", sweeps=1000, warmup=200, model="sbm"), "right": short_run("2x2", sweeps=1000)}
    runs["left"].export(path := tmp_path_factory.mktemp("recordings") / "stars.html", other=runs["right"])
    return path, runs


def settled(tab):
    tab.page.evaluate("() => new Promise((done) => requestAnimationFrame(() => setTimeout(done, 100)))")


def test_it_plays_pauses_and_scrubs_through_both_chains(browser, stars):
    path, runs = stars
    with offline(browser, path) as tab:
        tab.open()
        expect(tab.page.get_by_text("A recording", exact=True)).to_be_visible()
        for side, run in runs.items():
            assert grouped(tab.colours(side)) == grouped(run.posterior.estimate.tolist())
        tab.button("Play").click()
        expect(tab.text("sweep")).to_have_text(re.compile(r"state ([5-9]|\d\d) of"))
        tab.button("Pause").click()
        paused_at = tab.text("sweep").inner_text()
        tab.page.wait_for_timeout(500)
        assert tab.text("sweep").inner_text() == paused_at
        scrubber = tab.page.get_by_role("slider")
        last = int(scrubber.get_attribute("max"))
        for stop, row in ((0, 0), (last - 3, -4)):
            scrubber.fill(str(stop))
            expect(tab.text("sweep")).to_have_text(f"state {stop + 1} of {last + 1}")
            for side, run in runs.items():
                assert grouped(tab.colours(side)) == grouped(canonical(run.snapshots[0].history[row, :-1]).tolist())
        tab.button("Step").click()
        expect(scrubber).to_have_value(str(last - 2))
        tab.button("Play").click()
        expect(tab.button("Estimate")).to_have_attribute("aria-pressed", "true")
        expect(tab.text("left.headline")).to_have_text("SBM finds roles")


def test_it_keeps_hover_zoom_linked_selection_and_the_table(browser, stars):
    with offline(browser, stars[0]) as tab:
        tab.open()
        table = tab.page.get_by_role("region", name="Clusters")
        expect(table.locator('[data-table="right"] tbody')).to_have_count(2)
        tab.page.mouse.move(*tab.pixel_of("left", 3))
        expect(tab.page.locator(".tooltip")).to_contain_text(stars[1]["left"].network.labels[3])
        tab.page.keyboard.down("Shift")
        tab.page.mouse.click(*tab.pixel_of("left", 3))
        tab.page.keyboard.up("Shift")
        tab.page.mouse.move(0, 0)
        settled(tab)
        assert tab.column("right.network", "marks", "x") == [tab.column("right.network", "nodes", "x")[3]]
        table.locator('[data-table="right"]').get_by_role("button", name="Cluster 0").click()
        assert grouped([ink == "#dde2e7" for ink in tab.colours("left")]) == grouped(tab.colours("right"))
        tab.button("Zoom in").click()
        expect(tab.page.locator('[data-plot="right.network"]')).to_have_class(re.compile("zoomed"))


@pytest.mark.parametrize("device", [{}, {"width": 390, "height": 800, "is_mobile": True, "has_touch": True}])
def test_every_view_of_a_large_network_fits_and_play_leaves_those_of_the_estimate(browser, tmp_path, device):
    many_clusters("sbm").export(tmp_path / "many.html", other=many_clusters())
    with offline(browser, tmp_path / "many.html", **device) as tab:
        tab.open()
        for view in (
            "Counts",
            "Matrix and K",
            "Trace",
            "Labels",
            "Densities",
            "Cluster graph",
            "Levels",
            "Differences",
        ):
            tab.button(view).click()
            expect(tab.button(view)).to_have_attribute("aria-pressed", "true")
            assert tab.page.evaluate("document.documentElement.scrollWidth") <= device.get("width", 1280)
        tab.button("Flow").click()
        expect(tab.page.get_by_role("region", name="Flow").locator("path").first).to_be_attached()
        tab.button("Step").click()
        expect(tab.button("Network")).to_have_attribute("aria-pressed", "true")
        expect(tab.text("right.result")).to_contain_text("The start")
        tab.button("Co-clustering").click()
        expect(tab.button("Estimate")).to_have_attribute("aria-pressed", "true")
        assert device or all(box["bottom"] <= 720 for box in boxes_of(tab.page.locator("main > *")))


@pytest.fixture(scope="module")
def hostile():
    graph = nx.relabel_nodes(nx.barbell_graph(4, 0), dict(enumerate(HOSTILE)))
    nx.set_node_attributes(graph, {node: HOSTILE[place // 4] for place, node in enumerate(graph)}, HOSTILE[1])
    graph.name = HOSTILE[0]
    return scf.fit(graph, clusters=2, sweeps=100, chains=1, seed=1)


def test_names_stay_text_in_a_recording_of_one_run(browser, tmp_path, hostile):
    hostile.export(tmp_path / "names.html")
    with offline(browser, tmp_path / "names.html") as tab:
        tab.open()
        assert tab.page.title().startswith(hostile.network.name)
        tab.page.mouse.move(*tab.pixel_of("right", 0))
        expect(tab.page.locator(".tooltip")).to_contain_text(HOSTILE[0])
        tab.button("Members").click()
        expect(tab.page.get_by_role("region", name="Clusters").locator(".names").first).to_contain_text(HOSTILE[1])
        for view in ("Counts", "Levels", "Flow", "About"):
            tab.button(view).click()
        expect(tab.page.get_by_role("dialog")).to_contain_text("We clustered")


@pytest.mark.parametrize(("view", "place"), [("network", None), ("matrix", (1.5, 0.5))])
def test_a_plots_tooltip_gives_names_as_text(browser, tmp_path, hostile, view, place):
    plot = hostile.plot(view)
    figure = hv.render(plot)
    figure.name = "plot"
    # Bokeh's own page would ask for Panel's scripts as well.
    scripts = [f"<script>{script}</script>" for script in Resources("inline", components=["bokeh", "bokeh-gl"]).js_raw]
    (tmp_path / "plot.html").write_text("".join(['<meta charset="utf-8">', *scripts, *components(figure)]), "utf-8")
    with offline(browser, tmp_path / "plot.html") as tab:
        tab.page.goto(tab.url)
        tab.page.locator(".bk-Figure").wait_for()
        settled(tab)
        script = f"""([x, y]) => {{
            const view = Bokeh.index.find_one({FIGURE}("plot")), box = view.el.getBoundingClientRect()
            return [box.left + view.frame.x_scale.compute(x), box.top + view.frame.y_scale.compute(y)]
        }}"""
        x, y = tab.page.evaluate(script, list(place or plot.Nodes.I.array()[1, :2]))
        tab.page.mouse.move(x - 1, y)
        tab.page.mouse.move(x, y)
        tooltip = tab.page.locator(".bk-tooltip-content")
        expect(tooltip).to_contain_text(HOSTILE[1])
        if place:
            expect(tooltip).to_have_text(re.compile(rf"row:\s*{re.escape(HOSTILE[0])} \(cluster 0\).*ties:\s*1\s*$"))
