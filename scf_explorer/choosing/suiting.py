"""The priors and the degree correction that suit a network, for someone who has not chosen any."""

from dataclasses import replace
from typing import NamedTuple

from sampler.posterior.rough_evidence import rough_evidences
from scf_explorer.choosing.judging import CLEAR_NATS
from scf_explorer.fitting.modelling import correction_problem, edge_model_for, model_for
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network


class Suited(NamedTuple):
    priors: str
    degree_corrected: bool
    has_more_clusters: bool
    """Than the paper's priors would find."""


def suited_settings(network: Network, settings: Settings) -> Suited | None:
    """The defaults stay unless they are clearly beaten. Neither the clock nor the seed has a say.

    None if the edge model leaves nothing to choose.
    """
    base = replace(settings, model="sbm", priors="paper", edge_prior=None, degree_corrected=False)
    if not edge_model_for(network, base).has_ties:
        return None
    # Degree correction would read the weights that were to be ignored.
    can_correct = base.edge_model != "bernoulli" and not correction_problem(network, base)
    forms = [(priors, corrected) for priors in ("learned", "paper") for corrected in (True, False)[not can_correct :]]
    models = [model_for(network, replace(base, priors=priors, degree_corrected=flag)) for priors, flag in forms]
    found = dict(zip(forms, rough_evidences(models), strict=True))
    priors, corrected = max(forms, key=lambda form: found[form].log - CLEAR_NATS * ((form[0] != "paper") + form[1]))
    has_more = found[priors, corrected].cluster_count > found["paper", corrected].cluster_count
    return Suited(priors, corrected, has_more)
