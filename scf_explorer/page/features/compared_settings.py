"""Which of the page's settings a comparison takes."""

from scf_explorer.choosing.rivals import comparison_settings
from scf_explorer.fitting.settings import Settings
from scf_explorer.page.setup.address import Setup

# The rest are what a comparison varies, or say how a live chain runs.
_PASSED_ON = ("edge_model", "self_loops", "clusters", "min_clusters", "max_clusters", "alpha", "edge_prior", "known")


def compared_settings(setup: Setup) -> Settings:
    """Those on which the sides agree. A side held to one cluster is one of the rivals, and has no say in K."""
    free = [side for side in setup.sides if 1 not in (side.clusters, side.max_clusters)]
    given = {"seed": setup.sides[1].seed}
    for name in _PASSED_ON:
        values = {getattr(side, name) for side in (free if name.endswith("clusters") else setup.sides)}
        if len(values) == 1:
            given[name] = values.pop()
    is_chosen = all(chosen.get("priors") == "paper" for chosen in setup.chosen)
    return comparison_settings({**given, "priors": "paper"} if is_chosen else given)
