"""Make whatever a request lacks. This is slow, so it is a background task's work."""

import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import Any

from sampler.arrays import Floats
from sampler.chain.chain import Chain
from sampler.posterior.analysis import Analysis
from sampler.precompile import compile_kernels
from sampler.search.attempt import LINES
from sampler.search.survey import Surveyor
from scf_explorer.drawing.layout import layout
from scf_explorer.errors import InputError
from scf_explorer.fitting.automatic import decided
from scf_explorer.fitting.given_labels import start_labels
from scf_explorer.fitting.modelling import model_for, priors_for, require_suited
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.sampling import usable_cores
from scf_explorer.fitting.settings import THOROUGH, Settings
from scf_explorer.networks.network import Network
from scf_explorer.page.runtime.background_task import BackgroundTask
from scf_explorer.page.runtime.calls import Report
from scf_explorer.page.runtime.workers import WORKERS
from scf_explorer.page.session.named_networks import LIGHT_EDGES, named_network
from scf_explorer.page.session.request import Request
from scf_explorer.page.session.stage import Stage
from scf_explorer.page.setup.lending import without_lost_pins
from scf_explorer.page.setup.server_options import ServerLimits
from scf_explorer.page.workspace.items import Layout, OwnNetwork, layout_name, network_name
from scf_explorer.page.workspace.workspace import Workspace

Prepared = tuple[Stage, tuple[Result, ...]]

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
    WORKERS.warm_up_soon()


def _attempts(settings: Settings) -> int | None:
    """A run of a set length must be the one that `fit` gives."""
    return settings.attempts or (None if settings.sweeps else _ATTEMPTS)


def first_run(network: Network, settings: Settings, report: Report) -> Result:
    settings = decided(network, settings).with_strategy(network.node_count, watched=True)
    assert settings.seed is not None
    model = model_for(network, settings)
    survey = None
    if settings.strategy == THOROUGH:

        def searching() -> None:
            report(_SEARCHING)

        surveyor = Surveyor(model, settings.seed, searching)
        searching()
        with ThreadPoolExecutor(usable_cores(), "scf-search") as pool:
            surveyor.search(pool, _attempts(settings))
        survey = surveyor.survey()
    chain = Chain.start(
        model,
        settings.algorithm,
        settings.seed,
        warmup=settings.warmup,
        survey=survey,
        given=start_labels(network, settings),
    )
    settings = replace(settings, attempts=survey.attempts if survey else None)
    return Result(network, settings, Analysis(model, [chain.snapshot()]))


def _searches(network: Network, settings: Settings) -> bool:
    settings = replace(settings, priors=priors_for(network, settings))
    return settings.with_strategy(network.node_count, watched=True).strategy == THOROUGH


def _dragged(request: Request, network: Network, workspace: Workspace) -> Floats | None:
    """The visitor's layout of the network, unless the runs bring their own."""
    if not request.effort.own_layout:
        # A damaged layout is no reason to withhold the network.
        with suppress(InputError):
            kept = workspace.get(layout_name(request.setup), Layout)
            return kept.positions if kept and len(kept.positions) == network.node_count else None
    return None


def _made(
    network: Network, sides: Sequence[Settings], lays_out: bool, report: Report
) -> tuple[list[Result], Floats | None]:
    report("Starting the chains")
    runs = [first_run(network, settings, report) for settings in sides]
    return runs, layout(network, partial(report, "Laying out the network")) if lays_out else None


def prepared(request: Request, limits: ServerLimits, workspace: Workspace, task: BackgroundTask[Any]) -> Prepared:
    setup = request.setup
    given = request.network and OwnNetwork(request.network, request.source, request.positions)
    network, source, positions = given or named_network(setup, limits, workspace, task)
    setup = without_lost_pins(setup, network)
    for settings in setup.sides:
        limits.check(network, settings)
        require_suited(network, settings)
    if (dragged := _dragged(request, network, workspace)) is not None:
        positions = dragged
    lacking = [settings for run, settings in zip(request.runs, setup.sides, strict=True) if not run]
    searches = any(_searches(network, side) for side in lacking)
    is_large = len(network.sources) + network.node_count > LIGHT_EDGES
    wanted = (network, lacking, positions is None)
    is_heavy = searches or (is_large and (lacking or positions is None))
    made, laid_out = task.heavy(_made, *wanted) if is_heavy else _made(*wanted, task.report)
    if positions is None:
        assert laid_out is not None
        positions = laid_out
        # Laying out a large upload takes long enough to be done only once.
        if (label := workspace.label(network_name(setup.file))) and network.digest == setup.file:
            workspace.put(label, OwnNetwork(network, source, positions))
    runs = tuple(run or made.pop(0) for run in request.runs)
    return Stage(setup, network, source, positions, request.effort), runs
