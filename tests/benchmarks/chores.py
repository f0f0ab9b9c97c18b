"""A visitor's heavy work, each kind on a network that makes it take seconds."""

import base64
import itertools
from functools import cache

import numpy as np

NETWORK = "planted&planted.nodes=1000&planted.groups=10&planted.inside=12&planted.outside=4"
CHUNK = 1 << 20
SEEDS = itertools.count(1)


@cache
def edge_list():
    ends = np.random.default_rng(1).integers(50_000, size=(1_000_000, 2))
    return "\n".join(["source,target", *(f"n{source},n{target}" for source, target in ends)]).encode()


async def check(student):
    """Each is of a new seed, or the next would have nothing left to do, or twice as much."""
    await student.act("set", "settings.seed", str(next(SEEDS)))
    await student.until(lambda: not student.picture["text:status"])
    await student.act("check")
    await student.until(lambda: student.picture["data:dialog"] == "report")
    await student.act("dialog")


async def compare(student):
    await student.act("set", "settings.seed", str(next(SEEDS)))
    await student.act("compare")
    await student.until(lambda: not student.picture["show:comparing"])


async def export(student):
    before = student.files
    await student.act("dialog", "export")
    await student.act("download", "gif")
    await student.until(lambda: student.files > before)


async def read(student):
    content = edge_list()
    for offset in range(0, len(content), CHUNK):
        chunk = base64.b64encode(content[offset : offset + CHUNK]).decode()
        await student.act("upload", "network", "ties.csv", offset, chunk, offset + CHUNK >= len(content))
    await student.until(lambda: "50,000 nodes" in student.picture["html:upload"])


CHORES = {"Check": check, "Compare": compare, "Export an animation": export, "Read a million edges": read}
