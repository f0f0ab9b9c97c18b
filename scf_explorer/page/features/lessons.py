"""Guided tours, read from the text files in assets/lessons."""

import logging
import math
import string
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from scf_explorer.errors import InputError
from scf_explorer.files.folders import ASSETS
from scf_explorer.fitting.result import Result
from scf_explorer.fitting.stopping import automatic_lengths
from scf_explorer.page.features.lesson_facts import check_fact, fact
from scf_explorer.page.session.choices import Choices
from scf_explorer.page.setup.address import Setup, parse_query, read_address

VIEW_NAMES = ("playing", "speed", "showing", "matrix", "chart", "grouping")


@dataclass(frozen=True)
class Step:
    address: str
    look: str
    question: str
    answer: str
    view: Mapping[str, Any] = field(default_factory=dict)
    needs: str = "settled"
    """What must have happened before the answer can be given: "settled", "check" or "nothing"."""

    def __post_init__(self) -> None:
        problems = read_address(parse_query(self.address))[1]
        problems += [f"there is no view setting {name!r}" for name in self.view if name not in VIEW_NAMES]
        if self.needs not in ("settled", "check", "nothing"):
            problems.append(f"needs cannot be {self.needs!r}")
        if problems:
            raise InputError(problems[0])
        Choices(**self.view)
        for text in (self.look, self.question, self.answer):
            for _, quoted, _, _ in string.Formatter().parse(text):
                if quoted is not None:
                    check_fact(quoted)

    @property
    def setup(self) -> Setup:
        return read_address(parse_query(self.address))[0]


@dataclass(frozen=True)
class Lesson:
    title: str
    steps: tuple[Step, ...]


def settling_sweeps(node_count: int) -> int:
    """A chain can sit in a lesser mode well past its warm-up, so an answer waits for this many sweeps."""
    return automatic_lengths(node_count)[0] // 4


def is_settled(run: Result) -> bool:
    needed = min(settling_sweeps(run.network.node_count), run.settings.sweeps or math.inf)
    return not run.snapshots[0].warming_up and run.snapshots[0].sweeps >= needed


def filled(text: str, runs: Sequence[Result]) -> str:
    """The text with each {fact} computed from the runs on screen."""
    return "".join(words + (fact(name, runs) if name else "") for words, name, _, _ in string.Formatter().parse(text))


def read_lesson(file: Path) -> Lesson:
    try:
        content = tomllib.loads(file.read_text(encoding="utf-8-sig"))
        lesson = Lesson(str(content["title"]), tuple(Step(**step) for step in content["steps"]))
    except KeyError as error:
        raise InputError(f"the lesson {file.name} has no {error}") from None
    except (ValueError, TypeError, AttributeError) as error:
        raise InputError(f"the lesson {file.name} cannot be used: {error}") from None
    if not lesson.steps:
        raise InputError(f"the lesson {file.name} has no steps")
    return lesson


def read_lessons(folder: Path = ASSETS / "lessons") -> dict[str, Lesson]:
    """By name: that of the file, without its leading number. A faulty file is reported and left out."""
    lessons = {}
    for file in sorted(folder.iterdir(), key=lambda file: file.name):
        if file.name.endswith(".toml"):
            try:
                lessons[file.name.removesuffix(".toml").lstrip("0123456789-") or file.name] = read_lesson(file)
            except InputError as error:
                logging.getLogger(__name__).warning("%s", error)
    return lessons
