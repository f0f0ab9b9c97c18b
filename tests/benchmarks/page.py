"""Frames a second in headless Chromium, what the page costs the sampler, and the wait for the first frame.

python -m tests.benchmarks.page
"""

import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from sampler.chain.chain import Chain
from scf_explorer import fit
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.layout import layout
from scf_explorer.fitting.modelling import model_for
from scf_explorer.networks.planted import Planted, planted_network
from scf_explorer.page.setup.address import DEFAULT_SIDES, parse_query, read_address
from scf_explorer.readers import read_network
from tests.benchmarks.common import table, timed
from tests.browser.harness import Tab, chromium, explorer_server

SECONDS = 8
SMALL = ("2x2", "sampson", "karate")
QUERIES = {name: f"network={name}" for name in SMALL} | {
    "10,000 nodes": "network=planted&planted.nodes=10000&planted.groups=20&planted.inside=15&planted.outside=5"
}
EMAIL = Path(__file__).parents[3] / "shared" / "networks" / "email-eu-core"
ZOOM = """async (plot) => {
    const began = performance.now(), {left, top, width, height} = plot.getBoundingClientRect()
    for (let turn = 0; turn < 40; turn++) {
        const at = {clientX: left + width / 2, clientY: top + height / 2}
        plot.dispatchEvent(new WheelEvent("wheel", {...at, ctrlKey: true, deltaY: turn < 20 ? -30 : 30}))
        await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))
    }
    return (performance.now() - began) / 40
}"""
COMPILE = "import timeit, sampler.precompile as jobs; print(f'{timeit.timeit(jobs.compile_kernels, number=1):.1f}')"


def with_cache(folder):
    return os.environ | {"NUMBA_CACHE_DIR": folder}


def sweeps_shown(tab):
    return int(tab.text("sweep").inner_text().removeprefix("sweep ").replace(",", ""))


def rate_without_page(query):
    """Sweeps a second of the slower side, with both running."""
    setup = read_address(parse_query(query))[0]
    network = read_network(planted_network(setup.planted) if setup.network == "planted" else setup.network)

    def rate(settings):
        chain = Chain.start(model_for(network, settings), "threshold", 1)
        began = time.perf_counter()
        while time.perf_counter() - began < SECONDS / 2:
            chain.sweep(50_000 // network.node_count)
        return chain.sweeps / (time.perf_counter() - began)

    with ThreadPoolExecutor(2) as threads:
        return min(threads.map(rate, DEFAULT_SIDES))


def first_frame(browser):
    row = table("Wait", "Seconds")
    with tempfile.TemporaryDirectory() as cache:
        for label in ("Compiling, once", "Loading the compiled sampler"):
            row(
                label,
                subprocess.check_output([sys.executable, "-c", COMPILE], env=with_cache(cache), text=True).strip(),
            )
    with tempfile.TemporaryDirectory() as cache:
        for label in ("From the command to the first frame, the first time", "The same, after that"):
            began = time.perf_counter()
            with explorer_server(env=with_cache(cache)) as (url, _):
                tab = Tab(browser, url).open()
                row(label, f"{time.perf_counter() - began:.1f}")
                again = timed(tab.open)[0]
                tab.page.close()
    row("A visit to a running server", f"{again:.1f}")


def frame_rates(browser):
    row = table("Network", "Showing", "Frames a second", "Sweeps a second", "With no page", "Ratio")
    with explorer_server() as (url, _):
        for name, query in QUERIES.items():
            alone, tab = rate_without_page(query), Tab(browser, url).open(f"{query}&seed=1")
            tab.full_speed()
            for showing in ("Current state", "Estimate"):
                if name not in SMALL:
                    tab.button("Matrix and K").click()
                tab.button(showing).click()
                tab.page.wait_for_timeout(2000)
                began, frames, sweeps = time.perf_counter(), tab.frames(), sweeps_shown(tab)
                tab.page.wait_for_timeout(1000 * SECONDS)
                frames, sweeps = tab.frames() - frames, sweeps_shown(tab) - sweeps
                seconds = time.perf_counter() - began
                rate = sweeps / seconds
                row(name, showing, f"{frames / seconds:.1f}", f"{rate:,.0f}", f"{alone:,.0f}", f"{rate / alone:.2f}")
            tab.page.close()
            time.sleep(4)


def frames_a_second(tab):
    tab.page.wait_for_timeout(2000)
    began, frames = time.perf_counter(), tab.frames()
    tab.page.wait_for_timeout(1000 * SECONDS)
    return f"{(tab.frames() - frames) / (time.perf_counter() - began):.1f}"


def closer_look(browser):
    """With both sides running at full speed, at 1280 × 720."""
    looks = [
        ("Network", "Matrix and K", "Current state"),
        ("Network", "Cluster table", "Current state"),
        ("Network", "Cluster table", "Estimate"),
        ("Cluster graph", "Cluster table", "Estimate"),
    ]
    row = table("Network", *(", ".join(look) for look in looks), "A step of zoom, ms", "In the matrix")
    email = (EMAIL / "edges.csv", "--nodes", EMAIL / "nodes.csv", "--priors", "learned", "--degree-corrected")
    cases = {"email-eu-core": (email, "")} if EMAIL.is_dir() else {}
    for name, (arguments, query) in (cases | {"10,000 nodes": ((), QUERIES["10,000 nodes"])}).items():
        with explorer_server(*arguments) as (url, _):
            tab, found = Tab(browser, url, 1280, 720).open(f"{query}&seed=1"), []
            tab.full_speed()
            for look in looks:
                for button in look:
                    tab.button(button).click()
                found.append(frames_a_second(tab))
            for button, plot in (("Network", "left.network"), ("Matrix", "left.matrix")):
                tab.button(button).click()
                tab.page.wait_for_timeout(2000)
                found.append(f"{tab.page.locator(f'[data-plot={plot!r}]').evaluate(ZOOM):.0f}")
            row(name, *found)
            tab.page.close()


def layouts():
    row, network = table("At 10,000 nodes", "Seconds"), planted_network(Planted(10_000, 20, 15, 5))
    run = fit(network, sweeps=5, chains=1, attempts=1, seed=1)
    assert run.communities
    layout(planted_network(Planted()))
    for name, seen in (("The ordinary layout", run), ("The layout by cluster", run.seen(layout="clusters"))):
        row(name, f"{timed(lambda seen=seen: Arrangement(seen).positions)[0]:.2f}")


if __name__ == "__main__":
    with chromium() as running:
        first_frame(running)
        frame_rates(running)
        closer_look(running)
    layouts()
