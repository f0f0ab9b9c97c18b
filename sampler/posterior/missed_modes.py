"""Chains that all sit in one lesser mode agree with each other. Only a search of its own can tell."""

from concurrent.futures import ThreadPoolExecutor

from sampler.arrays import Labels
from sampler.model.model import Model
from sampler.posterior.posterior import Posterior
from sampler.search.survey import Surveyor
from sampler.state.labels import canonical

# Only attempts from the ninth on look away from the best mode.
_ATTEMPTS = 12
# On more, only someone in a hurry does without a search, and this one would take seconds.
_MOST_NODES = 250


def summits_of(model: Model) -> list[Labels]:
    """The best partitions of the modes that a short search finds."""
    surveyor = Surveyor(model, seed=0)
    with ThreadPoolExecutor(1, "scf-search") as executor:
        surveyor.search(executor, _ATTEMPTS)
    return [canonical(labels) for labels in surveyor.survey().starts]


def unvisited_summits(posterior: Posterior) -> list[Labels]:
    """Those that the chains have not met."""
    if posterior.model.graph.node_count > _MOST_NODES:
        return []
    summits = {labels.tobytes(): labels for labels in summits_of(posterior.model)}
    visited = {canonical(labels).tobytes() for summary in posterior.summaries for labels in summary.partitions}
    return [labels for key, labels in summits.items() if key not in visited]
