"""How a run and a comparison show in a notebook: a few lines of HTML and a picture."""

import base64
from dataclasses import replace

from scf_explorer.choosing.choice import Choice
from scf_explorer.export.choice_downloads import CHOICE_DOWNLOADS
from scf_explorer.export.downloads import DOWNLOADS
from scf_explorer.figures import FigureOptions
from scf_explorer.fitting.result import Result
from scf_explorer.plural import counted
from scf_explorer.screen.protocol.templates import render
from scf_explorer.wording import captions
from scf_explorer.wording.choice_verdict import choice_verdict
from scf_explorer.wording.option_names import in_python
from scf_explorer.wording.verdict import verdict_on

# Past this, clusters are easier to read than nodes, and need no layout to wait for.
_MOST_NODES_DRAWN = 150
_LOOK = FigureOptions(width="130mm", untitled=True, dpi=200)


def _summary(headline: str, lines: list[str], png: bytes, description: str) -> str:
    picture = base64.b64encode(png).decode()
    return render("summary", headline=headline, lines=lines, png=picture, description=description)


def run_html(run: Result) -> str:
    run, network = run.seen(showing="estimate"), run.network
    found = [captions.k_caption(run), captions.share_caption(run, run.level.labels)]
    length = f"{counted(len(run.snapshots), 'chain')} of {counted(run.sweeps, 'sweep')}"
    lines = [
        captions.network_line(network.name, network.info()),
        " · ".join(filter(None, [*found, captions.agreement_caption(run, run.level.labels, run.view.grouping)])),
        f"{length}. {in_python(verdict_on(run))}",
    ]
    view = "network" if network.node_count <= _MOST_NODES_DRAWN else "clusters"
    png = DOWNLOADS["png"].make([run], replace(_LOOK, show=view))
    return _summary(captions.headline(run), lines, png, "The estimate's clusters")


def choice_html(choice: Choice) -> str:
    network, best = choice.network, choice.best_row
    lines = [
        captions.network_line(network.name, network.info()),
        f"Best: {best.title}, with {counted(best.cluster_count, 'cluster')}.",
    ]
    png = CHOICE_DOWNLOADS["png"].make(choice, _LOOK, None)
    return _summary(choice_verdict(choice), lines, png, "Each model's scores, with their errors")
