"""What a cluster move is given, and what it returns.

A cluster move is a kernel `move(state, model, rng, floor) -> Proposal`. It notes in the undo log every node that
it may move, and leaves the state as proposed. If it can tell that its whole log SBM ratio lies below `floor`,
it may give up with the state untouched.

`eject.py` is a short example. Read a node's label with `label_of`: it gives the 64 bits that a `Proposal` must
hold, where `state.labels` has 32, and numba refuses a function that returns both.
"""

import math
from typing import NamedTuple

MADE, IMPOSSIBLE, HOPELESS, HOPELESS_BY_BOUND = range(4)


class Proposal(NamedTuple):
    status: int
    """`MADE`, or why the state is as it was."""
    first: int
    second: int
    """The two clusters concerned, by their labels before the move; a new cluster has the next label."""
    log_hastings: float
    """The log chance of proposing the way back, less that of this proposal; an upper bound if `HOPELESS_BY_BOUND`."""


NO_PROPOSAL = Proposal(IMPOSSIBLE, 0, 0, math.nan)
