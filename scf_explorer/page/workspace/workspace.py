"""One visitor's items. All their tabs share one `Workspace`, from any thread."""

import logging
import threading
import time
import weakref
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from scf_explorer.errors import InputError
from scf_explorer.page.setup.workspace_options import WorkspaceOptions
from scf_explorer.page.workspace.folder import VisitorFolder
from scf_explorer.page.workspace.items import NETWORK, Item, Label, network_name

Kind = TypeVar("Kind")

MOST_ITEMS, MOST_IN_MEMORY, MOST_PASSING = 100, 20, 5
EVERYTHING = "all"
_LOG = logging.getLogger(__name__)


@dataclass(eq=False)
class _Entry:
    label: Label
    used: float
    item: Item | None = None
    """Held in memory until it is on disk, or for good if it cannot be."""
    size: int = 0
    is_refused: bool = False


class RemovalWatch:
    """One reader's place in a workspace's removals."""

    def __init__(self) -> None:
        self._seen = 0

    def new_in(self, workspace: "Workspace") -> list[str]:
        new = workspace.removals[self._seen :]
        self._seen += len(new)
        return new


class Workspace:
    """Without options and a key it is in memory alone, and ends with its tabs."""

    def __init__(self, options: WorkspaceOptions | None = None, key: str = "") -> None:
        self.options = options if options and options.folder and key else None
        self._folder = VisitorFolder(self.options, key) if self.options else None
        self._entries: dict[str, _Entry] = {}
        self._unsynced: dict[str, None] = {}
        """The names, in order, whose files are yet to be written or removed."""
        self._writer: threading.Thread | None = None
        self._lock = threading.RLock()
        self._holders: dict[str, weakref.WeakMethod[Callable[[str], None]]] = {}
        self.news: deque[str] = deque(maxlen=5)
        """What has been dropped or refused, for the next tab that asks."""
        self.removals: list[str] = []
        """What the visitor has removed, which every tab must leave removed."""
        self.version = 0
        """Changes whenever the labels do."""
        self.is_closed = False
        """Its visitor has logged out."""

    @property
    def is_on_disk(self) -> bool:
        """So it will outlive the server."""
        with self._lock:
            return self._folder is not None and not any(entry.is_refused for entry in self._entries.values())

    @property
    def is_writing(self) -> bool:
        return self._writer is not None

    def refresh(self) -> None:
        """Take in what is on disk, which age or another server may have changed."""
        if self._folder:
            with self._lock:
                held = {name: entry for name, entry in self._entries.items() if entry.item}
                stored = (found for found in self._folder.contents() if found.label.name not in self._unsynced)
                self._entries = {label.name: _Entry(label, used, size=size) for label, used, size in stored} | held
                self.version += 1

    def labels(self, kind: str | None = None) -> list[Label]:
        """The last used comes first."""
        with self._lock:
            in_order = sorted(self._entries.values(), key=lambda entry: -entry.used)
        return [entry.label for entry in in_order if kind in (None, entry.label.kind) and not entry.label.is_passing]

    def label(self, name: str) -> Label | None:
        entry = self._entries.get(name)
        return entry.label if entry else None

    def get(self, name: str, kind: type[Kind]) -> Kind | None:
        """This may read a large file, so it is a background task's work."""
        with self._lock:
            if not (entry := self._entries.get(name)):
                return None
            item = entry.item
            self._use(entry.label)
        if item is None:
            assert self._folder is not None
            item = self._folder.read(entry.label)
        assert isinstance(item, kind)
        return item

    def put(self, label: Label, item: Item) -> None:
        with self._lock:
            if self.is_closed:
                return
            old = self._entries.get(label.name)
            # The visitor is told of a refusal once, and not at all while the runs are only passing.
            is_refused = bool(old and old.is_refused and old.label.is_passing == label.is_passing)
            self._entries[label.name] = _Entry(label, 0.0, item, is_refused=is_refused)
            self._use(label)
            self._sync(label.name)
            self._trim()

    def remove(self, name: str) -> None:
        with self._lock:
            if self._entries.pop(name, None):
                self._sync(name)

    def discard(self, wanted: str) -> list[str]:
        """Remove an item, with whatever was made from it, or `EVERYTHING`. Returns the names that went."""
        with self._lock:
            labels = [entry.label for entry in self._entries.values()]
            names = [one.name for one in labels if wanted in (EVERYTHING, one.name, network_name(one.setup.file))]
            self.removals.append(wanted)
            for name in names:
                self.remove(name)
        return names

    def close(self) -> None:
        """Remove everything, and take nothing more from the tabs that are still open."""
        self.is_closed = True
        self.discard(EVERYTHING)
        self.wait_until_written()

    def hold(self, name: str, hand_over: Callable[[str], None]) -> None:
        """Note the tab that is changing an item, by a method of its own."""
        self._holders[name] = weakref.WeakMethod(hand_over)

    def take_over(self, name: str) -> None:
        """Have any tab that is changing the item put its latest, and then leave it alone."""
        holder = self._holders.pop(name, None)
        if hand_over := holder and holder():
            hand_over(name)

    def wait_until_written(self) -> None:
        while writer := self._writer:
            writer.join()

    def _use(self, label: Label) -> None:
        """An upload lasts as long as anything that was made from it."""
        for name in (label.name,) if label.is_passing else (network_name(label.setup.file), label.name):
            if entry := self._entries.get(name):
                # A coarse clock must not leave the order in doubt.
                entry.used = max(time.time(), *(other.used + 1e-6 for other in self._entries.values()))
                if self._folder:
                    self._folder.touch(name)
        self.version += 1

    def _trim(self) -> None:
        by_age = sorted(self._entries.values(), key=lambda entry: entry.used)
        passing = [entry for entry in by_age if entry.label.is_passing]
        by_age = [entry for entry in by_age if not entry.label.is_passing]
        needed_until = {network_name(entry.label.setup.file): entry.used for entry in by_age}
        # An upload goes only after all that was made from it.
        entries = sorted(
            by_age, key=lambda entry: (needed_until.get(entry.label.name, entry.used), entry.label.kind == NETWORK)
        )
        in_memory = [entry for entry in entries if entry.is_refused or not self._folder]
        surplus = in_memory[:-MOST_IN_MEMORY] + entries[:-MOST_ITEMS] + passing[:-MOST_PASSING]
        # Passing runs never push out work.
        entries = passing + entries
        while self.options and sum(entry.size for entry in entries) > self.options.most_bytes:
            surplus.append(entries.pop(0))
        for label in (entry.label for entry in dict.fromkeys(surplus)):
            self.remove(label.name)
            if label.title:
                self.news.append(f"Your workspace is full, so the oldest has gone: {label.title} ({label.detail}).")

    def _sync(self, name: str) -> None:
        self.version += 1
        if self._folder:
            self._unsynced[name] = None
            if not self._writer:
                # No daemon, so that a server which is told to stop finishes writing first.
                self._writer = threading.Thread(target=self._write_all, name="scf-keep", daemon=False)
                self._writer.start()

    def _write_all(self) -> None:
        assert self._folder is not None
        while True:
            with self._lock:
                if not self._unsynced:
                    self._writer = None
                    return
                name = next(iter(self._unsynced))
                del self._unsynced[name]
                if not (entry := self._entries.get(name)):
                    self._folder.remove(name)
                    continue
            self._write(self._folder, entry)

    def _write(self, folder: VisitorFolder, entry: _Entry) -> None:
        assert entry.item is not None
        try:
            size = folder.write(entry.label, entry.item)
        except Exception as error:
            if not entry.is_refused and not entry.label.is_passing:
                _LOG.warning("A visitor's work cannot be kept: %s", error.__cause__ or error)
                cause = error if isinstance(error, InputError) else f"something went wrong ({type(error).__name__})"
                subject = f"{entry.label.title} ({entry.label.detail})" if entry.label.title else "Your choices"
                self.news.append(f"{subject} will last only while this tab is open, since {cause}. Export saves a run.")
            entry.is_refused = True
        else:
            entry.item, entry.size, entry.is_refused = None, size, False
        with self._lock:
            self.version += 1
            self._trim()
