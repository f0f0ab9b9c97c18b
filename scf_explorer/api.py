"""The functions of `import scf_explorer as scf`."""

import reprlib
import secrets
import warnings
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from typing import Any

from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.rivals import comparison_settings
from scf_explorer.choosing.running import compare_models
from scf_explorer.comparison import Comparison, as_comparison
from scf_explorer.errors import InputError
from scf_explorer.figures import ViewOptions
from scf_explorer.fitting.given_labels import GIVEN_NAMES, with_grouping
from scf_explorer.fitting.result import given_partition
from scf_explorer.fitting.running import run_chains
from scf_explorer.fitting.settings import Settings, warmup_problem
from scf_explorer.fitting.view import FINEST
from scf_explorer.networks.blocks import GROUPING, Blocks, drawn_ties
from scf_explorer.networks.bundled import BUNDLED
from scf_explorer.networks.network import Network
from scf_explorer.options import Options, options_of, refuse_unknown
from scf_explorer.readers import ChoiceNeeded, ReadOptions, read_network
from scf_explorer.readers.core.wording import some
from scf_explorer.run import Run, as_run, warn_if_interrupted
from scf_explorer.storage.loading import is_saved, load_either
from scf_explorer.storage.replacing import require_savable
from scf_explorer.wording.option_names import in_python
from scf_explorer.wording.weights import notes_on


@contextmanager
def _advising_keywords() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        message = error.laid_out() if isinstance(error, ChoiceNeeded) else str(error)
        raise InputError(in_python(message)) from None


def _take(keywords: dict[str, Any], holder: type[Options]) -> dict[str, Any]:
    """Remove and return the keywords that `holder` declares; `undirected=True` means `directed=False`."""
    taken = {}
    for name, declared in options_of(holder).items():
        if name in keywords:
            taken[name] = keywords.pop(name)
        if declared.opposite and keywords.pop(opposite := declared.opposite.replace("-", "_"), False):
            if taken.get(name):
                raise InputError(f"{name} and {opposite} cannot both be set")
            taken[name] = False
    return taken


def _read(network: Any, nodes: Any, keywords: dict[str, Any], depth: int = 1) -> tuple[Network, dict[str, Any]]:
    """The network, and those keywords that are settings."""
    reading, settings = _take(keywords, ReadOptions), _take(keywords, Settings)
    refuse_unknown(keywords, Settings, ReadOptions)
    partitions = {name: settings.pop(name) for name in GIVEN_NAMES if not isinstance(settings.get(name), str | None)}
    Settings(**settings)
    read = read_network(network, ReadOptions(**reading), nodes)
    for name, source in partitions.items():
        given = given_partition(read, source)
        if name == "known" and given.repeated:
            twice = reprlib.repr(given.repeated[0])
            raise InputError(f"a node can have only one known label, and {twice} is in two sets")
        read, settings[name] = with_grouping(read, name, given)
        if name == "known" and given.strays:
            note = f"Warning: the known labels name nodes that are not here: {some(given.strays)}."
            read = replace(read, notes=(*read.notes, note))
    for note in notes_on(read, Settings(**settings)):
        if note.startswith("Warning: "):
            # Past this function, its callers and the decorator.
            warnings.warn(in_python(note.removeprefix("Warning: ")), stacklevel=depth + 3)
    return read, settings


@_advising_keywords()
def fit(
    network: Any,
    *,
    nodes: Any = None,
    level: int | str | None = None,
    save: str | PathLike[str] | None = None,
    executor: Executor | None = None,
    **options: Any,
) -> Run:
    """Sample the clusters of a network.

    With neither `sweeps` nor `seconds`, the chains run until the answer is settled. Ctrl-C returns
    what has been sampled so far.

    Parameters
    ----------
    network
        A networkx or igraph graph, a list of edges, a NumPy or SciPy matrix, a DataFrame, a path or a bundled name.
        What reading assumed is in the run's `notes`, and the serious ones are warnings too.
    nodes
        A table of labels, known groups and positions: a path or a data frame.
    level
        "finest" reports the model's own clusters in place of the communities, and a number merges them to so many.
    save
        Where to save the run.
    executor
        Where to run the chains; by default, in one thread for each core. It does not change the result.
    **options
        The options of ``scf-explorer fit``, with underscores: `model`, `clusters`, `degree_corrected`,
        `sweeps`, `seed`, `directed` and the rest. `start` and `known` take any partition: a grouping's name, a run, a
        list of sets of nodes, a dict or Series from node to label, or a label for each node.

    Raises
    ------
    InputError
        If the network or an option cannot be used.

    Examples
    --------
    >>> import networkx as nx
    >>> import scf_explorer as scf
    >>> run = scf.fit(nx.barbell_graph(6, 0), clusters=2, seed=1)
    >>> run.communities
    [{0, 1, 2, 3, 4, 5}, {6, 7, 8, 9, 10, 11}]
    >>> run.k
    {2: 1.0}
    """
    if save is not None:
        require_savable(save)
    level = ViewOptions(level=level).level
    read, settings = _read(network, nodes, options)
    asked = Settings(**settings)
    if problem := warmup_problem(asked):
        warnings.warn(problem, stacklevel=3)
    run = as_run(run_chains(read, asked, executor)).reporting(FINEST if level == FINEST else None)
    if save is not None:
        run.save(save)
    return warn_if_interrupted(run.reporting(level), depth=4)


