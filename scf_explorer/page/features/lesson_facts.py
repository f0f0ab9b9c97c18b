"""The numbers that a lesson can quote, such as {right.k_share}. Each is computed from the runs on screen."""

from collections.abc import Callable, Sequence

import numpy as np

from sampler.moves.register import MOVE_NAMES
from sampler.partition import Partition
from scf_explorer.errors import InputError
from scf_explorer.fitting.result import Result, members_of
from scf_explorer.plural import counted
from scf_explorer.screen.protocol.messages import SIDES
from scf_explorer.wording.captions import finding, percent, some_names
from scf_explorer.wording.verdict import convergence_verdict

_NAMES_SHOWN = 12


def _names(run: Result, nodes: Sequence[int]) -> str:
    return some_names([run.network.labels[node] for node in nodes], _NAMES_SHOWN)


def _known(run: Result, describe: Callable[[float, int], str]) -> str:
    grouping = run.view.grouping or next(iter(run.network.groupings), None)
    if grouping is None:
        return "unknown"
    found = run.compare(grouping)
    return describe(found.nmi, len(found.differing))


def _accepted(run: Result, move: str) -> str:
    proposed, accepted = run.snapshots[0].move_counts[MOVE_NAMES.index(move)]
    return f"{accepted / max(proposed, 1):.1%}"


FACTS: dict[str, Callable[[Result], str]] = {
    "nodes": lambda run: f"{run.network.node_count:,}",
    "sweeps": lambda run: f"{run.sweeps:,}",
    "finding": finding,
    "k": lambda run: str(run.posterior.modal_k[0]),
    "k_share": lambda run: percent(run.posterior.modal_k[1]),
    "clusters": lambda run: counted(len(run.communities), "cluster"),
    "sizes": lambda run: ", ".join(map(str, sorted(map(len, run.communities), reverse=True))),
    "smallest": lambda run: _names(run, min(members_of(run.posterior.estimate), key=len)),
    "share": lambda run: percent(run.posterior.share_of(run.posterior.estimate)),
    "least_sure": lambda run: _names(run, [int(np.argmin(run.posterior.certainty(run.posterior.estimate)))]),
    "least_certainty": lambda run: percent(float(run.posterior.certainty(run.posterior.estimate).min())),
    "nmi": lambda run: _known(run, lambda nmi, _: f"{nmi:.2f}"),
    "misplaced": lambda run: _known(run, lambda _, differing: counted(differing, "node")),
    "log_sbm": lambda run: f"{Partition(run.model, run.posterior.estimate).score().log_sbm:,.1f}",
    "log_posterior": lambda run: f"{Partition(run.model, run.posterior.estimate).score().log_posterior:,.1f}",
    "gibbs_accepted": lambda run: _accepted(run, "gibbs"),
    "m3_accepted": lambda run: _accepted(run, "m3"),
    "verdict": lambda run: convergence_verdict(run.diagnostics, run.settings),
}


def check_fact(name: str) -> None:
    side, _, key = name.partition(".")
    if side not in SIDES or key not in FACTS:
        raise InputError(f"{{{name}}} is not left. or right. followed by one of {', '.join(FACTS)}")


def fact(name: str, runs: Sequence[Result]) -> str:
    side, _, key = name.partition(".")
    return FACTS[key](runs[SIDES.index(side)])
