"""A run as one file."""

import re
from dataclasses import asdict, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampler.model.known import meets_known
from sampler.model.model import Model, reports_communities
from sampler.posterior.analysis import Analysis, Given
from sampler.state.labels import canonical, main_overlaps
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.errors import InputError
from scf_explorer.files import archive
from scf_explorer.files.archive import FLOAT64, INT32, Archive, Fields, require, require_at_most
from scf_explorer.files.atomic import PathName, write_whole
from scf_explorer.fitting.modelling import edge_model_for, model_for
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.settings import CHOSEN_SETTINGS, SIMPLE, THOROUGH, Settings
from scf_explorer.fitting.view import View
from scf_explorer.networks.network import Network
from scf_explorer.options import options_of
from scf_explorer.storage import saved_network
from scf_explorer.storage.opening import (
    OWN_MACHINE,
    Room,
    faults_explained,
    saved_kind,
    version_of,
    zip_bytes,
)
from scf_explorer.storage.replacing import require_savable
from scf_explorer.storage.saved_chain import ChainReader, write_chain
from scf_explorer.version import VERSION

FORMAT, FORMAT_VERSION, SUFFIX = "scf-explorer run", 4, ".scf"
_FARTHEST_POSITION = 1e6
_QUICK_LAYOUT_NODES = 1000
_VERSION_NAME = re.compile(r"[\w.+!-]{1,80}", re.ASCII)
_SETTINGS_SINCE = {"priors": 2, "min_clusters": 2, "strategy": 2, "attempts": 2, "start": 3, "known": 3}


def skips_layout(run: Result, was_stopped: bool) -> bool:
    """After a signal there may be little time, and a layout that takes seconds can be made when it is wanted."""
    return was_stopped and run.view.positions is None and run.network.node_count > _QUICK_LAYOUT_NODES


def run_bytes(run: Result, was_stopped: bool = False) -> bytes:
    """The content of a saved run. `was_stopped` is for one that finished within a comparison that did not."""
    shown, is_laid_out = (
        Arrangement(run.viewed(run.view.as_saved())),
        not skips_layout(run, was_stopped or run.interrupted),
    )
    arrays: dict[str, NDArray[Any]] = {
        "view/positions": np.asarray(shown.positions, np.float64)
        if is_laid_out
        else np.zeros((run.network.node_count, 2)),
        "view/colours": shown.colours.astype(np.int32),
        "summary/estimate": run.analysis.reported.estimate,
    }
    if reports_communities(run.model):
        arrays["summary/finest"] = run.analysis.finest.estimate
    document = {
        "format": FORMAT,
        "version": FORMAT_VERSION,
        "written_by": VERSION,
        "numpy_versions": run.numpy_versions,
        "settings": asdict(run.settings),
        "sampling_seconds": run.sampling_seconds,
        "interrupted": run.interrupted,
        "steered": run.steered,
        "summary": {"k": run.k, "k_nonempty": run.k_nonempty, "k_reported": run.k_reported},
        "reports_communities": reports_communities(run.model),
        "view": {
            "showing": run.view.showing,
            "grouping": run.view.grouping,
            "own_colours": run.view.colours is not None,
            "is_laid_out": is_laid_out,
        },
        "chains": [
            write_chain(chain, run.model, f"chains/{index}", arrays) for index, chain in enumerate(run.snapshots)
        ],
        "network": saved_network.write_network(run.network, arrays),
    }
    return archive.pack(document, arrays)


def save(run: Result, path: PathName) -> None:
    require_savable(path, run.network.inputs)
    write_whole(path, run_bytes(run))


def is_saved_run(data: bytes) -> bool:
    """Whether the bytes claim to be a saved run; they may still be damaged."""
    return saved_kind(data) == "run"


def load(path: PathName) -> Result:
    """Open a file, under the limits of one's own machine."""
    return open_run(zip_bytes(path), str(path), OWN_MACHINE)


def only_a_run(name: str, purpose: str) -> InputError:
    """The refusal of a saved comparison."""
    way_out = f"scf-explorer export FILE -o best{SUFFIX} writes its best run"
    return InputError(f"{name[:200]!r} is a saved comparison, and {purpose} needs one run; {way_out}")


def open_run(data: bytes, name: str, room: Room) -> Result:
    kind = saved_kind(data)
    if kind == "comparison":
        raise only_a_run(name, "this")
    if kind is None:
        raise InputError(f"{name[:200]!r} is not a saved run; saving a fit, or the page's Export, makes one")
    with faults_explained(name, room):
        return read_run(Archive(data, room.expanded, room.text), room)


