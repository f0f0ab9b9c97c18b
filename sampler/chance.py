"""Small random choices. numba's own `integers` and `shuffle` allocate, and are slow to compile."""

from numpy.random import Generator

from sampler.compiled import inlined, kernel


@kernel
def pick(count: int, rng: Generator) -> int:
    """One of 0 to count - 1."""
    return int(rng.random() * count)


@inlined
def pick_two(count: int, rng: Generator) -> tuple[int, int]:
    """An ordered pair of different ones."""
    first = pick(count, rng)
    second = pick(count - 1, rng)
    return first, second + (second >= first)
