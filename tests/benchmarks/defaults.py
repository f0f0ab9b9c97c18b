"""How often a fit with no options is right, on networks whose structure is known.

python -m tests.benchmarks.defaults [DRAWS]
"""

import sys

import numpy as np

import scf_explorer as scf
from tests.benchmarks.common import table
from tests.structures import GROUPS, NO_GROUPS, ROLES


def finds_groups(name, seed):
    ties, groups = GROUPS[name](np.random.default_rng(seed))
    run = scf.fit(ties, seed=seed)
    return len(run.communities) == len(set(groups)) and len(run.compare(groups).differing) <= len(groups) / 100


def finds_nothing(name, seed):
    return len(scf.fit(NO_GROUPS[name](np.random.default_rng(seed)), seed=seed).communities) == 1


def points_to_roles(name, seed):
    """And the fit that it advises shows them."""
    ties, groups = ROLES[name](np.random.default_rng(seed))
    run = scf.fit(ties, seed=seed)
    is_advised = len(run.communities) == 1 and "model='sbm'" in (run.advice or "")
    return is_advised and scf.fit(ties, model="sbm", seed=seed).compare(groups).nmi > 0.8


if __name__ == "__main__":
    draws, row = int(sys.argv[1]) if sys.argv[1:] else 20, table("Network", "Right")
    for is_right, names in ((finds_groups, GROUPS), (finds_nothing, NO_GROUPS), (points_to_roles, ROLES)):
        for name in names:
            row(name, f"{sum(is_right(name, seed) for seed in range(draws))} of {draws}")
