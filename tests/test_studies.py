"""Unknown pairs, real weights and given labels, from Python and the command line."""

import csv
import json
import math
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import scf_explorer as scf
from sampler.moves.register import MOVE_NAMES
from scf_explorer.cli import main
from scf_explorer.drawing.palette import NEGATIVE, NOT_KNOWN
from scf_explorer.errors import InputError
from scf_explorer.export.downloads import TABLES
from scf_explorer.fitting.modelling import edge_model_for, model_for
from scf_explorer.fitting.settings import Settings
from scf_explorer.readers import read_network
from scf_explorer.readers.core.read_options import ReadOptions
from tests.studies import as_csv, correlations, survey, trade
from tests.test_saving import chain_parts

SHORT = {"sweeps": 400, "seed": 1}
MODELS = pytest.mark.parametrize("model", ["scf", "sbm"])


def recovered(run, groups):
    return len(run.communities) == groups.max() + 1 and run.compare(groups).nmi > 0.9


def with_gaps(table, share=0.1):
    gaps = np.triu(np.random.default_rng(2).random(table.shape) < share, 1)
    return table.mask(gaps | gaps.T)


def command(capsys, *words):
    assert main(list(map(str, words))) in (0, None)
    return capsys.readouterr()


@MODELS
@pytest.mark.parametrize("degree_corrected", [False, True])
def test_a_survey_with_non_respondents_gives_its_three_groups(model, degree_corrected):
    answers, groups = survey()
    assert recovered(scf.fit(answers, model=model, degree_corrected=degree_corrected, **SHORT), groups)


def test_read_as_no_ties_it_gives_more():
    with pytest.warns(UserWarning, match="missing values as no tie"):
        assert len(scf.fit(survey()[0], missing=0, model="sbm", **SHORT).communities) > 3


@pytest.mark.parametrize("degree_corrected", [False, True])
def test_each_unknown_pair_gets_its_chance_and_is_no_prediction(degree_corrected):
    answers, groups = survey()
    answers.iloc[1, 2] = np.nan
    run = scf.fit(answers, degree_corrected=degree_corrected, **SHORT)
    table, group_of = run.unknown, dict(zip(answers.index, groups, strict=True))
    assert len(table) == 15 * 59 + 1 and table.probability.to_numpy() == pytest.approx(run.predict(table))
    means = table.probability.groupby(table.source.map(group_of) == table.target.map(group_of)).mean()
    assert means[True] == pytest.approx(0.35, abs=0.1) and means[False] == pytest.approx(0.04, abs=0.02)
    predicted = run.predictions(10**6)
    assert len(predicted) == (answers == 0).sum().sum() - 45 and predicted.merge(table, on=["source", "target"]).empty


@MODELS
@pytest.mark.parametrize("study", [correlations, trade])
def test_real_weights_give_their_groups_under_the_papers_priors_in_any_unit(study, model):
    data, groups = study()
    values = nx.to_numpy_array(data) if study is trade else data.to_numpy()
    run, scaled = (scf.fit(values * unit, model=model, priors="paper", **SHORT) for unit in (1, 1 / 7000))
    assert recovered(run, groups) and run.k == scaled.k
    assert all(
        np.array_equal(one.history, two.history) for one, two in zip(run.snapshots, scaled.snapshots, strict=True)
    )
    assert f"the {'lognormal' if study is trade else 'normal'} edge model" in run.notes[-1]
    columns = ["weight", "weight_low", "weight_high"] if study is trade else ["mean", "low", "high", "observed"]
    assert run.block_densities[columns].to_numpy() == pytest.approx(7000 * scaled.block_densities[columns].to_numpy())
    weights = np.count_nonzero(np.triu(values, 1))
    assert scaled.log_evidence.at_least - run.log_evidence.at_least == pytest.approx(weights * math.log(7000))


def test_block_means_are_in_the_users_unit_with_their_signs():
    table, groups = correlations()
    blocks = scf.fit(table, **SHORT).block_densities.set_index(["from", "to"])
    between = table.to_numpy()[np.ix_(groups == 0, groups == 1)].mean()
    assert blocks.observed[0, 1] == pytest.approx(between, abs=1e-4)
    assert blocks.low[0, 1] < between < blocks.high[0, 1] < 0 < blocks.low[0, 0]
    weights = scf.fit(trade()[0], **SHORT).block_densities.set_index(["from", "to"]).weight
    assert np.log([weights[0, 0], weights[0, 1]]) == pytest.approx([10, 8], abs=0.3)


