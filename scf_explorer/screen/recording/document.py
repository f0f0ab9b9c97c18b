"""The one HTML file: BokehJS, the page's scripts and the reel."""

import base64
import gzip
import json
from collections.abc import Sequence

from bokeh.resources import Resources

from scf_explorer.fitting.one_network import on_one_network
from scf_explorer.fitting.result import Result
from scf_explorer.screen import scripts
from scf_explorer.screen.kept_blueprints import blueprints
from scf_explorer.screen.protocol.messages import side_names
from scf_explorer.screen.protocol.templates import logo, render
from scf_explorer.screen.recording.reel import Reel, offered
from scf_explorer.screen.views.register import LOWER_VIEWS, MAIN_VIEWS, menus
from scf_explorer.wording.captions import network_line
from scf_explorer.wording.methods import methods_paragraph
from scf_explorer.wording.option_names import on_page
from scf_explorer.wording.sides import run_names
from scf_explorer.wording.verdict import verdict_on


def _markup(reel: Reel, finding: str) -> str:
    runs, network = reel.runs, reel.runs[-1].network
    return render(
        "recording",
        **menus(offered(MAIN_VIEWS, runs), offered(LOWER_VIEWS, runs)),
        sides=side_names(len(runs)),
        is_live=False,
        logo=logo(),
        about=network_line(network.name, network.info()),
        finding=finding,
        stops=len(reel.stops),
        verdicts=[(name, on_page(verdict_on(run))) for name, run in zip(run_names(runs), runs, strict=True)],
        methods=methods_paragraph(runs),
    )


def recording_html(runs: Sequence[Result], finding: str = "", title: str | None = None) -> bytes:
    """The same runs give the same bytes. `finding` is a comparison's verdict on them."""
    reel = Reel(on_one_network(runs, "a page"))
    page = {"markup": _markup(reel, finding), "style": scripts.style_sheet("recording"), "blueprints": blueprints()}
    # Packed, it is a third of the size, and holds nothing that could end its script element.
    packed = gzip.compress(f'{{"page":{json.dumps(page)},"reel":{reel.as_json()}}}'.encode(), 6, mtime=0)
    imports = scripts.module_addresses() | {"scf-explorer-page": scripts.address_of(scripts.main_script().encode())}
    document = render(
        "standalone",
        title=title or f"{runs[-1].network.name}: a recording from SCF Explorer",
        bokeh=Resources("inline", components=["bokeh"], log_level="warn").js_raw,
        imports={"imports": imports},
        packed=base64.b64encode(packed).decode(),
    )
    return document.encode(errors="xmlcharrefreplace")
