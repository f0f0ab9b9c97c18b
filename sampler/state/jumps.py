"""Known ways from one mode to another, which a chain carries with it.

A jump lists some nodes, each with its *place* on either of two sides. A place is a node outside the jump, whose
cluster it shares, or a negative number: −1, −2 and so on are clusters that hold nodes of the jump and no others.
"""

from typing import NamedTuple

import numpy as np

from sampler.arrays import Floats, Ints, Labels

MOST_OWN_CLUSTERS = 4
"""On one side of a jump."""


class Jumps(NamedTuple):
    starts: Ints
    """Where each jump begins in `nodes` and `places`, and then their length."""
    nodes: Labels
    places: Labels
    """[row, side]."""
    weights: Floats
    """[jump, side]: how much to favour it when the state is on that side."""


NO_JUMPS = Jumps(np.zeros(1, np.int64), np.zeros(0, np.int32), np.zeros((0, 2), np.int32), np.zeros((0, 2)))