def test_an_unknown_value_gets_its_mean_and_has_no_chance_of_a_tie():
    table, _ = correlations()
    run = scf.fit(with_gaps(table), **SHORT)
    truth = [table.loc[source, target] for source, target, _ in run.unknown.itertuples(index=False)]
    assert len(truth) > 50 and np.abs(run.unknown["mean"] - truth).mean() < 0.06
    with pytest.raises(InputError, match="no chance of a tie"):
        run.predictions()


@pytest.mark.parametrize(
    ("weights", "share", "chosen"),
    [([1], 0.5, "bernoulli"), ([1, 2], 1, "poisson"), ([1, 0.5], 0.5, "lognormal"), ([1, 0.5], 0.95, "normal"),
     ([1, -1], 0.2, "normal"), ([1e11, 3], 0.5, "lognormal")],
)  # fmt: skip
def test_what_auto_chooses(weights, share, chosen):
    graph = nx.gnm_random_graph(20, round(190 * share), seed=1)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights * 190, strict=False)), "weight")
    assert edge_model_for(read_network(graph), Settings(priors="paper")).name == chosen
    assert edge_model_for(read_network(graph), Settings()).name == ("graded" if len(weights) > 1 else chosen)


@MODELS
def test_graded_weights_give_their_groups_in_any_increasing_unit(model):
    graph, groups = trade()
    run, logged = (scf.fit(change(nx.to_numpy_array(graph)), model=model, **SHORT) for change in (np.asarray, np.log1p))
    assert recovered(run, groups) and run.k == logged.k and run.communities == logged.communities
    assert run.block_densities.weight.to_numpy() == pytest.approx(np.expm1(logged.block_densities.weight), rel=0.2)
    assert run.predictions(3).probability.between(0, 1).all() and run.log_evidence == logged.log_evidence


def test_only_a_correlation_matrix_keeps_the_normal_model():
    values = correlations()[0].to_numpy()
    signs = np.sign(np.random.default_rng(1).normal(size=values.shape)) * 0.9
    found = [
        edge_model_for(read_network(each), Settings()).name for each in (values, 3 * values, np.minimum(signs, signs.T))
    ]
    assert found == ["normal", "graded", "graded"]


@pytest.mark.parametrize("edge_model", ["lognormal", "normal"])
def test_equal_weights_carry_nothing(edge_model):
    graph = nx.complete_graph(8) if edge_model == "normal" else nx.Graph(nx.karate_club_graph().edges)
    plain = scf.fit(graph, **SHORT)
    nx.set_edge_attributes(graph, 5, "weight")
    run = scf.fit(graph, edge_model=edge_model, **SHORT)
    if edge_model == "lognormal":
        assert run.k == plain.k and run.log_evidence == plain.log_evidence
    else:
        assert len(run.communities) == 1 and run.block_densities["mean"].tolist() == [5]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"edge_model": "normal", "degree_corrected": True}, "degree correction .* cannot be normal"),
        ({"degree_corrected": True, "priors": "paper"}, "normal edge model, which has no degree correction"),
        ({"edge_model": "normal", "edge_prior": (1, 1)}, "normal edge model has a fixed prior"),
        ({"edge_prior": (1, 1)}, "normal edge model, whose prior is fixed"),
        ({"edge_model": "lognormal"}, "negative .* lognormal model needs positive ones: use edge_model='graded'"),
        ({"edge_model": "poisson"}, "needs counts: use edge_model='graded'"),
        ({"known": {"q0": "a", "q1": "b", "q2": "c"}, "clusters": 2}, "3 labels.* clusters allows only 2"),
        ({"known": {"q0": "a", "q1": "b", "q2": "c"}, "max_clusters": 2}, "3 labels.* max_clusters allows only 2"),
        ({"start": list(range(40)), "clusters": 4}, "40 clusters to start from"),
        ({"known": {0: "a"}}, "labels none of the network's nodes, which are such as 'q0'"),
        ({"known": {"q0": 1, "q1": "1"}}, "read alike"),
        ({"known": "factor"}, "no grouping called 'factor'"),
        ({"known": [{"q0", "q1"}, {"q1"}]}, "'q1' is in two sets"),
        ({"start": [0, 1]}, "needs one for each of the 40 nodes"),
    ],
)
def test_what_makes_no_sense_is_refused_by_name(options, cause):
    with pytest.raises(InputError, match=cause):
        scf.fit(correlations()[0], **options, **SHORT)


