"""Write a recording wherever Panel's `save` would write a page."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike, fspath
from pathlib import PurePath
from typing import IO, Any

from scf_explorer.errors import InputError
from scf_explorer.files.atomic import PathName, write_whole
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.running import resumed
from scf_explorer.screen.recording.document import recording_html
from scf_explorer.storage.replacing import require_exportable

_BRIEFLY: dict[str, Any] = {"sweeps": 2000, "seconds": 15}
_OTHER_WAYS = dict.fromkeys((".png", ".svg", ".pdf", ".gif", ".csv"), "export") | {".scf": "save"}


def _sampled(runs: Sequence[Result]) -> list[Result]:
    """A chain's start is no finding, and must not be published as one."""
    return [run for run in runs if run.snapshots[0].move_counts.any() or run.steered] or [
        resumed(run, run.settings if run.settings.sweeps else replace(run.settings, **_BRIEFLY)).seen(
            showing="estimate"
        )
        for run in runs
    ]


def save_recording(runs: Sequence[Result], target: PathName | IO[Any], title: str | None) -> None:
    if not isinstance(target, str | PathLike):
        page = recording_html(_sampled(runs), title=title)
        target.write(page.decode() if hasattr(target, "encoding") else page)
        return
    path, suffix = fspath(target), PurePath(target).suffix.lower()
    if way := _OTHER_WAYS.get(suffix):
        raise InputError(f"save writes an .html page; for {suffix}, use explorer.right.{way}({path[:200]!r})")
    path += "" if suffix in (".html", ".htm") else ".html"
    require_exportable(path, [run.network for run in runs])
    write_whole(path, recording_html(_sampled(runs), title=title))
