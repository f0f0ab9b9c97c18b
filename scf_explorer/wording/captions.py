"""What a run found, in a few measured words, for the page and for figures. All of it is plain text."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from sampler.arrays import Labels
from sampler.chain.plan import make_plan
from sampler.enforcement.judge import BY_DRAWING
from sampler.posterior.agreement import nmi
from sampler.posterior.block_densities import BlockDensities
from sampler.state.labels import canonical
from scf_explorer.fitting.agreement import UNKNOWN, group_labels
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.shown_counts import shown_counts
from scf_explorer.plural import counted

_FINDINGS = {"none": "no structure", "both": "communities and roles"}


def percent(share: float) -> str:
    """Never rounds a possibility down to 0% or a doubt up to 100%."""
    return "<1%" if 0 < share < 0.005 else ">99%" if 0.995 <= share < 1 else f"{share:.0%}"


def finding(run: Result) -> str:
    """The kind of structure in the estimate, in the words that follow "finds"."""
    if run.analysis.communities and run.analysis.finding == "none":
        return "no communities"
    return _FINDINGS.get(run.analysis.finding, run.analysis.finding)


def draws_densities(run: Result) -> bool:
    """It enforces a constraint in the paper's way."""
    return make_plan(run.model, run.settings.algorithm).enforcement == BY_DRAWING


def model_name(run: Result) -> str:
    return f"{run.settings.title} (published)" if draws_densities(run) else run.settings.title


def is_set_by_hand(run: Result) -> bool:
    """And no move has been tried since."""
    return run.steered and not run.snapshots[0].move_counts.any()


def headline(run: Result, live: bool = False, name: str = "") -> str:
    """Such as "SBM finds roles". `name` stands in for the model's."""
    name = name or model_name(run)
    if is_set_by_hand(run):
        return f"{name}, from your state" if live else f"{name}, with a partition set by hand"
    if all(snapshot.warming_up for snapshot in run.snapshots) and not (len(run.snapshots) > 1 and run.reliable):
        return f"{name} {'is searching' if live else 'was still searching'}"
    return f"{name} finds {finding(run)}"


def community_count(run: Result) -> int:
    """The estimate's, without the group of nodes that have no tie."""
    return run.analysis.reported.count - bool(isolates_apart(run))


def finer_count(run: Result) -> int:
    """The clusters that the communities are made of."""
    found = run.analysis.communities
    return len(np.unique(run.analysis.finest.estimate[found.placed if found else ...]))


def isolates_apart(run: Result) -> int:
    found = run.analysis.communities
    return int(np.count_nonzero(~found.placed)) if found and found.count > 1 else 0


def likeliest_count(run: Result) -> tuple[int, float]:
    """And its share. That of communities is the estimate's."""
    shares = shown_counts(run).shares
    count = community_count(run) if run.shows_communities else max(shares, key=shares.__getitem__)
    return count, shares.get(count, 0.0)


def communities_text(count: int) -> str:
    return f"{count:,} communities" if count > 1 else "no communities"


def k_caption(run: Result) -> str:
    """Such as "4 clusters in 84% of states"."""
    if run.settings.clusters:
        return f"{counted(run.settings.clusters, 'cluster')}, fixed"
    k, share = likeliest_count(run)
    found = communities_text(k) if run.shows_communities and k > 1 else counted(k, "cluster")
    return f"{found} in {percent(share)} of states" if run.posterior.states and share else found


def share_caption(run: Result, labels: Labels) -> str:
    """Goes after `k_caption`, and says why if the partition seems to contradict it."""
    shown, reported = int(labels.max()) + 1, run.analysis.reported.count
    if run.view.level and shown < reported:
        # The count before this leaves out the nodes apart, which a level takes for one more cluster.
        whole = "these and the nodes apart" if isolates_apart(run) else f"the estimate's {reported:,}"
        return f"{whole} merged into {shown:,}"
    if run.shows_communities:
        if shown > reported:
            return f"shown as {shown:,} clusters"
        finest, apart = finer_count(run), isolates_apart(run)
        parts = [f"made of {finest:,} finer clusters"] * (finest > community_count(run) > 1)
        return ", ".join(parts + [f"{counted(apart, 'node')} apart"] * bool(apart))
    share, (k, k_share) = run.posterior.share_of(labels), likeliest_count(run)
    if shown != k:
        return f"this partition has {shown:,}" + (f", and is in {percent(share)}" if share else "")
    return f"this partition in {percent(share)}" + (", at any K" if share > k_share + 0.005 else "") if share else ""