@MODELS
@pytest.mark.parametrize("options", [SHORT, {"seed": 1, "attempts": 12, "sweeps": 100}, {"clusters": 3, **SHORT}])
def test_known_labels_are_held_even_against_the_ties_and_name_their_clusters(model, options):
    answers, groups = survey()
    known = {"P1": "=red", "P2": "=red", "P41": "=red", "P21": "green", "P42": "blue"}
    run = scf.fit(answers, known=known, model=model, **options)
    assert set(run.clusters.name) >= {"=red", "green", "blue"}
    assert all(run.membership.loc[node, label] == 1 for node, label in known.items())
    assert run.membership.loc["P25", "green"] > 0.9 and run.co_clustering.loc["P41", "P42"] == 0
    assert "conditioned on the 3 labels of 5 nodes" in run.methods
    assert run.compare(groups).nmi > 0.75


def test_a_known_node_that_is_not_there_gets_a_warning():
    with pytest.warns(UserWarning, match="not here: 'P2l'"):
        assert "2" in scf.fit(survey()[0], known={"P1": 2.0, "P2l": 1.0}, sweeps=5).membership


def test_known_sets_that_can_be_read_only_once_are_checked_too():
    with pytest.raises(InputError, match="'P2' is in two sets"):
        scf.fit(survey()[0], known=iter([{"P1", "P2"}, {"P2"}]), sweeps=5)
    with pytest.warns(UserWarning, match="not here: 'P2l'"):
        scf.fit(survey()[0], known=iter([{"P1"}, {"P30", "P2l"}]), sweeps=5)


def test_under_normal_a_run_of_set_length_gains_and_loses_empty_clusters():
    run = scf.fit(correlations(seed=3)[0], sweeps=4000, seed=1)
    assert all(chain.move_counts[MOVE_NAMES.index("add_vacancy"), 1] >= 5 for chain in run.snapshots)


def test_every_form_of_a_partition_gives_the_same_start():
    answers, groups = survey()
    nodes = pd.DataFrame({"id": answers.index, "team": groups})
    sets = [set(answers.index[groups == group]) for group in range(3)]
    forms = ["team", groups, pd.Series(groups, answers.index), sets, scf.fit(answers, **SHORT)]
    runs = [scf.fit(answers, nodes=nodes, start=form, sweeps=40, seed=1) for form in forms]
    assert all(np.array_equal(chain.history[0, :-1], groups) for run in runs for chain in run.snapshots)
    assert all("one start, so their agreement is weaker proof" in run.verdict for run in runs)
    assert "Every chain began from the partition “team”" in runs[0].methods


@pytest.mark.parametrize("options", [{}, {"strategy": "thorough"}, {"algorithm": "published"}])
def test_a_start_may_leave_nodes_out_and_gives_way_to_known_labels(options):
    answers, groups = survey(size=40)
    start = dict(zip(answers.index[2:], groups[2:], strict=True))
    run = scf.fit(answers, start=start, known={"P2": "a", "P3": "a", "P119": "a"}, sweeps=5, seed=1, **options)
    groups[119] = 0
    assert all(np.array_equal(chain.history[0, :-1], groups) for chain in run.snapshots)


STUDIES = {
    "survey": lambda: (with_gaps(survey()[0]), {"degree_corrected": True, "priors": "learned"}),
    "correlations": lambda: (with_gaps(correlations()[0]), {"known": {"q0": "a", "q39": "b"}, "priors": "learned"}),
    "trade": lambda: (trade()[0], {"start": trade()[1], "degree_corrected": True}),
}


@pytest.mark.parametrize("study", STUDIES)
def test_a_saved_run_opens_whole_and_goes_on_exactly(study, tmp_path):
    data, options = STUDIES[study]()
    options |= {"seed": 1, "chains": 2, "attempts": 1}
    run = scf.fit(data, sweeps=30, save=tmp_path / "run.scf", **options)
    loaded = scf.load(tmp_path / "run.scf")
    assert loaded.network.same_ties(run.network) and loaded.methods == run.methods
    assert chain_parts(loaded.resume(45)) == chain_parts(scf.fit(data, sweeps=75, **options))


