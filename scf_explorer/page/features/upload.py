"""Bring your own network: receive files, show what was read, and take corrections."""

from scf_explorer.choosing.choice import Choice
from scf_explorer.errors import InputError
from scf_explorer.export.recipe import Origin
from scf_explorer.fitting.modelling import family_for
from scf_explorer.fitting.result import Result
from scf_explorer.networks.network import Network
from scf_explorer.options import options_of
from scf_explorer.page.features.carried_choices import reading_for_another_file, reading_in_words
from scf_explorer.page.features.opening import Opener
from scf_explorer.page.features.transfer import TOO_LARGE, Transfer
from scf_explorer.page.protocol.forms import field_values, with_field
from scf_explorer.page.protocol.picture import Picture, data, entries
from scf_explorer.page.protocol.templates import render
from scf_explorer.page.runtime.background_task import BackgroundTask
from scf_explorer.page.runtime.calls import Report
from scf_explorer.page.runtime.faults import explain
from scf_explorer.page.session.session import Session
from scf_explorer.page.setup.address import DEFAULT_SIDES
from scf_explorer.page.setup.server_options import ServerLimits
from scf_explorer.readers import ChoiceNeeded, ReadOptions, read_bytes
from scf_explorer.storage.loading import load_either_bytes
from scf_explorer.storage.opening import saved_kind
from scf_explorer.wording.captions import network_line, some_names

PASTED = "pasted text"

Found = Network | Result | Choice
NamedBytes = tuple[bytes, str]


def _found_in(
    file: NamedBytes, options: ReadOptions, nodes: NamedBytes | None, limits: ServerLimits, report: Report
) -> Found:
    found = load_either_bytes(*file) if saved_kind(file[0]) else read_bytes(*file, options, nodes)
    network, settings = (found, DEFAULT_SIDES[0]) if isinstance(found, Network) else (found.network, found.settings)
    limits.check(network, settings)
    # This reads every edge, which the server's thread should not.
    _ = network.digest
    return found


class Upload:
    def __init__(self, session: Session, opener: Opener) -> None:
        self._session, self._opener = session, opener
        self._files: dict[str, NamedBytes] = {}
        self._transfer = Transfer()
        self._options, self._ignore_weights = ReadOptions(), False
        self._dropped, self._last_name = ReadOptions(), ""
        """The corrections that did not pass from the last file to this one, and the last file's name."""
        self._task: BackgroundTask[Found] | None = None
        self._found: Found | None = None
        self._error: tuple[str, ChoiceNeeded | None] = ("", None)
        self._picture: Picture | None = None

    @property
    def busy(self) -> bool:
        return self._task is not None

    def receive(self, slot: str, name: str, offset: int, chunk: str, last: bool) -> None:
        """Take one chunk of the network file or the node table."""
        if offset == 0:
            self._forget(slot)
        try:
            content = self._transfer.receive(offset, chunk, last)
        except InputError as error:
            self._fail(error)
            return
        if content is not None:
            if slot == "network":
                self._take_options_to(name)
            self._files[slot] = (content, name)
            self._read()

    def refuse_size(self) -> None:
        self._fail(InputError(TOO_LARGE))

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

    def run(self) -> None:
        found = self._found
        if isinstance(found, Result):
            self._opener.open_run(found, self._fail)
        elif isinstance(found, Choice):
            self._opener.open_comparison(found, self._fail)
        elif found is not None:
            name, nodes = self._files["network"][1], self._files.get("nodes", (b"", None))[1]
            source = None if name == PASTED else Origin(name, self._options, nodes)
            self._opener.open_network(found, source, self._ignore_weights, self._fail)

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
        return self._picture | data(failures=self._transfer.failures)

    def cancel(self) -> None:
        if self._task:
            self._task.cancel()
        self._task = None

    def _take_options_to(self, name: str) -> None:
        """A file that comes again, perhaps mended, is read as before."""
        self._dropped, self._ignore_weights = ReadOptions(), False
        if self._last_name and (name != self._last_name or name == PASTED):
            self._options, self._dropped = reading_for_another_file(self._options)
        self._last_name = name

    def _forget(self, slot: str) -> None:
        """A new network file replaces the node table too."""
        self.cancel()
        self._files = {key: file for key, file in self._files.items() if slot == "nodes" != key}
        self._found, self._error, self._picture = None, ("", None), None

    def _fail(self, error: Exception) -> None:
        self.cancel()
        needed = error if isinstance(error, ChoiceNeeded) else None
        self._error = (explain(InputError(needed.cause) if needed else error), needed)
        self._found, self._picture = None, None

    def _read(self) -> None:
        self.cancel()
        self._found, self._error, self._picture = None, ("", None), None
        if "network" in self._files:
            wanted = (self._files["network"], self._options, self._files.get("nodes"), self._session.limits)
            self._task = BackgroundTask(lambda task: task.heavy(_found_in, *wanted), "Reading", self._session.account)

    def _render(self) -> str:
        found, (message, needed) = self._found, self._error
        network = found.network if isinstance(found, Result | Choice) else found
        declared = options_of(ReadOptions)[needed.option] if needed else None
        return render(
            "upload",
            reading=self.busy,
            in_force="" if isinstance(found, Result | Choice) else reading_in_words(self._options),
            dropped=reading_in_words(self._dropped),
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
