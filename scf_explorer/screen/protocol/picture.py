"""A picture is everything that the browser shows, as a flat mapping that is cheap to compare and send.

Keys are "kind:name", with the kinds of `messages.EntryKind`. Values are JSON, encoded once.
"""

import base64
import json
from collections.abc import Mapping
from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from scf_explorer.screen.protocol.messages import Data, EntryKind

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


def packed(values: NDArray[Any], exact: bool = False) -> str:
    """An array as text that is short and quick to make: the name of a JavaScript array type, a colon and base 64."""
    if values.dtype.kind == "f":
        kind = np.dtype(np.float64 if exact else np.float32)
    else:
        kind = np.min_scalar_type(int(values.max(initial=0)))
    content = np.ascontiguousarray(values, kind.newbyteorder("<")).tobytes()
    return f"{kind.name.capitalize()}:{base64.b64encode(content).decode()}"


def changes(picture: Picture, sent: Picture) -> Picture:
    """The entries that differ from those already sent."""
    return {key: value for key, value in picture.items() if sent.get(key) != value}
