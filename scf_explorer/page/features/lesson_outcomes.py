"""Run a lesson's step with no page."""

from collections.abc import Sequence
from typing import NamedTuple

from sampler.chain.chain import Chain
from sampler.chain.move_record import MoveRecord
from sampler.chain.plan import make_plan
from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.running import compare_models
from scf_explorer.fitting.result import Result
from scf_explorer.page.features.checking import checked_runs
from scf_explorer.page.features.compared_settings import compared_settings
from scf_explorer.page.features.lessons import Need, is_settled, settling_sweeps
from scf_explorer.page.runtime.calls import Report
from scf_explorer.page.runtime.sought_moves import seek
from scf_explorer.page.session.named_networks import public_network
from scf_explorer.page.session.preparing import first_run
from scf_explorer.page.setup.address import Setup

_MOST_TRIES, _PATIENCE = 4, 2


class Outcome(NamedTuple):
    runs: Sequence[Result]
    records: Sequence[MoveRecord] = ()
    choice: Choice | None = None


def _chain_of(run: Result) -> Chain:
    first = run.snapshots[0]
    return Chain(run.model, make_plan(run.model, run.settings.algorithm, first.jumps), first)


def _settled(run: Result) -> Result:
    """Nobody is watching, so a chain runs for longer than the page would wait."""
    chain, sweeps = _chain_of(run), run.settings.sweeps or _PATIENCE * settling_sweeps(run.network.node_count)
    for _ in range(1 if run.settings.sweeps else _MOST_TRIES):
        chain.advance(sweeps * chain.plan.sweep_length)
        if is_settled(run := run.with_chains([chain.snapshot()])):
            break
    return run


def outcome_of(setup: Setup, needs: Need, sought: str, report: Report) -> Outcome:
    """With the very chains that the page would run."""
    setup = setup.seeded()
    network, _, positions = public_network(setup, report)
    runs = [first_run(network, side, report).seen(positions=positions) for side in setup.sides]
    if sought:
        chains = list(map(_chain_of, runs))
        records = [seek(chain, sought) for chain in chains]
        return Outcome([run.with_chains([chain.snapshot()]) for run, chain in zip(runs, chains, strict=True)], records)
    runs = list(map(_settled, runs))
    if needs == "check":
        return Outcome(checked_runs(runs, (False, False), report)[0])
    if needs == "comparison":

        def progress(share: float) -> None:
            report("Comparing the models", share)

        return Outcome(runs, choice=compare_models(network, compared_settings(setup), None, progress))
    return Outcome(runs)
