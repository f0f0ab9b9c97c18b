"""A comparison: its rules, its folds, its findings, and stopping it."""

import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import scf_explorer as scf
from sampler.posterior.evidence import Evidence
from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.effort import fold_fit
from scf_explorer.choosing.folds import folds_of, is_thinned, without
from scf_explorer.choosing.rivals import KINDS, comparison_settings, options_given, rivals_for
from scf_explorer.choosing.row import Row, Score
from scf_explorer.choosing.running import compare_models
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.running import run_chains
from scf_explorer.fitting.settings import Settings
from scf_explorer.readers import ReadOptions, read_network
from scf_explorer.wording.choice_marks import THINNED, table_notes
from scf_explorer.wording.choice_report import choice_report
from scf_explorer.wording.choice_verdict import basis_of, choice_verdict
from scf_explorer.wording.scores import evidence_sentence, evidence_text, with_error
from tests.benchmarks.drawn import STRUCTURES, with_counts, with_structure

QUICK = {"sweeps": 64, "attempts": 1, "seed": 1}
BARBELL = read_network(nx.barbell_graph(5, 0), ReadOptions())
BARBELL_MODEL = model_for(BARBELL, Settings())
SEEDED = Settings(seed=1)
SIGNS = np.tile([1.0, -1.0], 200)


def row(kind, evidence=None, held_out=0.0, spread=0.0, corrected=False, converged=True):
    found = Evidence(evidence, evidence and 0.01, -1000.0)
    run = SimpleNamespace(settings=Settings(degree_corrected=corrected), log_evidence=found, converged=converged)
    run.model = BARBELL_MODEL
    return Row(kind, run, held_out + spread * SIGNS)


def choice_of(*rows, interrupted=False):
    return Choice(BARBELL, Settings(), rows, 1, 0.0, interrupted)


@pytest.mark.parametrize(
    ("evidences", "finding", "share", "best"),
    [
        ((-100, -97.1, -97.1), "none", 1, "none"),
        ((-100, -100.3, -100.5), "none", 0, "none"),
        ((-100, -97, -97.3), "communities", 1, "scf"),
        ((-100, -98.5, -96), "communities", 0.375, "scf"),
        ((-200, -119, -100), "communities", 0.81, "sbm"),
        ((-200, -121, -100), "both", 0.79, "sbm"),
        ((-200, -179, -100), "both", 0.21, "sbm"),
        ((-200, -180, -100), "roles", 0.2, "sbm"),
        ((-200, -201, -100), "roles", 0, "sbm"),
    ],
)
def test_the_rules_for_evidence(evidences, finding, share, best):
    judged = choice_of(*map(row, KINDS, evidences)).judgement
    assert (judged.by, judged.finding, judged.best.kind) == ("evidence", finding, best)
    assert judged.community_share == pytest.approx(share)


@pytest.mark.parametrize(("lead", "spread", "finding"), [(0.04, 0, "none"), (0.06, 0, "roles"), (0.06, 0.7, "none")])
def test_a_held_out_lead_must_pass_both_the_floor_and_the_noise(lead, spread, finding):
    judged = choice_of(row("none", -10), row("scf", -10), row("sbm", None, lead, spread)).judgement
    assert (judged.by, judged.finding) == ("held_out", finding)


def test_nothing_is_found_while_either_form_of_one_cluster_is_unbeaten():
    noisy = [row("none", None, 0.1, 20, corrected=True), row("scf", None, 1, 20), row("sbm", None, 1, 20)]
    judged = choice_of(row("none"), *noisy).judgement
    assert (judged.finding, judged.best.kind) == ("none", "none")


def test_errors_are_paired():
    none, _, sbm = rows = [row("none", spread=5), row("scf", spread=5), row("sbm", held_out=0.1, spread=5)]
    assert sbm.held_out.error > 0.2 and sbm.held_out_lead(none).error < 1e-9
    assert choice_of(*rows).judgement.finding == "roles"


def test_each_kind_is_scored_by_its_better_form():
    scores = {"none": (0, 1), "scf": (1.2, 1.5), "sbm": (2, 1.9)}
    rows = [row(kind, None, scores[kind][flag], corrected=bool(flag)) for kind in KINDS for flag in (0, 1)]
    assert choice_verdict(choice_of(*rows)) == (
        "There are both communities and roles: communities explain 50% of the structure that the SBM finds."
    )


@pytest.mark.parametrize(("gain", "corrected"), [(0.04, False), (0.06, True)])
def test_the_best_has_degree_correction_only_if_that_gains_something(gain, corrected):
    rows = [row("none"), row("scf", None, 1), row("scf", None, 1 + gain, 2, True), row("sbm", None, 1.01)]
    best = choice_of(*rows).best_row
    assert (best.kind, best.is_corrected) == ("scf", corrected)


