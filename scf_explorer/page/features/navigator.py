"""Go from one experiment to another. What is left stays kept, and whoever comes back finds it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from scf_explorer.page.features.keeper import Keeper
from scf_explorer.page.features.own_networks import chosen_network
from scf_explorer.page.session.session import Note, Session
from scf_explorer.page.setup.address import Setup, parse_query, read_address
from scf_explorer.page.setup.experiments import EXPERIMENTS
from scf_explorer.page.setup.lending import on_another_network
from scf_explorer.page.workspace.effort import Effort
from scf_explorer.page.workspace.items import WORK, Label


class Navigator:
    def __init__(self, session: Session, keeper: Keeper) -> None:
        self._session, self.keeper = session, keeper

    def restart(self) -> None:
        self._session.message = ""
        self._session.open(self._session.setup, then=self._telling_of_what_is_left())

    def adjust(self, setup: Setup) -> None:
        self._session.message = ""
        self._session.adjust(setup, self._telling_of_what_is_left())

    def choose_network(self, entry: str) -> None:
        session = self._session
        setup = on_another_network(session.setup, *chosen_network(session, entry))
        self._come_to(setup.same_network, partial(self._start_on, setup))

    def choose_experiment(self, place: int) -> None:
        setup = read_address(parse_query(EXPERIMENTS[place].query))[0]
        self._come_to(lambda kept: kept.unseeded == setup, partial(self._start_experiment, setup))

    def open_item(self, label: Label) -> None:
        """Work as it was left, or the network of an upload or a layout with new runs."""
        self._session.message = ""
        if label.kind != WORK:
            setup = on_another_network(self._session.setup, label.setup.network, label.setup.file)
            self._start_on(replace(label.setup, sides=setup.sides, chosen=setup.chosen))
        elif label.name != getattr(self.keeper.on_screen, "name", None):
            self.keeper.bring_back(label.name, lambda: None)

    def offer(self, label: Label, button: str) -> Note:
        text = f"{label.title} ({label.detail}) is kept under “Your work”."
        return Note(text, button, partial(self.open_item, label))

    def show_served_run(self, then: Callable[[], None]) -> None:
        session, first = self._session, self._session.first

        def arrive() -> None:
            session.begin_with(first.runs[1] or first.runs[0])
            then()

        session.setup = first.setup
        session.show(replace(first, effort=Effort(first.effort.sides)), arrive)

    def _come_to(self, is_there: Callable[[Setup], bool], start: Callable[[], None]) -> None:
        session = self._session
        session.message = ""
        if session.stage and is_there(session.stage.setup):
            # Choosing what is on screen starts it again, but choosing it while leaving it stays.
            (start if is_there(session.setup) else session.cancel_task)()
            return
        left = (label for label in session.workspace.labels(WORK) if not label.is_set_aside)
        if label := next((label for label in left if is_there(label.setup)), None):
            note = Note(
                f"Your earlier work is back ({label.detail}).", "Start afresh", partial(self._start_playing, start)
            )
            self.keeper.bring_back(label.name, partial(setattr, session, "note", note))
        elif any(session.first.runs) and is_there(session.first.setup):
            self.show_served_run(lambda: None)
        else:
            start()

    def _start_on(self, setup: Setup) -> None:
        session = self._session
        session.open(setup, afresh=True, then=self._telling_of_what_is_left())
        session.playing = not session.is_paused_by_choice

    def _start_experiment(self, setup: Setup) -> None:
        self._start_playing(partial(self._start_on, setup))

    def _start_playing(self, start: Callable[[], None]) -> None:
        """A pause belongs to the runs that are left."""
        start()
        self._session.choose("playing", True)
        self._session.begin_opening()

    def _telling_of_what_is_left(self) -> Callable[[], None]:
        """For a change that is about to be made."""
        session, kept = self._session, self.keeper.on_screen
        work = session.stage and session.stage.effort.work

        def tell() -> None:
            label = kept and session.workspace.label(kept.name)
            if label and session.stage and session.stage.effort.work != work:
                session.note = self.offer(label, "Bring it back")

        return tell
