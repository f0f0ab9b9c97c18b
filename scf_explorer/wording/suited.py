"""Which settings were chosen for a network, and why, in one line."""

from scf_explorer.choosing.suiting import Suited


def suited_line(suited: Suited) -> str:
    if suited.degree_corrected:
        correction = "degree correction, since degrees vary within clusters"
    else:
        correction = "no degree correction, since it fits no better"
    if suited.priors == "paper":
        priors = "the paper's priors, since learned ones fit no better"
    elif suited.has_more_clusters:
        priors = "learned priors, since the paper's would merge distinct clusters"
    else:
        priors = "learned priors, since they fit clearly better than the paper's"
    return f"We chose {priors}; and {correction}."
