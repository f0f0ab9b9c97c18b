"""HTML from the templates in assets/templates."""

from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined

from scf_explorer.files.folders import ASSETS
from scf_explorer.plural import counted
from scf_explorer.screen.protocol.glossary import GLOSSARY
from scf_explorer.wording.captions import percent

_TEMPLATES = Environment(
    loader=FunctionLoader(lambda name: (ASSETS / "templates" / f"{name}.html").read_text(encoding="utf-8")),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters.update(percent=percent, counted=counted)
_TEMPLATES.globals.update(glossary=GLOSSARY)


def render(template: str, **context: Any) -> str:
    """HTML in which every value is escaped."""
    return _TEMPLATES.get_template(template).render(context)


def logo() -> str:
    return (ASSETS / "logo.svg").read_text(encoding="utf-8")
