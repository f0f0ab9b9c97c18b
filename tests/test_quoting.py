"""The commands that we print, and those in the manual, can be pasted into any system's shell."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from scf_explorer.cli import main
from scf_explorer.export.recipe import Origin, recipe
from scf_explorer.figures import FigureOptions
from scf_explorer.quoting import command_line
from scf_explorer.readers import ReadOptions
from tests.figures.helpers import short_run

ROOT = Path(__file__).parents[1]
PLAIN = [
    "my ties.csv",
    "it's",
    "a;b",
    "a&b (2).csv",
    "#d55e00",
    "50% sample",
    "Zoë",
    "",
    "\\t",
    "C:\\My Data\\a.csv",
    "@x",
    "*",
]
HARD = ["$(touch x)", "`x`", 'say "a"&b', "ends\\", "a\nb"]


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a POSIX shell")
def test_a_posix_shell_gives_back_every_word(tmp_path):
    words = [*PLAIN, *HARD, "wow!", "\\\\host\\a", "%PATH%"]
    line = command_line([sys.executable, "-c", "import json, sys; print(json.dumps(sys.argv[1:]))", *words], False)
    assert json.loads(subprocess.check_output(["sh", "-c", line], cwd=tmp_path)) == words


@pytest.mark.parametrize("word", PLAIN)
def test_ordinary_words_get_the_quotes_that_every_shell_takes(word):
    assert command_line([word], True) == command_line([word], False) == (word if word == "Zoë" else f'"{word}"')


@pytest.mark.parametrize("word", [*HARD, "%PATH%", "“a”"])
def test_on_windows_a_word_that_a_shell_would_act_on_is_never_printed(word):
    assert command_line(["scf-explorer", word], True) == command_line(["other", word * 2], True)
    assert word not in command_line([word], True)


def test_a_recipe_for_windows_has_no_single_quote_and_no_comment():
    lines = recipe([short_run("karate")], "pdf", FigureOptions(), Origin("my ties.csv", ReadOptions(separator=";")))
    assert lines.shell_on(windows=True).startswith('scf-explorer fit "my ties.csv" --separator ";" ')
    assert lines.shell.startswith("# Sampled") and lines.shell.endswith(lines.shell_on(windows=True))


def test_a_question_advises_flags_in_double_quotes(tmp_path, capsys):
    (tmp_path / "ties.csv").write_text("source,target,my score,your score\na,b,1,2\nb,c,3,4\n")
    assert main(["info", str(tmp_path / "ties.csv")]) == 2
    assert '--weight-column "my score"' in capsys.readouterr().err


def test_the_manuals_commands_suit_windows_and_its_servers_stay_on_loopback():
    pages = [
        *ROOT.glob("*.md"),
        *ROOT.glob("docs/*.md"),
        *ROOT.glob("docs/examples/*"),
        ROOT / "scf_explorer" / "app.py",
    ]
    text = "\n".join(page.read_text(encoding="utf-8") for page in pages if page.is_file())
    lines = [line for block in re.findall(r"```sh\n(.*?)```", text, re.DOTALL) for line in block.splitlines()]
    assert lines and [line for line in lines if re.search(r"(?:^| )'|\\$| # ", line)] == []
    served = re.findall(r"panel serve \S+\.py[^`\n]*", text)
    assert served and [line for line in served if "--address 127.0.0.1" not in line] == []
    assert [line for line in lines if "0.0.0.0" in line and "--password-file" not in line] == []
