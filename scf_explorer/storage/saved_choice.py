"""A comparison as one file, which holds a saved run for each model."""

from dataclasses import asdict, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampler.arrays import Floats
from sampler.posterior.analysis import Analysis, Given
from sampler.posterior.evidence import Evidence
from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.rivals import KINDS
from scf_explorer.choosing.row import Row
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.files import archive
from scf_explorer.files.archive import COMPARISON_DOCUMENT, FLOAT64, Archive, Fields, require
from scf_explorer.files.atomic import PathName, write_whole
from scf_explorer.files.inputs import COMPARISON, InputFile
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network
from scf_explorer.options import options_of
from scf_explorer.storage import saved_network
from scf_explorer.storage.opening import (
    Room,
    faults_explained,
    version_of,
)
from scf_explorer.storage.replacing import require_savable
from scf_explorer.storage.saving import SUFFIX, read_run, read_settings, run_bytes, skips_layout, with_papers_edge_model
from scf_explorer.version import VERSION

FORMAT, FORMAT_VERSION = "scf-explorer comparison", 3
_MOST_FOLDS, _LARGEST_LOG = 10, 1e100
# Beyond any weight times the log of a ratio of two floats, and small enough to square.
_LARGEST_TIE_SCORE = 1e30


def _run_name(place: int) -> str:
    return f"runs/{place}{SUFFIX}"


def choice_bytes(choice: Choice) -> bytes:
    """The content of a saved comparison."""
    arrays: dict[str, NDArray[Any]] = {"tie_scores": np.array([row.tie_scores for row in choice.rows], np.float64)}
    document = {
        "format": FORMAT,
        "version": FORMAT_VERSION,
        "written_by": VERSION,
        "numpy_versions": choice.numpy_versions,
        "settings": asdict(choice.settings),
        "folds": choice.folds,
        "seconds": choice.seconds,
        "interrupted": choice.interrupted,
        "models": [{"model": row.kind, "evidence": asdict(row.run.log_evidence)} for row in choice.rows],
        "network": saved_network.write_network(choice.network, arrays),
    }
    # A layout is slow, and one suits all the runs.
    first = choice.rows[0].run
    positions = None if skips_layout(first, choice.interrupted) else Arrangement(first).positions
    runs = {
        _run_name(place): run_bytes(row.run.viewed(replace(row.run.view, positions=positions)), choice.interrupted)
        for place, row in enumerate(choice.rows)
    }
    return archive.pack(document, arrays, COMPARISON_DOCUMENT, runs)


def save_choice(choice: Choice, path: PathName) -> None:
    require_savable(path)
    write_whole(path, choice_bytes(choice))


def open_choice(data: bytes, name: str, room: Room) -> Choice:
    with faults_explained(name, room):
        saved = Archive(data, room.expanded, room.text, COMPARISON_DOCUMENT)
        return _read_choice(saved, room, InputFile.of(COMPARISON, data))


def _read_choice(saved: Archive, room: Room, itself: InputFile) -> Choice:
    fields = saved.fields
    version = version_of(fields, FORMAT, FORMAT_VERSION)
    network = saved_network.read_network(saved, room.network)
    # So that one of its runs is not saved over it.
    network = replace(network, inputs=(*network.inputs, itself))
    settings = read_settings(fields.part("settings"), set(options_of(Settings)))
    if version <= 2:
        settings = replace(settings, degree_corrected=settings.degree_corrected or None)
        settings = with_papers_edge_model(network, settings) if network.weighted else settings
    models, folds = fields.get("models", list), fields.whole("folds", 0, _MOST_FOLDS)
    require(0 < len(models) <= 2 * len(KINDS), "it has no models or too many")
    require(all(isinstance(model, dict) for model in models), "a model is not an object")
    scores = saved.array("tie_scores", FLOAT64, (len(models), None), -_LARGEST_TIE_SCORE, _LARGEST_TIE_SCORE)
    held = scores.shape[1]
    require(
        folds <= held <= folds * (len(network.sources) + 1) and bool(folds) == bool(held),
        "its scores do not match its folds",
    )
    rows = tuple(
        _read_row(Fields(model), read_run(saved.inner(_run_name(place)), room), scores[place], network)
        for place, model in enumerate(models)
    )
    forms = [(KINDS.index(row.kind), row.is_corrected) for row in rows]
    require(forms == sorted(set(forms)), "its models are repeated or out of order")
    return Choice(network, settings, rows, folds, fields.number("seconds", 0, 1e12), fields.flag("interrupted"))


def _read_row(fields: Fields, run: Result, tie_scores: Floats, network: Network) -> Row:
    kind, own = fields.get("model", str), run.network
    require(kind in KINDS, "it has an unknown model")
    is_its_fit = run.settings.clusters == 1 if kind == "none" else run.settings.model == kind
    require(is_its_fit, "a run is not of the model that it stands for")
    if not own.same_ties(network):
        # In version 2, degree correction was given weights of 1 where the weights were to be ignored.
        require(own.same_ties(replace(network, weights=np.ones(len(network.weights)))), "a run is of another network")
        settings = replace(run.settings, edge_model="bernoulli")
        analysis = Analysis(model_for(network, settings, False), run.snapshots, Given(run.posterior.estimate))
        run = replace(run, settings=settings, analysis=analysis)
    # It is slow to work out, and the verdict must not shift if a later release estimates it otherwise.
    run.analysis.evidence = _read_evidence(fields.part("evidence"))
    return Row(kind, replace(run, network=network), tie_scores)


def _read_evidence(fields: Fields) -> Evidence:
    at_least = fields.number("at_least", -_LARGEST_LOG, _LARGEST_LOG)
    if fields.lacks("log") and fields.lacks("error"):
        return Evidence(None, None, at_least)
    return Evidence(fields.number("log", at_least, _LARGEST_LOG), fields.number("error", 0, _LARGEST_LOG), at_least)
