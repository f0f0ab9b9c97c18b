"""What a recording holds. tests/browser/test_recording.py plays one."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import scf_explorer as scf
from sampler.state.labels import canonical
from scf_explorer.cli import main
from scf_explorer.fitting.past_states import kept_states, opening_states
from tests import studies
from tests.comparing.helpers import estimated, stopped
from tests.figures.helpers import many_clusters, page_run, short_run
from tests.python.recordings import clusters, entry, unpacked


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def recorded(subject, **options):
    subject.export("page.html", **options)
    return unpacked(Path("page.html").read_text(encoding="utf-8"))


def test_the_command_writes_what_python_does_and_sampsons_is_under_3_mb(tmp_path):
    left, right = (scf.fit("sampson", model=model, seed=1, save=f"{model}.scf") for model in ("sbm", "scf"))
    assert main(["export", "sbm.scf", "scf.scf", "-o", "both.html"]) == 0
    left.export("again.html", other=right)
    assert (tmp_path / "both.html").read_bytes() == (tmp_path / "again.html").read_bytes()
    assert (tmp_path / "both.html").stat().st_size < 3e6


def test_that_of_a_real_network_of_a_thousand_nodes_is_under_10_mb(shared, tmp_path):
    folder = shared / "networks" / "email-eu-core"
    options = {"nodes": folder / "nodes.csv", "degree_corrected": True, "sweeps": 255, "chains": 1, "seed": 1}
    left, right = (scf.fit(folder / "edges.csv", model=model, attempts=1, **options) for model in ("sbm", "scf"))
    assert len(recorded(left, other=right)["reel"]["stops"]) > 120
    assert (tmp_path / "page.html").stat().st_size < 10e6


def test_each_side_shows_its_own_chain_and_estimate():
    models = {"left": "sbm", "right": "scf"}
    runs = {side: short_run("2x2", sweeps=500, model=model, strategy="simple") for side, model in models.items()}
    reel = recorded(runs["left"], other=runs["right"])["reel"]
    for side, run in runs.items():
        assert np.array_equal(clusters(reel, reel["estimate"], side), run.posterior.estimate)
        history = [canonical(row[:-1]) for row in run.snapshots[0].history]
        shown = [clusters(reel, stop, side) for stop in reel["stops"]]
        assert np.array_equal(shown[0], history[0]) and np.array_equal(shown[1 - len(history) :], history[1:])
        assert len(shown) > len(history) + 20


def test_the_opening_is_what_the_chain_passed_through():
    run = short_run("sampson", sweeps=2000, strategy="simple")
    opening = opening_states(run, 30)
    assert len(opening) > 20 and opening[-1].sweeps < kept_states(run)[1].sweeps
    length = next(moves for moves in range(1, 200) if page_run("sampson", moves).sweeps)
    for state in opening[::4]:
        then = page_run("sampson", state.sweeps * length + state.position).snapshots[0]
        assert np.array_equal(then.labels, state.labels) and then.cluster_count == state.cluster_count


def test_there_is_no_opening_where_the_seed_does_not_give_it():
    run = short_run("sampson", sweeps=2000)
    for other in (replace(run, steered=True), replace(run, settings=replace(run.settings, seed=2)), many_clusters()):
        assert opening_states(other, 30) == []


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "make",
    [
        lambda: (short_run("single"), None),
        lambda: (short_run("directed"), None),
        lambda: (page_run("2x2", 3), short_run("2x2")),
        lambda: (many_clusters("sbm"), many_clusters()),
        lambda: (scf.fit(studies.survey()[0], sweeps=20, chains=1, seed=1), None),
        lambda: (scf.fit(studies.correlations()[0], sweeps=20, chains=1, seed=1), None),
    ],
)
def test_every_look_has_its_parts_and_every_entry_an_element(make):
    run, other = make()
    found = recorded(run, other=other)
    reel, markup = found["reel"], found["page"]["markup"]
    for look in reel["looks"].values():
        assert set(look["parts"]) <= reel["estimate"].keys() and look["for_states"] in reel["looks"]
    parts = [reel["always"], *reel["estimate"].values(), *reel["stops"][0].values()]
    keys = {key for part in parts + [look["own"] for look in reel["looks"].values()] for key in part}
    followed = {":".join(each) for each in re.findall(r'data-(\w+)="([\w.-]+)"', markup)}
    assert {key for key in keys if key.startswith(("text:", "html:", "show:", "enable:"))} <= followed
    assert ("data:left.clusters" in keys) == ('data-side="left"' in markup) == bool(other)


def test_it_shows_the_level_and_the_state_that_are_asked_for():
    reel = recorded(many_clusters(), level=4, layout="clusters")["reel"]
    assert clusters(reel, reel["estimate"], "right").max() == 3 and "/true/" in reel["first"]["look"]
    run = page_run("sampson", 1001, model="sbm")
    reel = recorded(run, showing="state")["reel"]
    assert reel["first"]["showing"] == "state"
    assert np.array_equal(clusters(reel, reel["stops"][-1], "right"), canonical(run.snapshots[0].labels))


def test_a_comparison_gives_its_best_two_with_its_verdict():
    found = recorded(estimated())
    headlines = [entry(found["reel"], found["reel"]["estimate"], f"text:{side}.headline") for side in ("left", "right")]
    assert "SBM" in headlines[0] and "SCF" in headlines[1] and estimated().verdict[:30] in found["page"]["markup"]
    assert recorded(stopped())["reel"]["stops"]


def test_two_networks_are_refused_and_an_old_file_stays(tmp_path):
    (tmp_path / "page.html").write_text("mine")
    with pytest.raises(scf.InputError, match="a page shows one network"):
        short_run("2x2").export("page.html", other=short_run("sampson"))
    assert (tmp_path / "page.html").read_text() == "mine"
