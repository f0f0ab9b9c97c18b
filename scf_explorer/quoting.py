"""Commands to paste, quoted so that bash, zsh, PowerShell and cmd.exe read them alike where that can be done."""

import re
import shlex
import sys
from collections.abc import Iterable

_BARE = re.compile(r"[\w.,/:=+-]+")
# Within double quotes, bash and zsh still act on the first of these, and PowerShell or cmd.exe on the second.
_ACTED_ON_IN_BASH = re.compile(r'[$`"!]|\\(?:\\|\Z)|[\x00-\x08\x0a-\x1f]')
_ACTED_ON_IN_WINDOWS = re.compile(r'[`"“”„]|\$(?![ .]|\Z)|\\\Z|[\x00-\x08\x0a-\x1f]')
_NO_QUOTING = "(A name here cannot be quoted for both PowerShell and cmd.exe. Rename it, or use Python.)"


def in_quotes(text: str) -> str:
    """For a value that a message advises, and that its reader may be on any system to paste."""
    return repr(text) if _ACTED_ON_IN_BASH.search(text) or not text.isprintable() else f'"{text}"'


def command_line(words: Iterable[str], on_windows: bool | None = None) -> str:
    """By default, for the shells of this machine."""
    on_windows = sys.platform == "win32" if on_windows is None else on_windows
    quoted = []
    for word in words:
        if _BARE.fullmatch(word):
            quoted.append(word)
        elif not (_ACTED_ON_IN_WINDOWS if on_windows else _ACTED_ON_IN_BASH).search(word):
            quoted.append(f'"{word}"')
        elif on_windows:
            return _NO_QUOTING
        else:
            quoted.append(shlex.quote(word))
    line = " ".join(quoted)
    # cmd.exe would put a variable's value in place of %NAME%.
    return _NO_QUOTING if on_windows and re.search(r"%\w[^%\s]*%", line) else line
