"""A file on its way up, in chunks, since a whole one would be too big a message."""

import base64

from scf_explorer.errors import InputError
from scf_explorer.readers import UPLOAD_LIMIT

TOO_LARGE = f"an upload can be {UPLOAD_LIMIT // 2**20} MB at most; the command line reads more"


class Transfer:
    def __init__(self) -> None:
        self._incoming: bytearray | None = bytearray()
        """None from a failure until the next file begins."""
        self.failures = 0
        """The browser sends no more of a file once this has gone up."""

    def receive(self, offset: int, data: str, last: bool) -> bytes | None:
        """The whole file, once it is here."""
        if offset == 0:
            self._incoming = bytearray()
        if (incoming := self._incoming) is None:
            return None
        is_next = offset == len(incoming)
        incoming += base64.b64decode(data)
        if not is_next or len(incoming) > UPLOAD_LIMIT:
            self._incoming, self.failures = None, self.failures + 1
            raise InputError(TOO_LARGE if is_next else "part of the file did not arrive; choose it again")
        if last:
            self._incoming = bytearray()
        return bytes(incoming) if last else None
