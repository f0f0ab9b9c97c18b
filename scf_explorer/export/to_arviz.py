"""A run's traces in ArviZ's own type. ArviZ is an extra, so it is imported only here."""

from typing import Any

from sampler.posterior.draws import label_free_draws
from scf_explorer.fitting.result import Result
from scf_explorer.version import VERSION

_NOT_INSTALLED = (
    "to_arviz needs ArviZ. Install it with `pip install arviz`, or install SCF Explorer with its extra, "
    "`pip install '.[arviz]'`."
)


def inference_data(run: Result) -> Any:
    try:
        import arviz
    except ModuleNotFoundError as error:
        if error.name != "arviz":
            raise
        raise ModuleNotFoundError(_NOT_INSTALLED, name="arviz") from None
    draws = label_free_draws(run.require_states().posterior)
    # From version 1 the groups come in one dict, and the result is an xarray DataTree.
    data = arviz.from_dict(draws if arviz.__version__.startswith("0.") else {"posterior": draws})
    data.posterior.attrs.update(inference_library="scf_explorer", inference_library_version=VERSION)
    return data
