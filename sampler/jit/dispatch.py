"""Choose among kernels while the chain runs, so that one compilation serves every model and move."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from sampler.jit.compiled import inlined
from sampler.jit.numba_internals import IS_COMPILING, stand_for

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def by_index(kernels: Sequence[Callable[Arguments, Result]]) -> Callable[Concatenate[int, Arguments], Result]:
    """A kernel that takes an index, and hands its other arguments to the kernel at that index.

    Examples
    --------
    >>> from sampler.numerics.special import log_beta, log_rising
    >>> by_index([log_rising, log_beta])(1, 1.0, 1.0)
    0.0
    """

    def call(index: int, /, *arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        return kernels[index](*arguments, **keywords)

    if IS_COMPILING:
        stand_for(call, inlined(_as_branches(kernels)))
    return call


def _as_branches(kernels: Sequence[Callable[..., Any]]) -> Callable[..., Any]:
    """numba cannot index a list of functions, so it gets the same choice written out as `if` statements."""
    name, arguments = f"choose_{kernels[0].__name__}", ", ".join(inspect.signature(kernels[0]).parameters)
    calls = [f"return kernel_{index}({arguments})" for index in range(len(kernels))]
    branches = [f"if index == {index}: {call}" for index, call in enumerate(calls[:-1])]
    scope: dict[str, Any] = {f"kernel_{index}": each for index, each in enumerate(kernels)} | {"__name__": __name__}
    exec("\n    ".join([f"def {name}(index, {arguments}):", *branches, calls[-1]]), scope)
    return cast(Callable[..., Any], scope[name])