def read_run(saved: Archive, room: Room) -> Result:
    fields = saved.fields
    version = version_of(fields, FORMAT, FORMAT_VERSION)
    network = saved_network.read_network(saved, room.network)
    settings = _settings_as_run(fields.part("settings"), version, network)
    most_clusters = min(room.clusters, room.memberships // network.node_count)
    if settings.degree_corrected and not network.directed:
        require_at_most(network.unknown_pairs, room.network.edges, "unknown pairs to draw")
    model = model_for(network, settings, version > 3 and fields.flag("reports_communities"))
    reader = ChainReader(saved, model, settings.algorithm, most_clusters)
    chains = fields.get("chains", list)
    require(0 < len(chains) <= options_of(Settings)["chains"].bounds[1], "it has no chains or too many")
    require(all(isinstance(chain, dict) for chain in chains), "a chain is not an object")
    snapshots = [reader.chain(Fields(chain), f"chains/{index}") for index, chain in enumerate(chains)]
    return Result(
        network,
        settings,
        Analysis(model, snapshots, _read_estimates(saved, model, most_clusters)),
        sampling_seconds=fields.number("sampling_seconds", 0, 1e12),
        interrupted=fields.flag("interrupted"),
        steered=fields.flag("steered"),
        view=_read_view(saved, network, most_clusters),
        numpy_versions=_read_numpy_versions(fields),
    )


def _read_estimates(saved: Archive, model: Model, most_clusters: int) -> Given:
    """A later release may seek them otherwise, and the run must show what it showed."""
    count, names = model.graph.node_count, ("estimate", "finest" if reports_communities(model) else "estimate")
    reported, finest = (canonical(saved.array(f"summary/{name}", INT32, (count,), 0, count - 1)) for name in names)
    require_at_most(int(finest.max()) + 1, most_clusters + 1, "clusters")
    require(np.array_equal(main_overlaps(finest, reported)[finest], reported), "its two estimates are not nested")
    require(meets_known(model.known, reported), "its estimate breaks its known labels")
    return Given(finest, reported=reported)


def _read_numpy_versions(fields: Fields) -> tuple[str, ...]:
    versions = () if fields.lacks("numpy_versions") else fields.texts("numpy_versions")
    # They are copied into recipes, which people run.
    require(all(map(_VERSION_NAME.fullmatch, versions)), "'numpy_versions' holds more than versions")
    return versions


def read_settings(fields: Fields, known: set[str]) -> Settings:
    require(set(fields.values) <= known, "it has an unknown setting")
    require(not fields.lacks("seed"), "it has no seed")
    return Settings(**{"priors": "paper", **fields.values})


def with_papers_edge_model(network: Network, settings: Settings) -> Settings:
    """Before there were graded weights, `auto` meant that under any priors."""
    return replace(settings, edge_model=edge_model_for(network, replace(settings, priors="paper")).name)


def _settings_as_run(fields: Fields, version: int, network: Network) -> Settings:
    settings = read_settings(fields, {name for name in options_of(Settings) if _SETTINGS_SINCE.get(name, 1) <= version})
    if version <= 3:
        settings = with_papers_edge_model(network, replace(settings, degree_corrected=bool(settings.degree_corrected)))
    require(not any(getattr(settings, name) in ("auto", None) for name in CHOSEN_SETTINGS), "it leaves a choice unmade")
    if version == 1:
        return replace(settings, strategy=SIMPLE)
    require(settings.strategy != "auto", "it does not say which strategy it used")
    require(settings.attempts or settings.strategy != THOROUGH, "it does not say how many attempts its search made")
    return settings


def _read_view(saved: Archive, network: Network, most_clusters: int) -> View:
    fields, count = saved.fields.part("view"), network.node_count
    showing = fields.get("showing", str)
    grouping = None if fields.lacks("grouping") else fields.get("grouping", str)
    require(showing in ("estimate", "state"), "its view shows neither the estimate nor the state")
    require(not grouping or grouping in network.groupings, "its view shows an unknown grouping")
    positions = saved.array("view/positions", FLOAT64, (count, 2), -_FARTHEST_POSITION, _FARTHEST_POSITION)
    colours = saved.array("view/colours", INT32, (count,), 0, 2 * most_clusters)
    is_laid_out = fields.lacks("is_laid_out") or fields.flag("is_laid_out")
    # Colours that nobody chose stay free to match another run's.
    return View(showing, positions if is_laid_out else None, colours if fields.flag("own_colours") else None, grouping)
