"""Put what was uploaded on screen, and its network in the workspace."""

from collections.abc import Callable
from functools import partial
from typing import Any

from sampler.arrays import Floats
from scf_explorer.choosing.choice import Choice
from scf_explorer.export.recipe import Origin
from scf_explorer.fitting.result import Result
from scf_explorer.networks.network import Network
from scf_explorer.page.features.carried_choices import carried_settings
from scf_explorer.page.features.compare import Compared, Comparer, scored
from scf_explorer.page.features.compared_rows import request_for_choice
from scf_explorer.page.features.work_labels import upload_label
from scf_explorer.page.runtime.background_task import BackgroundTask
from scf_explorer.page.session.request import Request, request_for_run
from scf_explorer.page.session.session import Change, Note, OnFailure, Session
from scf_explorer.page.workspace.items import OwnNetwork, network_name


class Opener:
    def __init__(self, session: Session, comparer: Comparer, then: Callable[[], None]) -> None:
        """`then` is called once anything has been opened."""
        self._session, self._comparer, self._then = session, comparer, then

    def open_network(self, network: Network, source: Origin | None, ignore_weights: bool, fail: OnFailure) -> None:
        session, before = self._session, self._session.setup
        # Kept at once, since the rest can take minutes.
        self._keep(network, source)

        def arrive(note: str) -> None:
            self._arrive(None)
            session.note = Note(note) if note else None

        def change(_: BackgroundTask[Any]) -> Change:
            setup, note = carried_settings(before, network, ignore_weights, session.limits)
            return Change(Request(setup, network, source), partial(arrive, note))

        session.work_out(change, fail)

    def open_run(self, run: Result, fail: OnFailure) -> None:
        session = self._session
        self._keep_unless_there(run.network, run.view.positions)
        request = request_for_run(run, session.stage.with_runs(session.runs()) if session.stage else None)
        session.show(request, partial(self._arrive, run), fail)

    def open_comparison(self, choice: Choice, fail: OnFailure) -> None:
        self._keep_unless_there(choice.network)

        def arrive(compared: Compared) -> None:
            self._arrive(compared.choice.best_row.run)
            self._comparer.hold(compared)

        def change(task: BackgroundTask[Any]) -> Change:
            compared = task.heavy(scored, choice, None)
            return Change(request_for_choice(compared.choice), partial(arrive, compared))

        self._session.work_out(change, fail)

    def _arrive(self, saved: Result | None) -> None:
        self._session.begin_with(saved)
        self._then()

    def _keep_unless_there(self, network: Network, positions: Floats | None = None) -> None:
        """The same network may have come from its own file, with a source that a saved run lacks."""
        if not self._session.workspace.label(network_name(network.digest)):
            self._keep(network, None, positions)

    def _keep(self, network: Network, source: Origin | None, positions: Floats | None = None) -> None:
        workspace = self._session.workspace
        workspace.put(upload_label(network, workspace), OwnNetwork(network, source, positions))
