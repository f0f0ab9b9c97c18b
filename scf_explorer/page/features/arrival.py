"""Open what a visitor's address asks for. Whatever is wrong with it gets a message and the default."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from scf_explorer.errors import InputError
from scf_explorer.figures import ViewOptions
from scf_explorer.fitting.view import FINEST
from scf_explorer.options import options_of
from scf_explorer.page.features.navigator import Navigator
from scf_explorer.page.features.own_networks import own_networks
from scf_explorer.page.features.tour import Tour
from scf_explorer.page.runtime.faults import explain
from scf_explorer.page.session.choices import FINEST_LEVEL
from scf_explorer.page.session.session import Note, Session
from scf_explorer.page.setup.address import (
    DEFAULT_SIDES,
    NOT_HERE,
    OWN,
    Setup,
    chosen_in,
    read_address,
    unknown_names,
    write_address,
)
from scf_explorer.page.workspace.items import NETWORK, UPLOAD, work_name

_NO_SUCH_WORK = "The work in this address is not kept for this browser, so its experiment starts from the seed."
_SERVED_FILE = "This is the file that the server was started on. Your uploads are in the menu of networks."


class Arrival:
    def __init__(self, session: Session, navigator: Navigator, tour: Tour) -> None:
        self._session, self._navigator, self._tour = session, navigator, tour

    def open(self, query: Mapping[str, str], last_runs: str = "") -> None:
        """`last_runs` is the item that the tab had on screen before a reload."""
        session, navigator = self._session, self._navigator
        setup, note = self._read(query)
        offer = self._offer_beside(setup)
        name = work_name(query["work"]) if "work" in query else last_runs
        session.workspace.take_over(name)
        label, on_failure = session.workspace.label(name), partial(self._fall_back, self._defaults_for(setup))
        # An address that was changed by hand asks for what it now says.
        if label and write_address(label.setup) == write_address(setup):
            navigator.keeper.bring_back(
                name, partial(setattr, session, "note", offer), partial(self._start_without_work, setup)
            )
            return
        if "work" in query and not label and not session.message:
            note = _NO_SUCH_WORK
        then = partial(setattr, session, "note", Note(note) if note else offer)
        if setup == session.first.setup and any(session.first.runs):
            navigator.show_served_run(then)
        else:
            session.open(setup, afresh=True, on_failure=on_failure, then=then)

    def return_to(self, query: Mapping[str, str]) -> None:
        """An address of this tab's history. Its work comes back as it was left, and anything else runs."""
        session = self._session
        self._tour.leave()
        session.message = ""
        session.choose("playing", True)
        session.begin_opening()
        self.open(query)

    def _offer_beside(self, setup: Setup) -> Note | None:
        """The last thing used may be an upload that was still being opened, and so is not yet in the address."""
        last = next((label for label in self._session.workspace.labels() if label.kind != UPLOAD), None)
        if last and last.kind == NETWORK and last.setup.file != setup.file and not self._tour.step:
            return self._navigator.offer(last, "Open it")
        return None

    def _read(self, query: Mapping[str, str]) -> tuple[Setup, str]:
        """The setup, and a note on it."""
        session, tour, problems, note = self._session, self._tour, [], ""
        if "lesson" in query:
            try:
                tour.locate(query["lesson"], query.get("step", "1"))
            except InputError as error:
                problems.append(str(error))
        base = session.first.setup
        if "network" in query:
            # A full address names every value that is not a default, so the first request's must not show through.
            base = Setup(base.network, file=base.file)
        elif tour.step:
            base = tour.step.setup
        if query.get("network") == OWN:
            files = list(own_networks(session))
            file = query.get("file") or base.file or next(iter(files), "")
            note = _SERVED_FILE if base.file and "file" not in query and len(files) > 1 else ""
            base = Setup(OWN, file=file) if file in files else base
            problems += [NOT_HERE] * (file not in files)
        setup, more = read_address(query, base)
        if tour.step:
            tour.set_view()
        else:
            setup = chosen_in(query, setup)
            if "level" in query:
                more += self._choose_level(query["level"])
        wrong = list(dict.fromkeys(problems + more))
        if listed := wrong + unknown_names(query):
            session.message = f"In the address, {'; '.join(listed)}." + " The default is used instead." * bool(wrong)
        return setup, note

    def _choose_level(self, text: str) -> list[str]:
        """What was wrong with it, if anything."""
        try:
            level = options_of(ViewOptions)["level"].parsed(text)
        except InputError as error:
            return [str(error)]
        self._session.choose("closer", True)
        self._session.choose("level", FINEST_LEVEL if level == FINEST else level or 0)
        return []

    def _defaults_for(self, setup: Setup) -> list[Setup]:
        """What to try if an address cannot be run, keeping as much of it as possible."""
        plain = replace(setup, sides=DEFAULT_SIDES, chosen=({}, {})).with_settings({"seed": setup.sides[1].seed})
        return [default for default in dict.fromkeys((plain, self._session.first.setup, Setup())) if default != setup]

    def _start_without_work(self, setup: Setup, error: Exception) -> None:
        self._session.message = f"{explain(error)} The experiment starts from its seed instead."
        self._session.open(setup, on_failure=partial(self._fall_back, self._defaults_for(setup)))

    def _fall_back(self, defaults: list[Setup], error: Exception) -> None:
        self._session.message = explain(error)
        if defaults:
            self._session.message += " The default is used instead."
            self._session.open(defaults[0], on_failure=partial(self._fall_back, defaults[1:]))
