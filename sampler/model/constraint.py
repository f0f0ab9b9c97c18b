"""The boundary of the constraint: which densities must lie above which. `sampler.enforcement` keeps a chain to it."""

from sampler.jit.compiled import inlined
from sampler.model.model import Constraint, Model

CONSTRAINTS = {"scf": Constraint(+1), "sbm": Constraint(0), "disassortative": Constraint(-1)}


@inlined
def is_constrained(model: Model) -> bool:
    return model.constraint.inside_sign != 0


@inlined
def lies_above(model: Model, inside: bool) -> bool:
    """Whether the densities inside clusters, or else those between them, must be the higher ones."""
    return model.constraint.inside_sign == (1 if inside else -1)


@inlined
def oriented(model: Model, density: float) -> float:
    """The density, or a difference of two, on a scale where those inside clusters must be the higher ones."""
    return model.constraint.inside_sign * density
