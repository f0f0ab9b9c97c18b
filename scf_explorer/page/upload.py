"""Bring your own network: receive files in memory, show what was read, and take corrections."""

import base64
from collections.abc import Callable
from typing import Any

from scf_explorer.captions import network_line, some_names
from scf_explorer.errors import InputError
from scf_explorer.modelling import weight_problem
from scf_explorer.network import Network
from scf_explorer.options import options_of
from scf_explorer.page.address import DEFAULT_SIDES, OWN, Setup
from scf_explorer.page.errand import Errand, explain
from scf_explorer.page.forms import field_values, with_field
from scf_explorer.page.picture import Picture, entries, render
from scf_explorer.page.session import Session
from scf_explorer.page.stage import Stage, stage_of_run
from scf_explorer.readers import UPLOAD_LIMIT, ChoiceNeeded, ReadOptions, read_bytes
from scf_explorer.recipe import Origin
from scf_explorer.run import Run
from scf_explorer.saving import is_saved_run, load_bytes

PASTED = "pasted text"


class Upload:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._files: dict[str, tuple[bytes, str]] = {}
        self._incoming = bytearray()
        self._options, self._ignore_weights = ReadOptions(), False
        self._errand: Errand[Network | Run] | None = None
        self._found: Network | Run | None = None
        self._error: tuple[str, ChoiceNeeded | None] = ("", None)
        self._picture: Picture | None = None

    @property
    def busy(self) -> bool:
        return self._errand is not None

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
        if found is None:
            return
        if isinstance(found, Run):
            stage = stage_of_run(found, session.current() if session.stage else None)
        else:
            name, nodes = self._files["network"][1], self._files.get("nodes", (b"", None))[1]
            setup = Setup(OWN).with_settings({"edge_model": "bernoulli" if self._ignore_weights else "auto"}).seeded()
            stage = Stage(setup, found, None if name == PASTED else Origin(name, self._options, nodes))

        def arrive() -> None:
            session.own = session.stage
            session.begin_with(found if isinstance(found, Run) else None)
            then()

        session.replace_stage(lambda _: stage, arrive, self._fail)

    def tick(self) -> None:
        if self._errand and self._errand.done():
            errand, self._errand, self._picture = self._errand, None, None
            try:
                self._found = errand.result()
            except Exception as error:
                self._fail(error)

    def picture(self) -> Picture:
        if self._picture is None:
            self._picture = entries("html", {"upload": self._render()}) | field_values("reading", self._options)
            self._picture |= entries("value", {"ignore_weights": str(self._ignore_weights).lower()})
        return self._picture

    def cancel(self) -> None:
        if self._errand:
            self._errand.cancel()

    def _fail(self, error: Exception) -> None:
        choice = error if isinstance(error, ChoiceNeeded) else None
        self._error = (explain(InputError(choice.cause) if choice else error), choice)
        self._found, self._picture = None, None

    def _read(self) -> None:
        self.cancel()
        self._found, self._error, self._picture = None, ("", None), None
        if "network" not in self._files:
            return
        (data, name), nodes, options = self._files["network"], self._files.get("nodes"), self._options
        limits = self._session.limits

        def read(errand: Errand[Any]) -> Network | Run:
            with errand.heavy():
                found = load_bytes(data, name) if is_saved_run(data) else read_bytes(data, name, options, nodes)
            limits.check(*((found.network, found.settings) if isinstance(found, Run) else (found, DEFAULT_SIDES[0])))
            return found

        self._errand = Errand(read, "Reading")

    def _render(self) -> str:
        found, (message, choice) = self._found, self._error
        network = found.network if isinstance(found, Run) else found
        declared = options_of(ReadOptions)[choice.option] if choice else None
        return render(
            "upload",
            reading=self.busy,
            error=message,
            choice=declared,
            choices=[declared.formatted(value) for value in choice.choices[:40]] if choice and declared else [],
            network=network,
            saved=found if isinstance(found, Run) else None,
            summary=network_line(network.name, network.info()) if network else "",
            names=some_names(list(network.labels)) if network else "",
            weight_problem=weight_problem(found.weights[~found.is_loop]) if isinstance(found, Network) else "",
            ignore_weights=self._ignore_weights,
            options=options_of(ReadOptions),
            node_table=self._files.get("nodes", (b"", ""))[1],
        )
