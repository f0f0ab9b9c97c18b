"""Positions and colours that the user gives: as Python objects, or in a node table."""

import reprlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import PurePath
from typing import Any

import numpy as np

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.layout import fitted
from scf_explorer.drawing.pairing import paired
from scf_explorer.drawing.palette import commonest_inks, with_spare_inks
from scf_explorer.errors import InputError
from scf_explorer.fitting.result import Result
from scf_explorer.networks.network import Network
from scf_explorer.plural import counted
from scf_explorer.readers import read_node_look
from scf_explorer.readers.objects import is_instance
from scf_explorer.wording.captions import some_names


def _is_table(given: Any) -> bool:
    is_path = isinstance(given, PathLike) or (isinstance(given, str) and PurePath(given).suffix[1:2].isalpha())
    return is_path or is_instance(given, "pandas", "DataFrame")


def _from_table(run: Result, table: Any, part: str, columns: str) -> tuple[Any, Result]:
    """And the run, which now counts the table among its inputs."""
    look = read_node_look(run.network, table)
    if (found := getattr(look, part)) is None:
        raise InputError(" ".join([f"the node table needs {columns}.", *look.notes]))
    return found, replace(run, network=replace(run.network, inputs=look.inputs))


def _by_node(network: Network, given: Mapping[Any, Any]) -> list[Any]:
    """A run from a file knows its nodes only as text, so their names serve too."""
    by_name = {str(node): place for node, place in given.items()}
    places = [given.get(node, by_name.get(name)) for node, name in zip(network.nodes, network.labels, strict=True)]
    if lacking := [name for name, place in zip(network.labels, places, strict=True) if place is None]:
        raise InputError(f"positions leaves out {counted(len(lacking), 'node')}: {some_names(lacking, 5)}")
    return places


def with_positions(run: Result, given: Any) -> Result:
    network = run.network
    if isinstance(given, str) or _is_table(given):
        given, run = _from_table(run, given, "positions", "the columns x and y, with numbers for every node")
    elif hasattr(given, "items"):
        given = _by_node(network, dict(given.items()))
    try:
        places = np.array(given, np.float64)
    except (TypeError, ValueError):
        places = np.zeros(0)
    if places.shape != (network.node_count, 2) or not np.isfinite(places).all():
        raise InputError(f"positions must give a finite x and y for each of the {network.node_count:,} nodes")
    return run.seen(positions=fitted(places, keep_shape=True), layout="ties")


def _ink(given: Any) -> str:
    from matplotlib.colors import is_color_like, to_hex

    if not is_color_like(given):
        raise InputError(f"palette has {reprlib.repr(given)}, which is no colour, like red or #d55e00")
    return to_hex(given)


def _listed(palette: Any) -> list[str]:
    if isinstance(palette, str):
        palette = palette.replace(",", " ").split()
    palette = getattr(palette, "colors", palette)
    if not np.iterable(palette):
        raise InputError(
            f"palette is a list of colours, a dict from cluster to colour or a node table, not {reprlib.repr(palette)}"
        )
    return list(map(_ink, palette))


def _inks(arrangements: Sequence[Arrangement], palette: Any) -> dict[int, str]:
    """Colours go to the first run's clusters by their numbers, and then to those that only the second has."""
    first = arrangements[0]
    indices = list(dict.fromkeys(index for shown in arrangements for index in shown.cluster_colours.tolist()))
    if hasattr(palette, "items"):
        for cluster, _ in palette.items():
            if cluster not in range(len(first.sizes)):
                raise InputError(
                    f"palette names cluster {reprlib.repr(cluster)}, and they are 0 to {len(first.sizes) - 1}"
                )
        return with_spare_inks({indices[int(cluster)]: _ink(ink) for cluster, ink in palette.items()}, indices)
    if len(inks := _listed(palette)) < len(indices):
        raise InputError(f"palette has {counted(len(inks), 'colour')}, and the clusters need {len(indices):,}")
    return dict(zip(indices, inks, strict=False))


def with_palette(runs: Sequence[Result], palette: Any) -> list[Result]:
    arrangements = [Arrangement(run) for run in paired(runs)]
    if _is_table(palette):
        of_nodes, runs = zip(
            *(_from_table(run, palette, "inks", "a column called colour") for run in runs), strict=True
        )
        colours = np.concatenate([shown.colours for shown in arrangements])
        inks = commonest_inks(colours, [ink for inks in of_nodes for ink in inks])
    else:
        inks = _inks(arrangements, palette)
    return [replace(run, view=replace(run.view, inks=inks)) for run in runs]
