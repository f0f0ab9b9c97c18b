"""The histogram of K, or the trace of the log posterior, on one pair of axes."""

from collections.abc import Sequence

import numpy as np

from scf_explorer.drawing.palette import BAR
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.shown_counts import shown_counts
from scf_explorer.fitting.trace import comparable, levels_shown
from scf_explorer.screen.protocol.picture import Picture, columns, entries
from scf_explorer.screen.views.side import Side
from scf_explorer.wording.captions import percent

_THIN_BAR = "#bcccdc"
_LABELS_ACROSS, _LABEL_HEIGHT = 5, 0.09
_FEWEST_COLUMNS = 6
_VISIBLE_SHARE = 0.002


def _k_span(runs: Sequence[Result]) -> tuple[int, int]:
    """The values of K to show, the same on both sides."""
    counts = list(map(shown_counts, runs))
    seen = [k for each in counts for k, share in each.shares.items() if share >= _VISIBLE_SHARE]
    seen += [each.now for each in counts if each.now]
    low = 1 if max(seen) <= 10 else max(min(seen) - 2, 1)
    return low, max(*seen, low + _FEWEST_COLUMNS - 1)


def _axes(side: str, x: tuple[float, float, int, str], y: tuple[float, float, int, str]) -> Picture:
    """For each axis: its start, its end, about how many ticks, and their format."""
    return entries("axes", {f"{side}.chart": [x, y]})


def draw_histogram(shown: Side) -> Picture:
    side, counts, span = shown.name, shown_counts(shown.arrangement.run), _k_span(shown.peers)
    k, nonempty, now = np.array(list(counts.shares)), np.array(list(counts.nonempty)), [counts.now] * bool(counts.now)
    shares = np.round([*counts.shares.values(), *counts.nonempty.values()], 3)
    names = 'K <i class="key nonempty"></i>non-empty' if counts.nonempty else counts.title.lower()
    columns_shown = span[1] - span[0] + 1
    margin = max(0.6, 0.09 * columns_shown)
    # Longer numbers need more room.
    ticks = min(columns_shown + 1, 10 if span[1] <= 10 else 4 if span[1] < 100 else 3)
    # A share is written only where it cannot run into its neighbour's.
    least = 0.005 if columns_shown <= 7 else 0.1 if columns_shown <= 10 else max(counts.shares.values())
    heights = {value: max(share, counts.nonempty.get(value, 0)) for value, share in counts.shares.items()}
    labelled: dict[int, float] = {}
    for value, share in sorted(counts.shares.items(), key=lambda item: -item[1]):
        beside = (other for other in labelled if abs(other - value) * _LABELS_ACROSS < columns_shown)
        # A label is wider than a narrow bar, and must clear the taller ones on both sides.
        covered = (other for other in heights if 0 < (abs(other - value) - 0.4) * 2 * _LABELS_ACROSS < columns_shown)
        is_clear = not labelled or all(heights[other] <= heights[value] for other in covered)
        if (
            share >= least
            and is_clear
            and all(abs(heights[other] - heights[value]) >= _LABEL_HEIGHT for other in beside)
        ):
            labelled[value] = share
    return (
        columns(
            f"{side}.chart.bars",
            left=np.append(k - 0.36, nonempty + 0.2),
            right=np.append(k + (0.18 if counts.nonempty else 0.36), nonempty + 0.36),
            bottom=np.zeros(len(shares)),
            top=shares,
            fill_color=[BAR] * len(k) + [_THIN_BAR] * len(nonempty),
        )
        | columns(
            f"{side}.chart.shares",
            x=list(labelled),
            y=[round(heights[value], 3) for value in labelled],
            text=list(map(percent, labelled.values())),
        )
        | columns(f"{side}.chart.now", x=now, y=[-0.04] * len(now), size=[10] * len(now))
        | entries("html", {f"{side}.legend.k": f'<i class="key all"></i>{names}' + " <b>▲</b> now" * len(now)})
        | columns(f"{side}.chart.line", x=[], y=[])
        | _axes(side, (span[0] - margin, span[1] + margin, ticks, "0"), (-0.07, 1.13, 5, "0%"))
    )


def draw_trace(shown: Side) -> Picture:
    side, run = shown.name, shown.arrangement.run
    peers = zip(shown.peers, shown.tracers, strict=True)
    traces = {peer: tracer.trace(peer.snapshots[0]) for peer, tracer in peers if comparable(run, peer)}
    trace, (low, high) = traces[run], levels_shown(traces.values())
    # A live chain is always at the end of its trace.
    now = (
        [] if shown.is_live or run.view.showing == "estimate" else [min(run.shown_state.sweeps, trace.sweeps.item(-1))]
    )
    return (
        columns(f"{side}.chart.line", x=trace.sweeps, y=trace.log_posterior)
        | columns(f"{side}.chart.bars", left=[], right=[], bottom=[], top=[], fill_color=[])
        | columns(f"{side}.chart.shares", x=[], y=[], text=[])
        | columns(f"{side}.chart.now", x=now, y=[low + 0.03 * (high - low)] * len(now), size=[10] * len(now))
        | _axes(
            side,
            (0, max(int(trace.sweeps[-1]), 4), 3, "0[.]0a"),
            (low, high, 4, "0,0[.]0"),
        )
    )
