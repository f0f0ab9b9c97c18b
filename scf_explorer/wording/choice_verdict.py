"""A comparison in one sentence."""

from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.folds import reads_counts
from scf_explorer.choosing.judging import MINOR_SHARE, Judgement, clearly_beats, is_bound_above_one_cluster
from scf_explorer.choosing.rivals import KINDS
from scf_explorer.fitting.modelling import correction_problem, edge_model_for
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
    if judged.finding == "communities" and not clearly_beats(judged.leaders["scf"], judged.leaders["none"], judged.by):
        doubts.append("only the SBM clearly beats one cluster")
    # Without weights, such a bound may only mean that degree correction pays for reading ties as counts.
    has_counts = reads_counts(choice.network, choice.settings) or choice.best_row.run.model.graph.marks.has_values
    if judged.finding == "none" and has_counts and is_bound_above_one_cluster(choice.rows):
        doubts.append("the evidence favours clusters, perhaps for the weights alone")
    return doubts


def is_provisional(choice: Choice) -> bool:
    return choice.judgement is not None and bool(_doubts(choice, choice.judgement))


def choice_verdict(choice: Choice) -> str:
    judged = choice.judgement
    if judged is None and choice.interrupted:
        return "The comparison was stopped before it could reach a finding."
    if judged is None:
        return "There are too few ties to hold any out, and too few sweeps to estimate the evidence."
    doubts = " and ".join(_doubts(choice, judged))
    return _finding(judged) + (f"; this is provisional, since {doubts}." if doubts else ".")


def _judged_by(choice: Choice, judged: Judgement) -> str:
    if judged.by == "evidence":
        return "Judged by the evidence."
    held = "held-out parts of the weights" if choice.is_thinned else counted(choice.held_out_ties, "held-out tie")
    return f"Judged by {held}, since not every model's evidence can be estimated."


def basis_of(choice: Choice) -> str:
    """Which scores decided, and whatever would else seem to contradict the finding; or "" if there is none."""
    judged = choice.judgement
    if judged is None:
        return ""
    sentences = [_judged_by(choice, judged)]
    if judged.only_ranks:
        sentences.append("The SBM scores best only by that ranking.")
    if judged.finding == "communities" and judged.best.kind == "sbm":
        sentences.append("The SBM is still the best model, since its lead is clear.")
    if choice.settings.degree_corrected:
        sentences.append("Models without degree correction were left out, and may fit better.")
    elif choice.settings.degree_corrected is False:
        sentences.append("Models with degree correction were left out, and may fit better.")
    elif not edge_model_for(choice.network, choice.settings).has_ties:
        sentences.append("The normal edge model has no degree correction.")
    elif correction_problem(choice.network, choice.settings):
        sentences.append("There are too many unknown pairs for degree correction.")
    return " ".join(sentences)
