"""Bring your own network: receive files in memory, show what was read, and take corrections."""

import base64
from collections.abc import Callable
from functools import partial
from typing import Any

from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.suiting import Suited, suited_settings
from scf_explorer.errors import InputError
from scf_explorer.export.recipe import Origin
from scf_explorer.fitting.modelling import family_for
from scf_explorer.fitting.result import Result
from scf_explorer.networks.network import Network
from scf_explorer.options import options_of
from scf_explorer.page.features.compare import Compared, Comparer
from scf_explorer.page.features.compared_rows import request_for_choice
from scf_explorer.page.features.suited_settings import Advice, setup_for_upload, with_suited
from scf_explorer.page.protocol.forms import field_values, with_field
from scf_explorer.page.protocol.picture import Picture, entries
from scf_explorer.page.protocol.templates import render
from scf_explorer.page.runtime.background_task import BackgroundTask, explain
from scf_explorer.page.session.request import Request, request_for_run
from scf_explorer.page.session.session import Change, Session
from scf_explorer.page.setup.address import DEFAULT_SIDES
from scf_explorer.page.views.comparison_table import comparison_table
from scf_explorer.readers import UPLOAD_LIMIT, ChoiceNeeded, ReadOptions, read_bytes
from scf_explorer.storage.loading import load_either_bytes
from scf_explorer.storage.opening import saved_kind
from scf_explorer.wording.captions import network_line, some_names

PASTED = "pasted text"

Found = Network | Result | Choice


class Upload:
    def __init__(self, session: Session, advice: Advice, comparer: Comparer) -> None:
        self._session, self._advice, self._comparer = session, advice, comparer
        self._files: dict[str, tuple[bytes, str]] = {}
        self._incoming = bytearray()
        self._options, self._ignore_weights = ReadOptions(), False
        self._task: BackgroundTask[Found] | None = None
        self._found: Found | None = None
        self._error: tuple[str, ChoiceNeeded | None] = ("", None)
        self._picture: Picture | None = None

    @property
    def busy(self) -> bool:
        return self._task is not None

    def receive(self, slot: str, name: str, offset: int, data: str, last: bool) -> None:
        """Take one chunk of the network file or the node table; a whole file would be too big a message."""
        if offset not in (0, len(self._incoming)):
            self._incoming.clear()
            self._fail(InputError("part of the file did not arrive; choose it again"))
            return
        del self._incoming[offset:]
        self._incoming += base64.b64decode(data)
        if len(self._incoming) > UPLOAD_LIMIT:
            self._incoming.clear()
            self.refuse_size()
        elif last:
            content, self._incoming = bytes(self._incoming), bytearray()
            if slot == "nodes":
                self._files["nodes"] = (content, name)
            else:
                self._files = {"network": (content, name)}
                self._options, self._ignore_weights = ReadOptions(), False
            self._read()

    def refuse_size(self) -> None:
        self._fail(InputError(f"an upload can be {UPLOAD_LIMIT // 2**20} MB at most; the command line reads more"))

    def drop_nodes(self) -> None:
        self._files.pop("nodes", None)
        self._read()

    def set_option(self, name: str, text: str) -> None:
        try:
            self._options = with_field(self._options, name, text)
        except InputError as error:
            self._fail(error)
        else:
            self._read()

    def ignore_weights(self, ignore: bool) -> None:
        self._ignore_weights, self._picture = ignore, None

    def run(self, then: Callable[[], None]) -> None:
        session, found = self._session, self._found
        if isinstance(found, Result):
            request = request_for_run(found, session.stage.with_runs(session.runs()) if session.stage else None)
            session.show(request, partial(self._arrive, then, saved=found), self._fail)
        elif isinstance(found, Choice):
            self._open_comparison(found, then)
        elif found is not None:
            self._run_network(found, then)

    def tick(self) -> None:
        if self._task and self._task.done():
            task, self._task, self._picture = self._task, None, None
            try:
                self._found = task.result()
            except Exception as error:
                self._fail(error)

    def picture(self) -> Picture:
        if self._picture is None:
            self._picture = entries("html", {"upload": self._render()}) | field_values("reading", self._options)
            self._picture |= entries("value", {"ignore_weights": str(self._ignore_weights).lower()})
        return self._picture

    def cancel(self) -> None:
        if self._task:
            self._task.cancel()

    def _run_network(self, network: Network, then: Callable[[], None]) -> None:
        name, nodes = self._files["network"][1], self._files.get("nodes", (b"", None))[1]
        source = None if name == PASTED else Origin(name, self._options, nodes)
        setup = setup_for_upload(self._session.setup, self._ignore_weights)

        def change(task: BackgroundTask[Any]) -> Change:
            task.report("Choosing the settings that suit the network")
            with task.heavy():
                suited = suited_settings(network, setup.sides[1])
            request = Request(with_suited(setup, suited), network, source)
            return Change(request, partial(self._arrive, then, suited=suited))

        self._session.work_out(change, self._fail)

    def _open_comparison(self, choice: Choice, then: Callable[[], None]) -> None:
        def arrive(compared: Compared) -> None:
            self._arrive(then, saved=choice.best_row.run)
            self._comparer.hold(compared)

        def change(task: BackgroundTask[Any]) -> Change:
            task.report("Scoring the models")
            with task.heavy():
                compared = Compared(choice, comparison_table(choice), None)
            return Change(request_for_choice(choice), partial(arrive, compared))

        self._session.work_out(change, self._fail)

    def _arrive(self, then: Callable[[], None], saved: Result | None = None, suited: Suited | None = None) -> None:
        session = self._session
        assert session.stage is not None
        session.own = session.stage.with_runs()
        session.begin_with(saved)
        self._advice.hold(suited)
        then()

    def _fail(self, error: Exception) -> None:
        needed = error if isinstance(error, ChoiceNeeded) else None
        self._error = (explain(InputError(needed.cause) if needed else error), needed)
        self._found, self._picture = None, None

    def _read(self) -> None:
        self.cancel()
        self._found, self._error, self._picture = None, ("", None), None
        if "network" not in self._files:
            return
        (data, name), nodes, options = self._files["network"], self._files.get("nodes"), self._options
        limits = self._session.limits

        def read(task: BackgroundTask[Any]) -> Found:
            with task.heavy():
                found = load_either_bytes(data, name) if saved_kind(data) else read_bytes(data, name, options, nodes)
            limits.check(
                *((found, DEFAULT_SIDES[0]) if isinstance(found, Network) else (found.network, found.settings))
            )
            return found

        self._task = BackgroundTask(read, "Reading")

    def _render(self) -> str:
        found, (message, needed) = self._found, self._error
        network = found.network if isinstance(found, Result | Choice) else found
        declared = options_of(ReadOptions)[needed.option] if needed else None
        return render(
            "upload",
            reading=self.busy,
            error=message,
            choice=declared,
            choices=[declared.formatted(value) for value in needed.choices[:40]] if needed and declared else [],
            network=network,
            saved=found if isinstance(found, Result) else None,
            compared=found if isinstance(found, Choice) else None,
            summary=network_line(network.name, network.info()) if network else "",
            names=some_names(list(network.labels)) if network else "",
            weight_problem=family_for(found, DEFAULT_SIDES[1])[1] if isinstance(found, Network) else "",
            ignore_weights=self._ignore_weights,
            options=options_of(ReadOptions),
            node_table=self._files.get("nodes", (b"", ""))[1],
        )
