"""The choices that a run was fitted with, in one line."""

from scf_explorer.fitting.result import Result
from scf_explorer.fitting.settings import edge_model_title


def choices_made(run: Result) -> str:
    """Such as "Learned priors, no degree correction, graded weights"."""
    settings = run.settings
    if settings.edge_model == "normal":
        return "Normal values on every pair"
    parts = ["Learned priors" if settings.priors == "learned" else "The paper's priors"]
    parts.append("degree correction" if settings.degree_corrected else "no degree correction")
    if run.network.weighted:
        is_ignored = settings.edge_model == "bernoulli"
        parts.append("weights ignored" if is_ignored else f"{edge_model_title(settings.edge_model)} weights")
    return ", ".join(parts)
