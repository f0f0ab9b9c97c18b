"""A comparison in one sentence."""

from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.judging import MINOR_SHARE, Judgement
from scf_explorer.choosing.rivals import KINDS
from scf_explorer.plural import counted


def _portion(share: float) -> str:
    percent = round(100 * share)
    return {0: "none", 100: "all"}.get(percent, f"{percent}%")


def _finding(judged: Judgement) -> str:
    explain = f"explain {_portion(judged.community_share)} of the structure that the SBM finds"
    if judged.only_ranks:
        return "There is no clear structure beyond the nodes' degrees: the SBM's clusters only rank the nodes by degree"
    if judged.finding == "none":
        beyond = " beyond the nodes' degrees" if judged.best.is_corrected else ""
        return f"There is no clear structure{beyond}: neither communities nor roles clearly beat one cluster"
    if judged.finding == "communities":
        is_short = judged.community_share < 1 - MINOR_SHARE
        return f"Communities {explain}" + ", and the rest may be chance" * is_short
    opening = "The clusters are roles" if judged.finding == "roles" else "There are both communities and roles"
    return (
        f"{opening}: communities {explain}" + ", though the roles may only reflect degree" * judged.roles_follow_degree
    )


def _doubts(choice: Choice, judged: Judgement) -> list[str]:
    """Only the fits that the finding rests on."""
    doubts = ["the comparison was stopped early"] * choice.interrupted
    names = [f"the {kind.upper()}" for kind in KINDS if judged.leaders[kind].converged is False]
    if names:
        doubts.append(f"{' and '.join(names)} {'has' if len(names) == 1 else 'have'} not converged")
    return doubts


def choice_verdict(choice: Choice) -> str:
    judged = choice.judgement
    if judged is None and choice.interrupted:
        return "The comparison was stopped before the models could be scored."
    if judged is None:
        return "There are too few ties to hold any out, and too few sweeps to estimate the evidence."
    doubts = " and ".join(_doubts(choice, judged))
    return _finding(judged) + (f"; this is provisional, since {doubts}." if doubts else ".")


def basis_of(choice: Choice) -> str:
    """Which scores decided, in a sentence; or "" if none did."""
    if choice.judgement is None:
        return ""
    if choice.judgement.by == "evidence":
        return "Judged by the evidence."
    ties = counted(choice.held_out_ties, "held-out tie")
    return f"Judged by {ties}, since not every model's evidence can be estimated."
