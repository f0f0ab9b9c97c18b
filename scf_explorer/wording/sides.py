"""Names that tell two runs apart."""

from collections.abc import Sequence

from scf_explorer.fitting.result import Result
from scf_explorer.fitting.settings import Settings, edge_model_title
from scf_explorer.plural import counted
from scf_explorer.wording.captions import model_name

_PLACES = ("on the left", "on the right")


def _traits(settings: Settings) -> list[str]:
    """In a reader's words, and those that matter most first."""
    return [
        "with learned priors" if settings.priors == "learned" else "with the paper's priors",
        f"with {counted(settings.clusters, 'cluster')}" if settings.clusters else "with any number of clusters",
        f"with {edge_model_title(settings.edge_model)} edges",
        "with known labels" if settings.known is not None else "",
        "from a given start" if settings.start is not None else "",
        "with self-loops" if settings.self_loops else "without self-loops",
    ]


def run_names(runs: Sequence[Result]) -> list[str]:
    """Each model's name and, if that is the other's too, what sets it apart."""
    names = [model_name(run) for run in runs]
    for name in set(names):
        alike = [place for place, own in enumerate(names) if own == name]
        if len(alike) > 1:
            traits = zip(*(_traits(runs[place].settings) for place in alike), strict=True)
            places = _PLACES if len(runs) == len(_PLACES) else [f"in column {place + 1}" for place in alike]
            apart = next((found for found in traits if len(set(found)) == len(alike)), places)
            for place, trait in zip(alike, apart, strict=True):
                names[place] = f"{name} {trait}".strip()
    return names
