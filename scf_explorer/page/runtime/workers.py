"""Heavy work in processes of its own, where it cannot hold the server's GIL, and can be paused or ended at once."""

import os
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from scf_explorer.errors import InputError
from scf_explorer.fitting.sampling import usable_cores
from scf_explorer.page.runtime.calls import Call, Ending, Report
from scf_explorer.page.runtime.pool import Account
from scf_explorer.page.runtime.turns import Turns
from scf_explorer.page.runtime.visitors import VISITORS

_TURN_SECONDS, _FIRST_PAGE_SECONDS = 0.1, 3.0
# With a class at work, fewer workers run at once, and on the time that its chains and frames leave.
_NICENESS_IN_A_CROWD = 12
_TURNS = Turns(lambda: max(usable_cores() - VISITORS.is_crowded, 1))


class _Worker:
    def __init__(self, line: Connection, while_waiting: Callable[[], None]) -> None:
        self.line, self._is_running = line, True
        while not line.poll(_TURN_SECONDS):
            while_waiting()
        self._id: int | None = line.recv()
        self._gives_way = False

    def give_way(self) -> None:
        """For good, since only root could undo it. On Linux each thread has a priority of its own."""
        if self._id is not None and not self._gives_way:
            self._gives_way = True
            with suppress(OSError):
                for thread in Path(f"/proc/{self._id}/task").iterdir():
                    os.setpriority(os.PRIO_PROCESS, int(thread.name), _NICENESS_IN_A_CROWD)

    def let_run(self, should_run: bool) -> None:
        if should_run != self._is_running:
            self._is_running = should_run
            self._signal(signal.SIGCONT if should_run else signal.SIGSTOP)

    def receive(self) -> bytes:
        # It may have been paused halfway through a message.
        self.let_run(True)
        try:
            return self.line.recv_bytes()
        except (EOFError, OSError):
            self._id = None
            raise

    def end(self) -> None:
        self._signal(signal.SIGKILL)

    def _signal(self, number: int) -> None:
        if self._id is not None:
            with suppress(ProcessLookupError):
                os.kill(self._id, number)


class Workers:
    def __init__(self) -> None:
        self._modules: Sequence[str] = ()
        self._forker: tuple[subprocess.Popen[bytes], socket.socket] | None = None
        self._lock = threading.Lock()

    @property
    def are_enabled(self) -> bool:
        return bool(self._modules)

    def enable(self, modules: Sequence[str]) -> None:
        """With these modules loaded in advance. Only Linux can fork safely once NumPy is loaded."""
        if sys.platform == "linux" and hasattr(os, "fork"):
            self._modules = modules

    def warm_up(self) -> None:
        """Call this once the sampler is compiled, so that it is not compiled twice."""
        with self._lock:
            if not self.are_enabled or (self._forker and self._forker[0].poll() is None):
                return
            ours, theirs = socket.socketpair()
            with theirs:
                process = subprocess.Popen(
                    [sys.executable, "-P", "-m", f"{__package__}.forker", str(theirs.fileno()), *self._modules],
                    stdin=subprocess.DEVNULL,
                    env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
                    pass_fds=[theirs.fileno()],
                    # Ctrl-C is for the server alone.
                    process_group=0,
                )
            self._forker = (process, ours)

    def warm_up_soon(self) -> None:
        """Once the first page has had the cores to itself. Work that cannot wait starts it sooner."""
        if self.are_enabled and not self._forker:
            timer = threading.Timer(_FIRST_PAGE_SECONDS, self.warm_up)
            timer.daemon = True
            timer.start()

    def close(self) -> None:
        with self._lock:
            if self._forker:
                self._forker[1].close()
                self._forker[0].wait()
            self._modules, self._forker = (), None

    def run(self, call: Call, account: Account, report: Report, while_waiting: Callable[[], None]) -> Any:
        """The call's value. If `report` or `while_waiting` raises, the worker is ended."""
        try:
            with self._new_line() as line:
                worker = _Worker(line, while_waiting)
                try:
                    line.send_bytes(call.request)
                    ending = _attend(worker, call, account, report, while_waiting)
                finally:
                    worker.end()
        except (EOFError, OSError):
            raise InputError("the work was cut off, perhaps because the server ran out of memory") from None
        if ending.error:
            raise ending.error
        return ending.value

    def _new_line(self) -> Connection:
        self.warm_up()
        ours, theirs = socket.socketpair()
        with self._lock, ours, theirs:
            assert self._forker is not None
            socket.send_fds(self._forker[1], [b"+"], [theirs.fileno()])
            return Connection(ours.detach())


def _attend(worker: _Worker, call: Call, account: Account, report: Report, while_waiting: Callable[[], None]) -> Ending:
    with _TURNS.claim(account) as claim:
        while True:
            while_waiting()
            if VISITORS.is_crowded:
                worker.give_way()
            worker.let_run(_TURNS.may_run(claim))
            if worker.line.poll(_TURN_SECONDS):
                reply = call.reply(worker.receive())
                if isinstance(reply, Ending):
                    return reply
                worker.line.send(report(*reply))


WORKERS = Workers()
