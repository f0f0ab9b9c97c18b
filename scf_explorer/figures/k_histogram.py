"""The share of states with each number of clusters."""

from itertools import count

from matplotlib.axes import Axes

from scf_explorer.figures.scene import Entry, Key, Paint, Plot, Scene
from scf_explorer.figures.style import INK, SMALL, SMALLEST, chart_axes, text_width, write
from scf_explorer.fitting.shown_counts import shown_counts
from scf_explorer.wording.captions import percent

_LEFT, _BOTTOM, _TOP = 29.0, 19.0, 4.0
_FEWEST_BARS = 5
_BAR = "#8f8f8f"
_VISIBLE_SHARE = 0.002


def k_range(scene: Scene) -> tuple[int, int]:
    """The same for every run of the figure."""
    counts = [shown_counts(peer.run) for peer in scene.peers]
    seen = [
        k
        for each in counts
        for k, share in each.shares.items()
        if share >= min(_VISIBLE_SHARE, max(each.shares.values()))
    ]
    seen += [
        each.now
        for each, peer in zip(counts, scene.peers, strict=True)
        if each.now and peer.run.view.showing == "state"
    ]
    low = max(min(seen) - max(_FEWEST_BARS - (max(seen) - min(seen) + 1), 0) // 2, 1)
    return low, max(*seen, low + _FEWEST_BARS - 1)


def _ticks(low: int, high: int, pitch: float) -> list[int]:
    """Round numbers, far enough apart for their labels, and far enough from the end for half of one."""
    label = text_width(f"{high:,}", SMALL)
    steps = (digit * 10**power for power in count() for digit in (1, 2, 5))
    step = next(step for step in steps if step * pitch >= label + 4)
    fitting = [k for k in range(low, high + 1) if (high + 0.6 - k) * pitch + 2 >= label / 2]
    return [k for k in fitting if k % step == 0] or [(low + high) // 2]


def plan(scene: Scene, width: float) -> Plot:
    run, (low, high), across = scene.shown.run, k_range(scene), width - _LEFT - 2
    counts = shown_counts(run)
    shares = {k: share for k, share in counts.shares.items() if low <= k <= high}
    current = counts.now if run.view.showing == "state" else None
    pitch = across / (high - low + 1.2)

    def draw(ax: Axes) -> None:
        chart_axes(ax, counts.title, "Share of states")
        inks = [INK if k == current else _BAR for k in shares]
        ax.bar(list(shares), list(shares.values()), width=0.76, color=inks, linewidth=0)
        ax.set(xlim=(low - 0.6, high + 0.6), ylim=(0, 1.09))
        ax.spines["left"].set_bounds(0, 1)
        ax.set_yticks([0, 0.25, 0.5, 0.75, 1], ["0", "25%", "50%", "75%", "100%"])
        ticks = _ticks(low, high, pitch)
        ax.set_xticks(ticks, [f"{tick:,}" for tick in ticks])
        size = SMALL if text_width("88%", SMALL) + 2 < pitch else SMALLEST * (text_width("88%", SMALLEST) < pitch)
        for k, share in shares.items():
            # The tallest bar's label has room however narrow the bars are.
            if (size and share >= 0.005) or k == max(shares, key=shares.__getitem__):
                half = text_width(percent(share), size or SMALL) / 2 / pitch
                middle = min(max(k, low - 0.6 + half), high + 0.6 - half)
                write(ax, middle, share + 0.02, percent(share), size or SMALL, ha="center", va="baseline")
        if current is not None and current not in shares:
            ax.bar([current], [0.008], width=0.76, color=INK, linewidth=0)

    keys = () if current is None else (Key("K", (Entry("of the state shown", "cell", Paint(INK, "", INK)),)),)
    return Plot(draw, across, min(0.75 * across, 130), _LEFT, _TOP, _BOTTOM, stretches=True, keys=keys)
