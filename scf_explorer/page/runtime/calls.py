"""A function call as it passes to a worker and back."""

import io
import os
import pickle
import traceback
from collections.abc import Callable, Sequence
from multiprocessing.connection import Connection
from typing import Any, NamedTuple, Protocol

from scf_explorer.networks.network import Network


class Report(Protocol):
    def __call__(self, status: str, share: float | None = None) -> bool:
        """Show progress. True asks the work to stop soon, with what it has."""


class Progress(NamedTuple):
    status: str
    share: float | None


class Ending(NamedTuple):
    value: Any
    error: Exception | None


class _Sender(pickle.Pickler):
    networks: list[Network]

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, Network):
            self.networks.append(value)
        if not type(value).__module__.startswith(("sampler.", "scf_explorer.")):
            return NotImplemented
        # Another thread may add a lazy attribute meanwhile, so the attributes are copied first.
        return tuple(
            dict(part) if type(part) is dict else part for part in value.__reduce_ex__(pickle.DEFAULT_PROTOCOL)
        )


class _Replier(pickle.Pickler):
    places: dict[int, int]

    def persistent_id(self, value: Any) -> int | None:
        return self.places.get(id(value))


class _ReplyReader(pickle.Unpickler):
    networks: list[Network]

    def persistent_load(self, place: int) -> Network:
        return self.networks[place]


class Call:
    """A network that is sent comes back as itself, and not as a copy."""

    def __init__(self, function: Callable[..., Any], arguments: Sequence[Any]) -> None:
        stream = io.BytesIO()
        sender = _Sender(stream)
        self._networks = sender.networks = []
        sender.dump((function, arguments))
        sender.dump(tuple(self._networks))
        self.request = stream.getvalue()

    def reply(self, content: bytes) -> Progress | Ending:
        reader = _ReplyReader(io.BytesIO(content))
        reader.networks = self._networks
        reply: Progress | Ending = reader.load()
        return reply


def answer_call(server: Connection) -> None:
    """A worker's whole life. The server ends it, so its process id is never another's by then."""
    server.send(os.getpid())
    request = pickle.Unpickler(io.BytesIO(server.recv_bytes()))
    (function, arguments), networks = request.load(), request.load()

    def send(reply: Progress | Ending) -> None:
        stream = io.BytesIO()
        replier = _Replier(stream)
        replier.places = {id(network): place for place, network in enumerate(networks)}
        replier.dump(reply)
        server.send_bytes(stream.getbuffer())

    def report(status: str, share: float | None = None) -> bool:
        send(Progress(status, share))
        return bool(server.recv())

    try:
        send(Ending(function(*arguments, report), None))
    except Exception as error:
        error.add_note(traceback.format_exc())
        send(Ending(None, error))
    server.poll(None)
