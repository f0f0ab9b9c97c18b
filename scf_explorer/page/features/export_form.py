"""The choices in the Export dialog, which the workspace keeps."""

from contextlib import suppress
from dataclasses import replace

from scf_explorer.errors import InputError
from scf_explorer.figures import VIEWS
from scf_explorer.page.runtime.faults import explain
from scf_explorer.page.session.session import Session
from scf_explorer.page.setup.address import Setup
from scf_explorer.page.workspace.items import EXPORT_CHOICES, ExportChoices, Label
from scf_explorer.screen.protocol.forms import field_values, with_field
from scf_explorer.screen.protocol.messages import SideChoice, declared
from scf_explorer.screen.protocol.picture import Picture, entries
from scf_explorer.screen.views.register import CHART_VIEWS, MAIN_VIEWS, MATRIX_VIEWS

_NO_VIEWS = "Tick at least one view."


class ExportForm:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.choices = ExportChoices()
        self._refused: dict[str, tuple[str, str]] = {}
        """What was typed, and why it is refused. It stays in its field, so that no figure is made in its name."""

    @property
    def problem(self) -> str:
        return " ".join(reason for _, reason in self._refused.values())

    @property
    def _ticked(self) -> list[str]:
        return [] if "show" in self._refused else self.choices.options.views

    def open(self) -> None:
        session, self._refused = self._session, {}
        with suppress(InputError):
            self.choices = session.workspace.get(EXPORT_CHOICES, ExportChoices) or ExportChoices()
        if not self.choices.has_ticked:
            main, matrix = MAIN_VIEWS[session.look.picture], MATRIX_VIEWS[session.matrix].in_figures
            views = (
                main.in_figures or matrix,
                *(matrix, CHART_VIEWS[session.chart].in_figures) * session.look.has_plots,
            )
            options = replace(self.choices.options, show=",".join(filter(None, views)))
            self.choices = self.choices._replace(options=options)

    def set_option(self, name: str, text: str) -> None:
        if name == "which":
            self.choices = self.choices._replace(which=declared(text, SideChoice, "the side to export"))
        elif name.removeprefix("view.") in VIEWS:
            self._tick(name.removeprefix("view."), text == "true")
        else:
            self._type(name, text)
        self._session.workspace.put(Label(EXPORT_CHOICES, Setup()), self.choices)

    def picture(self) -> Picture:
        values = {f"view.{view}": str(view in self._ticked).lower() for view in VIEWS} | {"which": self.choices.which}
        values |= {name: text for name, (text, _) in self._refused.items()}
        return field_values("figure", self.choices.options) | entries("value", values, "figure.")

    def _tick(self, changed: str, is_ticked: bool) -> None:
        if views := [view for view in VIEWS if (is_ticked if view == changed else view in self._ticked)]:
            self._type("show", ",".join(views))
            self.choices = self.choices._replace(has_ticked=True)
        else:
            self._refused["show"] = ("", _NO_VIEWS)

    def _type(self, name: str, text: str) -> None:
        self._refused.pop(name, None)
        try:
            self.choices = self.choices._replace(options=with_field(self.choices.options, name, text))
        except InputError as error:
            self._refused[name] = (text, explain(error))
