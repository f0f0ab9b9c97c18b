"""A picture is everything that the browser shows, as a flat mapping that is cheap to compare and send.

Keys are "kind:name", with the kinds of `messages.EntryKind`. Values are JSON, encoded once.
"""

import base64
import json
from collections.abc import Mapping
from typing import Any, Unpack

import numpy as np

from sampler.arrays import Floats
from scf_explorer.page.protocol.messages import Data, EntryKind

Picture = dict[str, str]


def _plain(array: Any) -> Any:
    return (array.round(4) if array.dtype.kind == "f" else array).tolist()


_ENCODER = json.JSONEncoder(separators=(",", ":"), default=_plain, allow_nan=False)


def entries(kind: EntryKind, values: Mapping[str, Any], prefix: str = "") -> Picture:
    return {f"{kind}:{prefix}{name}": _ENCODER.encode(value) for name, value in values.items()}


def data(side: str = "", **values: Unpack[Data]) -> Picture:
    """What the scripts read: of the whole page, or of one side."""
    return entries("data", values, side and f"{side}.")


def columns(layer: str, **values: Any) -> Picture:
    """Columns of one layer of a plot, such as "left.network.nodes"."""
    return entries("column", values, f"{layer}:")


def image(layer: str, shades: Floats) -> Picture:
    """A square of shades from 0 to 1, top row first."""
    pixels = np.rint(255 * shades[::-1]).astype(np.uint8)
    return entries("image", {layer: base64.b64encode(pixels.tobytes()).decode()})


def changes(picture: Picture, sent: Picture) -> Picture:
    """The entries that differ from those already sent."""
    return {key: value for key, value in picture.items() if sent.get(key) != value}
