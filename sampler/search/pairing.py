"""Merge many pairs of clusters at once."""

import numpy as np

from sampler.arrays import Floats, Ints, Labels
from sampler.state.labels import compact

_CANDIDATES_EACH = 8


def merged_in_pairs(labels: Labels, one: Ints, two: Ints, gains: Floats, most: int) -> Labels:
    """Take the best pairs that share no cluster: up to `most` that gain or, if none does, as many that lose least."""
    heirs = np.arange(int(labels.max()) + 1)
    considered = min(_CANDIDATES_EACH * len(heirs), int(np.count_nonzero(gains > 0)) or len(gains))
    best = np.argpartition(-gains, considered - 1)[:considered]
    best = best[np.lexsort((best, -gains[best]))]
    taken: set[int] = set()
    for first, second in zip(one[best].tolist(), two[best].tolist(), strict=True):
        if first not in taken and second not in taken:
            heirs[second] = first
            taken |= {first, second}
            if len(taken) >= 2 * most:
                break
    return compact(heirs[labels])
