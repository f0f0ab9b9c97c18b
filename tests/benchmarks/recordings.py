"""The size and pace of a page that stands alone, and the wait for what a notebook shows.

python -m tests.benchmarks.recordings
"""

import tempfile
from functools import partial
from pathlib import Path

import holoviews as hv

import scf_explorer as scf
from scf_explorer.figures import VIEWS
from tests.benchmarks.common import NETWORKS, planted, table, timed
from tests.browser.harness import Tab, chromium

EMAIL = NETWORKS / "email-eu-core"
LARGE = {"priors": "learned", "degree_corrected": True, "attempts": 2, "seed": 1}
CASES = {
    "sampson": lambda: partial(scf.fit, "sampson", sweeps=5000, seed=1),
    "email-eu-core": lambda: partial(scf.fit, EMAIL / "edges.csv", nodes=EMAIL / "nodes.csv", sweeps=1000, **LARGE),
    "10,000 nodes": lambda: partial(scf.fit, planted(10_000), sweeps=100, **LARGE),
}


def played(browser, path):
    """The seconds to open it, and the states that it then shows in a second."""
    tab = Tab(browser.new_context(offline=True), path.as_uri(), 1280, 720)
    opening, _ = timed(tab.open)
    stops = int(tab.page.get_by_role("slider").get_attribute("max")) + 1
    tab.button("Play").click()
    playing, _ = timed(tab.button("Play").wait_for)
    tab.page.close()
    return stops, opening, stops / playing


def main():
    scf.fit("2x2", sweeps=10).plot()
    rows = []
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        for name, case in CASES.items():
            fit, path = case(), Path(folder) / "page.html"
            (fitting, left), (more, right) = (timed(partial(fit, model=model)) for model in ("sbm", "scf"))
            writing, _ = timed(partial(left.export, path, other=right))
            stops, opening, pace = played(browser, path)
            plots = {view: timed(lambda view=view, run=right: hv.render(run.plot(view)))[0] for view in VIEWS}
            trace = plots.pop("trace")
            size, share = path.stat().st_size / 1e6, writing / (fitting + more)
            rows.append(
                (name, stops, *(f"{x:.1f}" for x in (size, writing, share, opening, pace, max(plots.values()), trace)))
            )
    row = table(
        "Network",
        "States",
        "MB",
        "Writing, s",
        "÷ fitting",
        "Opening, s",
        "States a second",
        "Slowest other plot, s",
        "Trace plot, s",
    )
    for cells in rows:
        row(*cells)


if __name__ == "__main__":
    main()
