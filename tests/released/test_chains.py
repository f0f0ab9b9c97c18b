"""On up to 100 nodes, a seed gives the very chains that it gave when it was released."""

from collections import Counter

import pytest

import scf_explorer as scf
from tests.released.cases import FITS
from tests.released.expected import assert_holds, recorded
from tests.released.observe import NETWORKS, keywords_for, outcome_of_command, outcome_of_run

# The command's predictive check takes far longer than these fits, so it runs only enough cases to use every flag.
FIRST_USES = {word: command for command in reversed(FITS) for word in command.split() if word.startswith("--")}


@pytest.mark.parametrize("command", FITS)
def test_python_gives_the_released_chains(command, tmp_path, monkeypatch):
    monkeypatch.chdir(NETWORKS)
    run = scf.fit(command.split()[0], **keywords_for(command))
    assert_holds(outcome_of_run(run, tmp_path), recorded("fits")[command])


@pytest.mark.parametrize("command", sorted(set(FIRST_USES.values())))
def test_the_command_gives_the_released_chains(command, tmp_path):
    assert_holds(outcome_of_command(["fit", *command.split()], tmp_path), recorded("fits")[command])


def test_the_cases_accept_every_kind_of_move():
    accepted = Counter()
    for fit in recorded("fits").values():
        for chain in fit["chains"]:
            accepted.update({kind: counts["accepted"] for kind, counts in chain["moves"].items()})
    assert len(accepted) >= 10 and min(accepted.values()) > 0
