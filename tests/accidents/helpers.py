"""Real processes, since an exit status and a signal show only there."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux's signals and /dev/full")
ENVIRONMENT = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2]), "PYTHONUNBUFFERED": ""}


def finished(*words, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.run([sys.executable, *words], env=ENVIRONMENT, text=True, timeout=300, **streams)


def commanded(line, **streams):
    return finished("-m", "scf_explorer", *line.split(), **streams)


def signalled(name, moment, line, **streams):
    return finished("-m", "tests.accidents.signalled", name, moment, *line.split(), **streams)


@contextmanager
def broken_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as stream:  # noqa: PTH123
        yield stream


def full_disk():
    return Path("/dev/full").open("w")


def names_here():
    return sorted(path.name for path in Path().iterdir())