def agreement_caption(run: Result, labels: Labels, grouping: str | None = None) -> str:
    """Agreement with up to two known groupings, `grouping` first, or with one that is matched exactly."""
    # Labels that were held agree by design.
    set_against = [name for name in run.network.groupings if name != run.settings.known]
    names = sorted(set_against, key=lambda name: name != grouping)[:2]
    scores = []
    for name in names:
        known = group_labels(run.network, name)
        both = canonical(labels[known != UNKNOWN]), canonical(known[known != UNKNOWN])
        if np.array_equal(*both):
            return f"Matches the known grouping by {name} exactly"
        scores.append(f"{nmi(*both):.2f} with {name}")
    return f"NMI {', '.join(scores)}" if scores else ""


def edges_caption(drawn: int, ties: int, is_full: bool) -> str:
    return f"{'The strongest' if is_full else 'A random'} {drawn:,} of {ties:,} edges"


def bands_caption(drawn: int, count: int, share: float) -> str:
    """Says what the cluster graph leaves out, if anything."""
    if drawn == count:
        return ""
    return f"The widest {drawn} of {count:,} bands hold {percent(share)} of the ties between clusters."


def differing_caption(differing: int, compared: int, nodes: int) -> str:
    found = (
        f"{differing:,} of {compared:,} nodes must move to make the partitions" if differing else "The partitions are"
    )
    left_out = f", leaving out {counted(nodes - compared, 'node')} that only one places" if compared < nodes else ""
    return f"{found} the same{left_out}."


def total_text(total: float) -> str:
    if 1e4 <= abs(total) < 1e15:
        return f"{total:,.0f}"
    return f"{float(f'{total:.4g}'):,g}"


def network_line(name: str, info: dict[str, Any]) -> str:
    parts = [counted(info["nodes"], "node"), counted(info["edges"], "edge")]
    parts.append("directed" if info["directed"] else "undirected")
    parts.append(f"total weight {total_text(info['total_weight'])}" if info["weighted"] else "unweighted")
    if info["self_loops"]:
        parts.append(counted(info["self_loops"], "self-loop"))
    if info["unknown_pairs"]:
        parts.append(counted(info["unknown_pairs"], "unknown pair"))
    return f"{name}: {', '.join(parts)}"


def some_names(names: Sequence[str], most: int = 25) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(f"“{name}”" if "," in name else name for name in names[:most]) + more


def density_text(value: float) -> str:
    """Two significant figures, or fewer where the value is small."""
    if value < 0:
        return f"−{density_text(-value)}"
    if value >= 10:
        return f"{value:,.0f}" if value < 1e6 else f"{value:.1e}".replace("e+0", "e").replace("e+", "e")
    return f"{value:.1f}" if value >= 1 else f"{value:.2f}" if value >= 0.0095 else f"{value:.1g}"


def interval_text(low: float, high: float) -> str:
    """A dash beside a minus sign could not be read."""
    return f"{density_text(low)}{' to ' if low < 0 else '–'}{density_text(high)}"


def weight_text(weight: float) -> str:
    """A count in full, and any other weight to three figures."""
    rounded = float(f"{weight:.3g}") if weight % 1 else float(weight)
    return density_text(rounded) if abs(rounded) >= 1000 else f"{rounded:g}".replace("-", "−", int(weight < 0))


def typical_weight_texts(found: BlockDensities, rows: Sequence[int]) -> tuple[list[str], list[str]]:
    """For these rows, the weight and its interval; or two empty lists if weights are not modelled apart from ties."""
    if not found.weights:
        return [], []
    values = [[float(f"{each[row]:.3g}") for each in found.weights] for row in rows]
    return (
        ["" if math.isnan(weight) else f"w {density_text(weight)}" for weight, _, _ in values],
        ["" if math.isnan(weight) else interval_text(low, high) for weight, low, high in values],
    )
