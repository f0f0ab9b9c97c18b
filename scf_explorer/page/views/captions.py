"""The words above a side's plots."""

from scf_explorer.page.protocol.picture import Picture, entries
from scf_explorer.page.views.side import Side
from scf_explorer.plural import counted
from scf_explorer.wording import captions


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
