"""Two runs on one `Network`, as a page needs them, with neither's posterior changed."""

from collections.abc import Sequence
from dataclasses import replace

from sampler.model.build import edge_model_of
from scf_explorer.errors import InputError
from scf_explorer.fitting.result import Result
from scf_explorer.networks.network import Network

_Columns = dict[str, tuple[str, ...]]


def _suits(run: Result, network: Network) -> bool:
    """A run that ignores weights is the same on a copy without them."""
    ignores_them = not network.weighted and not edge_model_of(run.model).reads_weights
    return network.same_ties(replace(run.network, weights=network.weights) if ignores_them else run.network)


def _difference(one: Network, other: Network) -> str:
    if one.labels != other.labels:
        return "nodes, or in their order"
    if one.directed != other.directed or not one.same_pairs(other):
        return "ties"
    return "weights" if one.unknown.equals(other.unknown) else "unknown pairs"


def _columns(left: Network, right: Network) -> tuple[_Columns, _Columns, dict[str, str]]:
    """The groupings and attributes of both, and new names for those of the left that clash."""
    groupings, attributes, renamed = dict(right.groupings), dict(right.attributes), {}
    for own, merged in ((left.groupings, groupings), (left.attributes, attributes)):
        for name, cells in own.items():
            free = name
            while (groupings | attributes).get(free, cells) != cells:
                free = renamed[name] = f"{free} (left)"
            merged[free] = cells
    return groupings, attributes, renamed


def on_one_network(runs: Sequence[Result], holder: str) -> list[Result]:
    """`holder` is what would show them, for the error if they cannot be."""
    if len(runs) == 1:
        return list(runs)
    left, right = runs
    suited = (run.network for run in (right, left) if _suits(left, run.network) and _suits(right, run.network))
    if (common := next(suited, None)) is None:
        difference = _difference(left.network, right.network)
        raise InputError(f"{holder} shows one network, and these two runs differ in their {difference}")
    groupings, attributes, renamed = _columns(left.network, right.network)
    own_nodes = right.network.own_nodes or left.network.own_nodes
    inputs = tuple(dict.fromkeys(left.network.inputs + right.network.inputs))
    common = replace(common, groupings=groupings, attributes=attributes, own_nodes=own_nodes, inputs=inputs)

    def named(name: str | None) -> str | None:
        return name and renamed.get(name, name)

    settings = replace(left.settings, known=named(left.settings.known), start=named(left.settings.start))
    left = left.seen(grouping=named(left.view.grouping), against=named(left.view.against))
    return [replace(left, network=common, settings=settings), replace(right, network=common)]
