"""Make whatever a request lacks. This is slow, so it is a background task's work."""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache, partial
from typing import Any

from sampler.chain.chain import Chain
from sampler.posterior.analysis import Analysis
from sampler.precompile import compile_kernels
from sampler.search.attempt import LINES
from sampler.search.survey import Surveyor
from scf_explorer.drawing.layout import layout
from scf_explorer.export.recipe import Origin
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.sampling import usable_cores
from scf_explorer.fitting.settings import THOROUGH, Settings
from scf_explorer.networks.bundled import load_bundled
from scf_explorer.networks.network import Network
from scf_explorer.networks.planted import planted_network
from scf_explorer.page.runtime.background_task import BackgroundTask
from scf_explorer.page.session.request import Request
from scf_explorer.page.session.stage import Stage
from scf_explorer.page.setup.address import PLANTED, Setup
from scf_explorer.page.setup.server_options import ServerLimits
from scf_explorer.readers import read_network

Prepared = tuple[Stage, tuple[Result, ...]]

_LIGHT_EDGES = 5000
# Someone is waiting, so only two lines of search get past their first glance.
_ATTEMPTS = LINES + 2
_SEARCHING = "Searching for the best mode"
_COMPILING = threading.Lock()


@cache
def _compile() -> None:
    compile_kernels()


def compile_once() -> None:
    with _COMPILING:
        _compile()


def _attempts(settings: Settings) -> int | None:
    """A run of a set length must be the one that `fit` gives."""
    return settings.attempts or (None if settings.sweeps else _ATTEMPTS)


def _first_run(network: Network, settings: Settings, task: BackgroundTask[Any]) -> Result:
    settings = settings.with_strategy(network.node_count, watched=True)
    assert settings.seed is not None
    model = model_for(network, settings)
    survey = None
    if settings.strategy == THOROUGH:
        surveyor = Surveyor(model, settings.seed, partial(task.report, _SEARCHING))
        task.report(_SEARCHING)
        with ThreadPoolExecutor(usable_cores(), "scf-search") as pool:
            surveyor.search(pool, _attempts(settings))
        survey = surveyor.survey()
    chain = Chain.start(model, settings.algorithm, settings.seed, warmup=settings.warmup, survey=survey)
    settings = replace(settings, attempts=survey.attempts if survey else None)
    return Result(network, settings, Analysis(model, [chain.snapshot()]))


def _named_network(setup: Setup, limits: ServerLimits) -> tuple[Network, Origin | None]:
    if setup.network != PLANTED:
        return read_network(load_bundled(setup.network), setup.reading), Origin(setup.network, setup.reading)
    limits.check_edges(setup.planted.nodes * (setup.planted.inside + setup.planted.outside) / 2)
    return read_network(planted_network(setup.planted), setup.reading), None


def _staged(request: Request, network: Network, source: Origin | None, task: BackgroundTask[Any]) -> Prepared:
    task.report("Starting the chains")
    runs = tuple(
        run or _first_run(network, side, task) for run, side in zip(request.runs, request.setup.sides, strict=True)
    )
    positions = request.positions
    if positions is None:
        positions = layout(network, lambda share: task.report(f"Laying out the network: {share:.0%}"))
    return Stage(request.setup, network, source, positions), runs


def prepared(request: Request, limits: ServerLimits, task: BackgroundTask[Any]) -> Prepared:
    network, source = (request.network, request.source) if request.network else _named_network(request.setup, limits)
    for settings in request.setup.sides:
        limits.check(network, settings)
    searches = any(
        side.with_strategy(network.node_count, watched=True).strategy == THOROUGH for side in request.setup.sides
    )
    if len(network.sources) + network.node_count <= _LIGHT_EDGES and not searches:
        return _staged(request, network, source, task)
    with task.heavy():
        return _staged(request, network, source, task)
