"""The experiments of McDaid et al. (2012), run afresh: the figures, and the paper's numbers beside ours."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from sampler.chain.tally import CLUSTERS, FINGERPRINT
from sampler.posterior.diagnostics import share_error
from sampler.state.labels import canonical
from scf_explorer.errors import InputError
from scf_explorer.export.downloads import write
from scf_explorer.figures import FigureOptions, ViewOptions
from scf_explorer.figures.viewing import viewed
from scf_explorer.files.atomic import require_writable, write_whole
from scf_explorer.fitting.agreement import group_labels
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.running import run_chains
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.bundled import load_bundled
from scf_explorer.storage.saving import SUFFIX, save
from scf_explorer.version import VERSION
from scf_explorer.wording.captions import model_name
from scf_explorer.wording.methods import CITATION

TABLE_NAME = "numbers.md"
FITS: dict[str, tuple[str, dict[str, Any]]] = {
    "2x2-scf": ("2x2", {}),
    "2x2-sbm": ("2x2", {"model": "sbm"}),
    "2x2-sbm-k2": ("2x2", {"model": "sbm", "clusters": 2}),
    "sampson-scf": ("sampson", {}),
    "sampson-sbm": ("sampson", {"model": "sbm"}),
    "karate-scf-k2": ("karate", {"clusters": 2}),
    "karate-sbm-k2": ("karate", {"model": "sbm", "clusters": 2}),
    "karate-scf": ("karate", {}),
    "karate-scf-published": ("karate", {"algorithm": "published"}),
}


@dataclass(frozen=True)
class PaperFigure:
    name: str
    fits: tuple[str, ...]
    options: FigureOptions
    grouping: str | None = None


FIGURES = (
    PaperFigure("figure-1-2x2", ("2x2-scf",), FigureOptions("network", "one-column"), grouping="role"),
    PaperFigure("figure-2-2x2-matrices", ("2x2-scf", "2x2-sbm", "2x2-sbm-k2"), FigureOptions("matrix")),
    PaperFigure("figure-3-sampson", ("sampson-scf",), FigureOptions("network,matrix")),
    PaperFigure("figure-4-karate-scf", ("karate-scf-k2",), FigureOptions("network,matrix")),
    PaperFigure("figure-5-karate-sbm", ("karate-sbm-k2",), FigureOptions("network,matrix")),
    PaperFigure("karate-algorithms", ("karate-scf-published", "karate-scf"), FigureOptions("network,k,trace")),
)


def _with_error(share: float, error: float | None) -> str:
    return f"{share:.3f}" + ("" if error is None else f" ± {error:.3f}")


def _share_of_k(k: int, run: Result) -> str:
    return _with_error(run.k.get(k, 0.0), share_error(run.posterior.summaries, CLUSTERS, k))


def _share_of_grouping(grouping: str, run: Result) -> str:
    known = canonical(group_labels(run.network, grouping))
    errors = (
        share_error(run.posterior.summaries, FINGERPRINT, visited.fingerprint)
        for visited in run.posterior.top_partitions
        if np.array_equal(visited.labels, known)
    )
    return _with_error(run.posterior.share_of(known), next(errors, None))


def _most_probable_k(run: Result) -> str:
    k = max(run.k, key=run.k.__getitem__)
    return f"{k} (share {_share_of_k(k, run)})"


def _sizes(run: Result) -> str:
    return ", ".join(map(str, sorted(map(len, run.communities))))


@dataclass(frozen=True)
class Claim:
    fit: str
    quantity: str
    in_paper: str
    measure: Callable[[Result], str]


CLAIMS = (
    Claim("2x2-scf", "most probable K", "2", _most_probable_k),
    Claim("2x2-scf", "share of the two stars", "0.975", partial(_share_of_grouping, "star")),
    Claim("2x2-sbm", "most probable K", "4", _most_probable_k),
    Claim("2x2-sbm", "cluster sizes", "2, 2, 8, 8", _sizes),
    Claim("2x2-sbm-k2", "cluster sizes", "4, 16", _sizes),
    Claim("sampson-scf", "share of K = 3", "0.885", partial(_share_of_k, 3)),
    Claim("sampson-scf", "share of the three factions", "0.69", partial(_share_of_grouping, "faction")),
    Claim("sampson-sbm", "share of K = 3", "0.55", partial(_share_of_k, 3)),
    Claim("karate-scf-k2", "share of the two factions", "0.855", partial(_share_of_grouping, "faction")),
    Claim("karate-sbm-k2", "cluster sizes", "9, 25", _sizes),
    Claim("karate-scf", "most probable K", "5", _most_probable_k),
    Claim("karate-scf-published", "most probable K", "5", _most_probable_k),
)


def numbers_table(runs: Mapping[str, Result]) -> str:
    """A Markdown table, with its columns padded so that it reads as plain text too."""
    rows = [["Network", "Model", "Quantity", "Paper", "Here", "Sweeps", "Converged"]]
    for claim in CLAIMS:
        run = runs[claim.fit]
        model = model_name(run) + (f", K = {run.settings.clusters}" if run.settings.clusters else "")
        verdict = {True: "yes", False: "no", None: "unchecked"}[run.converged]
        found = [claim.in_paper, claim.measure(run), f"{len(run.snapshots)} × {run.sweeps:,}", verdict]
        rows.append([run.network.name, model, claim.quantity, *found])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in rows)


def _page(runs: Mapping[str, Result], seed: int | None) -> str:
    return (
        f"# The paper's numbers, and ours\n\n{CITATION}\n\n"
        f"Measured by SCF Explorer {VERSION} with seed {seed}. Shares are of the states after warm-up, "
        f"± one Monte Carlo error.\nK counts empty clusters. Cluster sizes are those of the estimate.\n\n"
        f"{numbers_table(runs)}\n\n"
        "A chain that stays in one mode gives the shares within that mode, and may miss a better one. The\n"
        "published algorithm is prone to this on the karate club: see `karate-algorithms.pdf`.\n"
    )


def fit_all(settings: Settings) -> Iterator[tuple[str, Result]]:
    """Each of `FITS`, with the seed and length of `settings`."""
    settings = settings.seeded()
    for name, (network, changes) in FITS.items():
        run = run_chains(load_bundled(network), replace(settings, **changes))
        if run.interrupted:
            raise KeyboardInterrupt
        yield name, run


def prepare_folder(path: str) -> Path:
    try:
        folder = Path(path).expanduser()
        (folder / "runs").mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot make the folder {path[:200]!r}: {getattr(error, 'strerror', error)}") from None
    require_writable(folder / TABLE_NAME)
    return folder


def write_paper(folder: Path, runs: Mapping[str, Result]) -> None:
    for name, run in runs.items():
        save(run, folder / "runs" / f"{name}{SUFFIX}")
    write_whole(folder / TABLE_NAME, _page(runs, next(iter(runs.values())).settings.seed).encode())
    for figure in FIGURES:
        shown = viewed([runs[name] for name in figure.fits], ViewOptions(grouping=figure.grouping))
        for suffix in ("pdf", "png"):
            write(shown, suffix, figure.options, folder / f"{figure.name}.{suffix}")
