"""Let work that must not be lost finish, though Ctrl-C is pressed."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from scf_explorer.cli.output import say


@contextmanager
def interrupt_held(note: str) -> Iterator[threading.Event]:
    """The first Ctrl-C only says the note and sets the event. A second one interrupts as usual."""
    pressed = threading.Event()
    # Only the main thread may handle signals, and a handler that is not Python's own is someone else's choice.
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield pressed
        return

    # A note that has to wait for its reader must not hold up the work.
    speaker = threading.Thread(target=say, args=[note], daemon=True)

    def hold(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        pressed.set()
        speaker.start()

    signal.signal(signal.SIGINT, hold)
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if speaker.is_alive():
        speaker.join()
