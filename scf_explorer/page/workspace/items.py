"""The things that a workspace holds. Each has a `Label`, which can be listed without opening it."""

import hashlib
from dataclasses import dataclass
from typing import NamedTuple

from sampler.arrays import Floats
from scf_explorer.choosing.choice import Choice
from scf_explorer.export.recipe import Origin
from scf_explorer.figures import FigureOptions
from scf_explorer.fitting.result import Result
from scf_explorer.networks.network import Network
from scf_explorer.page.setup.address import Setup, query_text, write_address
from scf_explorer.page.workspace.effort import Effort
from scf_explorer.readers import ReadOptions
from scf_explorer.screen.protocol.messages import SideChoice

NETWORK, UPLOAD, LAYOUT, WORK, EXPORT_CHOICES = "network", "upload", "layout", "work", "export"

NamedBytes = tuple[bytes, str]


@dataclass(frozen=True)
class Label:
    name: str
    """The kind of item, and for most kinds a hyphen and an id. It is also the name of its file."""
    setup: Setup
    title: str = ""
    detail: str = ""
    is_set_aside: bool = False
    """The visitor started the same experiment afresh, so coming back to it does not bring this work back."""

    @property
    def kind(self) -> str:
        return self.name.partition("-")[0]

    @property
    def id(self) -> str:
        return self.name.partition("-")[2]

    @property
    def is_passing(self) -> bool:
        """Runs that took no effort. They are kept only for their tab's reload, and are listed nowhere."""
        return self.kind == WORK and not self.title


def network_name(file: str) -> str:
    return f"{NETWORK}-{file}"


def layout_name(setup: Setup) -> str:
    return f"{LAYOUT}-{hashlib.sha256(query_text(write_address(setup.network_alone)).encode()).hexdigest()[:12]}"


def work_name(work: str) -> str:
    return f"{WORK}-{work}"


class OwnNetwork(NamedTuple):
    network: Network
    source: Origin | None
    positions: Floats | None
    """Before any node was dragged."""


class Files(NamedTuple):
    network: NamedBytes
    nodes: NamedBytes | None = None


class PendingUpload(NamedTuple):
    """What the Open dialog holds until it is run."""

    files: Files
    options: ReadOptions
    ignore_weights: bool


class Layout(NamedTuple):
    positions: Floats


class SideReport(NamedTuple):
    verdict: str = ""
    html: str = ""


class Reports(NamedTuple):
    """A check's findings. Each is empty unless it holds for the runs as they are."""

    sides: tuple[SideReport, ...] = (SideReport(), SideReport())
    between: str = ""


class KeptComparison(NamedTuple):
    choice: Choice
    source: Origin | None
    is_open: bool


class Work(NamedTuple):
    """The two sides as they were on screen."""

    runs: tuple[Result, ...]
    source: Origin | None
    effort: Effort
    reports: Reports
    comparison: KeptComparison | None


class ExportChoices(NamedTuple):
    options: FigureOptions = FigureOptions()
    which: SideChoice = "both"
    has_ticked: bool = False
    """Until then, the views follow those on screen."""


Item = OwnNetwork | PendingUpload | Layout | Work | ExportChoices
