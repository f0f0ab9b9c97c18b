"""What is asked to be on screen."""

from dataclasses import dataclass, field, replace

from sampler.arrays import Floats
from scf_explorer.export.recipe import Origin
from scf_explorer.fitting.automatic import as_asked
from scf_explorer.fitting.modelling import require_suited
from scf_explorer.fitting.one_network import on_one_network
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network
from scf_explorer.page.setup.address import DEFAULT_SIDES, OWN, Setup
from scf_explorer.page.setup.server_options import ServerLimits
from scf_explorer.page.workspace.effort import Effort


@dataclass(frozen=True, eq=False)
class Request:
    """A setup, with whatever has been made for it already. `preparing.prepared` makes the rest."""

    setup: Setup
    network: Network | None = None
    source: Origin | None = None
    positions: Floats | None = None
    runs: tuple[Result | None, ...] = (None, None)
    effort: Effort = field(default_factory=Effort)
    going_on: tuple[bool, ...] = (False, False)
    """The sides whose live chains stay, and are not so much as paused."""

    def identified(self) -> "Request":
        """With the digest by which an own network is known in addresses and workspaces."""
        if self.setup.network != OWN or not self.network:
            return self
        return replace(self, setup=replace(self.setup, file=self.network.digest))

    def validate(self, limits: ServerLimits) -> None:
        """Raise now, for the one who started the explorer, what the page would otherwise meet later."""
        if self.network:
            limits.check(self.network, self.setup.sides[1])
            require_suited(self.network, self.setup.sides[1])


def _as_asked(run: Result) -> Settings:
    """What the page would choose is left to it, and so follows a change of priors or algorithm."""
    automatic = replace(run.settings, strategy="auto")
    is_automatic = automatic.with_strategy(run.network.node_count, watched=True) == run.settings
    return as_asked(run.network, automatic if is_automatic else run.settings)


def request_for_run(run: Result, beside: Request | None = None) -> Request:
    """A saved run on its usual side, unless that has work on it and the other has none.

    The other side keeps its run if that is of the same network.
    """
    side = int(run.settings.model != "sbm")
    if not (beside and beside.setup.network == OWN and beside.network and beside.network.same_ties(run.network)):
        beside = Request(Setup())
    if beside.effort.is_precious(side) and not beside.effort.is_precious(1 - side):
        side = 1 - side
    other = beside.runs[1 - side]
    other = other and replace(other, network=run.network)
    # A finished run is opened to go on without limit, and its companion must keep up.
    sweeps = run.settings.sweeps if (run.settings.sweeps or 0) > run.sweeps else None
    fresh = replace(_as_asked(run), model=DEFAULT_SIDES[1 - side].model, sweeps=sweeps, seconds=None)
    order = 1 if side else -1
    setup = Setup(OWN, sides=(_as_asked(other) if other else fresh, _as_asked(run))[::order])
    positions = beside.positions if run.view.positions is None else run.view.positions
    effort = replace(beside.effort.replaced("opened", (False, True)[::order]), own_layout=positions is not None)
    return Request(setup, run.network, None, positions, (other, run)[::order], effort).identified()


def request_for_pair(left: Result, right: Result) -> Request:
    """Two runs of one network, each on its side."""
    runs = tuple(on_one_network([left, right], "the explorer"))
    network = runs[1].network
    positions = next((run.view.positions for run in reversed(runs) if run.view.positions is not None), None)
    effort = Effort(("opened", "opened"), own_layout=positions is not None)
    return Request(Setup(OWN, sides=tuple(map(_as_asked, runs))), network, None, positions, runs, effort).identified()