def test_roles_that_degree_correction_does_away_with_are_doubted():
    scores = {"none": (0, 0.9), "scf": (0.5, 0.9), "sbm": (1, 0.91)}
    rows = [row(kind, None, scores[kind][flag], corrected=bool(flag)) for kind in KINDS for flag in (0, 1)]
    assert choice_verdict(choice_of(*rows)).endswith("though the roles may only reflect degree.")
    useless = [row(kind, None, scores[kind][0] * (1 - flag), corrected=bool(flag)) for kind in KINDS for flag in (0, 1)]
    assert "degree" not in choice_verdict(choice_of(*useless))


def test_the_sentence_allows_for_the_unconverged_fits_that_it_rests_on():
    rows = [row("none", -200, converged=False), row("scf", -106), row("sbm", -100)]
    sentence = "Communities explain 94% of the structure that the SBM finds"
    assert choice_verdict(choice_of(*rows, row("sbm", -150, corrected=True, converged=False))) == f"{sentence}."
    doubted = choice_verdict(choice_of(*rows[:2], row("sbm", -100, converged=False)))
    assert doubted == f"{sentence}; this is provisional, since the SBM has not converged."


def test_text_claims_no_more_than_was_measured():
    assert with_error(Score(-1234.5678, 0.001)) == "−1,234.57 ± 0.01"
    assert with_error(Score(-0.001, 0.13), plus=True) == "+0.00 ± 0.13"
    assert evidence_text(Evidence(None, None, -10.01)) == "≥ −10.1"
    assert "at least −10.1, which is a description length of 10.1 nats" in evidence_sentence(
        Evidence(None, None, -10.01)
    )


def test_folds_share_no_tie_and_keep_the_loops():
    graph = nx.complete_graph(9)
    graph.add_edges_from([(0, 0), (4, 4)])
    network = read_network(graph, ReadOptions())
    folds = folds_of(network, SEEDED)
    assert sorted(np.concatenate([fold.ties for fold in folds])) == np.flatnonzero(~network.is_loop).tolist()
    assert len(folds) == 10 and {len(fold.ties) for fold in folds} == {3, 4}
    assert without(network, folds[0]).info()["edges"] == 36 - len(folds[0].ties)
    assert [len(fold.ties) for fold in folds_of(read_network(nx.path_graph(7001), ReadOptions()), SEEDED)] == [700]


def test_dense_counts_are_thinned_and_every_unit_is_held_out_once():
    network = with_counts(12, seed=1)
    folds, lost = folds_of(network, Settings(edge_model="poisson", seed=1)), np.zeros(len(network.weights))
    for fold in folds:
        lost[fold.ties] += fold.amounts
        assert without(network, fold).weights.sum() == network.weights.sum() - fold.amounts.sum()
    assert len(folds) == 10 and lost.tolist() == network.weights.tolist()
    # If every unit scored one nat, a tie would score its weight.
    assert np.mean([fold.worths.mean() for fold in folds]) == pytest.approx(network.weights.mean())
    assert not is_thinned(network, Settings(edge_model="bernoulli"))
    assert not is_thinned(read_network("karate", ReadOptions()), SEEDED)


@pytest.mark.parametrize("edge_model", ["poisson", "auto"])
def test_communities_that_are_only_in_the_counts_are_found(edge_model, tmp_path):
    result = scf.compare(with_counts(40, seed=1), edge_model=edge_model, seed=1, sweeps=8, attempts=5, chains=1)
    assert (result.by, result.finding) == ("held_out", "communities")
    assert ("units of weight" in result.methods) == (THINNED in table_notes(result)) == (edge_model == "poisson")
    result.save(tmp_path / "counts.scf")
    assert scf.load(tmp_path / "counts.scf").table.equals(result.table)


def test_a_bound_far_above_one_cluster_casts_doubt_on_finding_nothing_in_counts():
    rows = row("none", -1010), row("scf"), row("sbm")
    assert "provisional" not in choice_verdict(choice_of(*rows))
    counts = replace(choice_of(*rows), network=read_network("karate", ReadOptions()))
    assert choice_verdict(counts).endswith("the evidence favours clusters, perhaps for the weights alone.")
    looped = nx.path_graph(5)
    looped.add_edge(0, 0, weight=3)
    assert "weights" not in choice_verdict(replace(counts, network=read_network(looped, ReadOptions())))


def test_a_very_short_time_does_not_hide_the_structure():
    assert scf.compare("sampson", seed=1, seconds=0.2).table.held_out.max() > 0.3


def test_more_sweeps_reach_the_fits_to_the_folds():
    rival = rivals_for(BARBELL, comparison_settings({"sweeps": 100_000}))[-1]
    assert fold_fit(rival, None).sweeps == 25_000


