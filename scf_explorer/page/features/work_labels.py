"""How kept work is named to its visitor."""

from scf_explorer.networks.bundled import BUNDLED
from scf_explorer.page.session.stage import Stage
from scf_explorer.page.workspace.items import Label, Work, layout_name
from scf_explorer.plural import counted


def _title(stage: Stage) -> str:
    name = stage.network.name
    return BUNDLED[name].title if name == stage.setup.network and name in BUNDLED else name


def layout_label(stage: Stage) -> Label:
    return Label(layout_name(stage.setup), stage.setup.network_alone, _title(stage), "your layout")


def work_label(name: str, stage: Stage, work: Work) -> Label:
    """Such as "checked, compared: SBM and SCF, K = 2, 5,000 sweeps"."""
    done = dict.fromkeys(filter(None, (*work.effort.sides, "compared" if work.comparison else "")))
    done.pop("long", None)
    facts = [" and ".join(side.title for side in stage.setup.sides)]
    if fixed := dict.fromkeys(str(side.clusters) for side in stage.setup.sides if side.clusters):
        facts.append(f"K = {' and '.join(fixed)}")
    facts.append(counted(max(run.snapshots[0].sweeps for run in work.runs), "sweep"))
    return Label(name, stage.setup, _title(stage), f"{', '.join(done) or 'run'}: {', '.join(facts)}")
