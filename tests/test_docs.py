"""The manual's links lead somewhere, and its worked examples print what it says they do."""

import re
from pathlib import Path

import pytest

from docs.pictures.examples import PAGES, commands_in, example_of, pictures_of, run_example
from scf_explorer.cli import build_parser

ROOT = Path(__file__).parents[1]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!http)([^)]+)\)", page.read_text(encoding="utf-8")):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def agrees(shown, printed):
    """Line for line, apart from timings; `...` stands for any lines."""
    shown, printed = (re.sub(r"(?: in|,) [\d.]+ s\b", "", text) for text in (shown, printed))
    pattern = "".join(r"(?:.*\n)*?" if line == "..." else re.escape(line + "\n") for line in shown.splitlines())
    return bool(re.fullmatch(pattern, printed))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_example_prints_what_the_page_shows(page, tmp_path):
    example = example_of(page)
    outputs = run_example(example, tmp_path)
    assert outputs
    for output in outputs:
        assert agrees(output.shown, output.printed), f"{page.name} should show:\n{output.printed}"
    pictures, served = pictures_of(example), [words for words in commands_in(example) if words[0] == "serve"]
    assert pictures
    for words in served:
        build_parser().parse_args(words)
    # An example that opens the explorer shows a screenshot, and any other shows a file that it wrote.
    assert served or all((tmp_path / picture).exists() for picture in pictures)


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        ("ran in 0.1 s\nK = 3\nConverged\n", True),
        ("...\nK = 3\n...\n", True),
        ("...\nK = 4\n...\n", False),
        ("...\nK =\n...\n", False),
        ("...\nK = 3\n", False),
        ("...\nConverged\n...\nK = 3\n...\n", False),
    ],
)
def test_only_timings_and_marked_gaps_may_differ(shown, expected):
    assert agrees(shown, "ran in 2.5 s\nK = 3\nConverged\n") == expected


def test_a_move_can_be_called_as_the_architecture_shows(tmp_path):
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    (output,) = run_example(page[page.index("### Stepping through a move") : page.index("## The page")], tmp_path)
    assert output.printed == output.shown


@pytest.mark.parametrize("name", ["architecture", "derivations"])
def test_the_files_that_the_developers_pages_name_exist(name):
    files = [
        path.as_posix() for top in ("sampler", "scf_explorer", "assets", "tests") for path in (ROOT / top).rglob("*")
    ]
    named = re.findall(r"`([\w/]+\.(?:py|js|html))`", (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8"))
    assert named and [path for path in named if not any(file.endswith(f"/{path}") for file in files)] == []


@pytest.mark.filterwarnings("ignore")
def test_the_code_for_notebooks_runs_and_has_the_dashboard_as_it_is(tmp_path):
    page = (ROOT / "docs" / "notebooks.md").read_text(encoding="utf-8")
    run_example(page, tmp_path)
    assert (ROOT / "docs" / "examples" / "dashboard.py").read_text(encoding="utf-8").split("\n\n", 1)[1] in page
