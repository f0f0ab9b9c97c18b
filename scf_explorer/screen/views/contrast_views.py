"""Where two partitions differ: the marked nodes, the ribbons and the table of counts."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from sampler.posterior.agreement import adjusted_rand, nmi
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.contrast import Contrast, with_room
from scf_explorer.drawing.names import within_letters
from scf_explorer.drawing.pairing import contrast_for
from scf_explorer.drawing.shapes import shown_grouping
from scf_explorer.fitting.agreement import group_names
from scf_explorer.screen.protocol.messages import side_names
from scf_explorer.screen.protocol.picture import Picture, data, entries
from scf_explorer.screen.protocol.templates import render
from scf_explorer.wording.captions import differing_caption
from scf_explorer.wording.sides import run_names

_NAME_LETTERS = 24
# In pixels. The ribbons scroll if their names need more height than the page has.
_LINE, _LOWEST, _TALLEST = 12, 100, 2400
_MOST_RIBBONS, _MOST_COUNTED, _MOST_NAMES = 1500, 50, 3000


class _Titled(NamedTuple):
    contrast: Contrast
    titles: tuple[str, str]
    keys: tuple[list[str], list[str]]
    """For each part at each end, what a click on it lights up: "left:3", "group:Outcasts", or nothing."""


def _keys(side: str, count: int) -> list[str]:
    return [f"{side}:{cluster}" for cluster in range(count)]


def _titled(arrangements: Sequence[Arrangement]) -> list[_Titled]:
    """One contrast between the sides, or one for each side with a known grouping."""
    names, view, network = (
        run_names([shown.run for shown in arrangements]),
        arrangements[0].run.view,
        arrangements[0].network,
    )
    keys = [_keys(side, len(shown.sizes)) for side, shown in zip(side_names(len(names)), arrangements, strict=True)]
    if not view.against:
        return [_Titled(contrast_for(arrangements[0], arrangements), (names[0], names[1]), (keys[0], keys[1]))]
    is_shown = view.against == shown_grouping(network, view.grouping)
    groups = [f"group:{group}" * is_shown for group in group_names(network, view.against)]
    return [
        _Titled(contrast_for(shown, arrangements), (name, f"Known {view.against}"), (own, groups))
        for shown, name, own in zip(arrangements, names, keys, strict=True)
    ]


def _sentence(contrast: Contrast) -> str:
    return differing_caption(len(contrast.differing), len(contrast.compared), contrast.shown.network.node_count)


def _common(titled: _Titled) -> dict[str, Any]:
    contrast = titled.contrast
    ends = (contrast.own, contrast.other)
    names = [within_letters(parts.names, _NAME_LETTERS) for parts in ends]
    return {
        "titles": titled.titles,
        "lights": titled.keys,
        "ends": ends,
        "names": names,
        "sentence": _sentence(contrast),
    }


def draw_differences(arrangements: Sequence[Arrangement]) -> Picture:
    picture, contrasts = Picture(), [titled.contrast for titled in _titled(arrangements)]
    for side, contrast in zip(side_names(len(arrangements)), contrasts * 2, strict=False):
        picture |= data(side, differing=contrast.differing) | entries(
            "text", {f"{side}.differing": _sentence(contrast)}
        )
    return picture


def _flow(titled: _Titled) -> str:
    height = int(np.clip(1.2 * _LINE * max(map(len, titled.contrast.orders)), _LOWEST, _TALLEST))
    flow = titled.contrast.flow(_LINE / height)
    named = [{bar.part for bar in with_room(bars, 0.99 * _LINE / height)} for bars in flow.bars]
    ribbons = flow.ribbons[-_MOST_RIBBONS:]
    return render(
        "flow",
        **_common(titled),
        bars=flow.bars,
        named=named,
        ribbons=ribbons,
        left_out=len(flow.ribbons) - len(ribbons),
        height=height,
    )


def draw_flow(arrangements: Sequence[Arrangement]) -> Picture:
    return entries("html", {"flow": "".join(map(_flow, _titled(arrangements)))})


def _counts(titled: _Titled) -> str:
    contrast = titled.contrast
    totals = (contrast.counts.sum(axis=1), contrast.counts.sum(axis=0))
    rows, columns = (
        order[np.sort(np.argsort(-sizes[order], kind="stable")[:_MOST_COUNTED])]
        for order, sizes in zip(contrast.orders, totals, strict=True)
    )
    both = [parts.labels[contrast.compared] for parts in (contrast.own, contrast.other)]
    return render(
        "counts",
        **_common(titled),
        rows=rows.tolist(),
        columns=columns.tolist(),
        counts=contrast.counts[rows][:, columns].toarray().tolist(),
        is_whole=max(map(len, contrast.orders)) <= _MOST_COUNTED,
        scores=(nmi(*both), adjusted_rand(*both)),
        differing=[contrast.shown.network.labels[node] for node in contrast.differing[:_MOST_NAMES]],
        more=max(len(contrast.differing) - _MOST_NAMES, 0),
    )


def draw_counts(arrangements: Sequence[Arrangement]) -> Picture:
    return entries("html", {"counts": "".join(map(_counts, _titled(arrangements)))})
