"""A reverse proxy on loopback that forwards one sub-path, as the nginx block in docs/teaching.md does."""

import re
import select
import socket
import threading
from contextlib import contextmanager, suppress
from socketserver import BaseRequestHandler, ThreadingTCPServer


def relay(one, other):
    while True:
        for source in select.select([one, other], [], [])[0]:
            if not (data := source.recv(65536)):
                return
            (other if source is one else one).sendall(data)


@contextmanager
def reverse_proxy(port, prefix):
    """Yields the proxy's own address, and a list of the paths that it refused."""
    refused = []

    class Forward(BaseRequestHandler):
        def handle(self):
            with suppress(OSError):
                received = b""
                while b"\r\n\r\n" not in received:
                    if not (data := self.request.recv(65536)):
                        return
                    received += data
                path = received.split()[1].decode().partition("?")[0]
                if not f"{path}/".startswith(f"{prefix}/"):
                    refused.append(path)
                    self.request.sendall(b"HTTP/1.1 404 Not Found\r\nConnection: close\r\n\r\n")
                    return
                with socket.create_connection(("127.0.0.1", port)) as server:
                    # One request a connection, so that every path is looked at.
                    server.sendall(re.sub(rb"(?i)connection: keep-alive", b"Connection: close", received, count=1))
                    relay(self.request, server)

    with ThreadingTCPServer(("127.0.0.1", 0), Forward) as proxy:
        proxy.daemon_threads = True
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{proxy.server_address[1]}", refused
        finally:
            proxy.shutdown()
