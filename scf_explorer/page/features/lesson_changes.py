"""Whether the page still shows what a lesson's step speaks of."""

from collections.abc import Collection
from dataclasses import replace

from scf_explorer.fitting.settings import Settings
from scf_explorer.page.features.lessons import Step, settling_sweeps
from scf_explorer.page.session.session import Session

# A step's words point at its views, and not at these.
_OF_PACE = ("playing", "speed")


def _gives_same_answer(found: Settings, asked: Settings, node_count: int) -> bool:
    harmless = {"seed": None} if asked.seed is None else {}
    if asked.sweeps is None and (found.sweeps or 0) >= settling_sweeps(node_count):
        harmless["sweeps"] = None
    return replace(found, **harmless) == asked  # type: ignore[arg-type]


def has_left_experiment(step: Step, session: Session, varies: Collection[str] = ()) -> bool:
    """By other settings, or by an edit; apart from what `varies`."""
    found, asked, stage = session.setup, step.setup, session.stage
    sides = zip(found.sides, asked.sides, strict=True)
    node_count = stage.network.node_count if stage else 1
    # The edits of a stage that is on its way out do not count.
    is_staying = not session.task
    same_draw = replace(found, blocks=replace(found.blocks, fade=asked.blocks.fade, seed=asked.blocks.seed))
    changed = {
        "network": not same_draw.same_network(asked) or bool(stage and is_staying and stage.effort.edited_network),
        "draw": same_draw.blocks != found.blocks,
        "settings": not all(_gives_same_answer(*side, node_count) for side in sides),
        "state": is_staying and any(chain.moment.run.steered for chain in session.chains),
    }
    return found.network != asked.network or any(has for name, has in changed.items() if name not in varies)


def has_left_view(step: Step, session: Session) -> bool:
    return any(getattr(session, name) != value for name, value in step.view.items() if name not in _OF_PACE)
