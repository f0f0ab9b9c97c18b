"""The memory of a tab: how much its chains may take, and handing it back."""

import ctypes
import platform

from scf_explorer.errors import InputError
from scf_explorer.page.runtime.pool import POOL, Account

# Panel collects a closed tab's garbage after five seconds.
_DELAY_SECONDS = 6.0
_ACCOUNT = Account()
_MAX_MEMBERSHIP_CELLS = 10_000_000


def require_room(node_count: int, cluster_count: int) -> None:
    if cluster_count > (most := _MAX_MEMBERSHIP_CELLS // node_count):
        raise InputError(
            f"with {node_count:,} nodes the page has memory for {most:,} clusters, not {cluster_count:,}; "
            "cap their number, or use scf-explorer fit"
        )


def _trim() -> None:
    """glibc keeps freed memory unless asked; other allocators need no asking."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)


def release_memory_soon() -> None:
    POOL.wake(_trim, _ACCOUNT, _DELAY_SECONDS)
