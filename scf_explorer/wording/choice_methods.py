"""A paragraph for a paper's methods section, from a comparison's real settings, scores and diagnostics."""

import math
from collections.abc import Sequence

from sampler.model.build import edge_model_of
from sampler.model.family import family_of
from sampler.model.prior import prior_kind_of
from sampler.posterior.rough_evidence import CLEAR_NATS
from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.judging import CLEAR_ERRORS, CLEAR_NATS_A_TIE, MINOR_SHARE, Judgement, score_of
from scf_explorer.choosing.rivals import KINDS
from scf_explorer.choosing.row import Row
from scf_explorer.fitting.modelling import correction_problem, edge_model_for
from scf_explorer.plural import counted
from scf_explorer.wording.choice_verdict import choice_verdict
from scf_explorer.wording.methods import (
    CITATION,
    MODELS,
    cluster_priors,
    edges_phrase,
    network_phrase,
    preparation,
    software,
    span,
    unknown_sentences,
)
from scf_explorer.wording.scores import with_error


def _name(row: Row) -> str:
    if row.kind == "none":
        return "one cluster with degree correction" if row.run.settings.degree_corrected else "one cluster"
    return f"the {'degree-corrected ' * row.is_corrected}{row.kind.upper()}"


def _listed(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def _fitted(choice: Choice) -> list[str]:
    only_corrected = choice.settings.degree_corrected
    only_plain = only_corrected is False or bool(correction_problem(choice.network, choice.settings))
    forms = "with" if only_corrected else "without" if only_plain else "with and without"
    sentences = [
        f"The models were one cluster, the {MODELS['sbm']} and the {MODELS['scf']}, each {forms} degree correction."
    ]
    if len(choice.rows) < len(KINDS) * (1 if only_corrected or only_plain else 2):
        sentences.append(f"We stopped when we had fitted only {_listed([_name(row) for row in choice.rows])}.")
    return sentences


def _priors(choice: Choice) -> list[str]:
    forms = {row.is_corrected: row.run for row in choice.rows}
    sentences: list[str] = []
    # The corrected form goes first, since its learned priors are those of the other and one more.
    for is_corrected, run in sorted(forms.items(), reverse=True):
        family, priors, prior = family_of(run.model), prior_kind_of(run.model), run.model.prior
        densities = priors.describe_densities(prior, family.describe)
        if priors.LEARNS and sentences:
            densities = f"conjugate priors learned in that way, each mean about {math.exp(prior.log_typical_mean):.4g}"
        elif is_corrected and not priors.LEARNS:
            densities += " and a flat Dirichlet prior on propensities"
        edges = edges_phrase(run, densities)
        form = (
            f"{'With' if is_corrected else 'Without'} degree correction"
            if edge_model_of(run.model).has_ties
            else "Throughout"
        )
        sentences.append(f"{form}, {edges}.")
    sentences += unknown_sentences(list(forms.values()))
    return [*sentences, f"In the SCF and the SBM, cluster {cluster_priors(choice.rows[0].run, choice.settings)}"]


def _sampling(choice: Choice) -> list[str]:
    rows = [row for row in choice.rows if row.kind != "none"]
    if not rows:
        return []
    runs, settings = [row.run for row in rows], choice.settings
    counts = [len(run.snapshots) for run in runs]
    lengths = span([chain.sweeps for run in runs for chain in run.snapshots])
    attempts = [run.settings.attempts for run in runs if run.settings.attempts]
    search = f", started by a search of {span(attempts)} attempt{'s' * (max(attempts) > 1)}" if attempts else ""
    sentences = [
        f"Each SCF and SBM had {span(counts)} Markov chain{'s' * (max(counts) > 1)} of {lengths} sweeps, warm-up "
        f"included ({settings.algorithm} algorithm, seed {settings.seed}){search}."
    ]
    if settings.start is not None:
        sentences.append(f"The chains all began from “{settings.start}”, which makes their agreement a weaker check.")
    if aside := sum(len(run.analysis.set_aside) for run in runs):
        sentences.append(f"We left out {counted(aside, 'chain')} that stayed in a mode of plainly less posterior mass.")
    if all(row.converged for row in rows):
        return [*sentences, "All these fits met the convergence criteria."]
    if failed := [_name(row) for row in rows if row.converged is False]:
        sentences.append(f"The convergence criteria were not met by {_listed(failed)}.")
    if any(row.converged is None for row in rows):
        sentences.append("One chain cannot confirm convergence.")
    return sentences


def _scoring(choice: Choice) -> list[str]:
    sentences = [
        "We estimated a model's log evidence (marginal likelihood) as the mass of a set of recurring partitions over "
        "that set's share of the sampled states."
    ]
    if bounded := [_name(row) for row in choice.rows if not row.evidence]:
        sentences.append(
            f"That needs chains that agree and partitions that recur, so for {_listed(bounded)} we have only a lower "
            "bound, the mass of the best partition found."
        )
    if choice.folds:
        sentences += _holding_out(choice)
    return sentences


def _holding_out(choice: Choice) -> list[str]:
    part = "a random tenth" if choice.folds == 1 else f"each of {choice.folds} disjoint random tenths"
    edge_model = edge_model_for(choice.network, choice.settings)
    of_value = "the log of its posterior predictive density over that under one cluster"
    if choice.is_thinned:
        held = "the units of weight (the same for every model)"
        score = "A unit's score was the log of its pair's posterior mean rate over the mean rate of all pairs, and we "
        score += "scaled the sum of these to nats a tie."
    elif not edge_model.has_ties:
        held = f"the pairs ({choice.held_out_ties:,} in all, the same for every model), as unknown,"
        score = f"A pair's score was {of_value}."
        score += " Pairs with no listed value were sampled, and weighted to match." * (choice.network.tied_share < 1)
    else:
        held = f"the ties ({choice.held_out_ties:,} in all, the same for every model)"
        score = "A tie's score was the log of its posterior mean rate (or odds, for Bernoulli edges) over the mean of "
        score += "that among the pairs with no remaining tie."
        score += f" Its weight added {of_value}." * (edge_model.name == "lognormal")
        score += " Its grade added the log of its chance over that grade's share." * (edge_model.name == "graded")
    fitted = "fitted the rest afresh, with one short chain whose convergence we did not check"
    return [f"We also held out {part} of {held} and {fitted}.", score]


_ONLY_RANKS = (
    "We did not count the SBM's lead as structure, since the hubs had more ties than degree correction can describe, "
    "and none of its clusters was tied more densely to any cluster than one of higher mean degree, beyond chance."
)


def _rule(judged: Judgement) -> list[str]:
    measure, margin = "log evidence", f"{CLEAR_NATS:g} nats"
    if judged.by == "held_out":
        measure = "mean held-out score"
        margin = f"both {CLEAR_ERRORS:g} paired standard errors and {CLEAR_NATS_A_TIE:g} nats a tie"
    return [
        f"We judged by the {measure}, took each model in its better form, and called a lead clear if it reached "
        f"{margin}.",
        "The share of the structure that communities explain is the SCF's gain over one cluster divided by the SBM's.",
        "If either clearly beat one cluster, we reported communities where the SBM did not clearly beat the SCF or the "
        f"share was at least {1 - MINOR_SHARE:.0%}, roles where it was at most {MINOR_SHARE:.0%}, and otherwise both.",
        "We reported no structure if neither did, or if one cluster was the simplest model that no other clearly beat.",
        *[_ONLY_RANKS] * judged.only_ranks,
    ]


def _scores(judged: Judgement) -> str:
    leaders = [judged.leaders[kind] for kind in KINDS]
    scores = _listed([f"{with_error(score_of(row, judged.by))} for {_name(row)}" for row in leaders])
    return f"The scores, in nats{' a tie' * (judged.by == 'held_out')} with one standard error, were {scores}."


def _best(best: Row) -> str:
    clusters = "" if best.kind == "none" else f", with {counted(best.cluster_count, 'cluster')}"
    return f"The simplest model that no other clearly beat was {_name(best)}{clusters}."


def choice_methods(choice: Choice) -> str:
    """The paragraph, then a blank line and the reference that it cites."""
    network, judged = choice.network, choice.judgement
    sentences = [
        f"We compared block models of {network_phrase(network)} with {software(choice.numpy_versions)},",
        "after McDaid et al. (2012).",
        *preparation(network),
        *_fitted(choice),
        *_priors(choice),
        *_sampling(choice),
        *_scoring(choice),
        *([*_rule(judged), _scores(judged)] if judged else []),
        choice_verdict(choice),
        *([_best(judged.best)] if judged else []),
    ]
    return " ".join(sentences) + f"\n\n{CITATION}"
