"""Starts from the Bethe Hessian (Saade, Krzakala and Zdeborová, 2014), which sees roles as well as communities.

It is (r² − 1) I − r A + D. Each negative eigenvalue at a positive r stands for a community, and each at a negative r
for a role. Direction and weights are ignored.
"""

import math
from contextlib import suppress

import numpy as np
from numpy.random import Generator
from scipy import linalg, sparse
from scipy.cluster.vq import ClusterError, kmeans2
from scipy.sparse.linalg import ArpackError, ArpackNoConvergence, eigsh

from sampler.arrays import Floats, Labels
from sampler.state.labels import compact

_DENSE_UP_TO = 200
_VECTOR_COUNTS = (6, 24)
_TOLERANCE, _RESTARTS = 1e-2, 40
_K_MEANS_TRIES = 4
# Among equal eigenvalues, rounding would choose the vectors, and so a seed would not repeat.
_JITTER = 1e-3


def _negative_vectors(hessian: sparse.csr_array, rng: Generator) -> Floats:
    """As columns, for as many as `_VECTOR_COUNTS` allows."""
    if hessian.shape[0] <= _DENSE_UP_TO:
        values, vectors = (part[..., : _VECTOR_COUNTS[-1]] for part in linalg.eigh(hessian.toarray()))
        return np.asarray(vectors[:, values < 0])
    for count in _VECTOR_COUNTS:
        start = rng.standard_normal(hessian.shape[0])
        try:
            values, vectors = eigsh(hessian, count, which="SA", v0=start, tol=_TOLERANCE, maxiter=_RESTARTS)
        except ArpackNoConvergence as stopped:
            values, vectors = stopped.eigenvalues, stopped.eigenvectors
        except ArpackError:
            return np.zeros((hessian.shape[0], 0))
        if np.count_nonzero(values < 0) < count:
            break
    return np.asarray(vectors[:, values < 0])


def spectral_points(graph: sparse.csr_array, signs: tuple[int, ...], rng: Generator) -> Floats:
    """A point for each node, with about as many coordinates as there are groups to be seen at these signs of r."""
    ties = sparse.csr_array(graph != 0).astype(float)
    degrees = ties.sum(axis=1)
    radius = math.sqrt(max((degrees**2).sum() / max(degrees.sum(), 1.0) - 1, 1.0))
    diagonal = sparse.diags_array(radius**2 - 1 + degrees + _JITTER * rng.uniform(1, 2, len(degrees)))
    return np.hstack([_negative_vectors(sparse.csr_array(diagonal - sign * radius * ties), rng) for sign in signs])


def cluster_points(points: Floats, count: int, rng: Generator) -> Labels:
    """By k-means on the points' directions, since their lengths follow the degrees."""
    if count < 2:
        return np.zeros(len(points), np.int32)
    directions = points / np.maximum(np.linalg.norm(points, axis=1, keepdims=True), 1e-300)
    count = min(count, len(np.unique(directions.round(6), axis=0)))
    tries = [(directions.mean(axis=0, keepdims=True), np.zeros(len(points), np.int32))]
    for _ in range(_K_MEANS_TRIES):
        with suppress(ClusterError):
            tries.append(kmeans2(directions, count, minit="++", missing="raise", seed=rng))
    return compact(min(tries, key=lambda found: ((directions - found[0][found[1]]) ** 2).sum())[1])
