"""One move, told in a sentence and a picture."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from sampler.arrays import Labels
from sampler.chain.move_record import OUTCOME_NAMES, MoveRecord
from sampler.chain.step import REJECTED_BY_KNOWN
from sampler.model.build import in_users_units
from sampler.model.constraint import lies_above
from sampler.model.family import family_of
from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.screen.protocol.templates import render
from scf_explorer.screen.views.move_words import MOVE_WORDS
from scf_explorer.wording.captions import draws_densities

_BARS_SHOWN, _CLUSTERS_DRAWN = 8, 10
_CURVE_POINTS = 81
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_OF_NO_PARTITION = ("threshold", "priors", "unknown")
_WITHOUT_RATIO = ("stayed", OUTCOME_NAMES[REJECTED_BY_KNOWN])


def _cluster_colours(record: MoveRecord, labels_now: Labels, on_screen: Arrangement) -> list[str]:
    """A colour for each label of the record: its nodes' colour on screen, or a spare one if it has none."""
    count = max(int(record.proposal_labels.max()), *record.clusters, int(record.before.max())) + 1
    shown = dict(zip(labels_now.tolist(), on_screen.colours.tolist(), strict=True))
    spare = (index for index in range(2 * count + len(shown) + 1) if index not in shown.values())
    return [on_screen.ink(shown[label] if label in shown else next(spare)) for label in range(count)]


def _bars(record: MoveRecord, colours: Sequence[str]) -> list[dict[str, Any]]:
    assert record.chances is not None
    likeliest = set(np.argsort(-record.chances)[: _BARS_SHOWN - 2].tolist()) | set(record.clusters)
    return [
        {
            "colour": colours[k],
            "chance": float(record.chances[k]),
            "home": k == record.clusters[0],
            "drawn": k == record.clusters[1],
        }
        for k in sorted(likeliest)
    ]


def _heat_map(record: MoveRecord, colours: Sequence[str]) -> dict[str, Any]:
    """The drawn π, with the two entries that decide the constraint."""
    assert record.densities is not None
    densities, model = record.densities, record.proposal.model
    ordered = densities if lies_above(model, inside=True) else -densities
    weakest = int(np.argmin(ordered.diagonal()))
    between = np.where(np.eye(len(densities), dtype=bool), -np.inf, ordered)
    rival = tuple(map(int, np.unravel_index(between.argmax(), between.shape))) if len(densities) > 1 else None
    heights, densities = densities - min(densities.min(), 0.0), in_users_units(record.proposal.model, densities)
    return {
        "values": heights.tolist() if len(densities) <= 3 * _CLUSTERS_DRAWN else [],
        "darkest": max(float(heights.max()), 1e-300),
        "colours": [colours[label] for label in record.proposal_labels],
        "weakest": (weakest, weakest),
        "rival": rival,
        "inside": float(densities[weakest, weakest]),
        "between": float(densities[rival]) if rival else None,
    }


def _across(values: Any, bottom: float, top: float) -> Any:
    return np.sqrt(values / top) if bottom == 0 else (values - bottom) / (top - bottom)


def _curves(record: MoveRecord, colours: Sequence[str]) -> dict[str, Any]:
    """Each block's posterior density, on a square-root axis that keeps sparse blocks apart, unless it has a sign."""
    assert record.threshold is not None
    model, count = record.proposal.model, min(record.proposal.cluster_count, _CLUSTERS_DRAWN)
    square = np.ones((count, count))
    rows, columns = np.nonzero(square if model.graph.directed else np.triu(square))
    densities, (bottom, highest) = (
        record.proposal.densities((rows, columns, np.newaxis)),
        family_of(model).DENSITY_RANGE,
    )
    if bottom == 0:
        ends = densities.inverse_tail(np.array([0.0005, 0.9995]), above=False)
        top = min(max(float(ends.max()), 1.05 * record.threshold), highest)
        x = np.clip(np.linspace(np.sqrt(ends[:, 0]), np.sqrt(ends[:, 1]), _CURVE_POINTS).T ** 2, 1e-12, highest - 1e-12)
        logs = densities.log_shape(x) + 0.5 * np.log(x)
    else:
        ends = densities.inverse_tail(np.array([0.01, 0.99]), above=False)
        bottom, top = min(float(ends.min()), record.threshold, -1e-9), max(float(ends.max()), record.threshold)
        logs = densities.log_shape(x := np.linspace(ends[:, 0], ends[:, 1], _CURVE_POINTS).T)
    heights, across = np.exp(logs - logs.max(axis=1, keepdims=True)), _across(x, bottom, top)
    paths = [
        {
            "colour": colours[record.proposal_labels[row]] if row == column else None,
            "points": " ".join(f"{p:.3f},{q:.2f}" for p, q in zip([xs[0], *xs, xs[-1]], [0, *ys, 0], strict=True)),
        }
        for row, column, xs, ys in zip(rows, columns, across, heights, strict=True)
    ]
    middle, t_across = top / 4 if bottom == 0 else (bottom + top) / 2, _across(record.threshold, bottom, top)
    t, *ticks = in_users_units(model, np.array([record.threshold, bottom, middle, top])).tolist()
    return {"paths": paths, "t": t, "t_across": t_across, "ticks": ticks}


def _outcome(record: MoveRecord) -> str:
    """No one cause is named where several numbers were judged apart, or one ratio had both models' terms."""
    is_joint = record.log_g_ratio is not None and record.kind not in ("gibbs", "neighbour", "threshold")
    return "rejected" if record.outcome != "accepted" and (is_joint or record.kind == "priors") else record.outcome


def chance_text(chance: float, is_bound: bool) -> str:
    """With the digits to check it against the logs. A doubt is never rounded up to a certainty."""
    if 0.995 <= chance < 1 and not is_bound:
        return "over 0.99"
    digits, _, power = f"{chance:.2g}".partition("e")
    return "at most " * is_bound + digits + (f" × 10{str(int(power)).translate(_RAISED)}" if power else "")


def move_story(record: MoveRecord, on_screen: Arrangement) -> str:
    run = on_screen.run
    labels_now = record.proposed if record.outcome == "accepted" else record.before
    possible, words = record.outcome != "not possible", MOVE_WORDS[record.kind]
    colours = _cluster_colours(record, labels_now, on_screen) if possible else []
    has_ratio = possible and record.kind not in _OF_NO_PARTITION and record.outcome not in _WITHOUT_RATIO
    has_chance = has_ratio or (possible and record.kind == "threshold")
    return render(
        "move",
        title=words.title,
        outcome=_outcome(record),
        record=record,
        sentence=words.tell(record, run.network) if possible else words.impossible,
        has_ratio=has_ratio,
        chance=chance_text(record.chance, record.is_chance_a_bound) if has_chance else "",
        is_capped=record.log_g_ratio == -math.inf,
        bars=_bars(record, colours) if record.chances is not None else None,
        heat=_heat_map(record, colours) if record.densities is not None else None,
        curves=_curves(record, colours) if possible and record.threshold is not None else None,
        published=draws_densities(run),
        denser_inside=lies_above(run.model, inside=True),
    )
