"""A paragraph for a paper's methods section, from a run's real settings and diagnostics."""

import math
from collections.abc import Sequence

from sampler.model.build import edge_model_of
from sampler.model.family import family_of
from sampler.model.prior import prior_kind_of
from sampler.model.unknown_counts import draws_counts
from scf_explorer.fitting.given_labels import known_labels
from scf_explorer.fitting.modelling import is_read_above_median
from scf_explorer.fitting.numpy_versions import numpy_named
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.settings import Settings, edge_model_title
from scf_explorer.networks.network import Network
from scf_explorer.plural import counted
from scf_explorer.readers.core.wording import changes_to_ties
from scf_explorer.version import VERSION
from scf_explorer.wording.captions import communities_text, isolates_apart, likeliest_count, percent, total_text
from scf_explorer.wording.scores import bound_text, evidence_text

CITATION = (
    "McDaid, A. F., Murphy, T. B., Friel, N. and Hurley, N. J. (2012). Model-based clustering in networks "
    "with Stochastic Community Finding. COMPSTAT 2012."
)
MODELS = {
    "sbm": "stochastic block model (SBM)",
    "scf": "Stochastic Community Finding model (SCF), a block model in which every density inside a cluster "
    "exceeds every density between clusters",
    "disassortative": "disassortative block model, in which every density inside a cluster is below every "
    "density between clusters",
}


def network_phrase(network: Network) -> str:
    info = network.info()
    size = f"{counted(info['nodes'], 'node')}, {counted(info['edges'], 'edge')}"
    weight = f", total weight {total_text(info['total_weight'])}" if info["weighted"] else ""
    kind = "directed" if info["directed"] else "undirected"
    unknown = f"; {counted(network.unknown_pairs, 'pair')} unknown" if network.unknown_pairs else ""
    return f"the {kind} network “{network.name}” ({size}{weight}{unknown})"


def preparation(network: Network) -> list[str]:
    changes = changes_to_ties(network.notes)
    return [f"(The data were prepared as follows. {' '.join(changes)})"] if changes else []


def cluster_priors(run: Result, settings: Settings) -> str:
    """The words that follow "cluster", on sizes, K and self-loops. `settings` set the limits on K."""
    if settings.clusters:
        clusters = f"was fixed at {settings.clusters}"
    else:
        cap = f" truncated at {settings.max_clusters}" if settings.max_clusters else ""
        if settings.min_clusters > 1:
            most = f" and at most {settings.max_clusters}" if settings.max_clusters else ""
            cap = f" restricted to at least {settings.min_clusters}{most}"
        clusters = f"had a {prior_kind_of(run.model).CLUSTER_COUNT} prior{cap}"
    ignored_loops = " Self-loops were ignored." if run.network.is_loop.any() else ""
    loops = " Self-loops were modelled." if settings.self_loops else ignored_loops
    sizes = f"sizes had a Dirichlet({settings.alpha:g}) prior"
    return f"{sizes}, and the number of clusters K {clusters}.{loops}{_held(run, settings)}"


def _held(run: Result, settings: Settings) -> str:
    if not (known := known_labels(run.network, settings)):
        return ""
    nodes, labels = counted(int((known.labels >= 0).sum()), "node"), counted(len(known.names), "label")
    return (
        f" We conditioned on the {labels} of {nodes} (“{settings.known}”): any two labelled nodes shared a "
        "cluster if, and only if, their labels agreed. The evidence is that of the ties given those labels."
    )


def _grades_phrase(run: Result) -> str:
    classes = run.model.graph.classes.size
    if not classes:
        return "edge weights were graded by rank, and all had one grade"
    ties = "a tie was a pair whose weight was above the median, and " * is_read_above_median(run.network, run.settings)
    return (
        f"{ties}edge weights were graded into {classes} classes by quartile and sign. A block's classes were "
        "Dirichlet-multinomial, with one learned tilt and concentration inside clusters and another between them"
    )


def edges_phrase(run: Result, densities: str = "") -> str:
    """How the ties were modelled, without a capital or a full stop."""
    edge_model, family = edge_model_of(run.model), family_of(run.model)
    values = "were standardised, and were normal in each block, with a Normal-inverse-gamma(0, 1, 1, 1) prior"
    if not edge_model.has_ties:
        return f"the values of all pairs {values}; a block's density is its mean"
    densities = densities or prior_kind_of(run.model).describe_densities(run.model.prior, family.describe)
    title = edge_model_title(family.NAME)
    if edge_model.name == "lognormal":
        return f"edge weights were lognormal: their logs {values}. Ties were {title}, with {densities}"
    if edge_model.name == "graded":
        return f"{_grades_phrase(run)}. Ties were {title}, with {densities}"
    reads_weights = edge_model.reads_weights and run.network.weighted
    ignored = " (weights were ignored)" if run.network.weighted and not reads_weights else ""
    return f"{'edge weights' if reads_weights else 'edges'} were {title}{ignored}, with {densities}"


def unknown_sentences(runs: Sequence[Result]) -> list[str]:
    """How fits of one network dealt with its unknown pairs."""
    network = runs[0].network
    silent = f", as {counted(len(network.unknown.rows), 'node')} gave no answers," * bool(len(network.unknown.rows))
    sentences = [f"The pairs that were unknown{silent} were left out of the likelihood."] * bool(network.unknown_pairs)
    if any(draws_counts(run.model) for run in runs):
        sentences.append("Under degree correction, their counts were sampled with the rest.")
    if any(run.model.prior.degree_corrected and run.model.graph.marks.silent_count for run in runs):
        sentences.append("Outward propensities were scaled to mean 1 over the nodes of a cluster that answered.")
    return sentences


