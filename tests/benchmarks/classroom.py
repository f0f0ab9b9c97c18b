"""A class on one server, on loopback: thirty at full speed, without and with heavy work; then 200 visits.

python -m tests.benchmarks.classroom
python -m tests.benchmarks.classroom soak MINUTES     one visitor at full speed, watching memory
"""

import asyncio
import itertools
import statistics
import sys
import tempfile
import threading
import time

import psutil

from tests.benchmarks import chores
from tests.benchmarks.common import table
from tests.benchmarks.student import Student
from tests.browser.harness import Tab, chromium, explorer_server

NETWORKS = ("2x2", "sampson", "karate", "lesmis")
BIG = "planted&planted.nodes=10000&planted.groups=20&planted.inside=15&planted.outside=5"
WINDOW_SECONDS = 40
# Long enough for the server to drop closed tabs.
CLEARING_SECONDS = 35
CLICK = """async (button) => {
    const [before, began] = [button.innerText, performance.now()]
    button.click()
    while (button.innerText === before) await new Promise((resolve) => setTimeout(resolve))
    return performance.now() - began
}"""


def megabytes(server):
    """Private memory: without the libraries' pages, which the system may drop at any time and so hide a leak."""
    memory = server.memory_info()
    return f"{(memory.rss - getattr(memory, 'shared', 0)) / 1e6:.0f}"


async def attend(url, networks, seconds):
    async def one(network):
        student = await Student().open(f"{url}?network={network}")
        await student.watch(seconds)
        student.close()

    await asyncio.gather(*map(one, networks))


def measure(tab, students=()):
    """Each one's frames a second, the browser's first; and the median delay from a click on Pause to its answer."""
    began, before = time.perf_counter(), [tab.frames(), *(student.frames for student in students)]
    tab.page.wait_for_timeout(1000 * WINDOW_SECONDS)
    after, seconds, delays = [tab.frames(), *(student.frames for student in students)], time.perf_counter() - began, []
    for _ in range(30):
        delays.append(tab.page.locator(".play").evaluate(CLICK))
        tab.page.wait_for_timeout(230)
    return [(end - start) / seconds for start, end in zip(before, after, strict=True)], statistics.median(delays)


class Room:
    """Students in a thread of their own, since the browser's driver blocks."""

    def __init__(self, url):
        self._url, self._loop, self._going = url, asyncio.new_event_loop(), []
        threading.Thread(target=self._loop.run_forever, daemon=True).start()

    def seat(self, networks):
        async def one(network):
            student = await Student().open(f"{self._url}?network={network}&seed=1")
            await student.until(lambda: student.frames > 2)
            return student

        return [seated.result() for seated in [self.begin(one(network)) for network in networks]]

    def begin(self, work):
        self._going.append(asyncio.run_coroutine_threadsafe(work, self._loop))
        return self._going[-1]

    def dismiss(self):
        for work in self._going:
            if not work.cancel():
                work.result()


async def repeat(chore, student, seconds, rounds=10**6):
    if student.picture["show:playing"]:
        await student.act("play")
    for _ in range(rounds):
        began = time.perf_counter()
        await chore(student)
        assert not student.picture["text:message"], student.picture["text:message"]
        seconds.append(time.perf_counter() - began)


def thirty(url):
    room, alone, crowded = Room(url), *({name: [] for name in chores.CHORES} for _ in range(2))
    busy = dict(zip(chores.CHORES, room.seat([chores.NETWORK] * len(chores.CHORES)), strict=True))
    chores.edge_list()
    for name, chore in chores.CHORES.items():
        room.begin(repeat(chore, busy[name], alone[name], 1)).result()
    row = table("Running", "Browser's frames a second", "The others'", "Click answered, ms")

    def report(title, students=()):
        (own, *others), delay = measure(tab, students)
        row(title, f"{own:.1f}", f"{min(others):.1f} to {max(others):.1f}" if others else "", f"{delay:.0f}")

    with chromium() as browser:
        tab = Tab(browser, url).open("network=karate")
        tab.full_speed()
        report("1")
        students = room.seat([BIG, *(NETWORKS * 7)])
        for student, showing in zip(students, itertools.cycle(["state"] * 4 + ["estimate"] * 4)):
            room.begin(student.act("set", "showing", showing)).result()
            room.begin(student.watch(10**6))
        report("30", students[1:])
        for name, chore in chores.CHORES.items():
            room.begin(repeat(chore, busy[name], crowded[name]))
        report("30, and 4 at heavy work", students[1:])
        for _ in range(600):
            if not all(crowded.values()):
                tab.page.wait_for_timeout(1000)
        room.dismiss()
    row = table("Heavy work", "Alone, seconds", "In the class, beside the other three")
    for name in chores.CHORES:
        row(name, f"{alone[name][0]:.0f}", f"{statistics.median(crowded[name]):.0f}" if crowded[name] else "unfinished")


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
    with tempfile.TemporaryDirectory() as folder:
        options = ("--workspaces", folder, "--max-visitors", 100)
        with explorer_server(*options) as (address, process):
            if sys.argv[1:2] == ["soak"]:
                asyncio.run(soak(address, psutil.Process(process.pid), float(sys.argv[2])))
                sys.exit()
            thirty(address)
        with explorer_server(*options) as (address, process):
            visits(address, psutil.Process(process.pid))
