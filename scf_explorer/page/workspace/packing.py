"""An item as one file: a zip of its label and of saved runs, comparisons and networks in their usual forms."""

import json
import zipfile
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, assert_never

import numpy as np
from numpy.typing import NDArray

from scf_explorer.export.recipe import Origin
from scf_explorer.figures import FigureOptions
from scf_explorer.files import archive
from scf_explorer.files.archive import FLOAT64, Archive, Fields, require
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.blocks import Blocks
from scf_explorer.networks.bundled import BUNDLED
from scf_explorer.networks.planted import Planted
from scf_explorer.page.setup.address import BLOCKS, Setup
from scf_explorer.page.workspace import items
from scf_explorer.page.workspace.effort import Effort
from scf_explorer.page.workspace.items import (
    ExportChoices,
    Files,
    Item,
    KeptComparison,
    Label,
    Layout,
    OwnNetwork,
    PendingUpload,
    Reports,
    SideReport,
    Work,
)
from scf_explorer.readers import ReadOptions
from scf_explorer.screen.protocol.messages import SIDES
from scf_explorer.storage import saved_network
from scf_explorer.storage.opening import OWN_MACHINE, faults_explained, version_of
from scf_explorer.storage.saved_choice import choice_bytes, open_choice
from scf_explorer.storage.saving import SUFFIX, open_run, run_bytes

_FORMAT, _FORMAT_VERSION = "scf-explorer workspace item", 2
_LABEL, _CONTENT, _COMPARISON = "label.json", "item.json", f"comparison{SUFFIX}"


def packed(label: Label, item: Item) -> bytes:
    arrays: dict[str, NDArray[Any]] = {}
    parts: dict[str, bytes] = {}
    parts[_CONTENT] = json.dumps(_content(item, arrays, parts)).encode()
    described = asdict(label)
    described["setup"]["lent"] = sorted(label.setup.lent)
    return archive.pack({"format": _FORMAT, "version": _FORMAT_VERSION, "label": described}, arrays, _LABEL, parts)


def _content(item: Item, arrays: dict[str, NDArray[Any]], parts: dict[str, bytes]) -> dict[str, Any]:
    if isinstance(item, OwnNetwork | Layout) and item.positions is not None:
        arrays["positions"] = np.asarray(item.positions, np.float64)
    match item:
        case OwnNetwork(network, source, positions):
            described = saved_network.write_network(network, arrays)
            return {"network": described, "source": source and asdict(source), "is_laid_out": positions is not None}
        case PendingUpload(files, options, ignore_weights):
            given = {part: file for part, file in files._asdict().items() if file}
            parts |= {part: content for part, (content, _) in given.items()}
            names = {part: name for part, (_, name) in given.items()}
            return {"files": names, "options": asdict(options), "ignore_weights": ignore_weights}
        case Layout():
            return {}
        case Work(runs, source, effort, reports, comparison):
            parts |= {side + SUFFIX: run_bytes(run) for side, run in zip(SIDES, runs, strict=True)}
            content = {"source": source and asdict(source), "effort": asdict(effort), "reports": reports}
            if comparison:
                parts[_COMPARISON] = choice_bytes(comparison.choice)
                origin = comparison.source and asdict(comparison.source)
                content["comparison"] = {"source": origin, "is_open": comparison.is_open}
            return content
        case ExportChoices(options, which, has_ticked):
            return {"options": asdict(options), "which": which, "has_ticked": has_ticked}
        case _:
            assert_never(item)


def read_label(path: Path) -> Label:
    with faults_explained(path.name, OWN_MACHINE), zipfile.ZipFile(path) as parts:
        document = json.loads(parts.read(_LABEL))
        require(isinstance(document, dict), "its label is not an object")
        version = version_of(Fields(document), _FORMAT, _FORMAT_VERSION)
        label, setup = document["label"], document["label"]["setup"]
        require(label["name"] == path.stem, "it has been renamed")
        if version == 1 and (
            setup["network"] == BLOCKS or getattr(BUNDLED.get(setup["network"]), "is_from_paper", False)
        ):
            # These were the defaults, and an experiment is known by its settings.
            for side in (side for side in setup["sides"] if side["priors"] == "paper"):
                side |= {"priors": "auto", "degree_corrected": side["degree_corrected"] or None}
        setup |= {
            "planted": Planted(**setup["planted"]),
            "blocks": Blocks(**setup.get("blocks", {})),
            "reading": ReadOptions(**setup["reading"]),
            "sides": tuple(Settings(**side) for side in setup["sides"]),
            "chosen": tuple(setup["chosen"]),
            "lent": frozenset(setup["lent"]),
        }
        # Version 1 noted the settings that suit an upload, which are now chosen for every network.
        label.pop("suited", None)
        return Label(**label | {"setup": Setup(**setup)})


def read_item(path: Path, label: Label) -> Item:
    with faults_explained(f"{label.title}: {label.detail}", OWN_MACHINE):
        saved = Archive(path.read_bytes(), OWN_MACHINE.expanded, OWN_MACHINE.text, _CONTENT)
        content = saved.fields.values
        match label.kind:
            case items.NETWORK:
                network = saved_network.read_network(saved, OWN_MACHINE.network)
                return OwnNetwork(network, _origin(content), _positions(saved) if content["is_laid_out"] else None)
            case items.UPLOAD:
                files = Files(**{part: (saved.read(part), name) for part, name in content["files"].items()})
                return PendingUpload(files, ReadOptions(**content["options"]), content["ignore_weights"])
            case items.LAYOUT:
                return Layout(_positions(saved))
            case items.WORK:
                return _work(saved, content)
            case _:
                return ExportChoices(FigureOptions(**content["options"]), content["which"], content["has_ticked"])


def _origin(content: dict[str, Any]) -> Origin | None:
    source = content["source"]
    return Origin(**source | {"options": ReadOptions(**source["options"])}) if source else None


def _positions(saved: Archive) -> NDArray[Any]:
    return saved.array("positions", FLOAT64, (None, 2), -np.inf, np.inf)


def _work(saved: Archive, content: dict[str, Any]) -> Work:
    left, right = (open_run(saved.read(side + SUFFIX), side, OWN_MACHINE) for side in SIDES)
    effort, comparison = Effort(**content["effort"] | {"sides": tuple(content["effort"]["sides"])}), None
    if compared := content.get("comparison"):
        choice = open_choice(saved.read(_COMPARISON), "comparison", OWN_MACHINE)
        comparison = KeptComparison(choice, _origin(compared), compared["is_open"])
    runs = (replace(left, network=right.network), right)
    sides, between = content["reports"]
    reports = Reports(tuple(SideReport(*side) for side in sides), between)
    return Work(runs, _origin(content), effort, reports, comparison)
