"""Every message between the browser and the server, declared once. Anything else is a fault, and is reported.

The browser sends `{"action": name, "arguments": [...]}`, or `{}` to ask for a frame and no more; with
`"fresh": true` it asks for the whole picture. Each message has `"page"`, a random name for this load of the page, and
the first has the `"place"` that the tab had before a reload. An action's name is that of its class, in snake case. The
server answers each message with a `Frame`.
"""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Literal, NamedTuple, TypedDict, get_args, get_origin

from numpy.typing import ArrayLike


class MessageError(Exception):
    """The two ends disagree about a message. That is a fault of ours, never the visitor's."""


FieldGroup = Literal[
    "showing", "matrix", "chart", "grouping", "speed", "target", "settings", "left", "right", "planted", "network",
    "experiment", "lesson", "reading", "ignore_weights", "figure", "closer", "picture", "below", "by_cluster", "level",
    "against", "blocks",
]  # fmt: skip
DialogName = Literal["", "upload", "export", "report"]
UploadSlot = Literal["network", "nodes", "first", "second"]
"""A lone file, which may turn out to be a node table; a node table; or one of two files that came together."""
SideChoice = Literal["left", "both", "right"]
SIDES = ("left", "right")


def side_names(runs: int) -> tuple[str, ...]:
    """A lone run takes the right side, which leads."""
    return SIDES[-runs:]


@dataclass
class Set:
    """A field was changed. Its name is a `FieldGroup`, and in a group of several, a dot and the option's name."""

    field: str
    text: str


@dataclass
class Play:
    """Or pause."""


@dataclass
class Step:
    """Make the next move, or an extra one of a kind."""

    kind: str = ""


@dataclass
class StepBack: ...


@dataclass
class Restart: ...


@dataclass
class Check: ...


@dataclass
class Compare: ...


@dataclass
class CompareStop:
    """Stop comparing, and show what there is."""


@dataclass
class CompareClose: ...


@dataclass
class CompareRow:
    """Show the model at this place in the comparison's table."""

    place: str


@dataclass
class CompareDownload:
    key: str


@dataclass
class DismissAdvice: ...


@dataclass
class PressNote:
    """Press the button beside the note."""


@dataclass
class DismissNote: ...


@dataclass
class GoAhead:
    """Make the change that the page has asked about. Closing the question declines it."""


@dataclass
class WorkOpen:
    """Show this item of the workspace."""

    name: str


@dataclass
class WorkAsk:
    """Ask whether to remove this item, or "all"; with no name, take the question back."""

    name: str = ""


@dataclass
class WorkRemove:
    """Answer yes."""


@dataclass
class Cancel:
    """Stop waiting for the task in hand."""


@dataclass
class Dismiss:
    """Take the message away."""


@dataclass
class Dialog:
    """Open one, or with no name, close it."""

    name: DialogName = ""


@dataclass
class Drag:
    node: int
    x: float
    y: float


@dataclass
class Select:
    nodes: list[int]
    side: Literal[0, 1]


@dataclass
class Light:
    """A side's cluster is lit up, by its palette index, or a known group, or nothing. Only a component says so."""

    owner: Literal["", "left", "right", "group"] = ""
    name: str = ""


@dataclass
class Assign:
    """Put the selected nodes in the cluster with this palette index, or in a "new" one."""

    colour: str


@dataclass
class StartFrom:
    """Give both sides "one" cluster, "random" ones, or "known:" and the name of a grouping."""

    choice: str


@dataclass
class ToggleEdge: ...


@dataclass
class Pin:
    """Hold the selected nodes to this label, or with none to the clusters that they are in."""

    label: str = ""


@dataclass
class Unpin: ...


@dataclass
class Undo: ...


@dataclass
class LessonMove:
    steps: Literal["-1", "1"]


@dataclass
class LessonTurn:
    """A clicker's key, which shows a step's answer before it goes on."""

    steps: Literal["-1", "1"]


@dataclass
class LessonReveal: ...


@dataclass
class LessonRestore: ...


@dataclass
class LessonSeek:
    """Find another move of the kind that the step shows."""


@dataclass
class Handout:
    """Of this lesson, or with no name, of them all."""

    lesson: str = ""


@dataclass
class Return:
    """The browser has gone back or forward to this query."""

    query: str = ""


@dataclass
class LessonLeave: ...


@dataclass
class Upload:
    """One chunk of a file, in base 64."""

    slot: UploadSlot
    name: str
    offset: int
    data: str
    last: bool


