"""Small random choices. numba's own `integers` and `shuffle` allocate, and are slow to compile."""

from collections.abc import Callable
from typing import Any, cast

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.random import BitGenerator, Generator

from sampler.compiled import inlined, kernel


def _wrap_bits(typing_context: Any, bits: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        generator = cgutils.create_struct_proxy(signature.return_type)(context, builder)
        generator.bit_generator = arguments[0]
        return generator._getvalue()

    return types.NumPyRandomGeneratorType("NumPyRandomGeneratorType")(bits), generate


# A Generator passed in from Python takes a reference that kernels, which count none, would never give back.
generator_of = cast(Callable[[BitGenerator], Generator], intrinsic(_wrap_bits))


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
