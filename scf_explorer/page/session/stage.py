"""What the chains run on."""

from collections.abc import Sequence
from dataclasses import dataclass

from sampler.arrays import Floats
from scf_explorer.export.recipe import Origin
from scf_explorer.fitting.result import Result
from scf_explorer.networks.network import Network
from scf_explorer.page.session.request import Request
from scf_explorer.page.setup.address import Setup
from scf_explorer.page.workspace.effort import Effort


@dataclass(frozen=True, eq=False)
class Stage:
    """A network that is laid out and ready. It holds no run: each belongs to its `LiveChain`."""

    setup: Setup
    network: Network
    source: Origin | None
    """How the command line would read the network, if it can."""
    positions: Floats
    effort: Effort

    def with_runs(self, runs: Sequence[Result | None] = (None, None)) -> Request:
        """The request to stay on this stage with these runs, or with new ones."""
        return Request(self.setup, self.network, self.source, self.positions, tuple(runs), self.effort)
