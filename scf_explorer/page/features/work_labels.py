"""How kept work is named to its visitor."""

from collections.abc import Iterable
from itertools import chain, count

from scf_explorer.networks.bundled import BUNDLED
from scf_explorer.networks.network import Network
from scf_explorer.page.session.stage import Stage
from scf_explorer.page.setup.address import OWN, Setup
from scf_explorer.page.workspace.items import NETWORK, Label, Work, layout_name, network_name
from scf_explorer.page.workspace.workspace import Workspace
from scf_explorer.plural import counted
from scf_explorer.screen.protocol.messages import SIDES

_NAMED = ("edited", "opened", "compared")


def upload_label(network: Network, workspace: Workspace) -> Label:
    """Uploads of one name, such as all pasted text, are numbered."""
    name, setup = network_name(network.digest), Setup(OWN, file=network.digest)
    taken = {label.title for label in workspace.labels(NETWORK) if label.name != name}
    titles = chain([network.name], (f"{network.name} ({number})" for number in count(2)))
    size = f"{counted(network.node_count, 'node')}, {counted(int((~network.is_loop).sum()), 'edge')}"
    return Label(name, setup, next(title for title in titles if title not in taken), size)


def layout_label(stage: Stage, workspace: Workspace) -> Label:
    return Label(layout_name(stage.setup), stage.setup.network_alone, _title(stage, workspace), "your layout")


def work_label(name: str, stage: Stage, work: Work, workspace: Workspace) -> Label:
    """Such as "checked, compared: SBM and SCF, K = 2, 5,000 sweeps, seed 1"."""
    sides = stage.setup.sides
    facts = [" and ".join(side.title for side in sides)]
    if any(side.clusters for side in sides):
        facts.append(f"K = {_either(side.clusters or 'auto' for side in sides)}")
    sweeps = [run.snapshots[0].sweeps for run in work.runs]
    facts.append(counted(sweeps[0], "sweep") if sweeps[0] == sweeps[1] else f"{sweeps[0]:,} and {sweeps[1]:,} sweeps")
    facts.append(f"seed {_either(side.seed for side in sides)}")
    return Label(name, stage.setup, _title(stage, workspace), f"{_what_was_done(work)}: {', '.join(facts)}")


def _title(stage: Stage, workspace: Workspace) -> str:
    if upload := workspace.label(network_name(stage.setup.file)):
        return upload.title
    return BUNDLED[stage.setup.network].title if stage.setup.network in BUNDLED else stage.network.name


def _either(values: Iterable[object]) -> str:
    return " and ".join(dict.fromkeys(map(str, values)))


def _what_was_done(work: Work) -> str:
    checked = [side for side, report in zip(SIDES, work.reports.sides, strict=True) if report.verdict]
    done = ["edited"] * work.effort.edited_network + [kind for kind in work.effort.sides if kind in _NAMED]
    if checked:
        done.append("checked" if len(checked) == len(SIDES) else f"{checked[0]} side checked")
    elif "checked" in work.effort.sides:
        done.append("continued")
    return ", ".join(dict.fromkeys(done + ["compared"] * bool(work.comparison))) or "run"
