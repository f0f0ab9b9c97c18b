"""How hard each fit of a comparison works. It is counted by formula, so that a seed gives the same result anywhere."""

import math
from dataclasses import replace

from sampler.model.model import Model
from sampler.posterior.diagnostics import MIN_ESS
from sampler.search.effort import chain_work, sweep_work
from scf_explorer.choosing.rivals import Rival
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.settings import SIMPLE, Settings

# Each chain's work, in the units of `chain_work`.
_FIRST_WORK, _MOST_WORK, _FOLD_WORK = 3e5, 1.2e6, 4e4
_FEWEST_SWEEPS, _FEWEST_FOLD_SWEEPS = 64, 32
_FOLD_SHARE_OF_SWEEPS = 0.25
# The first four attempts only glance. Each later one improves a line, and chains start from the improved lines.
_ATTEMPTS, _ATTEMPTS_IF_DEAR, _FOLD_ATTEMPTS = 8, 6, 5
_DEAR_SWEEP = 3000.0
# Up to this size a chain finds in a few sweeps what a search would, and a glance is start enough.
_TINY_NETWORK = 40


def _sampled_model(rival: Rival) -> Model:
    """No move reads the ties that communities are judged by, so those are not built."""
    return model_for(rival.network, rival.settings, may_report_communities=False)


def _typical_count(rival: Rival) -> int:
    return rival.settings.clusters or math.isqrt(rival.network.node_count)


def _sweeps_for(work: float, rival: Rival, fewest: int) -> int:
    """A power of two, since warm-up can end only there."""
    affordable = work / chain_work(_sampled_model(rival), _typical_count(rival))
    return max(1 << int(math.log2(max(affordable, 1))), fewest)


def _with_search(rival: Rival, attempts: int) -> Settings:
    settings = rival.settings
    if rival.kind == "none" or settings.strategy == SIMPLE or settings.algorithm == "published":
        return replace(settings, strategy=SIMPLE, attempts=None)
    if settings.start is not None and settings.strategy == "auto":
        return settings
    return replace(settings, attempts=settings.attempts or attempts)


def whole_fit(rival: Rival, seconds: float | None) -> Settings:
    """For the fit to all the ties. `seconds` is its part of any time that was set."""
    is_dear = sweep_work(_sampled_model(rival), _typical_count(rival)) > _DEAR_SWEEP
    settings = _with_search(rival, _ATTEMPTS_IF_DEAR if is_dear else _ATTEMPTS)
    if settings.sweeps or (seconds and rival.kind != "none"):
        return replace(settings, seconds=seconds)
    sweeps = (settings.warmup or 0) + _sweeps_for(_FIRST_WORK, rival, _FEWEST_SWEEPS)
    return replace(settings, sweeps=sweeps, seconds=seconds)


def is_worth_doubling(rival: Rival, run: Result) -> bool:
    """Where no length was set, a fit goes on until it converges, as long as it may do so cheaply."""
    if rival.settings.sweeps or rival.settings.seconds or run.interrupted or rival.kind == "none":
        return False
    affordable = _MOST_WORK / chain_work(run.model, run.posterior.modal_k[0]) / run.sweeps
    if affordable < 2 or run.converged is not False:
        return False
    return min(run.diagnostics.ess.values()) * affordable >= MIN_ESS or run.diagnostics.warming_up


def fold_fit(rival: Rival, seconds: float | None) -> Settings:
    """It searches afresh, since a start from the whole fit, or from the user, would know the ties that are held out."""
    rival = rival._replace(settings=replace(rival.settings, start=None))
    is_tiny = rival.network.node_count <= _TINY_NETWORK
    settings = _with_search(rival, 1 if is_tiny else _FOLD_ATTEMPTS)
    work = 0 if rival.kind == "none" else _FOLD_WORK * (2 if is_tiny else 1)
    sweeps = _sweeps_for(work, rival, _FEWEST_FOLD_SWEEPS)
    if settings.strategy == SIMPLE and rival.kind != "none":
        # With no search, the chain itself has to climb.
        sweeps = settings.sweeps or _sweeps_for(_MOST_WORK, rival, _FEWEST_SWEEPS)
    elif settings.sweeps and rival.kind != "none":
        sweeps = max(sweeps, int(settings.sweeps * _FOLD_SHARE_OF_SWEEPS))
    return replace(settings, chains=1, sweeps=sweeps, warmup=None, seconds=seconds)
