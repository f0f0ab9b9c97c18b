"""Diagnostics and checks, in plain words with what to do next."""

import math

from sampler.posterior.diagnostics import MAX_DISAGREEMENT, MAX_RHAT, MIN_ESS, Diagnostics
from sampler.posterior.predictive import Check
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.settings import SIMPLE, SMALL_NETWORK, THOROUGH, Settings

CHECK_NAMES = {"degree_spread": "degree spread", "clustering": "clustering coefficient"}
# A miss smaller than this is detectable on a large network but hardly shapes the clusters.
_BADLY = 1.1
VERDICT_WORDS = {True: "Converged", False: "Not converged", None: "Not checked"}
_OF_COMMUNITIES = VERDICT_WORDS | {True: "Reliable", False: "Not reliable"}
_FAR_APART_RHAT = 1.2
_HALF = 0.5
ONE_START = (
    "All the chains had one start, so their agreement is weaker proof of convergence than it would be from several."
)


def far_apart(found: Diagnostics) -> bool:
    """The chains differ by more than a few more sweeps would mend."""
    return found.trapped or max(found.rhat.values()) > _FAR_APART_RHAT or found.disagreement > MAX_DISAGREEMENT


def is_trusted(run: Result) -> bool | None:
    """Communities need only be reliable, but the model's own shares need convergence. None is for a single chain."""
    if not run.analysis.communities:
        return run.converged
    return run.reliable if len(run.snapshots) > 1 else None


def verdict_word(run: Result) -> str:
    return (_OF_COMMUNITIES if run.analysis.communities else VERDICT_WORDS)[is_trusted(run)]


def trust_sentence(run: Result) -> str:
    """Whether another seed would agree, with no statistics."""
    if run.reliable:
        return "Another seed would agree."
    if len(run.snapshots) == 1:
        return "One chain cannot tell whether another seed would agree."
    is_climbing = all(chain.warming_up for chain in run.snapshots) and not run.analysis.communities
    if is_climbing or not run.analysis.stability.agreement:
        return "The run is too short to rely on."
    if run.diagnostics.trapped:
        return "The chains are trapped, so do not rely on it."
    return (
        f"Another seed would differ: the chains place only {_floored(run.analysis.stability.share)} of the nodes alike."
    )


def verdict_on(run: Result) -> str:
    """Of communities, whether they are reliable; and then whether the model's own clusters converged."""
    if not run.analysis.communities:
        return _own_verdict(run)
    sentence, found = trust_sentence(run), run.diagnostics
    finer = "The finer clusters have converged." if found.converged else ""
    if found.converged is False:
        finer = f"The finer clusters have not converged: {_shortfall(found)}."
    opening = f"{verdict_word(run)}: {sentence[0].lower()}{sentence[1:].replace(': ', ', as ')}"
    one_start = [ONE_START] * (run.settings.start is not None and len(run.snapshots) > 1)
    return " ".join(filter(None, [opening, finer, *_set_aside(run.analysis.set_aside, len(run.snapshots)), *one_start]))


def _own_verdict(run: Result) -> str:
    """Whether the chains converged, which were set aside, and what can be relied on all the same."""
    found, aside = run.diagnostics, run.analysis.set_aside
    opening, left_out = convergence_verdict(found, run.settings), _set_aside(aside, len(run.snapshots))
    if run.settings.start is not None and len(run.snapshots) > 1:
        left_out.append(ONE_START)
    if found.converged is not False or run.settings.strategy != THOROUGH or not run.posterior.states:
        return " ".join([opening, *left_out])
    stability = run.analysis.stability
    if stability.is_steady and stability.share >= _HALF and run.network.node_count > SMALL_NETWORK:
        opening = f"Not converged, but steady: {_shortfall(found)}, yet the run's earlier and later halves agree."
    who = "All the chains" if len(run.snapshots) > 1 else "The two halves of the chain"
    use = "; rely on those, as the rest may yet move" if stability.share >= _HALF else ", too few to rely on"
    alike = f"{who} place {_floored(stability.share)} of the nodes alike{use * (stability.share < 1)}."
    return " ".join([opening, *left_out, alike])


def _shortfall(found: Diagnostics) -> str:
    """Why a steady run has not converged."""
    if found.warming_up:
        return "warm-up has not ended"
    if max(found.rhat.values()) > MAX_RHAT and not (found.chains == 1 and found.set_aside):
        return f"K or the log mass has not settled ({_evidence(found)})"
    return _cause(found)


def _floored(share: float) -> str:
    return f"{math.floor(100 * share)}%"


def _set_aside(deficits: dict[int, float], chains: int) -> list[str]:
    if not deficits:
        return []
    least, most = (f"{pick(deficits.values()):,.0f}" for pick in (min, max))
    subject = "was left out, since its mode has" if len(deficits) == 1 else "were left out, since their modes have"
    nats = least if least == most else f"{least} to {most}"
    return [f"{len(deficits)} of {chains} chains {subject} {nats} nats less mass."]


def _disagrees(found: Diagnostics) -> bool:
    return found.disagree and bool(min(found.ess.values()) or found.trapped or found.disagreement)


def _cause(found: Diagnostics) -> str:
    """Why chains that have warmed up have not converged."""
    if found.chains == 1 and found.set_aside:
        return "only one chain reached the best mode"
    if _disagrees(found):
        subject = "the chains disagree" if found.chains > 1 else "the chain is still drifting"
        return "the chains are trapped" if found.trapped else f"{subject} ({_evidence(found)})"
    return f"there are only {min(found.ess.values()):,.0f} effective samples, and {MIN_ESS:,.0f} are needed"


def _remedy_for_modes(settings: Settings) -> str:
    if settings.algorithm == "published":
        return "The published sampler gets trapped; use the threshold algorithm."
    if settings.start is not None:
        return "Run many more sweeps; if that does not help, there are several modes, so try without the start."
    if settings.strategy == SIMPLE:
        return "Run many more sweeps; if that does not help, there are several modes, so use the thorough strategy."
    return "There are several modes; more sweeps, or more attempts, may join them up."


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
    else:
        cause = _cause(found)
        if (_disagrees(found) and far_apart(found)) or (found.chains == 1 and found.set_aside):
            advice = _remedy_for_modes(settings)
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
    if degrees.observed > _BADLY * degrees.high and settings.priors == "paper" and not settings.degree_corrected:
        return f"{sentence} Degrees vary more than the model allows: try degree correction."
    return sentence
