"""Which settings were chosen for a network, and why, in one line."""

from scf_explorer.choosing.suiting import Suited


def suited_line(suited: Suited) -> str:
    degrees = "degrees vary widely within clusters" if suited.degree_corrected else "degrees are even within clusters"
    correction = "degree correction" if suited.degree_corrected else "no degree correction"
    if suited.priors == "paper":
        priors = "the paper's priors, since learned ones fit no better"
    elif suited.has_more_clusters:
        priors = "learned priors, since the paper's would merge distinct clusters"
    else:
        priors = "learned priors, since they fit clearly better than the paper's"
    return f"Chosen for this network: {priors}, and {correction}, since {degrees}."
