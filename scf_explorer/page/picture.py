"""A picture is everything that the browser shows, as a flat mapping that is cheap to compare and send.

Keys are "kind:name", and assets/scripts/frames.js acts on each kind. Values are JSON, encoded once.
"""

import base64
import json
from collections.abc import Mapping
from typing import Any

import numpy as np
from jinja2 import Environment, FunctionLoader, StrictUndefined

from sampler.arrays import Floats
from scf_explorer.captions import counted, percent
from scf_explorer.folders import ASSETS
from scf_explorer.palette import colour

Picture = dict[str, str]

_TEMPLATES = Environment(
    loader=FunctionLoader(lambda name: (ASSETS / "templates" / f"{name}.html").read_text(encoding="utf-8")),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters.update(percent=percent, counted=counted, colour=colour)


def _plain(array: Any) -> Any:
    return (array.round(4) if array.dtype.kind == "f" else array).tolist()


_ENCODER = json.JSONEncoder(separators=(",", ":"), default=_plain, allow_nan=False)


def entries(kind: str, values: Mapping[str, Any]) -> Picture:
    return {f"{kind}:{name}": _ENCODER.encode(value) for name, value in values.items()}


def columns(layer: str, **values: Any) -> Picture:
    """Columns of one layer of a plot, such as "left.network.nodes"."""
    return entries(f"column:{layer}", values)


def image(layer: str, shades: Floats) -> Picture:
    """A square of shades from 0 to 1, top row first."""
    pixels = np.rint(255 * shades[::-1]).astype(np.uint8)
    return entries("image", {layer: base64.b64encode(pixels.tobytes()).decode()})


def render(template: str, **context: Any) -> str:
    """HTML in which every value is escaped."""
    return _TEMPLATES.get_template(template).render(context)


def changes(picture: Picture, sent: Picture) -> str:
    """The entries that differ from those already sent, as one JSON object."""
    return "{" + ",".join(f'"{key}":{value}' for key, value in picture.items() if sent.get(key) != value) + "}"
