"""The one partition to report: the least expected variation of information (Wade and Ghahramani, 2018)."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy.special import xlogy

from sampler.arrays import Floats, Labels
from sampler.jit.compiled import entry
from sampler.posterior.compare import canonical

_REFINED_CANDIDATES = 2
_MAX_PASSES = 10


class _Search(NamedTuple):
    samples: Labels
    weights: Floats
    x_log_x: Floats
    overlaps: Labels
    """[sample, its cluster, the candidate's cluster]"""
    sizes: Labels
    costs: Floats


@entry
def _descend(search: _Search, labels: Labels, passes: int) -> float:
    """Move single nodes while that lowers the loss. Return N × E[VI], less a constant."""
    samples, weights, f, overlaps, sizes, costs = search
    for node in range(len(labels)):
        sizes[labels[node]] += 1
    for sample in range(len(samples)):
        for node in range(len(labels)):
            overlaps[sample, samples[sample, node], labels[node]] += 1
    for _ in range(passes):
        moved = False
        for node in range(len(labels)):
            home = best = labels[node]
            for cluster in range(len(sizes)):
                others = sizes[cluster] - (cluster == home)
                costs[cluster] = f[others + 1] - f[others]
            for sample in range(len(samples)):
                shared = overlaps[sample, samples[sample, node]]
                for cluster in range(len(sizes)):
                    others = shared[cluster] - (cluster == home)
                    costs[cluster] -= 2 * weights[sample] * (f[others + 1] - f[others])
            for cluster in range(len(sizes)):
                if costs[cluster] < costs[best] - 1e-9:
                    best = cluster
            if best != home:
                moved, labels[node] = True, best
                sizes[home] -= 1
                sizes[best] += 1
                for sample in range(len(samples)):
                    overlaps[sample, samples[sample, node], home] -= 1
                    overlaps[sample, samples[sample, node], best] += 1
        if not moved:
            break
    loss = 0.0
    for cluster in range(len(sizes)):
        loss += f[sizes[cluster]]
        for sample in range(len(samples)):
            for other in range(overlaps.shape[1]):
                loss -= 2 * weights[sample] * f[overlaps[sample, other, cluster]]
    return loss


def least_expected_vi(samples: Labels, weights: Floats, candidates: Iterable[Labels], most_clusters: int) -> Labels:
    """Refine the best few candidates node by node, and return the best. `weights` sum to 1."""
    counts = np.arange(samples.shape[1] + 2.0)
    x_log_x, sample_clusters = xlogy(counts, counts), int(samples.max()) + 1

    def descend(start: Labels, passes: int) -> tuple[float, Labels]:
        labels = start.copy()
        width = min(int(labels.max()) + 2, most_clusters)
        overlaps = np.zeros((len(samples), sample_clusters, width), np.int32)
        search = _Search(samples, weights, x_log_x, overlaps, np.zeros(width, np.int32), np.zeros(width))
        return _descend(search, labels, passes), labels

    allowed = (labels for labels in map(canonical, candidates) if labels.max() < most_clusters)
    distinct = {labels.tobytes(): labels for labels in allowed}.values()
    ranked = sorted(distinct, key=lambda candidate: descend(candidate, 0)[0])
    refined = (descend(candidate, _MAX_PASSES) for candidate in ranked[:_REFINED_CANDIDATES])
    return canonical(min(refined, key=lambda found: found[0])[1])