@_advising_keywords()
def compare(
    network: Any,
    *,
    nodes: Any = None,
    save: str | PathLike[str] | None = None,
    executor: Executor | None = None,
    **options: Any,
) -> Comparison:
    """Say whether a network has communities, roles, both or neither, and which model suits it.

    It fits one cluster, the SCF and the SBM, each with and without degree correction. Ctrl-C returns what there is.

    Parameters
    ----------
    network, nodes, executor
        As for `fit`.
    save
        Where to save the comparison.
    **options
        Those of `fit`, but for `model`. Here `priors` is "learned" unless given, `seconds` is for all the fits
        together, and `degree_corrected=True` leaves out the models without it.

    Raises
    ------
    InputError
        If the network or an option cannot be used.

    Examples
    --------
    >>> import scf_explorer as scf
    >>> result = scf.compare("sampson", seed=1)
    >>> result.finding, len(result.best.communities)
    ('communities', 3)
    """
    if save is not None:
        require_savable(save)
    read, given = _read(network, nodes, options)
    result = as_comparison(compare_models(read, comparison_settings(given), executor))
    if save is not None:
        result.save(save)
    if result.interrupted:
        warnings.warn("Interrupted; the comparison holds what was finished.", stacklevel=3)
    return result


def load(path: str | PathLike[str]) -> Run | Comparison:
    """Open a saved run or a saved comparison, from Python, the command line or the page. It needs no other file.

    Raises
    ------
    InputError
        If the file is missing, damaged or from a newer version.

    Examples
    --------
    >>> import tempfile
    >>> import scf_explorer as scf
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     scf.fit("2x2", sweeps=100, seed=1).save(f"{folder}/stars.scf")
    ...     scf.load(f"{folder}/stars.scf").resume(50).sweeps
    150
    """
    saved = load_either(path)
    return as_comparison(saved) if isinstance(saved, Choice) else as_run(saved)


def simulate(sizes: Any, densities: Any, seed: int | None = None, *, fade: float = 0.0) -> Any:
    """Draw an undirected networkx graph from a block model.

    The nodes are numbered from 0, group by group, and each has its group's number, from 0, as its "group". The page
    draws the same network from the same values.

    Parameters
    ----------
    sizes
        The number of nodes in each group, up to 10,000 in all.
    densities
        A symmetric matrix with a row for each group: the chance, from 0 to 1, that a pair of nodes is tied.
    seed
        The same seed draws the same network. Without one, each call draws another.
    fade
        From 0 to 1: how far to move the densities towards their mean. At 1 no structure is left.

    Raises
    ------
    InputError
        If a value cannot be used, or over 2 million edges are expected.

    Examples
    --------
    >>> import scf_explorer as scf
    >>> graph = scf.simulate([10, 30], [[0.9, 0.4], [0.4, 0.05]], seed=1)
    >>> len(graph), graph.nodes[39]
    (40, {'group': 1})
    """
    import networkx as nx

    blocks = Blocks(sizes, densities, fade, secrets.randbits(63) if seed is None else seed)
    graph = nx.Graph(name="blocks")
    graph.add_nodes_from((node, {GROUPING: group}) for node, group in enumerate(blocks.groups.tolist()))
    graph.add_edges_from(zip(*(ends.tolist() for ends in drawn_ties(blocks)), strict=True))
    return graph


def _finished(subject: Any) -> list[Run | Comparison] | None:
    """The runs or the comparison that this is, or that it names."""
    if isinstance(subject, list | tuple) and subject and all(isinstance(each, Run | Comparison) for each in subject):
        return list(subject)
    if isinstance(subject, str | PathLike) and subject not in BUNDLED and is_saved(subject):
        return [load(subject)]
    return [subject] if isinstance(subject, Run | Comparison) else None


@_advising_keywords()
def explore(network: Any = "2x2", other: Any = None, *, nodes: Any = None, **options: Any) -> Any:
    """The explorer as a Panel `Viewer`, which runs live in a notebook or in your own app.

    Its parameters `left` and `right` are the `Run` on each side, and `selection` is a list of nodes that can be set
    too. `save` writes a page that stands alone. The chains have started by the time that this returns.

    Parameters
    ----------
    network
        As for `fit`. Or what to open on: a `Run`, a `Comparison`, a saved file of either, or a list of two runs.
    other
        A second run of the same network, for the right side.
    nodes, **options
        As for `fit`. Settings apply to both sides, except that `model` sets the right one only. `height`,
        `width` and `sizing_mode` are Panel's.

    Examples
    --------
    >>> import networkx as nx
    >>> import scf_explorer as scf
    >>> explorer = scf.explore(nx.karate_club_graph(), clusters=2)
    >>> explorer.selection = {33}
    >>> explorer.selection, explorer.right.settings.model
    ([33], 'scf')
    """
    from scf_explorer.page.host.component import ExplorerViewer

    layout = {name: options.pop(name) for name in ("height", "width", "sizing_mode") if name in options}
    return ExplorerViewer(_explorer_of(network, other, nodes, options), **layout)


def _explorer_of(network: Any, other: Any, nodes: Any, options: dict[str, Any]) -> Any:
    from scf_explorer.page import embedding

    first, second = _finished(network), [] if other is None else _finished(other)
    if second is None or (second and first is None):
        raise InputError("to set two runs side by side, give both as runs or saved files; give a node table as nodes=")
    if first is None:
        return embedding.explorer_of_network(*_read(network, nodes, options, depth=2))
    if options or nodes is not None:
        raise InputError("a run brings its own network and settings, so it takes no options")
    if len(given := first + second) == 1 and isinstance(given[0], Comparison):
        return embedding.explorer_of_choice(given[0])
    runs = [each.best if isinstance(each, Comparison) else each for each in given]
    return embedding.explorer_of_runs(runs)
