"""Everything that can be exported, made in memory. The page, the command line and Python all come here."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from scf_explorer.drawing.pairing import is_between_runs
from scf_explorer.errors import InputError
from scf_explorer.export import cluster_tables, data_out, graph_files
from scf_explorer.figures import FigureOptions
from scf_explorer.files.atomic import PathName, write_whole
from scf_explorer.fitting.result import Result
from scf_explorer.storage import saving
from scf_explorer.storage.replacing import require_exportable

PICTURES = ("svg", "pdf", "png", "gif")
TABLES = ("nodes", "k", "densities", "predictions", "clusters", "crosstab", "unknown")
GRAPHS = ("graphml", "gexf")
PAGE = "html"
WITHOUT_LEVELS = {
    "gif": "an animation",
    "k": "the table of K",
    "predictions": "the table of predictions",
    "unknown": "the table of unknown pairs",
}


@dataclass(frozen=True)
class Download:
    label: str
    filename: str
    per_run: bool
    """A file holds one run, rather than all of them."""
    make: Callable[[Sequence[Result], FigureOptions], bytes]


def _figure(suffix: str, runs: Sequence[Result], options: FigureOptions) -> bytes:
    from scf_explorer.figures.compose import figure_bytes

    return figure_bytes(runs, options, suffix)


def _animation(runs: Sequence[Result], options: FigureOptions) -> bytes:
    from scf_explorer.figures.animation import gif_bytes

    return gif_bytes(runs, options)


def _page(runs: Sequence[Result], options: FigureOptions) -> bytes:
    from scf_explorer.screen.recording.document import recording_html

    return recording_html(runs)


def _of_one(label: str, filename: str, make: Callable[[Result], bytes]) -> Download:
    return Download(label, filename, True, lambda runs, options: make(runs[0]))


DOWNLOADS = {
    "svg": Download("Figure (SVG)", "figure.svg", False, partial(_figure, "svg")),
    "pdf": Download("Figure (PDF)", "figure.pdf", False, partial(_figure, "pdf")),
    "png": Download("Figure (PNG)", "figure.png", False, partial(_figure, "png")),
    "gif": Download("Animation (GIF)", "chain.gif", False, _animation),
    PAGE: Download("Recording (HTML)", "recording.html", False, _page),
    "nodes": _of_one("Node table (CSV)", "nodes.csv", data_out.nodes_csv),
    "k": _of_one("Shares of K (CSV)", "k.csv", data_out.k_csv),
    "densities": _of_one("Block densities (CSV)", "densities.csv", data_out.densities_csv),
    "predictions": _of_one("Predicted ties (CSV)", "predictions.csv", data_out.predictions_csv),
    "unknown": _of_one("Unknown pairs (CSV)", "unknown.csv", data_out.unknown_csv),
    "clusters": _of_one("Cluster table (CSV)", "clusters.csv", cluster_tables.clusters_csv),
    "crosstab": Download("Counts (CSV)", "crosstab.csv", True, lambda runs, _: cluster_tables.crosstab_csv(runs)),
    "graphml": _of_one("Network (GraphML)", "network.graphml", graph_files.graphml),
    "gexf": _of_one("Network (GEXF)", "network.gexf", graph_files.gexf),
    "run": _of_one("Saved run", f"run{saving.SUFFIX}", saving.run_bytes),
}


def runs_of_files(runs: Sequence[Result], key: str) -> list[Sequence[Result]]:
    """Those that go into each of the files that a download makes."""
    is_joint = not DOWNLOADS[key].per_run or (key == "crosstab" and is_between_runs(runs))
    return [runs] if is_joint else [[run] for run in runs]


def keys_by_suffix(path: PathName, filenames: Mapping[str, str]) -> list[str]:
    """The keys of the files that end as the path does. There is at least one."""
    suffixes = {key: Path(filename).suffix for key, filename in filenames.items()}
    keys = [key for key, suffix in suffixes.items() if suffix == Path(path).suffix.lower()]
    if not keys:
        *others, last = dict.fromkeys(suffixes.values())
        raise InputError(f"{str(path)[:200]!r} must end in {', '.join(others)} or {last}")
    return keys


def key_for(
    path: PathName, table: str | None = None, among: Sequence[str] = (*PICTURES, PAGE, *TABLES, *GRAPHS)
) -> str:
    """The download that a file's suffix asks for; `table` chooses among the CSV files."""
    keys = keys_by_suffix(path, {key: DOWNLOADS[key].filename for key in among})
    if table is not None and (table not in TABLES or table not in keys):
        raise InputError(f"table goes with a .csv file, and is one of {', '.join(TABLES)}")
    return table or keys[0]


def write(runs: Sequence[Result], key: str, options: FigureOptions, path: PathName) -> None:
    if len(runs_of_files(runs, key)) > 1:
        holder = "against a known grouping, the table of counts" if key == "crosstab" else repr(str(path)[:200])
        raise InputError(f"{holder} holds one run, not two")
    if key in WITHOUT_LEVELS and any(run.view.level for run in runs):
        raise InputError(f"level merges the clusters of the estimate, which {WITHOUT_LEVELS[key]} does not show")
    require_exportable(path, [run.network for run in runs])
    write_whole(path, DOWNLOADS[key].make(runs, options))
