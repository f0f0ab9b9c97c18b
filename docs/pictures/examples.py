"""Read and run the worked examples, for `make.py` and for the tests.

A page's example is its section whose heading starts with "Example". Its fenced blocks are taken in order:

- `sh` holds `scf-explorer` commands, and `python` holds code, which shares its variables with later blocks;
- `text` is what the block before it prints, with a line of `...` wherever lines are left out;
- a block marked `file=NAME` is the content of that file.
"""

import io
import re
import shlex
from contextlib import chdir, redirect_stdout
from dataclasses import dataclass
from pathlib import Path

from scf_explorer.cli import main

ROOT = Path(__file__).resolve().parents[2]
GUIDES = [
    "explorer",
    "models",
    "which-model",
    "data",
    "studies",
    "figures",
    "saved-runs",
    "interface",
    "teaching",
    "communities",
]
PAGES = [ROOT / "README.md", *(ROOT / "docs" / f"{name}.md" for name in GUIDES)]


@dataclass(frozen=True)
class Output:
    shown: str
    """What the page says that a block prints."""
    printed: str


def example_of(page: Path) -> str:
    found = re.search(r"^## Example.*?(?=^## |\Z)", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
    assert found, f"{page.name} has no example"
    return found[0]


def pictures_of(example: str) -> list[str]:
    return re.findall(r"pictures/([\w-]+\.png)\)", example)


def commands_in(text: str) -> list[list[str]]:
    """The arguments of each `scf-explorer` line."""
    return [shlex.split(line, comments=True)[1:] for line in re.findall(r"^scf-explorer .*", text, re.MULTILINE)]


def run_example(example: str, folder: Path) -> list[Output]:
    """Run everything but `serve`, which never returns, and leave the files that it writes in `folder`."""
    outputs, variables, printed = [], {}, io.StringIO()
    with chdir(folder):
        for kind, file, body in re.findall(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", example, re.MULTILINE | re.DOTALL):
            if file:
                Path(file).write_text(body, encoding="utf-8")
            elif kind == "text":
                outputs.append(Output(body, printed.getvalue()))
            else:
                with redirect_stdout(printed := io.StringIO()):
                    _run_block(kind, body, variables)
    return outputs


def _run_block(kind: str, body: str, variables: dict[str, object]) -> None:
    if kind == "python":
        exec(body, variables)
        return
    commands = commands_in(body)
    assert kind == "sh" and len(commands) == len(body.splitlines()), f"cannot run this {kind} block:\n{body}"
    for words in commands:
        if words[0] != "serve":
            status = main(words)
            assert status == 0, f"scf-explorer {shlex.join(words)} exited with {status}"
