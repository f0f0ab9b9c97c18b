"""Bring your own network: receive files, show what was read, and take corrections."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple
from urllib.parse import parse_qsl

from scf_explorer.choosing.choice import Choice
from scf_explorer.errors import InputError
from scf_explorer.export.recipe import Origin
from scf_explorer.fitting.result import Result
from scf_explorer.networks.network import Network
from scf_explorer.options import options_of
from scf_explorer.page.features.carried_choices import corrections_in_words, reading_for_another_file
from scf_explorer.page.features.dropped_files import PASTED, Arrival, placed
from scf_explorer.page.features.opening import Opener
from scf_explorer.page.features.questions import Question, reading_question, weight_question
from scf_explorer.page.features.transfer import Transfer
from scf_explorer.page.runtime.background_task import BackgroundTask
from scf_explorer.page.runtime.calls import Report
from scf_explorer.page.runtime.faults import explain
from scf_explorer.page.session.session import Session
from scf_explorer.page.setup.address import DEFAULT_SIDES, Setup
from scf_explorer.page.setup.server_options import ServerLimits
from scf_explorer.page.workspace.effort import new_work_id
from scf_explorer.page.workspace.items import UPLOAD, Files, Label, NamedBytes, PendingUpload, network_name
from scf_explorer.page.workspace.workspace import EVERYTHING, RemovalWatch
from scf_explorer.readers import ChoiceNeeded, ReadOptions, read_bytes
from scf_explorer.readers.rules.edges import NO_COUNTS
from scf_explorer.screen.protocol.forms import field_values, with_field
from scf_explorer.screen.protocol.messages import UploadSlot
from scf_explorer.screen.protocol.picture import Picture, data, entries
from scf_explorer.screen.protocol.templates import render
from scf_explorer.storage.loading import load_either_bytes
from scf_explorer.storage.opening import saved_kind
from scf_explorer.wording.captions import network_line, some_names
from scf_explorer.wording.option_names import on_page

_REWEIGHTING = ("cutoff", "scale")


class Found(NamedTuple):
    content: Network | Result | Choice
    about_weights: Question | None


def _found_in(files: Files, options: ReadOptions, limits: ServerLimits, report: Report) -> Found:
    file = files.network
    found = load_either_bytes(*file) if saved_kind(file[0]) else read_bytes(*file, options, files.nodes)
    network, settings = (found, DEFAULT_SIDES[0]) if isinstance(found, Network) else (found.network, found.settings)
    limits.check(network, settings)
    # This reads every edge, which the server's thread should not.
    _ = network.digest
    return Found(found, weight_question(found) if isinstance(found, Network) else None)


@dataclass
class _ForOneFile:
    """What ends when another network file comes."""

    dropped: ReadOptions = field(default_factory=ReadOptions)
    """The corrections that did not pass from the last file to this one."""
    about_weights: Question | None = None
    """It stays once it is answered, so that the answer can be changed."""
    ignore_weights: bool = False
    was_run: bool = False


class Upload:
    def __init__(self, session: Session, opener: Opener) -> None:
        self._session, self._opener = session, opener
        self._transfer = Transfer()
        self._first_of_two: NamedBytes | None = None
        self._arrival: Arrival | None = None
        self._files: Files | None = None
        self._options, self._this_file = ReadOptions(), _ForOneFile()
        self._task: BackgroundTask[Found] | BackgroundTask[Files] | BackgroundTask[PendingUpload] | None = None
        self._found: Network | Result | Choice | None = None
        self._error: Exception | None = None
        self._picture: Picture | None = None
        self._is_run_awaited = False
        self.name = f"{UPLOAD}-{new_work_id()}"
        """The item that holds the files until they are run."""
        self._removals = RemovalWatch()

    @property
    def busy(self) -> bool:
        return self._task is not None

    def receive(self, slot: UploadSlot, name: str, offset: int, chunk: str, last: bool) -> None:
        """Take one chunk of a file."""
        if offset == 0:
            self._clear()
            self._arrival, self._this_file.about_weights = None, None
        try:
            content = self._transfer.receive(offset, chunk, last)
        except InputError as error:
            self._fail(error)
            return
        if content is not None:
            self._place(slot, (content, name))

    def bring_back(self, name: str) -> None:
        workspace = self._session.workspace

        def fetch(_: object) -> PendingUpload:
            if not (pending := workspace.get(name, PendingUpload)):
                raise InputError("the file that was being opened is no longer kept, so choose it again")
            return pending

        self._forget()
        self.name, self._task = name, BackgroundTask(fetch, "Reading", self._session.account)

    def opened(self) -> None:
        """The workspace now has the network itself."""
        self._session.workspace.remove(self.name)

    def refuse(self, error: InputError) -> None:
        self._this_file.about_weights = None
        self._fail(error)

    def drop_nodes(self) -> None:
        if self._files:
            self._take(Files(self._files.network))

    def open_nodes(self) -> None:
        """What was taken for a node table is a network after all."""
        if self._files and self._files.nodes:
            self._take(Files(self._files.nodes))

    def answer(self, fields: str) -> None:
        """Set several options at once, from a query string."""
        self._set(dict(parse_qsl(fields, keep_blank_values=True)))

    def set_option(self, name: str, text: str) -> None:
        self._set({name: text})

    def ignore_weights(self, ignore: bool) -> None:
        """It takes the place of a cut-off or a scale."""
        if ignore and (self._error or self._options.cutoff is not None or self._options.scale is not None):
            self._options = replace(self._options, cutoff=None, scale=None)
            self._read()
        self._this_file.ignore_weights, self._picture = ignore, None
        self._keep()

    def run(self) -> None:
        """A click that comes while the file is being read waits for it."""
        found, files, self._is_run_awaited = self._found, self._files, self.busy
        self._this_file.was_run = found is not None
        if isinstance(found, Result):
            self._opener.open_run(found, self._fail)
        elif isinstance(found, Choice):
            self._opener.open_comparison(found, self._fail)
        elif found is not None and files:
            name, nodes = files.network[1], files.nodes and files.nodes[1]
            source = None if name == PASTED else Origin(name, self._options, nodes)
            self._opener.open_network(found, source, self._this_file.ignore_weights, self._fail)

    def tick(self) -> None:
        network = self._found.network if isinstance(self._found, Result | Choice) else self._found
        if {EVERYTHING, self.name, network and network_name(network.digest)} & {
            *self._removals.new_in(self._session.workspace)
        }:
            self._forget()
        if self._task and self._task.done():
            task, self._task, self._picture = self._task, None, None
            is_run_awaited = self._is_run_awaited
            try:
                result = task.result()
            except Exception as error:
                self._arrival = None
                self._fail(error)
                if isinstance(error, ChoiceNeeded):
                    self._keep()
                return
            if isinstance(result, Files):
                self._take(result)
            elif isinstance(result, PendingUpload):
                self._files, self._options, self._this_file.ignore_weights = result
                self._read()
            else:
                self._found = result.content
                self._this_file.about_weights = self._this_file.about_weights or result.about_weights
                # A choice that is no longer on screen must not stay in force.
                self._this_file.ignore_weights &= self._this_file.about_weights is not None
                self._keep()
            if is_run_awaited:
                self.run()

    def picture(self) -> Picture:
        if self._picture is None:
            self._picture = entries("html", {"upload": self._render()}) | field_values("reading", self._options)
            self._picture |= entries("value", {"ignore_weights": str(self._this_file.ignore_weights).lower()})
        return self._picture | data(failures=self._transfer.failures)

    def cancel(self) -> None:
        if self._task:
            self._task.cancel()
        self._task, self._is_run_awaited = None, False

    def _place(self, slot: UploadSlot, file: NamedBytes) -> None:
        first, self._first_of_two = self._first_of_two, file if slot == "first" else None
        if slot == "second" and first:
            self._arrival = Arrival(Files(first), file, came_together=True, was_run=False)
            self._read()
        elif slot == "nodes" and self._files:
            self._take(Files(self._files.network, file))
        elif slot == "network" and self._files:
            self._arrival = Arrival(self._files, file, came_together=False, was_run=self._this_file.was_run)
            self._read()
        elif slot != "first":
            self._take(Files(file))

    def _take(self, files: Files) -> None:
        """A file that comes again, perhaps mended, is read as before."""
        if self._files is None or files.network != self._files.network:
            self._this_file = _ForOneFile()
            if self._files and (files.network[1] != self._files.network[1] or files.network[1] == PASTED):
                self._options, self._this_file.dropped = reading_for_another_file(self._options)
        self._files, self._arrival = files, None
        self._read()

    def _set(self, texts: dict[str, str]) -> None:
        options = self._options
        try:
            for name, text in texts.items():
                options = with_field(options, name, text)
        except InputError as error:
            self._fail(error)
            return
        self._options = options
        if set(texts) <= set(_REWEIGHTING):
            self._this_file.ignore_weights &= not any(texts.values())
        else:
            self._this_file.about_weights = None
        self._read()

    def _keep(self) -> None:
        if self._files:
            label = Label(self.name, Setup(), self._files.network[1], "not yet run")
            self._session.workspace.put(
                label, PendingUpload(self._files, self._options, self._this_file.ignore_weights)
            )

    def _forget(self) -> None:
        self._clear()
        self._files = self._arrival = self._first_of_two = None
        self._options, self._this_file = ReadOptions(), _ForOneFile()

    def _clear(self) -> None:
        self.cancel()
        self._found, self._error, self._picture = None, None, None

    def _fail(self, error: Exception) -> None:
        self._clear()
        self._error = error

    def _read(self) -> None:
        self._clear()
        if self._arrival:
            self._start(placed, self._arrival, self._options)
        elif self._files:
            self._start(_found_in, self._files, self._options, self._session.limits)

    def _start(self, work: Callable[..., Any], *arguments: Any) -> None:
        self._task = BackgroundTask(lambda task: task.heavy(work, *arguments), "Reading", self._session.account)

    def _render(self) -> str:
        found, error = self._found, self._error
        network = found.network if isinstance(found, Result | Choice) else found
        notes = [on_page(note) for note in network.notes if not note.endswith(NO_COUNTS)] if network else []
        return render(
            "upload",
            reading=self.busy,
            in_force={} if isinstance(found, Result | Choice) else corrections_in_words(self._options),
            dropped=corrections_in_words(self._this_file.dropped),
            error=explain(error) if error and not isinstance(error, ChoiceNeeded) else "",
            question=reading_question(error) if isinstance(error, ChoiceNeeded) else None,
            network=network,
            saved=found if isinstance(found, Result) else None,
            compared=found if isinstance(found, Choice) else None,
            summary=network_line(network.name, network.info()) if network else "",
            names=some_names(list(network.labels)) if network else "",
            notes=notes,
            about_weights=self._this_file.about_weights,
            options=options_of(ReadOptions),
            node_table=self._files.nodes[1] if self._files and self._files.nodes else "",
        )