def test_what_seems_to_contradict_the_finding_is_explained():
    assert basis_of(choice_of(*map(row, KINDS, (-200, -110, -100)))).endswith("since its lead is clear.")
    assert choice_verdict(choice_of(*map(row, KINDS, (-100, -98.5, -96)))).endswith("clearly beats one cluster.")
    some = replace(choice_of(*map(row, KINDS, (-100, -100, -100))), settings=Settings(degree_corrected=True))
    assert "left out" in basis_of(some)


@pytest.mark.parametrize("given", [{}, {"priors": "paper"}, {"edge_prior": (2.0, 3.0)}, {"clusters": 3, "seed": 1}])
def test_the_options_can_be_told_from_the_settings(given):
    assert options_given(comparison_settings(given)) == given


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"model": "sbm"}, "model cannot be given"),
        ({"max_clusters": 1}, "nothing to compare"),
        ({"clusters": 11}, "more than the network's 10 nodes"),
    ],
)
def test_options_that_make_no_sense_are_refused(options, cause):
    with pytest.raises(scf.InputError, match=cause):
        scf.compare(nx.barbell_graph(5, 0), **options)


def without_the_clock(choice):
    return {**choice_report(choice), "seconds": None}


@pytest.fixture(scope="module")
def quick():
    return compare_models(BARBELL, comparison_settings(QUICK))


def test_a_seed_gives_the_same_comparison_in_other_processes(quick):
    with ProcessPoolExecutor(2, get_context("spawn")) as executor:
        again = compare_models(BARBELL, comparison_settings(QUICK), executor)
    assert without_the_clock(again) == without_the_clock(quick)


def test_each_run_is_the_fit_that_its_settings_give():
    rows = scf.compare(nx.barbell_graph(4, 0), seed=1, degree_corrected=True).rows
    assert [(row.kind, row.is_corrected) for row in rows] == [(kind, True) for kind in KINDS]
    for each in rows:
        assert run_chains(each.run.network, each.run.settings).k == each.run.k


def test_ignored_weights_are_ignored_under_degree_correction_too(quick):
    weighted = replace(BARBELL, weights=np.linspace(0.5, 9, len(BARBELL.weights)))
    found = compare_models(weighted, comparison_settings({**QUICK, "edge_model": "bernoulli"}))
    assert choice_report(found)["models"] == choice_report(quick)["models"]


@pytest.mark.parametrize("graph", [nx.empty_graph(1), nx.empty_graph(4), nx.path_graph(3), nx.complete_graph(6)])
def test_slight_networks_have_no_structure(graph):
    result = scf.compare(graph, seed=1)
    assert result.finding == "none" and len(result.best.communities) == 1


@pytest.mark.parametrize("share", [0.1, 0.7])
def test_a_stop_returns_what_there_is(share):
    shares = []

    def progress(done):
        shares.append(done)
        if done >= share:
            raise KeyboardInterrupt

    class Slow(ThreadPoolExecutor):
        """So that progress is reported many times, however quick the machine."""

        def submit(self, work, *arguments):
            return super().submit(lambda: (time.sleep(0.03), work(*arguments))[1])

    with Slow(1) as executor:
        found = compare_models(BARBELL, comparison_settings(QUICK), executor, progress)
    assert found.interrupted and found.folds < 10 and shares == sorted(shares)
    assert len({len(row.tie_scores) for row in found.rows}) == 1
    report = choice_report(found)
    assert "stopped" in report["verdict"] and report["models"][report["best"]]["evidence"]["at_least"] < 0


def test_a_second_stop_keeps_what_was_finished(monkeypatch):
    class Impatient(ThreadPoolExecutor):
        def shutdown(self, wait=True, **options):
            if wait:
                raise KeyboardInterrupt
            super().shutdown(wait, **options)

    monkeypatch.setattr("scf_explorer.choosing.running.ThreadPoolExecutor", Impatient)
    try:
        assert len(compare_models(BARBELL, comparison_settings(QUICK)).rows) == 6
    except KeyboardInterrupt:
        pytest.fail("the comparison was lost")


def test_a_workers_failure_is_raised():
    class Broken(ThreadPoolExecutor):
        def submit(self, work, *arguments):
            return super().submit(lambda: 1 / 0)

    with Broken(1) as executor, pytest.raises(ZeroDivisionError):
        compare_models(BARBELL, comparison_settings(QUICK), executor)


# Communities among large hubs can read as both. That is a known limit, whose rate the benchmark measures.
@pytest.mark.parametrize("name", [name for name in STRUCTURES if "communities, with heavy" not in name])
def test_drawn_structure_is_found(name):
    found = compare_models(with_structure(name, 120, seed=1), comparison_settings({"seed": 1, "sweeps": 256}))
    assert found.judgement.finding == STRUCTURES[name][0]
