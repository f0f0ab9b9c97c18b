"""What is asked to be on screen."""

from dataclasses import dataclass, replace

from sampler.arrays import Floats
from scf_explorer.export.recipe import Origin
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network
from scf_explorer.page.setup.address import DEFAULT_SIDES, OWN, Setup
from scf_explorer.page.setup.server_options import ServerLimits


@dataclass(frozen=True, eq=False)
class Request:
    """A setup, with whatever has been made for it already. `preparing.prepared` makes the rest."""

    setup: Setup
    network: Network | None = None
    source: Origin | None = None
    positions: Floats | None = None
    runs: tuple[Result | None, ...] = (None, None)

    def validate(self, limits: ServerLimits) -> None:
        """Raise now, for the one who started the explorer, what the page would otherwise meet later."""
        if self.network:
            limits.check(self.network, self.setup.sides[1])
            model_for(self.network, self.setup.sides[1])


def _as_asked(run: Result) -> Settings:
    """A strategy that the page would choose is left to it, and so follows a change of priors or algorithm."""
    automatic = replace(run.settings, strategy="auto")
    return automatic if automatic.with_strategy(run.network.node_count, watched=True) == run.settings else run.settings


def request_for_run(run: Result, beside: Request | None = None) -> Request:
    """A saved run on its usual side. The other side keeps its run if that is of the same network."""
    side = int(run.settings.model != "sbm")
    other = beside.runs[1 - side] if beside and beside.setup.network == OWN else None
    other = replace(other, network=run.network) if other and other.network.same_ties(run.network) else None
    # A finished run is opened to go on without limit, and its companion must keep up.
    sweeps = run.settings.sweeps if (run.settings.sweeps or 0) > run.sweeps else None
    fresh = replace(_as_asked(run), model=DEFAULT_SIDES[1 - side].model, sweeps=sweeps, seconds=None)
    settings = _as_asked(other) if other else fresh
    order = 1 if side else -1
    setup = Setup(OWN, sides=(settings, _as_asked(run))[::order])
    return Request(setup, run.network, None, run.view.positions, (other, run)[::order])