@dataclass
class UploadTooLarge: ...


@dataclass
class UploadDropNodes: ...


@dataclass
class UploadOpenNodes: ...


@dataclass
class UploadAnswer:
    fields: str


@dataclass
class UploadRun: ...


@dataclass
class Download:
    key: str


Action = (
    Set | Play | Step | StepBack | Restart | Check | Cancel | Dismiss | Dialog | Drag
    | Compare | CompareStop | CompareClose | CompareRow | CompareDownload | DismissAdvice
    | PressNote | DismissNote | GoAhead | WorkOpen | WorkAsk | WorkRemove
    | Select | Light | Assign | StartFrom | ToggleEdge | Pin | Unpin | Undo
    | LessonMove | LessonTurn | LessonReveal | LessonRestore | LessonSeek | LessonLeave | Handout | Return
    | Upload | UploadTooLarge | UploadDropNodes | UploadOpenNodes | UploadAnswer | UploadRun | Download
)  # fmt: skip
ACTIONS = {re.sub(r"\B([A-Z])", r"_\1", action.__name__).lower(): action for action in get_args(Action)}

EntryKind = Literal["text", "html", "show", "enable", "value", "data", "column", "axes", "box"]
"""What an entry of the picture sets. assets/scripts/frames.js acts on each."""


class Data(TypedDict, total=False):
    """The entries of kind "data", which the scripts read. assets/scripts/modules/types.js has their shapes.

    Long arrays are text, from `picture.packed`. Those from `touched` on are given for each side.
    """

    address: str
    returns: int
    """How many `Return` messages the address has taken into account."""
    dialog: DialogName | Literal["question"]
    stale: bool
    failures: int
    unfinished: bool
    """A check or a comparison is under way, and would be lost with the tab."""
    place: str
    """Where the visitor is, which the tab keeps and hands back after a reload."""
    logged_out: bool
    graph: dict[str, Any]
    groups: dict[str, Any]
    positions: str
    view: dict[str, Any]
    selection: list[int]
    dimmings: int
    """How often Python has set the selection, which puts out whatever was lit."""
    touched: ArrayLike
    clusters: str
    colours: list[int]
    inks: list[str]
    certainty: str
    table: list[dict[str, Any]] | None
    places: str | None
    discs: list[ArrayLike] | None
    bands: dict[str, Any] | None
    differing: ArrayLike | None
    matrix: dict[str, Any] | None
    shades: str
    cells: dict[str, Any]


class File(TypedDict):
    name: str
    data: str
    """In base 64."""


class Frame(NamedTuple):
    wait: float
    """The seconds until the browser should ask again."""
    files: list[File]
    changes: Mapping[str, str]
    """The entries of the picture that have changed, each already in JSON."""

    def as_json(self) -> str:
        changes = ",".join(f'"{key}":{value}' for key, value in self.changes.items())
        return f'{{"wait":{self.wait:.3f},"files":{json.dumps(self.files)},"changes":{{{changes}}}}}'


def _is_a(value: Any, kind: Any) -> bool:
    if get_origin(kind) is Literal:
        return value in get_args(kind)
    if get_origin(kind) is list:
        return isinstance(value, list) and all(_is_a(item, *get_args(kind)) for item in value)
    # JavaScript writes 1.0 as 1.
    return type(value) in ((int, float) if kind is float else (kind,))


def declared(value: Any, kind: Any, role: str) -> Any:
    """The value, if it is of this type."""
    if not _is_a(value, kind):
        raise MessageError(f"{role} cannot be {repr(value)[:60]}")
    return value


def read_text(message: Any, name: Literal["page", "place"]) -> str:
    text = message.get(name) if isinstance(message, Mapping) else None
    return text if isinstance(text, str) else ""


def read_action(message: Any) -> Action | None:
    """The action in a message from the browser, if it has one."""
    if not isinstance(message, Mapping) or not message.keys() <= {"action", "arguments", "fresh", "page", "place"}:
        raise MessageError(f"the page has no message like {repr(message)[:60]}")
    if "action" not in message:
        return None
    name, arguments = declared(message["action"], str, "an action"), message.get("arguments", [])
    if name not in ACTIONS:
        raise MessageError(f"the page has no action {name[:60]!r}")
    try:
        action: Action = ACTIONS[name](*declared(arguments, list, "arguments"))
    except TypeError:
        raise MessageError(f"{name} does not take {len(arguments)} arguments") from None
    for field in fields(action):
        declared(getattr(action, field.name), field.type, f"the {field.name} of {name}")
    return action
