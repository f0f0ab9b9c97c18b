"""The process that forks the workers: `python -m scf_explorer.page.runtime.forker SOCKET MODULE...`.

It loads the modules and the sampler once, so a worker starts in milliseconds and shares their memory. The server
cannot fork itself, since it has threads; and multiprocessing's fork server would run the server's script again.
"""

import gc
import os
import signal
import socket
import sys
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection

from sampler.precompile import compile_kernels
from scf_explorer.page.runtime.calls import answer_call

# Frames come first, but a worker beside busy chains still gets a good part of a core.
_NICENESS = 4


def _fork_workers(server: socket.socket) -> None:
    while lines := socket.recv_fds(server, 1, 1)[1]:
        with suppress(OSError):
            if os.fork() == 0:
                try:
                    server.close()
                    answer_call(Connection(lines[0]))
                finally:
                    os._exit(0)
        os.close(lines[0])


def main() -> None:
    os.nice(_NICENESS)
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    for name in sys.argv[2:]:
        import_module(name)
    compile_kernels()
    # A collection would write to every object, and so copy the shared memory.
    gc.freeze()
    try:
        _fork_workers(socket.socket(fileno=int(sys.argv[1])))
    finally:
        # The server has gone, however that came about. The group is this process and its workers.
        os.killpg(os.getpid(), signal.SIGKILL)


if __name__ == "__main__":
    main()
