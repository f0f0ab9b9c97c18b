"""The chance that is reported for a move is the one that the sampler goes by."""

import numpy as np
import pytest

from sampler.chain.chain import Chain
from sampler.chain.move_record import inspect_move
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.settings import Settings
from scf_explorer.readers import ReadOptions, read_network


@pytest.mark.parametrize("model", ["scf", "sbm"])
@pytest.mark.parametrize("kind", ["gibbs", "eject", "absorb", "split", "merge", "m3", "threshold"])
def test_moves_are_accepted_as_often_as_their_chances_say(model, kind):
    if (model, kind) == ("sbm", "threshold"):
        kind = "add_empty"
    # So small a network leaves every kind of move a real chance.
    network = read_network([(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)], ReadOptions())
    chain = Chain.start(model_for(network, Settings(model=model)), "threshold", 1)
    records = []
    for move in range(1500):
        chain.sweep()
        records.append(inspect_move(chain, kind, move % network.node_count))
    tried = [record for record in records if record.outcome not in ("stayed", "not possible")]
    # Whether a move is dropped early depends on the draw that decides it, so the bounds cannot be left out.
    chances = np.array([record.chance for record in tried])
    is_exact = np.array([not record.is_chance_a_bound for record in tried])
    accepted = np.array([record.outcome == "accepted" for record in tried])
    error = 4 * np.sqrt((chances * (1 - chances)).sum()) + 1e-6
    assert accepted.sum() >= 5
    assert chances[is_exact].sum() - error <= accepted.sum() <= chances.sum() + error
    assert accepted[chances == 1].all() and not accepted[chances == 0].any()
