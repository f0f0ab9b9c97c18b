"""Make the choices that were left automatic. The page, the command line and Python all come here."""

from dataclasses import replace
from weakref import WeakKeyDictionary

from sampler.posterior.rough_evidence import CLEAR_NATS, rough_evidences
from sampler.posterior.structure import finding_of
from sampler.state.labels import compact
from scf_explorer.fitting.modelling import correction_problem, edge_model_for, model_for, priors_for, require_suited
from scf_explorer.fitting.settings import CHOSEN_SETTINGS, Settings
from scf_explorer.networks.network import Network

_FAVOURS_CORRECTION: WeakKeyDictionary[Network, dict[Settings, bool]] = WeakKeyDictionary()


def _favours_correction(network: Network, settings: Settings) -> bool:
    """Judged under the SBM, so that the models which are compared share the choice. The seed has no say."""
    if correction_problem(network, settings):
        return False
    asked = {name: getattr(settings, name) for name in ("edge_model", "self_loops", "alpha", "known")}
    plain, known = Settings(model="sbm", priors="learned", **asked), _FAVOURS_CORRECTION.setdefault(network, {})
    if plain not in known:
        models = [model_for(network, replace(plain, degree_corrected=flag)) for flag in (True, False)]
        corrected, uncorrected = rough_evidences(models)
        known[plain] = corrected.log >= uncorrected.log + CLEAR_NATS
    return known[plain]


def _weighs_correction(network: Network, settings: Settings) -> bool:
    return settings.degree_corrected is None and settings.priors == "auto" and priors_for(network, settings) != "paper"


def decided(network: Network, settings: Settings) -> Settings:
    """With the priors, degree correction and the edge model as they will be fitted. This can take a short search."""
    require_suited(network, settings)
    priors, corrected = priors_for(network, settings), settings.degree_corrected
    if corrected is None:
        corrected = _weighs_correction(network, settings) and _favours_correction(network, settings)
    settings = replace(settings, priors=priors, degree_corrected=corrected)
    return replace(settings, edge_model=edge_model_for(network, settings).name)


def as_asked(network: Network, settings: Settings) -> Settings:
    """Decided settings, less the choices that would be made again without a search."""
    for name in CHOSEN_SETTINGS:
        trial = replace(settings, **{name: getattr(Settings(), name)})
        if not _weighs_correction(network, trial) and decided(network, trial) == decided(network, settings):
            settings = trial
    return settings


def finds_roles(network: Network, settings: Settings) -> bool:
    """Whether the SBM clearly beats one cluster, and with more than communities."""
    free = replace(settings, model="sbm")
    models = [model_for(network, each) for each in (free, replace(free, max_clusters=1, min_clusters=1, known=None))]
    (roles,), (one_cluster,) = (rough_evidences([model]) for model in models)
    return roles.log >= one_cluster.log + CLEAR_NATS and finding_of(models[0], compact(roles.labels)) in (
        "roles",
        "both",
    )
