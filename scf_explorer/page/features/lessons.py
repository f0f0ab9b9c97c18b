"""Guided tours, read from the text files in assets/lessons."""

import logging
import math
import re
import string
import tomllib
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, get_args

from sampler.lazy import lazy
from scf_explorer.choosing.choice import Choice
from scf_explorer.errors import InputError
from scf_explorer.files.folders import ASSETS
from scf_explorer.fitting.result import Result
from scf_explorer.page.features.lesson_facts import check_fact, fact
from scf_explorer.page.runtime.sought_moves import SOUGHT
from scf_explorer.page.session.choices import Choices
from scf_explorer.page.setup.address import Setup, parse_query, read_address, unknown_names
from scf_explorer.screen.protocol.glossary import GLOSSARY

VIEW_NAMES = ("playing", "speed", "showing", "matrix", "chart", "grouping", "closer", "picture", "by_cluster", "level")
Need = Literal["settled", "check", "comparison", "nothing"]
_SETTLING_UPDATES, _SETTLING = 700_000, (200, 5000)
_VARIES = ("network", "draw", "settings", "state")


def _unknown(key: str, given: Iterable[Any], known: Collection[str]) -> list[str]:
    if isinstance(given, str):
        return [f"{key} must be a list"]
    return [f"{key} takes {', '.join(known)}, not {name!r}" for name in given if name not in known]


@dataclass(frozen=True)
class Step:
    address: str
    look: str
    question: str
    answer: str
    task: str = ""
    """What to do on the screen, which a handout leaves out."""
    terms: Sequence[str] = ()
    """The entries of the glossary that the step introduces."""
    view: Mapping[str, Any] = field(default_factory=dict)
    needs: Need = "settled"
    """What must have happened before the answer can be given."""
    varies: Sequence[str] = ()
    """What a student may change without making the step's words untrue."""
    opens_at: str = ""
    """A kind of move of `SOUGHT`, at which the chains stop when the step opens."""
    answers_at: str = ""
    """The same, for when the answer is asked for."""

    def __post_init__(self) -> None:
        query = parse_query(self.address)
        problems = read_address(query)[1] + unknown_names(query)
        problems += _unknown("view", self.view, VIEW_NAMES) + _unknown("needs", [self.needs], get_args(Need))
        problems += _unknown("terms", self.terms, GLOSSARY) + _unknown("varies", self.varies, _VARIES)
        for key in ("opens_at", "answers_at"):
            problems += _unknown(key, filter(None, [getattr(self, key)]), SOUGHT)
        if problems:
            raise InputError(problems[0])
        Choices(**self.view)
        for key in ("look", "task", "question", "answer"):
            for _, quoted, _, _ in string.Formatter().parse(getattr(self, key)):
                if quoted is not None:
                    check_fact(quoted, key == "answer" and self.needs == "comparison")

    @lazy
    def setup(self) -> Setup:
        return read_address(parse_query(self.address))[0]

    @property
    def is_paused(self) -> bool:
        return bool(self.opens_at) or not self.view.get("playing", True)

    def filled(self, text: str, runs: Sequence[Result], choice: Choice | None = None) -> str:
        """The words speak of the step's own grouping, whichever the shapes now show."""
        return filled(text, [run.seen(grouping=self.view.get("grouping")) for run in runs], choice)


@dataclass(frozen=True)
class Lesson:
    title: str
    steps: tuple[Step, ...]


def settling_sweeps(node_count: int) -> int:
    """A chain can sit in a lesser mode well past its warm-up, so an answer waits for this many sweeps."""
    return min(max(_SETTLING_UPDATES // node_count, _SETTLING[0]), _SETTLING[1])


def sweeps_needed(run: Result) -> int:
    needed = settling_sweeps(run.network.node_count)
    return min(needed, run.settings.sweeps or needed)


def is_settled(run: Result) -> bool:
    return not run.snapshots[0].warming_up and run.snapshots[0].sweeps >= sweeps_needed(run)


def filled(text: str, runs: Sequence[Result], choice: Choice | None = None) -> str:
    """The text with each {fact} computed from the runs on screen."""
    parts = string.Formatter().parse(text)
    return "".join(words + (fact(name, runs, choice) if name else "") for words, name, _, _ in parts)


def without_facts(text: str) -> str:
    return "".join(words + "…" * bool(name) for words, name, _, _ in string.Formatter().parse(text))


def lesson_named(lessons: Mapping[str, Lesson], given: str) -> str:
    """The name of the lesson with this name or number."""
    names = {str(place): name for place, name in enumerate(lessons, 1)} | {name: name for name in lessons}
    if given not in names:
        raise InputError(f"lesson must be one of {', '.join(lessons)}, not {given[:60]!r}")
    return names[given]


def chosen_lessons(lessons: Mapping[str, Lesson], given: Sequence[str]) -> dict[str, Lesson]:
    """All of them, if none is given."""
    return {name: lessons[name] for name in [lesson_named(lessons, each) for each in given] or lessons}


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


def _place(file: Path) -> tuple[float, str]:
    """So that the tenth comes after the ninth."""
    number = re.match(r"\d+", file.name)
    return int(number[0]) if number else math.inf, file.name


def read_lessons(folder: Path = ASSETS / "lessons") -> dict[str, Lesson]:
    """By name: that of the file, without its leading number. A faulty file is reported and left out."""
    lessons = {}
    for file in sorted(folder.iterdir(), key=_place):
        if file.name.endswith(".toml"):
            try:
                lessons[file.name.removesuffix(".toml").lstrip("0123456789-") or file.name] = read_lesson(file)
            except InputError as error:
                logging.getLogger(__name__).warning("%s", error)
    return lessons
