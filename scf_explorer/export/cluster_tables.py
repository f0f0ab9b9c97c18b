"""The table of clusters and the table of counts, for data frames and CSV files."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.cluster_rows import cluster_rows
from scf_explorer.drawing.pairing import contrast_for, is_between_runs
from scf_explorer.export.data_out import csv_bytes
from scf_explorer.export.state_clusters import shown_clusters
from scf_explorer.fitting.agreement import UNKNOWN, group_names
from scf_explorer.fitting.partitions import GivenPartition
from scf_explorer.fitting.result import Result

if TYPE_CHECKING:
    from pandas import DataFrame


def _records(run: Result, nodes: Sequence[Any]) -> list[dict[str, Any]]:
    return [
        row._asdict() | {"hubs": [nodes[node] for node in row.hubs], "members": [nodes[node] for node in row.members]}
        for row in cluster_rows(Arrangement(run), shown_clusters(run).certainty)
    ]


_COLUMNS = ("cluster", "name", "colour", "size", "density", "certainty", "group", "group_share", "hubs", "members")


def clusters_frame(run: Result) -> "DataFrame":
    import pandas as pd

    return pd.DataFrame(_records(run, run.network.nodes), columns=list(_COLUMNS)).set_index("cluster")


def _cell(value: Any) -> Any:
    if isinstance(value, list):
        return "; ".join('"' + name.replace('"', '""') + '"' if {";", '"'} & set(name) else name for name in value)
    return None if isinstance(value, float) and math.isnan(value) else value


def clusters_csv(run: Result) -> bytes:
    return csv_bytes(_COLUMNS, ([_cell(row[name]) for name in _COLUMNS] for row in _records(run, run.network.labels)))


def crosstab_frame(run: Result, other: GivenPartition) -> "DataFrame":
    import pandas as pd

    labels, known = run.level.labels, other.labels != UNKNOWN
    counts = np.zeros((labels.max() + 1, len(other.names)), np.int64)
    np.add.at(counts, (labels[known], other.labels[known]), 1)
    columns = pd.Index(other.names, tupleize_cols=False)
    return pd.DataFrame(counts, index=pd.RangeIndex(len(counts), name="cluster"), columns=columns)


def crosstab_csv(runs: Sequence[Result]) -> bytes:
    """Rows are the first run's clusters, and columns the second's, or known groups."""
    peers = [Arrangement(run) for run in runs]
    contrast = contrast_for(peers[0], peers)
    columns = contrast.other.numbers if is_between_runs(runs) else group_names(runs[0].network, contrast.grouping)
    rows = ([cluster, *counts] for cluster, counts in enumerate(contrast.counts.toarray().tolist()))
    return csv_bytes(["cluster", *columns], rows)
