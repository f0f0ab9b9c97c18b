"""What is on screen: one network and a run for each side, and how that is made ready."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple

from sampler.arrays import Floats
from sampler.chain import Chain
from sampler.jobs import compile_kernels
from sampler.partition import Score
from scf_explorer.bundled import load_bundled
from scf_explorer.layout import layout
from scf_explorer.modelling import model_for
from scf_explorer.network import Network
from scf_explorer.page.address import DEFAULT_SIDES, OWN, PLANTED, Setup
from scf_explorer.page.errand import Errand
from scf_explorer.page.server_options import ServerLimits
from scf_explorer.planted import planted_network
from scf_explorer.readers import read_network
from scf_explorer.recipe import Origin
from scf_explorer.run import Run
from scf_explorer.settings import Settings

_LIGHT_EDGES = 5000
_COMPILING = threading.Lock()


class Trial(NamedTuple):
    """A partition made by hand, beside the best that its side had seen."""

    own: Score
    best: Score


class Checked(NamedTuple):
    """The outcome of the latest convergence check."""

    runs: tuple[Run, ...]
    report_html: str

    def holds_for(self, runs: Sequence[Run]) -> bool:
        """No chain has moved since."""
        return all(then.snapshots == now.snapshots for then, now in zip(self.runs, runs, strict=True))


@dataclass(frozen=True, eq=False)
class Stage:
    """Whatever is None is still to be made, by `prepared`."""

    setup: Setup
    network: Network | None = None
    source: Origin | None = None
    """How the command line would read the network, if it can."""
    positions: Floats | None = None
    runs: tuple[Run | None, ...] = (None, None)
    trials: tuple[Trial, ...] = ()
    checked: Checked | None = None

    def validate(self, limits: ServerLimits) -> None:
        """Raise now, for the one who started the explorer, what the page would otherwise meet later."""
        if self.network:
            limits.check(self.network, self.setup.sides[1])
            model_for(self.network, self.setup.sides[1])


def stage_of_run(run: Run, beside: Stage | None = None) -> Stage:
    """A saved run on its usual side. The other side keeps its run if that is of the same network."""
    side = int(run.settings.model != "sbm")
    other = beside.runs[1 - side] if beside and beside.setup.network == OWN else None
    other = replace(other, network=run.network) if other and other.network.same_ties(run.network) else None
    # A finished run is opened to go on without limit, and its companion must keep up.
    sweeps = run.settings.sweeps if (run.settings.sweeps or 0) > run.sweeps else None
    fresh = replace(run.settings, model=DEFAULT_SIDES[1 - side].model, sweeps=sweeps, seconds=None)
    settings = other.settings if other else fresh
    order = 1 if side else -1
    setup = Setup(OWN, sides=(settings, run.settings)[::order])
    return Stage(setup, run.network, None, run.view.positions, (other, run)[::order])


@cache
def _compile() -> None:
    compile_kernels()


def compile_once() -> None:
    with _COMPILING:
        _compile()


def _first_run(network: Network, settings: Settings) -> Run:
    assert settings.seed is not None
    model = model_for(network, settings)
    chain = Chain.start(model, settings.algorithm, settings.seed, warmup=settings.warmup)
    return Run(network, settings, model, (chain.snapshot(),))


def _with_network(stage: Stage, limits: ServerLimits) -> Stage:
    setup = stage.setup
    if setup.network != PLANTED:
        return replace(
            stage,
            network=read_network(load_bundled(setup.network), setup.reading),
            source=Origin(setup.network, setup.reading, None),
        )
    limits.check_edges(setup.planted.nodes * (setup.planted.inside + setup.planted.outside) / 2)
    return replace(stage, network=read_network(planted_network(setup.planted), setup.reading))


def _with_runs(stage: Stage, network: Network, errand: Errand[Any]) -> Stage:
    errand.report("Starting the chains")
    runs = tuple(run or _first_run(network, side) for run, side in zip(stage.runs, stage.setup.sides, strict=True))
    positions = stage.positions
    if positions is None:
        positions = layout(network, lambda share: errand.report(f"Laying out the network: {share:.0%}"))
    return replace(stage, runs=runs, positions=positions)


def prepared(make: Callable[[Errand[Any]], Stage], limits: ServerLimits, errand: Errand[Any]) -> Stage:
    errand.report("Preparing the sampler. The first time, compiling it takes about half a minute")
    compile_once()
    errand.report("Reading the network")
    stage = make(errand)
    if stage.network is None:
        stage = _with_network(stage, limits)
    assert stage.network is not None
    for settings in stage.setup.sides:
        limits.check(stage.network, settings)
    if len(stage.network.sources) + stage.network.node_count <= _LIGHT_EDGES:
        return _with_runs(stage, stage.network, errand)
    with errand.heavy():
        return _with_runs(stage, stage.network, errand)
