"""If one of these fails, numba has changed: mend sampler/jit/numba_internals.py."""

from typing import NamedTuple

import numpy as np
import pytest
from numba import njit
from numba.core.codegen import JITCodeLibrary

from sampler.jit import numba_internals
from sampler.jit.compiled import kernel
from sampler.jit.numba_internals import NO_REFERENCE_COUNTS, by_reference, generator_of, wrapped


class Inner(NamedTuple):
    values: np.ndarray


class Outer(NamedTuple):
    place: int
    inner: Inner


def test_compiled_code_calls_a_kernel_whose_own_code_is_only_linked():
    @kernel
    def double(number):
        return 2 * number

    assert njit(lambda number: double(number))(21) == 42, "numba no longer honours _numba_type_"
    (result,) = double._keep_alive.overloads.values()
    assert isinstance(result.library, numba_internals._LinkOnlyLibrary), "the pipeline no longer takes a library"


@pytest.mark.parametrize(
    "name", ["codegen", "_optimize_final_module", "_finalize_final_module", "get_pointer_to_function"]
)
def test_what_the_link_only_library_overrides_is_still_there(name):
    assert hasattr(JITCodeLibrary, name), f"numba's JITCodeLibrary has no {name}, so compiling may be far slower"


def test_reference_counts_can_be_switched_off():
    with pytest.raises(Exception, match="NRT"):
        njit(**NO_REFERENCE_COUNTS)(lambda: np.zeros(1)[0])()


def test_a_reference_reads_and_writes_nested_fields():
    @kernel
    def bump(outer):
        outer.inner.values[outer.place] += 1

    outer = Outer(1, Inner(np.zeros(2)))
    njit(**NO_REFERENCE_COUNTS)(lambda fields: bump(by_reference(fields)))(outer)
    assert outer.inner.values.tolist() == [0, 1]


def test_a_generator_made_from_bits_gives_numpys_stream():
    draw, bits = njit(**NO_REFERENCE_COUNTS)(lambda bits: generator_of(bits).random()), np.random.PCG64(1)
    assert [draw(bits), draw(bits)] == np.random.default_rng(1).random(2).tolist(), "numba's Generator has changed"


def test_integers_wrap_alike_compiled_and_not():
    def square(number):
        return wrapped(number * number)

    assert njit(square)(2**32 + 2**31 - 1) == square(2**32 + 2**31 - 1) == 2**62 - 3 * 2**32 + 1