def _model(run: Result) -> str:
    settings, edges = run.settings, edges_phrase(run)
    joint = "; cluster" if edge_model_of(run.model).has_ties and not run.model.prior.learned else ". Cluster"
    return (
        f"the {'degree-corrected ' if settings.degree_corrected else ''}{MODELS[settings.model]}. "
        f"{edges[0].upper()}{edges[1:]}{joint} {cluster_priors(run, settings)}"
    )


def span(counts: Sequence[int]) -> str:
    return f"{min(counts):,}" + ("" if min(counts) == max(counts) else f" to {max(counts):,}")


def _sampling(run: Result) -> str:
    sampler = run.settings.algorithm
    lengths = span([chain.sweeps for chain in run.snapshots])
    left_out = span([chain.warmup.window_start for chain in run.snapshots])
    steered = " The run was steered by hand, so the seed alone does not repeat it." if run.steered else ""
    search, start = "", run.settings.start
    if run.settings.attempts:
        search = (
            f"A search of {counted(run.settings.attempts, 'attempt')} gave {'the starts, and ' * (start is None)}"
            "Metropolis–Hastings jumps between the modes that it found. "
        )
    if start is not None:
        search += f"Every chain began from the partition “{start}”, which makes their agreement a weaker check. "
    if aside := len(run.analysis.set_aside):
        steered += f" We left out {counted(aside, 'chain')} that stayed in a mode of plainly less posterior mass."
    return search + (
        f"We ran {counted(len(run.snapshots), 'Markov chain')} of {lengths} sweeps ({sampler} algorithm, "
        f"seed {run.settings.seed}) and left out the first {left_out} as warm-up.{steered}"
    )


def _diagnostics(run: Result) -> str:
    found = run.diagnostics
    if found.warming_up:
        return "Warm-up had not ended, so the run has not converged and the summaries are of its latest states."
    rhat, ess = max(found.rhat.values()), min(found.ess.values())
    verdict = {
        True: "the chains met the convergence criteria",
        False: "the run did not meet the convergence criteria",
        None: "one chain cannot confirm convergence",
    }[found.converged]
    alike = ""
    if found.converged is False and len(run.snapshots) > 1 and not run.analysis.communities:
        alike = f" All the chains placed {percent(run.analysis.stability.share)} of the nodes alike."
    return (
        f"Over the log mass and the number of clusters, the largest rank-normalised split R-hat was "
        f"{f'{rhat:.3f}' if math.isfinite(rhat) else 'infinite'} and the smallest bulk effective sample size "
        f"{ess:,.0f}; {verdict}.{alike}"
    )


def _communities(run: Result) -> str:
    count, share = likeliest_count(run)
    isolates = isolates_apart(run)
    agreement = run.analysis.stability.agreement
    return (
        "In each sampled state we merged the clusters into the communities that scored highest as a degree-corrected "
        "planted partition, and we report the partition that minimised the expected variation of information from "
        f"those: {communities_text(count)}{f', as in {percent(share)} of states' * bool(share)}."
        + f" We set apart {counted(isolates, 'node')} with no tie." * bool(isolates)
        + f" Each chain's own communities agreed with it at a mean NMI of {agreement:.2f}." * (len(run.snapshots) > 1)
    )


def _result(run: Result) -> str:
    if run.shows_communities:
        return _communities(run)
    (k, share), empties = likeliest_count(run), "left out" if run.model.prior.learned else "included"
    mode = f"The most probable K, empty clusters {empties}, was {k} ({percent(share)} of states). "
    mode = "" if run.settings.clusters else mode
    if run.view.showing == "state":
        return f"{mode}The partition shown is the first chain's last state."
    return mode + (
        f"The reported partition, with {counted(len(run.communities), 'cluster')}, was chosen to "
        "minimise the posterior expected variation of information."
    )


def _evidence(run: Result) -> str:
    found, unit = run.log_evidence, " It is a density in the unit of the weights." * run.model.graph.marks.has_values
    if found.log is None:
        bound = f"{bound_text(found)} nats, the mass of the best partition found"
        return f"The log evidence (marginal likelihood) could not be estimated, but was at least {bound}.{unit}"
    return f"The log evidence (marginal likelihood) was {evidence_text(found)} nats, with one standard error.{unit}"


def software(numpy_versions: Sequence[str]) -> str:
    return f"SCF Explorer {VERSION}" + (f" (sampling with {numpy_named(numpy_versions)})" if numpy_versions else "")


def methods_paragraph(runs: Sequence[Result]) -> str:
    """The paragraph, then a blank line and the reference that it cites."""
    first = runs[0]
    is_known = all(run.numpy_versions for run in runs)
    versions = [version for run in runs for version in run.numpy_versions if is_known]
    sentences = [f"We clustered {network_phrase(first.network)} with {software(versions)}, after McDaid et al. (2012)."]
    sentences += preparation(first.network)
    for index, run in enumerate(runs):
        same = run.network.same_ties(first.network)
        opening = "We also fitted" + ("" if same else f", to {network_phrase(run.network)},") if index else "We fitted"
        sentences += [
            f"{opening} {_model(run)}",
            *unknown_sentences([run]),
            *([] if same else preparation(run.network)),
        ]
        if run.posterior.states:
            sentences += [_sampling(run), _diagnostics(run), _result(run), _evidence(run)]
        else:
            origin = "was set by hand" if run.steered else "is the chain's start"
            sentences.append(f"No sweep had been finished, so the partition shown {origin} and is not an estimate.")
    return " ".join(sentences) + f"\n\n{CITATION}"
