"""Say so where the constraint, and not the ties, has set a density."""

import numpy as np

from sampler.model.build import edge_model_of
from scf_explorer.fitting.result import Result
from scf_explorer.plural import counted


def block_name(source: int, target: int, directed: bool) -> str:
    if source == target:
        return f"inside cluster {source}"
    return f"from cluster {source} to {target}" if directed else f"between clusters {source} and {target}"


def resistance_warning(run: Result) -> str | None:
    """It quotes the block whose density was moved the most."""
    found = run.level.densities
    if not found.imposed.any():
        return None
    directed, imposed = run.network.directed, found.imposed[found.row_of]
    sources, targets = np.nonzero(imposed if directed else np.triu(imposed))
    observed, means = (values[found.row_of[sources, targets]] for values in (found.observed, found.intervals.mean))
    worst = int(np.abs(observed - means).argmax())
    others = f", and it sets {counted(len(means) - 1, 'other block')} too" if len(means) > 1 else ""
    kind = "density" if edge_model_of(run.model).has_ties else "mean"
    return (
        f"The ties resist the constraint. The {kind} {block_name(sources[worst], targets[worst], directed)} is "
        f"{observed[worst]:.3g} as observed, but the constraint makes it {means[worst]:.3g}{others}. "
        "Compare with the SBM, which has no constraint."
    )
