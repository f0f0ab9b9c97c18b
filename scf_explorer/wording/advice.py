"""What else to try."""

from dataclasses import replace

from sampler.posterior.finer import finer_count
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.result import Result


def learned_priors_advice(run: Result, how: str) -> str | None:
    """`how` is the command or the keyword that asks for them. Priors or a K that the user chose are left alone."""
    settings, estimate = run.settings, run.posterior.estimate
    if run.model.prior.learned or settings.edge_prior or settings.clusters or not run.posterior.states:
        return None
    count = finer_count(model_for(run.network, replace(settings, priors="learned")), estimate)
    if count is None:
        return None
    return f"Learned priors would probably find more: a quick search with them finds {count:,} clusters. Try {how}"
