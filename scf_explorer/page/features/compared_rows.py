"""Put a comparison's fits on the page's two sides."""

from collections.abc import Sequence
from dataclasses import replace

from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.row import Row
from scf_explorer.fitting.automatic import as_asked
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network
from scf_explorer.page.session.request import Request
from scf_explorer.page.setup.address import DEFAULT_SIDES, OWN, Setup
from scf_explorer.page.setup.lending import with_lent
from scf_explorer.screen.protocol.messages import SIDES
from scf_explorer.screen.views.comparison_table import Place

_MODEL_SETTINGS = (
    "model", "degree_corrected", "priors", "edge_model", "self_loops", "clusters", "min_clusters", "max_clusters",
    "alpha", "edge_prior", "known",
)  # fmt: skip


def is_of(choice: Choice, network: Network) -> bool:
    return network.same_ties(choice.network)


def _has_model_of(row: Row, settings: Settings) -> bool:
    return all(getattr(row.run.settings, name) == getattr(settings, name) for name in _MODEL_SETTINGS)


def _side_for(row: Row, setup: Setup) -> int:
    """One cluster is fitted as an SBM, and so goes to the SBM's side."""
    models, model = [side.model for side in setup.sides], row.run.settings.model
    return (models if models.count(model) == 1 else [side.model for side in DEFAULT_SIDES]).index(model)


def place_of(row: Row, setup: Setup, on_screen: Sequence[Settings]) -> Place:
    return Place(SIDES[_side_for(row, setup)], any(_has_model_of(row, side) for side in on_screen))


def with_row(request: Request, row: Row) -> Request:
    """The row's fit on its side, where it goes on without limit. The other side keeps its run."""
    assert request.network is not None
    settings = replace(row.run.settings, sweeps=None, seconds=None)
    runs, sides, side = list(request.runs), list(request.setup.sides), _side_for(row, request.setup)
    runs[side] = replace(row.run, network=request.network, settings=settings)
    sides[side] = replace(
        settings, edge_model=as_asked(request.network, settings).edge_model, strategy="auto", attempts=None
    )
    effort = request.effort.replaced("compared", [side == 0, side == 1])
    return replace(request, setup=with_lent(request.setup, sides), runs=tuple(runs), effort=effort)


def request_for_choice(choice: Choice) -> Request:
    """A saved comparison's better SBM and better SCF. A side whose fits a stop left out starts afresh."""
    asked = replace(choice.settings, sweeps=None, seconds=None, attempts=None)
    sides = tuple(replace(asked, model=side.model) for side in DEFAULT_SIDES)
    request = Request(Setup(OWN, sides=sides).seeded(), choice.network).identified()
    for row in choice.leading_rows:
        request = with_row(request, row)
    return request
