"""Make a result, or a longer one."""

from concurrent.futures import Executor
from dataclasses import replace

from scf_explorer.fitting.automatic import decided
from scf_explorer.fitting.given_labels import start_labels
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.numpy_versions import numpy_change, with_installed
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.sampling import Progress, sample
from scf_explorer.fitting.settings import Settings, warmup_problem
from scf_explorer.fitting.view import View
from scf_explorer.networks.network import Network


def run_chains(
    network: Network, settings: Settings, executor: Executor | None = None, progress: Progress | None = None
) -> Result:
    settings = decided(network, settings).seeded().with_strategy(network.node_count)
    model = model_for(network, settings)
    sampled = sample(model, settings, executor=executor, progress=progress, given=start_labels(network, settings))
    settings = replace(settings, attempts=sampled.attempts)
    # The nodes that are held then show by their shapes.
    view = View(grouping=settings.known if settings.known in network.groupings else None)
    return Result(network, settings, sampled.analysis, sampled.seconds, sampled.interrupted, view=view)


def _in_all(run: Result, asked: Settings) -> Settings:
    # Ctrl-C may have come before every chain had begun.
    chains = asked.chains if run.interrupted else len(run.snapshots)
    longest = max(snapshot.sweeps for snapshot in run.snapshots)
    return replace(asked, chains=chains, sweeps=asked.sweeps and longest + asked.sweeps)


def resume_warnings(run: Result, asked: Settings) -> list[str]:
    """What to say before `resumed` begins."""
    return list(filter(None, [numpy_change(run.numpy_versions), warmup_problem(_in_all(run, asked))]))


def resumed(run: Result, asked: Settings, executor: Executor | None = None, progress: Progress | None = None) -> Result:
    """`asked.sweeps` and `asked.seconds` count from where the run is."""
    settings = _in_all(run, asked)
    sampled = sample(run.model, settings, run.snapshots, executor, progress, start_labels(run.network, settings))
    return replace(
        run,
        analysis=sampled.analysis,
        settings=settings,
        sampling_seconds=run.sampling_seconds + sampled.seconds,
        interrupted=sampled.interrupted,
        numpy_versions=with_installed(run.numpy_versions),
    )
