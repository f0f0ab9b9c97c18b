"""Hand the memory of closed tabs back to the system. glibc keeps it unless asked; other allocators need no asking."""

import ctypes
import platform

from scf_explorer.page.runtime.pool import POOL, Account

# Panel collects a closed tab's garbage after five seconds.
_DELAY_SECONDS = 6.0
_ACCOUNT = Account()


def _trim() -> None:
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)


def release_memory_soon() -> None:
    POOL.wake(_trim, _ACCOUNT, _DELAY_SECONDS)
