"""A class on one server, on loopback: thirty at full speed, then 200 visits.

python -m tests.benchmarks.classroom
python -m tests.benchmarks.classroom soak MINUTES     one visitor at full speed, watching memory
"""

import asyncio
import statistics
import sys
import threading
import time

import psutil

from tests.benchmarks.common import table
from tests.benchmarks.student import Student
from tests.browser.harness import Tab, chromium, explorer_server

NETWORKS = ("2x2", "sampson", "karate", "lesmis")
BIG = "planted&planted.nodes=10000&planted.groups=20&planted.inside=15&planted.outside=5"
CLASS_SECONDS = 50
# Long enough for the server to drop closed tabs.
CLEARING_SECONDS = 35
CLICK = """async (button) => {
    const [before, began] = [button.innerText, performance.now()]
    button.click()
    while (button.innerText === before) await new Promise((resolve) => setTimeout(resolve))
    return performance.now() - began
}"""


def megabytes(server):
    """Without the libraries' pages, which the system may drop at any time and so hide a leak."""
    memory = server.memory_info()
    return f"{(memory.rss - getattr(memory, 'shared', 0)) / 1e6:.0f}"


async def attend(url, networks, seconds, seated=lambda: None):
    async def one(network):
        student = await Student().open(f"{url}?network={network}")
        seated()
        await student.watch(seconds)
        student.close()
        return student

    return await asyncio.gather(*map(one, networks))


def measure(tab):
    """Frames a second, and the median delay from a click on Pause to the server's answer on screen."""
    began, frames = time.perf_counter(), tab.frames()
    tab.page.wait_for_timeout(10_000)
    rate, delays = (tab.frames() - frames) / (time.perf_counter() - began), []
    for _ in range(30):
        delays.append(tab.page.locator(".play").evaluate(CLICK))
        tab.page.wait_for_timeout(230)
    return rate, statistics.median(delays)


def thirty(url):
    row = table("Running", "Browser's frames a second", "Click answered, ms")
    with chromium() as browser:
        tab = Tab(browser, url).open("network=karate")
        tab.full_speed()
        alone = measure(tab)
        row("1", f"{alone[0]:.1f}", f"{alone[1]:.0f}")
        networks, students, arrivals = [BIG, *(NETWORKS * 7)], [], []
        attending = attend(url, networks, CLASS_SECONDS, lambda: arrivals.append(time.perf_counter()))
        others, began = threading.Thread(target=lambda: students.extend(asyncio.run(attending))), time.perf_counter()
        others.start()
        tab.page.wait_for_timeout(20_000)
        assert len(arrivals) == len(networks)
        crowded = measure(tab)
        others.join()
    row("30, one with 10,000 nodes", f"{crowded[0]:.1f}", f"{crowded[1]:.0f} ({crowded[1] / alone[1]:.1f} times)")
    rates = sorted(student.frames / CLASS_SECONDS for student in students[1:])
    print(f"\nAll {len(networks)} had joined after {arrivals[-1] - began:.1f} s.")
    print(f"The other small networks had {rates[0]:.1f} to {rates[-1]:.1f} frames a second.")


def visits(url, server):
    row = table("Visits", "Threads", "Memory, MB")
    time.sleep(CLEARING_SECONDS)
    row(0, server.num_threads(), megabytes(server))
    for done in range(20, 201, 20):
        asyncio.run(attend(url, NETWORKS * 5, 3))
        time.sleep(CLEARING_SECONDS if done in (20, 200) else 8)
        if done in (20, 200):
            row(done, server.num_threads(), megabytes(server))


async def soak(url, server, minutes):
    row, student = table("Minutes", "Memory, MB", "Progress"), await Student().open(f"{url}?network=karate")
    for sixth in range(1, 7):
        await student.watch(10 * minutes)
        row(f"{sixth * minutes / 6:.0f}", megabytes(server), student.picture["text:sweep"])


if __name__ == "__main__":
    if sys.argv[1:2] == ["soak"]:
        with explorer_server() as (address, process):
            asyncio.run(soak(address, psutil.Process(process.pid), float(sys.argv[2])))
    else:
        with explorer_server() as (address, process):
            thirty(address)
        with explorer_server("--max-visitors", 100) as (address, process):
            visits(address, psutil.Process(process.pid))
