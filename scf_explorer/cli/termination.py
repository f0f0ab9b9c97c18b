"""Let SIGTERM and SIGHUP stop the sampling as Ctrl-C does, so that there is time to save."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# Windows has no SIGHUP.
_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


class TerminatedError(Exception):
    def __init__(self, received: signal.Signals, outcome: str) -> None:
        super().__init__(f"stopped by {received.name}; {outcome}")
        self.status = 128 + received


class Termination:
    """Only the first signal interrupts, since a closing terminal and `timeout` each send theirs twice."""

    def __init__(self) -> None:
        self.received: signal.Signals | None = None
        self.interrupts = True

    @contextmanager
    def caught(self) -> Iterator[None]:
        # A signal that is ignored, as under nohup, or that has a handler, is someone else's choice.
        is_main = threading.current_thread() is threading.main_thread()
        numbers = [number for number in _SIGNALS if is_main and signal.getsignal(number) == signal.SIG_DFL]
        try:
            for number in numbers:
                signal.signal(number, self._receive)
            yield
        finally:
            for number in numbers:
                signal.signal(number, signal.SIG_DFL)

    def _receive(self, number: int, _: object) -> None:
        if self.received is None:
            self.received = signal.Signals(number)
            if self.interrupts:
                raise KeyboardInterrupt
