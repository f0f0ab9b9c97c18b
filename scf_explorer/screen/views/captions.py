"""The words above a side's plots."""

from scf_explorer.plural import counted
from scf_explorer.screen.protocol.picture import Picture, entries
from scf_explorer.screen.views.side import Side
from scf_explorer.wording import captions
from scf_explorer.wording.option_names import on_page
from scf_explorer.wording.weights import choice_note


def _draw_past(shown: Side) -> Picture:
    run, state = shown.arrangement.run, shown.arrangement.run.shown_state
    is_early = state.sweeps < run.snapshots[0].warmup.window_start
    when = f"Sweep {state.sweeps:,}" + (f" and {counted(state.position, 'move')}" if state.position else "")
    if not state.sweeps:
        when = f"After {counted(state.position, 'move')}" if state.position else "The start"
    texts = {
        "headline": f"{captions.model_name(run)} is warming up" if is_early else captions.headline(run),
        "result": f"{when} · {counted(len(shown.arrangement.sizes), 'cluster')}",
        "sweeps": "the first chain" if len(run.snapshots) > 1 else "",
        # That is of the whole run.
        "verdict": "",
    }
    return entries("text", texts, f"{shown.name}.")


def draw_finding(shown: Side) -> Picture:
    run, labels = shown.arrangement.run, shown.arrangement.labels
    if run.view.showing == "state" and not shown.is_live:
        return _draw_past(shown)
    facts = [captions.k_caption(run), captions.share_caption(run, labels)]
    texts = {
        "headline": captions.headline(run, live=shown.is_live),
        "result": " · ".join(fact for fact in facts if fact),
        "sweeps": f"{counted(len(run.snapshots), 'chain')} pooled" if len(run.snapshots) > 1 else "",
    }
    return entries("text", texts, f"{shown.name}.")


def draw_agreement(shown: Side) -> Picture:
    run, labels = shown.arrangement.run, shown.arrangement.labels
    return entries("text", {f"{shown.name}.agreement": captions.agreement_caption(run, labels, run.view.grouping)})


def draw_weights(shown: Side) -> Picture:
    """The right side speaks for both."""
    network, settings = shown.arrangement.network, shown.arrangement.run.settings
    if shown.name != "right":
        return {}
    return entries("text", {"weights.choice": on_page(choice_note(network, settings) or "")})
