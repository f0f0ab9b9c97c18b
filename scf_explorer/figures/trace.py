"""The log posterior along each chain, warm-up included."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from scf_explorer.drawing.palette import WARMUP
from scf_explorer.figures.scene import Entry, Key, Paint, Plot, Scene
from scf_explorer.figures.style import FAINT, INK, SMALL, chart_axes, text_width
from scf_explorer.fitting.trace import Trace, Tracer, comparable, levels_shown

_BOTTOM, _TOP, _BESIDE_TICKS = 19.0, 4.0, 14.0
_MOST_CHAINS = 8
_FIRST, _OTHERS = 0.7, 0.45
_OTHER_INK = "#a3a3a3"


def _labels(ticks: list[float]) -> list[str]:
    return [f"{tick:,.12g}".replace("-", "−") for tick in ticks]


def traces_and_limits(scene: Scene) -> tuple[list[Trace], tuple[float, float]]:
    """The limits are the same for runs of one posterior."""
    run = scene.shown.run
    tracer, chains = Tracer(run.model), run.snapshots[:_MOST_CHAINS]
    traces = [tracer.trace(chain) for chain in chains]
    alike = [peer.run for peer in scene.peers if peer.run is not run and comparable(run, peer.run)]
    return traces, levels_shown(
        traces + [tracer.trace(chain) for peer in alike for chain in peer.snapshots[:_MOST_CHAINS]]
    )


def plan(scene: Scene, width: float) -> Plot:
    traces, (low, high) = traces_and_limits(scene)
    chains = scene.shown.run.snapshots[: len(traces)]
    levels = [tick for tick in MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(low, high) if low <= tick <= high]
    left = _BESIDE_TICKS + max(text_width(label, SMALL) for label in _labels(levels))
    last, warmup = max(1, *(chain.sweeps for chain in chains)), max(c.warmup.window_start for c in chains)
    widest = text_width(f"{last:,}", SMALL)
    across = width - left - widest / 2 - 1

    def draw(ax: Axes) -> None:
        chart_axes(ax, "Sweep", "Log posterior")
        if warmup:
            ax.axvspan(0, warmup, color=WARMUP, linewidth=0)
        for index, trace in reversed(list(enumerate(traces))):
            ink, line = (_OTHER_INK, _OTHERS) if index else (INK, _FIRST)
            ax.plot(*trace, color=ink, linewidth=line, marker="." if len(trace.sweeps) == 1 else "")
        locator = MaxNLocator(int(np.clip(across / (widest + 12), 1, 6)), integer=True, steps=[1, 2, 5, 10])
        sweeps = [tick for tick in locator.tick_values(0, last) if 0 <= tick <= last]
        ax.set_xticks(sweeps, _labels(sweeps))
        ax.set_yticks(levels, _labels(levels))
        ax.set(xlim=(0, last), ylim=(low, high))

    entries = [Entry("warm-up", "cell", Paint(WARMUP, "", FAINT))] if warmup else []
    if len(chains) > 1:
        entries.append(Entry("first chain", "line", Paint(INK, "", ""), _FIRST))
        entries.append(Entry("others", "line", Paint(_OTHER_INK, "", ""), _OTHERS))
    keys = (Key("Trace", tuple(entries)),) if entries else ()
    height = float(np.clip(0.3 * across, 55, 110))
    return Plot(draw, across, height, left, _TOP, _BOTTOM, stretches=True, keys=keys)