@pytest.mark.parametrize("greyscale", [False, True])
@pytest.mark.parametrize("study", STUDIES)
def test_every_view_and_table_can_be_made(study, greyscale, tmp_path):
    data, options = STUDIES[study]()
    run = scf.fit(data, sweeps=60, seed=1, attempts=1, **options)
    run.export(tmp_path / "all.svg", show="network,matrix,densities,clusters,levels", greyscale=greyscale, width="8in")
    drawn = (tmp_path / "all.svg").read_text()
    assert (NOT_KNOWN in drawn) == (study != "trade" and not greyscale)
    assert (NEGATIVE in drawn) == (study == "correlations" and not greyscale)
    for table in set(TABLES) - {"crosstab", "predictions"}:
        run.export(tmp_path / "table.csv", table=table)
        assert len(pd.read_csv(tmp_path / "table.csv")) or (study, table) == ("trade", "unknown")


@pytest.mark.parametrize("study", STUDIES)
def test_a_comparison_finds_the_communities_and_can_be_saved(study, tmp_path):
    data, options = STUDIES[study]()
    options.pop("degree_corrected", None)
    result = scf.compare(data, seed=1, sweeps=128, attempts=1, save=tmp_path / "choice.scf", **options)
    assert result.finding == "communities" and len(result.runs) == (3 if study == "correlations" else 6)
    scores = result.table.groupby("model").held_out.max()
    assert scores["scf"] > scores["none"] + 0.2
    assert scf.load(tmp_path / "choice.scf").methods == result.methods


def test_the_command_line(tmp_path, capsys):
    answers, groups = survey()
    (tmp_path / "survey.csv").write_bytes(as_csv(answers.fillna(0)))
    people = {"id": answers.index, "answered": answers.notna().any(axis=1), "lead": ["red"] + [""] * 58 + ["blue"]}
    pd.DataFrame(people).assign(team=groups).to_csv(tmp_path / "people.csv", index=False)
    reading = [tmp_path / "survey.csv", "--nodes", tmp_path / "people.csv", "--unknown-rows", "answered=no"]
    assert json.loads(command(capsys, "info", *reading, "--json").out)["unknown_pairs"] == 885
    options = ["--known", "lead", "--start", "team", "--sweeps", 300, "--seed", 1, "--save", tmp_path / "run.scf"]
    report = json.loads(command(capsys, "fit", *reading, *options, "--json").out)
    assert report["network"]["unknown_pairs"] == 885 and report["estimate"]["names"] == ["red", None, "blue"]
    assert re.search(r" 0 +20 .* red ", command(capsys, "show", tmp_path / "run.scf").out)
    for table, columns in (("unknown", "source target probability"), ("nodes", "node name p_red p_blue")):
        command(capsys, "export", tmp_path / "run.scf", "-o", tmp_path / "out.csv", "--table", table)
        with (tmp_path / "out.csv").open() as file:
            assert set(next(csv.reader(file))) >= set(columns.split())


def test_the_command_says_what_auto_chose_and_its_settings_repeat_the_run(tmp_path, capsys):
    (tmp_path / "items.csv").write_bytes(as_csv(correlations()[0]))
    said = command(capsys, "fit", tmp_path / "items.csv", "--sweeps", 100, "--json")
    report = json.loads(said.out)
    assert "normal edge model" in said.err and report["settings"]["edge_model"] == "normal"
    assert scf.fit(tmp_path / "items.csv", **report["settings"]).k == {int(k): x for k, x in report["k"].items()}


def test_unknown_rows_take_no_room_for_their_pairs():
    graph = nx.fast_gnp_random_graph(20_000, 2e-4, seed=1, directed=True)
    nx.set_node_attributes(graph, {node: node % 4 == 0 for node in graph}, "silent")
    network = read_network(graph, ReadOptions(unknown_rows="silent=true"))
    marks = model_for(network, Settings(degree_corrected=True)).graph.marks
    assert network.unknown_pairs == 5000 * 19_999 and not len(network.unknown.sources) and not len(marks.neighbours)
