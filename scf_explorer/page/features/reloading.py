"""A reload brings the visitor back to where they were, and says what was lost on the way.

The workspace has the runs. The rest is a `Place`, which the tab keeps, since a server that is killed cannot.
"""

import json
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from scf_explorer.page.features.check import Checker
from scf_explorer.page.features.compare import Comparer
from scf_explorer.page.features.downloads import Downloads
from scf_explorer.page.features.keeper import Keeper
from scf_explorer.page.features.tour import Tour
from scf_explorer.page.runtime.pace import FULL_SPEED
from scf_explorer.page.session.choices import OF_A_CLOSER_LOOK
from scf_explorer.page.session.session import Note, Session
from scf_explorer.page.setup.address import write_address
from scf_explorer.page.workspace.items import UPLOAD
from scf_explorer.screen.protocol.picture import Picture, data, entries

_CHECK, _COMPARISON, _DOWNLOAD = "the check", "the comparison", "a download"
# Some of the others choose the estimate, so `showing` comes after them.
_VIEW = ("matrix", "chart", "grouping", *OF_A_CLOSER_LOOK, "showing")


class Place(NamedTuple):
    experiment: dict[str, str]
    """As in the address."""
    lesson: dict[str, str]
    is_revealed: bool
    runs: str
    """The item of the workspace that holds them, if they have been written."""
    sweeps: list[int]
    has_verdicts: bool
    unfinished: list[str]
    view: dict[str, Any]
    is_playing: bool
    upload: str
    """The item that holds what is in the Open dialog."""
    is_uploading: bool


def read_place(text: str, query: Mapping[str, str]) -> Place | None:
    """None if the tab has gone on to another address. One from another release is dropped too."""
    with suppress(ValueError, TypeError, AttributeError, RecursionError):
        place = Place(**json.loads(text))
        asked = {name: value for name, value in query.items() if name not in ("work", "token")}
        if asked == place.experiment | place.lesson and place.upload.partition("-")[0] in ("", UPLOAD):
            return place._replace(runs=str(place.runs))
    return None


def _listed(parts: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


class Reloading:
    def __init__(
        self,
        session: Session,
        keeper: Keeper,
        checker: Checker,
        comparer: Comparer,
        downloads: Downloads,
        tour: Tour,
        check: Callable[[], None],
    ) -> None:
        """`check` presses that button."""
        self._session, self._keeper, self._tour, self._check = session, keeper, tour, check
        self._checker, self._comparer, self._downloads = checker, comparer, downloads
        self._told: tuple[Note | None, list[str], list[int]] = (None, [], [])
        """The line on what was lost, with that work and those sweeps, which another reload must tell of again."""
        self.awaited: Place | None = None
        """The place to go back to, once its runs are on screen."""

    def tick(self) -> None:
        session = self._session
        if self.awaited and session.stage and not session.task:
            place, self.awaited = self.awaited, None
            if write_address(session.stage.setup) == place.experiment:
                self._go_back_to(place)

    def picture(self, upload: str, is_uploading: bool) -> Picture:
        session, stage = self._session, self._session.stage
        banner = entries("text", {"lost": f"The connection to the server is lost. {self._promise()}"})
        if self.awaited:
            # Another reload now must find the same place.
            return banner
        runs, unfinished = self._keeper.name_of(stage) if stage else "", self._unfinished()
        sweeps, (note, lost, reached) = self._sweeps() if stage and stage.setup == session.setup else [], self._told
        if note and note is session.note:
            unfinished, sweeps = list(dict.fromkeys(unfinished + lost)), list(map(max, sweeps, reached))
        view = {name: getattr(session, name) for name in (*_VIEW, *["speed"] * (not session.is_opening))}
        place = Place(
            write_address(session.setup),
            self._tour.address,
            self._tour.revealed,
            runs,
            sweeps,
            self._checker.has_verdicts,
            unfinished,
            view,
            session.playing,
            upload,
            is_uploading,
        )
        return banner | data(place=json.dumps(place._asdict()))

    def _sweeps(self) -> list[int]:
        return [chain.moment.run.snapshots[0].sweeps for chain in self._session.chains]

    def _unfinished(self) -> list[str]:
        parts = {_CHECK: self._checker.busy, _COMPARISON: self._comparer.busy, _DOWNLOAD: self._downloads.busy}
        return [name for name, is_busy in parts.items() if is_busy]

    def _promise(self) -> str:
        """It is shown if no other frame follows, so it must hold if the server is killed now."""
        workspace, at_risk = self._session.workspace, self._unfinished()
        if not workspace.is_on_disk:
            return "A reload restores the settings, but runs, uploads, checks and edits may be gone."
        if not self._keeper.is_up_to_date or workspace.is_writing:
            at_risk.append("the latest changes" if self._keeper.is_up_to_date else "the latest sampling")
        if not at_risk:
            return "Your work is kept, and a reload brings it back once the server can be reached."
        return (
            f"If it has stopped, {_listed(at_risk)} may be lost. "
            "Reload once it can be reached: the rest comes back, and the page says what to run again."
        )

    def _go_back_to(self, place: Place) -> None:
        session = self._session
        self._tour.revealed = place.is_revealed
        if "speed" not in place.view:
            session.begin_opening()
        for name in (*_VIEW, "speed"):
            if name in place.view and place.view[name] != getattr(session, name):
                session.choose(name, place.view[name])
        lost = [name for name in place.unfinished if not self._has_survived(name, place)]
        gaps = [(now, then) for now, then in zip(self._sweeps(), place.sweeps, strict=False) if now < then]
        # Work comes back paused, and so does a run with a gap, whose line would otherwise soon be untrue.
        session.playing = place.is_playing and not (gaps or lost or self._keeper.on_screen)
        session.is_paused_by_choice = not place.is_playing
        named = [name.replace("the ", "the unfinished ") for name in lost]
        named += ["the sampling from sweep {:,} to {:,}".format(*min(gaps))] if gaps else []
        if named:
            button = "Run it again" if gaps or lost != [_DOWNLOAD] else ""
            text = f"Lost before the reload: {_listed(named)}."
            session.note = Note(text, button, partial(self._run_again, lost, bool(gaps)))
            self._told = (session.note, lost, place.sweeps)

    def _has_survived(self, work: str, place: Place) -> bool:
        """It may have ended after the tab's last frame, or a lesson may have begun it again."""
        if work == _CHECK:
            return self._checker.has_verdicts and not place.has_verdicts
        latest = self._comparer.latest
        return work == _COMPARISON and (self._comparer.busy or bool(latest and not latest.choice.interrupted))

    def _run_again(self, lost: list[str], has_gap: bool) -> None:
        session, self._session.note = self._session, None
        if _COMPARISON in lost:
            self._comparer.begin()
        if _CHECK in lost:
            self._check()
        elif has_gap:
            session.choose("speed", FULL_SPEED)
            session.choose("playing", True)
