"""`run.samples` and `run.to_arviz`."""

import itertools
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from filelock import FileLock

import scf_explorer as scf
from sampler.model.build import build_model
from sampler.posterior.draws import label_free_draws, relabelled_draws
from sampler.state.labels import canonical
from tests.figures.helpers import many_clusters, page_run, short_run
from tests.sampler.helpers import BOUND, EXACT_CASES, exact_case, standard_errors_off
from tests.sampler.whole_sampler import PAIRS, STATES, posteriors

# Its first import of the day writes a file, and two workers that do so together fail.
with FileLock(Path(tempfile.gettempdir()) / "scf-explorer-arviz.lock"):
    import arviz as az


@pytest.mark.parametrize("name", ["undirected-sbm", "degree-corrected-scf"])
def test_the_draws_are_of_the_exact_posterior(name):
    case, shares = EXACT_CASES[name], []
    for posterior in posteriors(build_model(*exact_case(name)), "threshold"):
        (draws,), (k,) = relabelled_draws(posterior), label_free_draws(posterior)["k"]
        shares.append([*(draws[:, PAIRS[0]] == draws[:, PAIRS[1]]).mean(axis=0), *((k == n).mean() for n in (1, 2, 3))])
    exact = [*np.array(case["co_clustering"])[PAIRS], *(case["k"][n] for n in "123")]
    assert standard_errors_off(shares, exact, STATES).max() < BOUND


def test_each_draw_is_its_state_with_the_labels_that_best_match_the_estimate():
    run = short_run("sampson", sweeps=600, chains=2, warmup=100, model="sbm")
    samples, estimate = run.samples, run.posterior.estimate
    assert samples.shape == (2, 500, 18) and samples.dtype.kind == "i"
    for draws, summary in zip(samples, run.posterior.summaries, strict=True):
        assert np.array_equal([canonical(draw) for draw in draws], summary.samples)
    for draw in np.unique(samples[0], axis=0)[:40]:
        renamings = itertools.permutations(range(max(draw.max(), estimate.max()) + 1))
        assert (draw == estimate).sum() == max((np.array(names)[draw] == estimate).sum() for names in renamings)


def test_label_i_is_community_i_among_many_clusters():
    run = many_clusters()
    for label, nodes in enumerate(run.communities):
        places = [run.network.nodes.index(node) for node in nodes]
        assert (run.samples[..., places] == label).mean() > 0.9


def test_a_known_label_never_changes():
    run = scf.fit(nx.karate_club_graph(), known={0: "Hi", 33: "Officer"}, sweeps=400, chains=2, seed=1)
    assert [len(np.unique(run.samples[..., node])) for node in (0, 33)] == [1, 1]


def test_changing_the_samples_leaves_the_run_alone():
    run = short_run("sampson")
    before = run.samples.copy()
    run.samples[:] = 0
    assert np.array_equal(run.samples, before)


def test_arviz_finds_the_diagnostics_that_the_verdict_rests_on():
    run = short_run("sampson", sweeps=2000, chains=4, model="sbm")
    data = run.to_arviz()
    assert dict(data.posterior.sizes) == {"chain": 4, "draw": run.samples.shape[1]}
    assert np.array_equal(data.posterior["k_nonempty"], np.apply_along_axis(lambda z: len(set(z)), 2, run.samples))
    summary = az.summary(data, round_to=6)
    assert list(summary.index) == ["log_mass", "k", "k_nonempty"]
    assert summary["ess_bulk"].to_dict() == pytest.approx(run.diagnostics.ess, rel=0.02)
    assert summary.loc["k", "mean"] == pytest.approx(sum(k * share for k, share in run.k.items()), abs=0.01)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("settings", "numbers"),
    [
        ({"chains": 2}, 0),
        ({"clusters": 3}, 0),
        ({"clusters": 1}, 0),
        ({"priors": "learned"}, 4),
        ({"priors": "learned", "degree_corrected": True}, 5),
    ],
)
def test_arviz_summarises_and_plots_any_run(settings, numbers):
    data = short_run("sampson", **settings).to_arviz()
    assert len(az.summary(data)) == 3 + numbers
    az.plot_trace(data, backend="matplotlib")
    assert sum(len(ax.lines) for ax in plt.gcf().axes) >= 3 + numbers
    plt.close("all")


def test_the_learned_means_are_densities():
    posterior = short_run("sampson", sweeps=1000, priors="learned").to_arviz().posterior
    assert float(posterior["inside_mean"].median()) > 3 * float(posterior["between_mean"].median()) > 0


def test_without_arviz_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "arviz", None)
    with pytest.raises(ImportError, match=r"pip install arviz.*\[arviz\]"):
        short_run("sampson").to_arviz()


def test_a_run_with_no_sweep_has_no_draws():
    for ask in (lambda run: run.samples, scf.Run.to_arviz):
        with pytest.raises(scf.InputError, match="has not finished a sweep"):
            ask(page_run("2x2", 3))
