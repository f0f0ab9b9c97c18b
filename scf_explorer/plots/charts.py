"""The histogram of K, and the trace of the log posterior."""

from typing import Any

import holoviews as hv
import numpy as np

from scf_explorer.drawing.palette import colour
from scf_explorer.figures.k_histogram import k_range
from scf_explorer.figures.scene import Scene
from scf_explorer.figures.trace import traces_and_limits
from scf_explorer.plots.elements import SHARE, styled

_BAR, _WARMUP = "#486581", "#ededed"
_HEIGHT, _MOST_TICKS = 300, 10


def k_histogram(scene: Scene) -> Any:
    run, (low, high) = scene.shown.run, k_range(scene)
    values = list(range(min(low, *run.k, *run.k_nonempty), max(high, *run.k) + 1))
    shares = ([each.get(k, 0.0) for k in values] for each in (run.k, run.k_nonempty))
    heights = [hv.Dimension("share", label="Share of states"), "share_nonempty"]
    bars = hv.Bars((values, *shares), hv.Dimension("k", label="Clusters, K"), heights, group="K")
    tips = [("K", "@k"), ("share of states", f"@share{SHARE}"), ("without empty clusters", f"@share_nonempty{SHARE}")]
    return styled(
        bars,
        tips,
        color=_BAR,
        line_alpha=0,
        xlim=(low - 0.6, high + 0.6),
        ylim=(0, 1),
        xticks=list(range(low, high + 1, -(-(high - low + 1) // _MOST_TICKS))),
        yticks=[(quarter / 4, f"{quarter / 4:.0%}") for quarter in range(5)],
        width=400,
        height=_HEIGHT,
        active_tools=["pan"],
    )


def trace(scene: Scene) -> Any:
    traces, limits = traces_and_limits(scene)
    sweep, level = hv.Dimension("sweep", label="Sweep"), hv.Dimension("log_posterior", label="Log posterior")
    tips = [("chain", "@chain"), ("sweep", "@sweep{0,0}"), ("log posterior", "@log_posterior{0,0.0}")]
    layers = [
        styled(
            hv.Curve((*each, [chain] * len(each.sweeps)), sweep, [level, "chain"], group="Chain"),
            tips,
            color=colour(chain),
            line_width=1.3,
        )
        for chain, each in enumerate(traces)
    ]
    if warmup := max(chain.warmup.window_start for chain in scene.shown.run.snapshots[: len(traces)]):
        layers.append(styled(hv.VSpan(0, warmup, group="Warmup"), color=_WARMUP, level="underlay", line_alpha=0))
    return hv.Overlay(layers).opts(
        backend="bokeh",
        ylim=limits,
        yformatter="%.0f" if np.ptp(limits) > 8 else "%.1f",
        width=560,
        height=_HEIGHT,
        active_tools=["pan"],
    )
