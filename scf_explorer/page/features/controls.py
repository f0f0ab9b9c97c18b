"""What the toolbar and the sidebar show, given a session."""

from collections.abc import Mapping, Sequence

from scf_explorer.fitting.result import Result
from scf_explorer.fitting.settings import Settings, warmup_problem
from scf_explorer.networks.bundled import BUNDLED
from scf_explorer.networks.network import Network
from scf_explorer.options import options_of
from scf_explorer.page.features.builder import builder_picture
from scf_explorer.page.runtime.pace import moves_per_second
from scf_explorer.page.session.session import Session
from scf_explorer.page.setup.address import BLOCKS, PLANTED, Setup, parse_query, read_address, write_address
from scf_explorer.page.setup.experiments import EXPERIMENTS
from scf_explorer.screen.look import draw_choices
from scf_explorer.screen.protocol.forms import field_values
from scf_explorer.screen.protocol.messages import SIDES
from scf_explorer.screen.protocol.picture import Picture, data, entries
from scf_explorer.screen.protocol.templates import render
from scf_explorer.wording.captions import network_line

_EXPERIMENT_SETUPS = [read_address(parse_query(experiment.query))[0] for experiment in EXPERIMENTS]
# The other settings' labels read well in a sentence.
_IN_WORDS = {
    "edge_model": "edge model",
    "edge_prior": "edge prior",
    "min_clusters": "the fewest clusters",
    "max_clusters": "the most clusters",
}


def settings_picture(setup: Setup, target: str) -> Picture:
    """The sidebar's fields. `target` is the side whose settings they show and change, or "both"."""
    unseeded = setup.unseeded
    experiment = _EXPERIMENT_SETUPS.index(unseeded) if unseeded in _EXPERIMENT_SETUPS else ""
    differing = [
        name.removeprefix(side + ".") for side in SIDES for name in write_address(setup) if name.startswith(side + ".")
    ]
    differing = sorted(_in_words(name) for name in set(differing) - {"model", "algorithm"})
    picture = field_values("settings", setup.sides[target == "right"]) | field_values("planted", setup.planted)
    for side, settings in zip(SIDES, setup.sides, strict=True):
        picture |= field_values(side, settings, ("model", "algorithm"))
    return (
        picture
        | entries("value", {"network": setup.network, "target": target, "experiment": str(experiment)})
        | builder_picture(setup)
        | entries("show", {"planted": setup.network == PLANTED})
        | entries("text", {"differing": f"The sides differ in {', '.join(differing)}." if differing else ""})
        | entries("text", {"warmup": next(filter(None, map(warmup_problem, setup.sides)), "")})
    )


def _in_words(setting: str) -> str:
    return _IN_WORDS.get(setting) or options_of(Settings)[setting].label.lower()


def network_picture(network: Network | None, setup: Setup, own: Mapping[str, str]) -> Picture:
    choices = {name: entry.title for name, entry in BUNDLED.items()} | {
        PLANTED: "Planted groups",
        BLOCKS: "Your block model",
        **own,
    }
    about, groupings, others = "", [], []
    if network:
        groupings = list(network.groupings)
        others = [name for name in network.attributes if name != "id"]
        about = network_line(network.name, network.info())
        if network.name in BUNDLED and not setup.reading.changed():
            about = BUNDLED[network.name].description
    return entries(
        "html",
        {
            "networks": render("choices", choices=choices),
            "groupings": render("choices", choices={name: name for name in groupings} | {"": "none"}),
            "rivals": render("choices", choices={"": "the other side"} | {name: f"known {name}" for name in groupings}),
            "given": render("choices", choices={"": "none"} | {name: name for name in groupings + others}),
            "starts": render("starts", groupings=groupings),
        },
    ) | entries("text", {"about": about, "credit": BUNDLED[setup.network].credit if setup.network in BUNDLED else ""})


def _pace_text(speed: float) -> str:
    rate = moves_per_second(speed)
    return (
        "full speed" if rate == float("inf") else f"{float(f'{rate:.1g}' if rate < 10 else f'{rate:.2g}'):,.0f} moves/s"
    )


def _sweep_text(runs: Sequence[Result]) -> str:
    """The slower side's, unless it has yet to start, as beside a saved run."""
    return f"sweep {min(filter(None, (run.snapshots[0].sweeps for run in runs)), default=0):,}"


def toolbar_picture(session: Session) -> Picture:
    stage, painting, task, note = session.stage, session.painting, session.task, session.note
    groupings, look = stage.network.groupings if stage else {}, session.look
    waiting = task and (not stage or task.is_noticeable)
    values = {
        "speed": f"{session.speed:.0f}",
        "showing": session.showing,
        "grouping": next(iter(groupings), "") if look.grouping is None else session.grouping,
        "closer": str(look.closer).lower(),
        "against": look.against or "",
    }
    texts = {
        "play": "Pause" if session.playing else "Play",
        "pace": _pace_text(session.speed),
        "sweep": _sweep_text(painting.runs) if painting else "",
        "status": f"{task.status}…" if task else "",
        "note": note.text if note else "",
        "note.button": note.button if note else "",
    }
    shown = {
        "playing": session.playing,
        "paused": not session.playing,
        "waiting": bool(waiting),
        "cancel": bool(stage),
        "note": bool(note),
        "note.button": bool(note and note.button),
        "long_names": any(chain.moment.run.settings.degree_corrected for chain in session.chains),
        "move": bool(painting and any(moment.record for moment in painting.moments)),
    }
    # Until the new run is painted, the old one must not stand beside the new settings.
    stale = not painting or bool(stage and stage.setup != session.setup)
    going_on = zip(SIDES, session.going_on, strict=True)
    shown |= {f"{side}.going_on": stays and bool(task or not painting) for side, stays in going_on}
    share = task.share if task else None
    return (
        entries("value", values)
        | entries("html", {"share": "" if share is None else render("progress", share=share)})
        | entries("text", texts)
        | entries("show", shown)
        | entries("enable", {"step_back": any(chain.can_step_back for chain in session.chains)})
        | draw_choices(look)
        | data(stale=stale)
    )
