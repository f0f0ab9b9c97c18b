"""One kind of move a file. Moves propose; `sampler.step` accepts or undoes.

A cluster move takes (state, model, rng, floor), changes the state through the journal, and returns its log
Hastings ratio. It returns `IMPOSSIBLE` if it cannot be made, or `HOPELESS` once it knows that its whole
log SBM ratio lies below `floor`.
"""

import math

IMPOSSIBLE = math.nan
HOPELESS = -math.inf
