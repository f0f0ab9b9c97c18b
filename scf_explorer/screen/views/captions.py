"""The words above a side's plots."""

from scf_explorer.plural import counted
from scf_explorer.screen.protocol.picture import Picture, entries
from scf_explorer.screen.views.side import Side
from scf_explorer.wording import captions
from scf_explorer.wording.option_names import on_page
from scf_explorer.wording.weights import choice_note, poisson_warning


def draw_finding(shown: Side) -> Picture:
    run, labels = shown.arrangement.run, shown.arrangement.labels
    facts = [captions.k_caption(run), captions.share_caption(run, labels)]
    texts = {
        "headline": captions.headline(run, live=True),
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
    texts = {"weights.choice": choice_note(network, settings), "weights.warning": poisson_warning(network, settings)}
    return entries("text", {name: on_page(text or "") for name, text in texts.items()})
