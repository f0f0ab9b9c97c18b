"""A saved comparison opens whole, and a bad one is refused with its cause."""

import io
import json
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import scf_explorer as scf
from scf_explorer.files.archive import COMPARISON_DOCUMENT, DOCUMENT
from scf_explorer.storage import loading
from scf_explorer.storage.loading import load_either_bytes
from scf_explorer.storage.opening import SHARED_SERVER, saved_kind
from scf_explorer.storage.saved_choice import choice_bytes
from scf_explorer.storage.saving import run_bytes
from scf_explorer.wording.choice_report import choice_report
from tests.comparing.helpers import bounded
from tests.test_saving import VERSION_1, chain_parts, parts_of, zipped

FIRST_VERSION = VERSION_1.with_name("comparison-version-1.scf")


@cache
def parts():
    return parts_of(FIRST_VERSION.read_bytes())


def opened(changes):
    return load_either_bytes(zipped(parts() | changes), "models.scf")


def test_it_opens_with_the_same_verdict_numbers_and_runs(result):
    result.save("models.scf")
    loaded = scf.load("models.scf")
    assert type(loaded) is scf.Comparison and choice_report(loaded) == choice_report(result)
    assert (loaded.settings, loaded.folds, loaded.methods) == (result.settings, result.folds, result.methods)
    assert loaded.best.communities == result.best.communities
    for before, after in zip(result.rows, loaded.rows, strict=True):
        assert np.array_equal(before.tie_scores, after.tie_scores)
        assert chain_parts(before.run) == chain_parts(after.run)


def test_runs_keep_their_own_weights_and_go_on():
    loaded = load_either_bytes(choice_bytes(bounded()), "models.scf")
    assert all(row.run.network.weighted and row.run.settings.edge_model == "bernoulli" for row in loaded.rows)
    run = load_either_bytes(parts_of(choice_bytes(bounded()))["runs/3.scf"], "3.scf")
    assert run.log_evidence == loaded.rows[3].run.log_evidence
    assert chain_parts(scf.Run(**vars(run)).resume(3)) == chain_parts(bounded().runs[3].resume(3))


def test_the_first_version_still_opens():
    loaded, document = scf.load(FIRST_VERSION), json.loads(parts()[COMPARISON_DOCUMENT])
    assert (document["version"], loaded.finding, loaded.by) == (1, "communities", "held_out")
    assert [vars(run.log_evidence) for run in loaded.runs] == [model["evidence"] for model in document["models"]]
    assert loaded.table.held_out.tolist() == pytest.approx(np.load(io.BytesIO(parts()["tie_scores.npy"])).mean(axis=1))
    assert loaded.best.resume(5).sweeps == loaded.best.sweeps + 5


def test_the_documentation_names_every_part():
    manual = (Path(__file__).parents[2] / "docs/saved-runs.md").read_text("utf-8")
    section, document = (
        manual[manual.index("## The format of a comparison") :],
        json.loads(parts()[COMPARISON_DOCUMENT]),
    )
    names = [*document, *document["models"][0], *document["models"][0]["evidence"], "tie_scores", "runs/0.scf"]
    assert not [name for name in [*names, COMPARISON_DOCUMENT] if f"`{name}`" not in section]


def test_the_kinds_are_told_apart_by_path_or_content():
    Path("ties.csv").write_text("a,b\n")
    for path, kind in ((FIRST_VERSION, "comparison"), (VERSION_1, "run"), (Path("ties.csv"), None)):
        assert saved_kind(path) == saved_kind(str(path)) == saved_kind(path.read_bytes()) == kind
    assert saved_kind(zipped(dict(reversed(parts().items())))) == "comparison"
    with pytest.raises(scf.InputError, match="not a saved run or comparison"):
        scf.load("ties.csv")
    with pytest.raises(scf.InputError, match="a saved comparison, not a network"):
        scf.fit(FIRST_VERSION)


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        ("version", 4, "newer SCF Explorer, in version 4 of the format; this one reads up to version 3"),
        ("format", "scf-explorer run", "another format"),
        ("settings.seed", None, "no seed"),
        ("settings.folds", 3, "unknown setting"),
        ("folds", 0, "do not match its folds"),
        ("folds", 11, "out of range"),
        ("seconds", -1, "out of range"),
        ("interrupted", 1, "wrong type"),
        ("models", [], "no models"),
        ("models", [{}], "tie_scores has the wrong shape"),
        ("models.0", 7, "not an object"),
        ("models.0.model", "louvain", "unknown model"),
        ("models.2.model", "sbm", "not of the model"),
        ("models.2.model", "none", "not of the model"),
        ("models.0.evidence.error", None, "'error' is missing"),
        ("models.0.evidence.log", -1e9, "'log' is out of range"),
        ("models.0.evidence.at_least", float("nan"), "'at_least' is out of range"),
        ("network.labels.0", "Zed", "another network"),
    ],
)
def test_a_wrong_value_is_named(path, value, cause):
    holder = document = json.loads(parts()[COMPARISON_DOCUMENT])
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
    for step in steps:
        holder = holder[step]
    holder[last] = value
    with pytest.raises(scf.InputError, match=cause):
        opened({COMPARISON_DOCUMENT: json.dumps(document)})


def test_a_wrong_run_or_score_is_named():
    inner, scores = parts_of(parts()["runs/2.scf"]), io.BytesIO()
    newer = zipped(inner | {DOCUMENT: json.dumps(json.loads(inner[DOCUMENT]) | {"version": 99})})
    np.save(scores, np.load(io.BytesIO(parts()["tie_scores.npy"])) * np.nan)
    for changes, cause in [
        ({"runs/2.scf": newer}, "newer SCF Explorer"),
        ({"runs/2.scf": b"text"}, "damaged"),
        ({"runs/2.scf": FIRST_VERSION.read_bytes()}, "scf-run.json is missing"),
        ({"runs/2.scf": parts()["runs/3.scf"]}, "repeated or out of order"),
        ({"runs/2.scf": run_bytes(scf.load(VERSION_1))}, "another network"),
        ({"tie_scores.npy": scores.getvalue()}, "tie_scores has a value out of range"),
    ]:
        with pytest.raises(scf.InputError, match=cause):
            opened(changes)


def test_the_limit_on_size_is_for_all_its_runs_together(monkeypatch):
    runs = [content for name, content in parts().items() if name.startswith("runs/")]
    whole = sum(len(content) for each in [parts(), *map(parts_of, runs)] for content in each.values())
    monkeypatch.setattr(loading, "SHARED_SERVER", replace(SHARED_SERVER, expanded=whole))
    assert len(opened({}).rows) == 6
    monkeypatch.setattr(loading, "SHARED_SERVER", replace(SHARED_SERVER, expanded=whole - 1))
    with pytest.raises(scf.InputError, match=r"too large.*the command line opens more"):
        opened({})


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.data())
def test_a_corrupted_file_is_refused_or_unharmed(data):
    whole = FIRST_VERSION.read_bytes()
    place = data.draw(st.integers(whole.index(b".json") + len(".json"), len(whole) - 1))
    with pytest.raises(scf.InputError, match="damaged"):
        load_either_bytes(whole[:place], "models.scf")
    try:
        loaded = load_either_bytes(whole[:place] + bytes([whole[place] ^ 0xFF]) + whole[place + 1 :], "models.scf")
    except scf.InputError:
        return
    assert choice_report(loaded) == choice_report(opened({}))
