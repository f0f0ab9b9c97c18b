"""Write the lessons as a page to print: their figures and questions, and then the answers."""

import argparse
from pathlib import Path

from scf_explorer.cli.output import share_bar
from scf_explorer.errors import InputError
from scf_explorer.files.atomic import write_whole
from scf_explorer.storage.replacing import require_exportable


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lessons", metavar="LESSON", nargs="*", help="Lessons, by name or number. Default: all.")
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="An .html file.")


def run(arguments: argparse.Namespace) -> None:
    from scf_explorer.page.features.handout import handout_page
    from scf_explorer.page.features.lessons import chosen_lessons, read_lessons

    lessons = chosen_lessons(read_lessons(), arguments.lessons)
    if Path(arguments.output).suffix.lower() not in (".html", ".htm"):
        raise InputError("a handout is an .html file; for a PDF, print that from a browser")
    require_exportable(arguments.output)
    with share_bar("Running the lessons") as progress:

        def report(status: str, share: float | None = None) -> bool:
            progress(share or 0.0)
            return False

        page = handout_page(lessons, report)
    write_whole(arguments.output, page)
