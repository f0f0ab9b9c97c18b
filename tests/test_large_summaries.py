"""What is printed and written for very many clusters, and when Ctrl-C cuts the summary short."""

import io
import json
import signal

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import scf_explorer as scf
from sampler.posterior import analysis
from sampler.posterior.analysis import Analysis
from scf_explorer.cli import fit, main
from scf_explorer.cli.summary import summary
from scf_explorer.export.data_out import nodes_csv
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.settings import Settings
from scf_explorer.readers import read_network
from scf_explorer.run import Run
from scf_explorer.wording.report import outline
from tests.sampler.helpers import chain_at

CLIQUES, SIZE = 1001, 5


@pytest.fixture(scope="module")
def ring():
    """A ring of cliques, in which the last node is tied to both the first clique and the last."""
    count = CLIQUES * SIZE
    ties = sparse.lil_array(sparse.block_diag([np.triu(np.ones((SIZE, SIZE)), 1)] * CLIQUES + [[[0]]]))
    firsts = np.arange(0, count, SIZE)
    ties[firsts + 1, (firsts + SIZE) % count] = 1
    ties[[2, 3, count - 2, count - 1], count] = 1
    network, settings = read_network(sparse.csr_array(ties + ties.T)), Settings(priors="learned", seed=1)
    model = model_for(network, settings)
    chain = chain_at(model, np.arange(count + 1) // SIZE % CLIQUES, CLIQUES, seed=1, warmup=0)
    chain.sweep(30)
    return Run(network, settings, Analysis(model, [chain.snapshot()]))


def test_blocks_between_clusters_are_listed_only_if_they_have_a_tie(ring):
    table, labels = ring.block_densities, ring.posterior.estimate
    assert len(ring.communities) == CLIQUES
    ends = np.sort([labels[ring.network.sources], labels[ring.network.targets]], axis=0)
    assert list(zip(table["from"], table["to"], strict=True)) == sorted(set(zip(*ends, strict=True)))
    assert not table.imposed.any()


def test_the_node_table_names_a_second_cluster_in_place_of_a_column_for_each(ring):
    nodes, shares = pd.read_csv(io.BytesIO(nodes_csv(ring))), ring.membership.to_numpy()[:, :CLIQUES].copy()
    assert list(nodes.columns) == ["node", "cluster", "probability", "second", "p_second"]
    assert nodes.probability.to_numpy() == pytest.approx(shares[nodes.index, nodes.cluster])
    shares[nodes.index, nodes.cluster] = 0
    assert nodes.p_second.to_numpy() == pytest.approx(shares.max(axis=1))
    assert nodes.second.to_numpy() == pytest.approx(np.where(shares.any(1), shares.argmax(1), np.nan), nan_ok=True)
    assert {nodes.cluster.iloc[-1], nodes.second.iloc[-1]} == {0, CLIQUES - 1}


def test_the_summary_fits_a_screen(ring):
    text = summary(ring, outline(ring))
    assert len(text.splitlines()) < 50 and "      6  " in text and "986 more of up to 5 nodes" in text


def pressing(times, then):
    def pressed(*arguments):
        for _ in range(times):
            signal.raise_signal(signal.SIGINT)
        return then(*arguments)

    return pressed


@pytest.fixture
def command(tmp_path):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield ["fit", "sampson", "--sweeps", "50", "--seed", "1", "--save", str(tmp_path / "run.scf")]
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


@pytest.mark.parametrize(
    ("module", "name", "has_densities"),
    [(fit, "save", False), (fit, "outline", False), (analysis, "predictive_checks", True)],
)
def test_ctrl_c_after_the_sampling_still_saves_and_summarises(
    module, name, has_densities, command, monkeypatch, capsys
):
    monkeypatch.setattr(module, name, pressing(1, getattr(module, name)))
    assert main([*command, "--json"]) == 0
    out, error = capsys.readouterr()
    data = json.loads(out)
    assert list(map(set, data["estimate"]["clusters"])) == scf.load(command[-1]).communities
    assert (bool(data["estimate"]["densities"]), data["predictive_check"]) == (has_densities, None)
    assert "Interrupted" in error
    assert main(command) == 0
    assert "John Bosco" in capsys.readouterr().out


def test_a_second_ctrl_c_gives_up(command, monkeypatch):
    monkeypatch.setattr(fit, "save", pressing(2, fit.save))
    assert main(command) == 130
