"""Diagnostics and checks, in plain words with what to do next."""

import math

from sampler.posterior.diagnostics import MAX_DISAGREEMENT, MAX_RHAT, MIN_ESS, Diagnostics
from sampler.posterior.predictive import Check
from scf_explorer.fitting.settings import Settings

CHECK_NAMES = {"degree_spread": "degree spread", "clustering": "clustering coefficient"}
# A miss smaller than this is detectable on a large network but hardly shapes the clusters.
_BADLY = 1.1
VERDICT_WORDS = {True: "Converged", False: "Not converged", None: "Not checked"}
_FAR_APART_RHAT = 1.2


def far_apart(found: Diagnostics) -> bool:
    """The chains differ by more than a few more sweeps would mend."""
    return found.trapped or max(found.rhat.values()) > _FAR_APART_RHAT or found.disagreement > MAX_DISAGREEMENT


def convergence_verdict(found: Diagnostics, settings: Settings) -> str:
    rhat, ess = max(found.rhat.values()), min(found.ess.values())
    if found.converged:
        return f"Converged: {found.chains} chains agree (R-hat {rhat:.3f}, {ess:,.0f} effective samples)."
    if found.converged is None:
        return "Not checked: one chain looks steady, but it could be trapped. Run four chains to compare them."
    advice = "Run more sweeps."
    if found.warming_up:
        cause = "the run was still warming up, so the summaries are of its latest states"
        if found.disagreement > MAX_DISAGREEMENT:
            cause = "the chains disagree, and not all had finished warming up"
            if settings.algorithm == "published":
                advice = "They may be trapped: run more sweeps, or use the threshold algorithm."
    elif found.disagree and (ess or found.trapped or found.disagreement):
        subject = "the chains disagree" if found.chains > 1 else "the chain is still drifting"
        cause = "the chains are trapped" if found.trapped else f"{subject} ({_evidence(found)})"
        if far_apart(found):
            advice = (
                "The published sampler gets trapped; use the threshold algorithm."
                if settings.algorithm == "published"
                else "Run many more sweeps; if that does not help, there are several modes, so report what they share."
            )
    else:
        cause = f"there are only {ess:,.0f} effective samples, and {MIN_ESS:,.0f} are needed"
    return f"Not converged: {cause}. {advice}"


def _evidence(found: Diagnostics) -> str:
    rhat = max(found.rhat.values())
    if rhat <= MAX_RHAT:
        return f"co-clustering differs by {found.disagreement:.2f}, and should be under {MAX_DISAGREEMENT}"
    value = "infinite" if math.isinf(rhat) else f"{rhat:,.{3 if rhat < 10 else 0}f}"
    return f"R-hat is {value}, and should be under {MAX_RHAT}"


def fit_verdict(checks: dict[str, Check], settings: Settings) -> str:
    missed = [CHECK_NAMES[name] for name, check in checks.items() if not check.fits]
    if not missed:
        return "Networks drawn from the fit have this network's degree spread and clustering coefficient."
    sentence = f"Networks drawn from the fit miss this network's {' and '.join(missed)}."
    degrees = checks["degree_spread"]
    if degrees.observed > _BADLY * degrees.high and not settings.degree_corrected:
        return f"{sentence} Degrees vary more than the model allows: try degree correction."
    return sentence
