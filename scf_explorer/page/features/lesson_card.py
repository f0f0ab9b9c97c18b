"""The card that shows a lesson's step."""

import time

from scf_explorer.page.features.lesson_changes import has_left_view
from scf_explorer.page.features.lesson_needs import Wait
from scf_explorer.page.features.lessons import Step, without_facts
from scf_explorer.page.features.tour import Tour
from scf_explorer.page.session.painter import Painting
from scf_explorer.page.session.session import Session
from scf_explorer.screen.protocol.picture import Picture, entries
from scf_explorer.screen.protocol.templates import render

_REFRESH_SECONDS = 0.5
_SETTING_UP = Wait("Setting up the experiment…")


class LessonCard:
    def __init__(self, session: Session, tour: Tour) -> None:
        self._session, self._tour = session, tour
        self._drawn: tuple[object, float, Picture] = (None, 0.0, {})

    def picture(self) -> Picture:
        session, tour, step = self._session, self._tour, self._tour.step
        chosen = entries("value", {"lesson": tour.name})
        if not step:
            return entries("html", {"lesson": ""}) | chosen
        painting = session.painting if session.stage and session.stage.setup == session.setup else None
        wait = tour.needs.wait(step, painting) if painting and not tour.is_setting_up else _SETTING_UP
        changed = "experiment" if tour.has_left() else "view" if has_left_view(step, session) else ""
        key = (tour.address, tour.revealed, wait and (wait.text, round(wait.share or 0, 1)), changed)
        # The numbers are live, but a sentence that changes with every frame cannot be read.
        if key != self._drawn[0] or time.monotonic() > self._drawn[1] + _REFRESH_SECONDS:
            html = self._html(step, None if changed == "experiment" else painting, wait, changed)
            self._drawn = (key, time.monotonic(), entries("html", {"lesson": html}))
        return self._drawn[2] | chosen

    def _html(self, step: Step, painting: Painting | None, wait: Wait | None, changed: str) -> str:
        tour = self._tour

        def words(text: str) -> str:
            return step.filled(text, painting.runs, tour.needs.choice) if painting else without_facts(text)

        return render(
            "lesson",
            name=tour.name,
            lesson=tour.lessons[tour.name],
            number=tour.number,
            step=step,
            look=words(step.look),
            task=words(step.task),
            question=words(step.question),
            answer=words(step.answer) if tour.revealed and painting and not wait else "",
            revealed=tour.revealed,
            wait=wait,
            changed=changed,
            following=tour.beside(1),
        )
