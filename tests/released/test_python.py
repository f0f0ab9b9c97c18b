"""The names, arguments and results of `import scf_explorer as scf`."""

import inspect
import re
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pandas as pd
import pytest
from panel.viewable import Viewable

import scf_explorer as scf
from tests.released.expected import assert_holds, recorded
from tests.released.observe import tables_of
from tests.released.options import CHANGED, ON_2X2, settings_of

SIGNATURES = [
    (scf.fit, lambda network, *, nodes=None, save=None, executor=None, **options: None),
    (scf.explore, lambda network="2x2", *, nodes=None, **options: None),
    (scf.load, lambda path: None),
    (scf.Run.compare, lambda self, other: None),
    (scf.Run.resume, lambda self, sweeps=None, *, seconds=None, executor=None: None),
    (scf.Run.save, lambda self, path: None),
    (scf.Run.figure, lambda self, show=None, *, ax=None, other=None, **options: None),
    (scf.Run.export, lambda self, path, *, table=None, other=None, **options: None),
]
BARBELL, BELLS = nx.barbell_graph(5, 0), [{0, 1, 2, 3, 4}, {5, 6, 7, 8, 9}]
SHORT = {"clusters": 2, "sweeps": 100, "chains": 1, "seed": 1}


class CountingPool(ThreadPoolExecutor):
    jobs = 0

    def submit(self, *arguments, **keywords):
        self.jobs += 1
        return super().submit(*arguments, **keywords)


def test_the_names():
    assert {"InputError", "Run", "__version__", "explore", "fit", "load"} <= set(scf.__all__) & set(dir(scf))
    assert issubclass(scf.InputError, ValueError)
    assert re.match(r"\d+\.\d+\.\d+", scf.__version__)


@pytest.mark.parametrize(("function", "released"), SIGNATURES, ids=[pair[0].__name__ for pair in SIGNATURES])
def test_a_released_call_still_fits(function, released):
    now, then = (inspect.signature(each).parameters for each in (function, released))
    for place, old in enumerate(then.values()):
        if old.kind == old.VAR_KEYWORD:
            assert old.kind in [new.kind for new in now.values()]
        else:
            assert (now[old.name].kind, now[old.name].default) == (old.kind, old.default)
            assert old.kind == old.KEYWORD_ONLY or list(now)[place] == old.name
    added = [new for name, new in now.items() if name not in then and new.kind != new.VAR_KEYWORD]
    assert all(new.default is not new.empty for new in added)


def test_the_default_settings():
    run = scf.fit("2x2", sweeps=2)
    assert isinstance(run, scf.Run) and isinstance(run.settings.seed, int)
    assert settings_of(run) == ON_2X2 | {"sweeps": 2, "seed": run.settings.seed}


def test_every_setting_is_a_keyword_and_an_attribute():
    assert settings_of(scf.fit("2x2", **CHANGED)) == CHANGED


def test_fit_and_resume_take_an_executor_and_fit_saves(tmp_path):
    with CountingPool(1) as first, CountingPool(1) as second:
        run = scf.fit("2x2", executor=first, save=tmp_path / "run.scf", **SHORT)
        longer = run.resume(sweeps=5, seconds=600, executor=second)
    assert first.jobs and second.jobs
    assert (scf.load(path=tmp_path / "run.scf").sweeps, longer.sweeps, longer.settings.seconds) == (100, 105, 600)


@pytest.mark.parametrize("convert", [nx.Graph, nx.to_numpy_array, nx.to_scipy_sparse_array, nx.to_pandas_edgelist])
def test_fit_takes_python_objects_and_gives_their_own_nodes(convert):
    assert scf.fit(convert(BARBELL), **SHORT).communities == BELLS


def test_fit_takes_a_frame_of_nodes():
    nodes = pd.DataFrame({"id": range(10), "group": list("aaaaabbbba")})
    assert scf.fit(BARBELL, nodes=nodes, **SHORT).compare("group").differing == [9]


def test_explore_takes_what_fit_takes_or_a_run(run):
    nodes = pd.DataFrame({"id": range(10), "group": list("aaaaabbbbb")})
    explorers = [scf.explore(), scf.explore(run), scf.explore(BARBELL, nodes=nodes, directed=True, **CHANGED)]
    assert all(isinstance(explorer, Viewable) for explorer in explorers)


@pytest.mark.parametrize("function", [scf.fit, scf.explore, scf.load])
def test_a_missing_file_is_an_input_error(function, tmp_path):
    with pytest.raises(scf.InputError):
        function(tmp_path / "absent")


@pytest.mark.parametrize("function", [scf.fit, scf.explore])
def test_a_bad_value_is_an_input_error_and_an_unknown_keyword_a_type_error(function):
    with pytest.raises(scf.InputError):
        function("2x2", clusters=0)
    with pytest.raises(TypeError):
        function("2x2", no_such_option=1)


def test_the_attributes_of_a_run(run, saved):
    released = recorded("shown")[saved.stem]
    assert run.communities == [set(labels) for labels in released["estimate"]["clusters"]]
    for name in ("k", "k_nonempty"):
        assert getattr(run, name) == pytest.approx({int(k): share for k, share in released[name].items()})
    assert (run.sweeps, run.sampling_seconds) == (1100, released["sampling_seconds"])
    assert run.interrupted is False and run.converged is released["converged"]
    assert all(isinstance(text, str) and text for text in (run.verdict, run.methods))


def test_the_tables_of_a_run(run, saved):
    membership, together = run.membership, run.co_clustering
    assert list(membership.index) == list(together.index) == list(together.columns)
    assert membership.index.name == "node" and list(membership.columns) == list(range(membership.shape[1]))
    assert [set(membership.index[membership.idxmax(axis=1) == k]) for k in range(3)] == run.communities
    assert_holds(tables_of(run), recorded("tables")[saved.stem])
    assert list(run.block_densities.columns)[:5] == ["from", "to", "mean", "low", "high"]


def test_the_predictive_checks(run, saved):
    for name, released in recorded("shown")[saved.stem]["predictive_check"].items():
        check = run.predictive_checks[name]
        assert_holds({"observed": check.observed, "low": check.low, "high": check.high}, released)
        assert check.fits is True


def test_compare_takes_a_run_a_name_or_sets(run):
    for same in (run, "faction", run.communities):
        found = run.compare(same)
        assert (found.nmi, found.adjusted_rand, found.differing) == (pytest.approx(1), pytest.approx(1), [])
    found = run.compare([*(nodes - {"Mark"} for nodes in run.communities), {"Mark"}])
    assert (found.nmi, found.adjusted_rand) == pytest.approx((0.93057006, 0.90573013))
    assert found.differing == ["Mark"]
