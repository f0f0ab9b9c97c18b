"""The page's modules in a real browser."""

import json

from playwright.sync_api import expect

from tests.browser.harness import FIGURE

CHANGED = "BokehJS has changed: mend assets/scripts/modules/bokeh_internals.js"
PROBE = f"""async () => {{
    const {{embedFigure, replaceData, squareImage}} = await importShim("scf-explorer/bokeh_internals.js")
    const source = {FIGURE}("left.chart").renderers[0].data_source
    let signals = 0
    source.properties.data.change.connect(() => signals++)
    replaceData(source, {{...source.data}})
    const blueprints = JSON.parse(Bokeh.documents[0].roots().find((root) => root.data?.blueprints).data.blueprints)
    const element = document.body.appendChild(document.createElement("div"))
    const {{figure, remove}} = await embedFigure(blueprints.chart, element)
    const embedded = [figure.renderers.length > 0, element.firstElementChild.inert]
    remove()
    return {{shape: squareImage(new Uint8Array(9)).shape, signals, embedded, left: element.childElementCount}}
}}"""


def test_bokehs_undocumented_parts_still_work_and_a_strange_frame_is_reported(tab):
    tab.open("sweeps=1&seed=1")
    assert tab.page.evaluate(PROBE) == {"shape": [3, 3], "signals": 1, "embedded": [True, True], "left": 0}, CHANGED

    for key in ("colour:sweep", "text:weather"):
        frame = json.dumps({"wait": 0.5, "files": [], "changes": {key: "x"}})
        tab.page.evaluate(
            """(data) => {
                const model = Bokeh.documents[0].roots().find((root) => root.data?.blueprints)
                try { Bokeh.index.find_one(model)._event_handlers.forEach((handle) => handle(data)) } catch {}
            }""",
            frame,
        )
        expect(tab.page.locator("[data-fault]")).to_contain_text(key)
    expect(tab.page.locator("[data-fault]")).to_be_visible()
