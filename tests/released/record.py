"""Record the cases that have no values yet: `python -m tests.released.record`.

Run this only against a released commit, to add cases, and never to make a failing test pass. It leaves what is
already recorded as it is. The first values and saved runs are those of release 0.1.0, commit 4a336f7.
"""

import base64
import json
import tempfile
from pathlib import Path

import scf_explorer as scf
from tests.page.driver import Driver
from tests.released import cases, observe
from tests.released.expected import FOLDER


def save_mid_sweep(query, path):
    page = Driver(query)
    page.finish()
    for _ in range(7):
        page.send("step_back")
    page.rest()
    page.send("dialog", "export")
    page.send("download", "run")
    page.until(lambda: page.files)
    path.write_bytes(base64.b64decode(page.files[-1]["data"]))


def add(name, keys, find):
    path = FOLDER / f"{name}.json"
    values = json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
    values |= {key: find(key) for key in keys if key not in values}
    lines = (f"{json.dumps(key)}:{json.dumps(value, separators=(',', ':'))}" for key, value in values.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def record(folder):
    for name, command in cases.SAVED_FITS.items():
        if not observe.saved_path(name).exists():
            observe.output("fit", *command.split(), "--save", observe.saved_path(name))
    for name, query in cases.SAVED_PAGES.items():
        if not observe.saved_path(name).exists():
            save_mid_sweep(query, observe.saved_path(name))
    add("fits", cases.FITS, lambda command: observe.outcome_of_command(["fit", *command.split()], folder))
    add("shown", cases.SAVED, observe.shown)
    resume = ["resume", "--sweeps", cases.MORE_SWEEPS]
    add("resumed", cases.SAVED, lambda name: observe.outcome_of_command([*resume, observe.saved_path(name)], folder))
    add("tables", ["version-1-scf"], lambda name: observe.tables_of(scf.load(observe.saved_path(name))))
    add("planted", cases.PLANTED, lambda query: observe.network_of(Driver(f"{query}&sweeps=1").runs[0], folder))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        record(Path(scratch))
