"""The kinds of work that a visitor does, for the tests of what becomes of it."""

import threading
from dataclasses import replace

import scf_explorer as scf
from scf_explorer.page.features import check, compare
from scf_explorer.storage.saving import run_bytes
from tests.page.test_compare import brief_choice

MONKS = "network=sampson&seed=1&sweeps=40&chains=2"
RING = b"source,target\nzebra,yak\nyak,wolf\nwolf,zebra\nwolf,vole"


def saved_run(seed=1, model="scf"):
    return run_bytes(scf.fit("sampson", model=model, seed=seed, sweeps=30, chains=2))


def open_file(page, name, content):
    page.upload(name, content)
    page.run_upload()


def checked(page, monkeypatch):
    page.check()


def dragged(page, monkeypatch):
    page.finish()
    page.send("drag", 3, 0.25, 0.5)


def edited(page, monkeypatch):
    page.send("select", [0, 17], 1)
    page.do("toggle_edge")
    page.do("start_from", "one")


def opened(page, monkeypatch):
    open_file(page, "run.scf", saved_run())
    page.send("drag", 3, 0.25, 0.5)


def compared(page, monkeypatch):
    def borrowed(network, settings, *_):
        return replace(brief_choice("sampson"), network=network, settings=settings)

    monkeypatch.setattr(compare, "compare_models", borrowed)
    page.finish()
    page.send("compare")
    page.until(lambda: page.picture["show:comparison"])


def details(page):
    return sorted(label.detail.partition(":")[0] for label in page.kept if label.kind == "work")


def held_back(monkeypatch):
    """Checks and comparisons wait for the event that this returns."""
    gate, checked_runs = threading.Event(), check.checked_runs
    monkeypatch.setattr(check, "checked_runs", lambda *given: gate.wait() and checked_runs(*given))
    monkeypatch.setattr(compare, "compare_models", lambda *_: gate.wait() and brief_choice("sampson"))
    return gate
