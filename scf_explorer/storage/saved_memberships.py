"""A window's membership counts in a saved run: as a whole table while that is small, and else by its entries."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from scf_explorer.files.archive import FLOAT64, INT32, INT64, Archive, Fields, require

_MOST_DENSE_CELLS = 1 << 18
_MOST_LABELS = 2**31 - 1


def write_memberships(counts: sparse.csr_array, folder: str, arrays: dict[str, NDArray[Any]]) -> int | None:
    """Add them to `arrays`. Return the number of labels if the arrays do not show it."""
    node_count, label_count = counts.shape
    if node_count * label_count <= _MOST_DENSE_CELLS:
        arrays[f"{folder}/membership_counts"] = counts.toarray()
        return None
    arrays[f"{folder}/memberships/offsets"] = counts.indptr.astype(np.int64)
    arrays[f"{folder}/memberships/labels"] = counts.indices.astype(np.int32)
    arrays[f"{folder}/memberships/counts"] = counts.data
    return int(label_count)


def read_memberships(archive: Archive, window: Fields, folder: str, node_count: int, states: int) -> sparse.csr_array:
    if window.lacks("sparse_labels"):
        return sparse.csr_array(archive.array(f"{folder}/membership_counts", FLOAT64, (node_count, None), 0, states))
    label_count, folder = window.whole("sparse_labels", 1, _MOST_LABELS), f"{folder}/memberships"
    labels = archive.array(f"{folder}/labels", INT32, (None,), 0, label_count - 1)
    counts = archive.array(f"{folder}/counts", FLOAT64, labels.shape, 1, states)
    offsets = archive.array(f"{folder}/offsets", INT64, (node_count + 1,), 0, len(labels))
    lengths = np.diff(offsets)
    require(offsets[0] == 0 and offsets[-1] == len(labels) and np.all(lengths > 0), f"{folder} has wrong offsets")
    cells = np.repeat(np.arange(node_count, dtype=np.int64), lengths) * label_count + labels
    require(np.all(np.diff(cells) > 0), f"{folder} does not list each node's labels in order")
    return sparse.csr_array((counts, labels, offsets), shape=(node_count, label_count))
