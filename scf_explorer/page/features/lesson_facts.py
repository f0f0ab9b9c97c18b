"""The numbers that a lesson can quote, such as {right.k_share}. Each is computed from the runs on screen."""

from collections.abc import Callable, Sequence

import numpy as np

from sampler.moves.register import MOVE_NAMES
from sampler.partition import Partition
from scf_explorer.choosing.choice import Choice
from scf_explorer.errors import InputError
from scf_explorer.fitting.result import Result, members_of
from scf_explorer.plural import counted
from scf_explorer.screen.protocol.messages import SIDES
from scf_explorer.wording.captions import density_text, finding, likeliest_count, percent, some_names
from scf_explorer.wording.choice_verdict import choice_verdict
from scf_explorer.wording.verdict import convergence_verdict

_NAMES_SHOWN = 12
# What rounds to less than the 90% below which the page rings a node.
_SURE = 0.895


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


def _smallest(run: Result) -> int:
    return int(np.argmin(np.bincount(run.level.labels)))


def _mean_degree(run: Result, in_smallest: bool) -> str:
    degrees = run.network.degrees[(run.level.labels == _smallest(run)) == in_smallest]
    return f"{degrees.mean():.1f}" if len(degrees) else "no"


def _density(run: Result, ends: Sequence[int]) -> str:
    row = next((row for row in run.density_rows() if sorted((row["from"], row["to"])) == sorted(ends)), None)
    return density_text(row["mean"]) if row else "unknown"


def _largest(run: Result) -> int:
    return int(np.argmax(np.bincount(run.level.labels)))


FACTS: dict[str, Callable[[Result], str]] = {
    "nodes": lambda run: f"{run.network.node_count:,}",
    "edges": lambda run: counted(run.network.info()["edges"], "tie"),
    "sweeps": lambda run: f"{run.sweeps:,}",
    "finding": finding,
    "k": lambda run: str(likeliest_count(run)[0]),
    "k_share": lambda run: percent(likeliest_count(run)[1]),
    "clusters": lambda run: counted(len(run.communities), "cluster"),
    "sizes": lambda run: ", ".join(map(str, sorted(map(len, run.communities), reverse=True))),
    "smallest": lambda run: _names(run, min(members_of(run.level.labels), key=len)),
    "smallest_degree": lambda run: _mean_degree(run, in_smallest=True),
    "others_degree": lambda run: _mean_degree(run, in_smallest=False),
    "smallest_density": lambda run: _density(run, [_smallest(run)] * 2),
    "largest_density": lambda run: _density(run, [_largest(run)] * 2),
    "between_density": lambda run: _density(run, [_smallest(run), _largest(run)]),
    "share": lambda run: percent(run.posterior.share_of(run.posterior.estimate)),
    "least_sure": lambda run: _names(run, [int(np.argmin(run.level.certainty))]),
    "least_certainty": lambda run: percent(float(run.level.certainty.min())),
    "doubtful": lambda run: counted(int((run.level.certainty < _SURE).sum()), "node"),
    "nmi": lambda run: _known(run, lambda nmi, _: f"{nmi:.2f}"),
    "misplaced": lambda run: _known(run, lambda _, differing: counted(differing, "node")),
    "log_sbm": lambda run: f"{Partition(run.model, run.posterior.estimate).score().log_sbm:,.1f}",
    "log_posterior": lambda run: f"{Partition(run.model, run.posterior.estimate).score().log_posterior:,.1f}",
    "gibbs_accepted": lambda run: _accepted(run, "gibbs"),
    "m3_accepted": lambda run: _accepted(run, "m3"),
    "verdict": lambda run: convergence_verdict(run.diagnostics, run.settings),
}


COMPARISON_FACTS: dict[str, Callable[[Choice], str]] = {"comparison.verdict": choice_verdict}


def check_fact(name: str, has_comparison: bool) -> None:
    side, _, key = name.partition(".")
    if name in COMPARISON_FACTS:
        if not has_comparison:
            raise InputError(f"{{{name}}} can stand only in the answer of a step that needs the comparison")
    elif side not in SIDES or key not in FACTS:
        raise InputError(f"{{{name}}} is not left. or right. followed by one of {', '.join(FACTS)}")


def fact(name: str, runs: Sequence[Result], choice: Choice | None = None) -> str:
    if name in COMPARISON_FACTS:
        assert choice is not None
        return COMPARISON_FACTS[name](choice)
    side, _, key = name.partition(".")
    return FACTS[key](runs[SIDES.index(side)])
