"""The histogram of K, and the trace of the log posterior."""

from typing import Any

import holoviews as hv
import numpy as np
from bokeh.models import BasicTicker

from scf_explorer.drawing.palette import BAR, NOW, WARMUP, colour
from scf_explorer.figures.k_histogram import k_range
from scf_explorer.figures.scene import Scene
from scf_explorer.figures.trace import traces_and_limits
from scf_explorer.fitting.shown_counts import shown_counts
from scf_explorer.plots.elements import SHARE, styled
from scf_explorer.wording.sides import run_names

_HEIGHT = 300


def _tick_whole_numbers(plot: Any, _: Any) -> None:
    plot.state.xaxis.ticker = BasicTicker(min_interval=1, num_minor_ticks=0)


def k_histogram(scene: Scene) -> Any:
    """Laid over another run's, it takes another colour and both are named."""
    run, (low, high) = scene.shown.run, k_range(scene)
    counts = shown_counts(run)
    values = list(range(min(low, *counts.shares, *counts.nonempty), max(high, *counts.shares) + 1))
    shares = ([each.get(k, 0.0) for k in values] for each in (counts.shares, counts.nonempty or counts.shares))
    heights = [hv.Dimension("share", label="Share of states"), "share_nonempty"]
    bars = hv.Bars((values, *shares), hv.Dimension("k", label=counts.title), heights, label=run_names([run])[0])
    tips = [("K", "@k"), ("share of states", f"@share{SHARE}"), ("without empty clusters", f"@share_nonempty{SHARE}")]
    ink: Any = hv.Cycle([BAR, *map(colour, range(1, 4))])
    if run.view.showing == "state":
        ink = hv.dim("k").categorize({counts.now: NOW}, default=BAR)
    return styled(
        bars,
        tips,
        color=ink,
        fill_alpha=0.8,
        line_alpha=0,
        ylim=(0, 1),
        yticks=[(quarter / 4, f"{quarter / 4:.0%}") for quarter in range(5)],
        hooks=[_tick_whole_numbers],
        show_legend=run.view.showing != "state",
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
        layers.append(styled(hv.VSpan(0, warmup, group="Warmup"), color=WARMUP, level="underlay", line_alpha=0))
    return hv.Overlay(layers).opts(
        backend="bokeh",
        ylim=limits,
        shared_axes=False,
        yformatter="%.0f" if np.ptp(limits) > 8 else "%.1f",
        width=560,
        height=_HEIGHT,
        active_tools=["pan"],
    )
