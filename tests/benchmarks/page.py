"""Frames a second in headless Chromium, what the page costs the sampler, and the wait for the first frame.

python -m tests.benchmarks.page
"""

import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor

from sampler.chain.chain import Chain
from scf_explorer.fitting.modelling import model_for
from scf_explorer.networks.planted import planted_network
from scf_explorer.page.setup.address import DEFAULT_SIDES, parse_query, read_address
from scf_explorer.readers import read_network
from tests.benchmarks.common import table, timed
from tests.browser.harness import Tab, chromium, explorer_server

SECONDS = 8
QUERIES = {name: f"network={name}" for name in ("2x2", "sampson", "karate")} | {
    "10,000 nodes": "network=planted&planted.nodes=10000&planted.groups=20&planted.inside=15&planted.outside=5"
}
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


if __name__ == "__main__":
    with chromium() as running:
        first_frame(running)
        frame_rates(running)
