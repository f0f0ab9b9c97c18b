"""Make the choices that were left automatic. The page, the command line and Python all come here."""

from contextlib import suppress
from dataclasses import replace
from weakref import WeakKeyDictionary

from sampler.posterior.rough_evidence import CLEAR_NATS, rough_evidences
from sampler.posterior.structure import finding_of
from sampler.state.labels import compact
from scf_explorer.errors import InputError
from scf_explorer.fitting.modelling import correction_problem, edge_model_for, model_for, priors_for, require_suited
from scf_explorer.fitting.settings import CHOSEN_SETTINGS, Settings
from scf_explorer.networks.network import Network

_FAVOURS_CORRECTION: WeakKeyDictionary[Network, dict[tuple[Settings, bool], bool]] = WeakKeyDictionary()


def _favours_correction(network: Network, settings: Settings) -> bool:
    """By the SBM's evidence, which is the quickest to guess. The seed has no say.

    Only the SBM itself may set hubs apart instead. To the SCF, hubs and their leaves must be one community.
    """
    if correction_problem(network, settings):
        return False
    asked = {name: getattr(settings, name) for name in ("edge_model", "self_loops", "alpha", "known")}
    plain, by_degree = Settings(model="sbm", priors="learned", **asked), settings.model == "sbm"
    known = _FAVOURS_CORRECTION.setdefault(network, {})
    if (plain, by_degree) not in known:
        models = [model_for(network, replace(plain, degree_corrected=flag)) for flag in (True, False)]
        corrected, uncorrected = rough_evidences(models, by_degree)
        known[plain, by_degree] = corrected.log >= uncorrected.log + CLEAR_NATS
    return known[plain, by_degree]


def _weighs_correction(network: Network, settings: Settings) -> bool:
    return settings.degree_corrected is None and settings.priors == "auto" and priors_for(network, settings) != "paper"


def decided(network: Network, settings: Settings) -> Settings:
    """With the priors, degree correction and the edge model as they will be fitted. This can take a short search."""
    require_suited(network, settings)
    is_corrected = settings.degree_corrected or (
        _weighs_correction(network, settings) and _favours_correction(network, settings)
    )
    settings = replace(settings, priors=priors_for(network, settings), degree_corrected=is_corrected)
    return replace(settings, edge_model=edge_model_for(network, settings).name)


def as_asked(network: Network, settings: Settings) -> Settings:
    """Decided settings, less the choices that would be made again without a search."""
    for name in CHOSEN_SETTINGS:
        trial = replace(settings, **{name: getattr(Settings(), name)})
        # The automatic choice may not suit the network at all.
        with suppress(InputError):
            if not _weighs_correction(network, trial) and decided(network, trial) == decided(network, settings):
                settings = trial
    return settings


def showing_roles(network: Network, settings: Settings) -> Settings | None:
    """Those of an SBM that clearly beats one cluster, and with more than communities, if there is one."""
    free = replace(as_asked(network, settings), model="sbm")
    if free.degree_corrected and free.priors != "paper" and not free.edge_prior:
        free = replace(free, degree_corrected=_favours_correction(network, free))
    model, single = (
        model_for(network, each)
        for each in (free, replace(free, clusters=1, max_clusters=None, min_clusters=1, known=None, start=None))
    )
    (best,), (one_cluster,) = rough_evidences([model], by_degree=not free.degree_corrected), rough_evidences([single])
    has_roles = best.log >= one_cluster.log + CLEAR_NATS and finding_of(model, compact(best.labels)) in (
        "roles",
        "both",
    )
    return free if has_roles else None
