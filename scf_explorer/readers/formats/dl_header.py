"""The header of a UCINET DL file, whose phrases may come in any order."""

import re
from dataclasses import dataclass

from scf_explorer.errors import InputError
from scf_explorer.readers.core.draft import numbered
from scf_explorer.readers.core.numbers import parse_count
from scf_explorer.readers.core.source import Source
from scf_explorer.readers.core.wording import line_error, shown

_WORD = re.compile(r'"([^"\n]*+)"|([^\s,]++)')
_LABELS = re.compile(
    r"\b(?:(row|col|column|level|matrix)[ \t]++)?labels\s*+(?::(?!\s*+embedded)|[:=]?\s*+(embedded)\b:?)",
    re.IGNORECASE,
)
_SETTING = re.compile(r"\b(n|nr|nc|nm|format|diagonal)(?:\s*+[=:]\s*+|\s++)(\w++)", re.IGNORECASE)
_LATE_SETTING = re.compile(r"^[ \t]*+(?:format|diagonal|n[rcm]?)[ \t]*+=.*", re.IGNORECASE | re.MULTILINE)
_FORMATS = {
    "fullmatrix": "full", "full": "full", "fm": "full", "upperhalf": "upper", "uh": "upper",
    "lowerhalf": "lower", "lh": "lower", "edgelist1": "edges", "edgelist": "edges", "el1": "edges",
    "edgelist2": "edges", "el2": "edges", "nodelist1": "lists", "nodelist": "lists", "nl1": "lists",
    "nodelist2": "lists", "nl2": "lists", "nodelist1b": "counted", "nl1b": "counted",
}  # fmt: skip


@dataclass
class DlHeader:
    height: int
    width: int
    is_two_mode: bool
    layout: str
    has_diagonal: bool
    matrices: list[str]
    labels: dict[str, list[str]]
    """For "row" and "col". In a one-mode file they are one list."""
    embedded: set[str]


def words_in(text: str) -> list[str]:
    if '"' not in text:
        return text.replace(",", " ").split()
    return [quoted or plain for quoted, plain in _WORD.findall(text)]


def read_header(text: str, source: Source) -> DlHeader:
    first, *rest = _LABELS.split(re.sub(r"(?m)^[%#].*", "", text))
    labels: dict[str, str] = {}
    embedded: set[str] = set()
    for whose, is_embedded, content in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        sides = [(whose or "").lower()[:3]] if whose else ["row", "col"]
        first += " " + (content if is_embedded else " ".join(_LATE_SETTING.findall(content)))
        if is_embedded:
            embedded.update(sides)
        else:
            labels.update(dict.fromkeys(sides, _LATE_SETTING.sub("", content)))
    settings = {name.lower(): value.lower() for name, value in _SETTING.findall(first)}
    height, width = (parse_count(settings.get(name, settings.get("n", ""))) for name in ("nr", "nc"))
    count = parse_count(settings.get("nm", "1"))
    if not height or not width or not count or count > 1000:
        raise line_error(1, "the DL header needs N, or NR and NC, and NM may be 1 to 1,000")
    source.limits.check("nodes", height + width * ("n" not in settings), 1)
    layout = settings.get("format", "full")
    if layout not in _FORMATS:
        raise InputError(f"the DL format {shown(layout)} cannot be read")
    sizes = {"row": height, "col": width, "lev": count, "mat": count}
    names = {side: _label_list(content, sizes[side]) for side, content in labels.items()}
    matrices = names.pop("lev", None) or names.pop("mat", None) or numbered(count)
    differ = "row" in names and "col" in names and set(folded_labels(names["row"])) != set(folded_labels(names["col"]))
    is_two_mode = height != width or layout.endswith("2") or differ or ("n" not in settings and bool(embedded))
    has_diagonal = settings.get("diagonal") not in ("absent", "no")
    if is_two_mode and (_FORMATS[layout] in ("upper", "lower") or not has_diagonal):
        raise line_error(1, "a two-mode matrix has no diagonal or halves")
    return DlHeader(height, width, is_two_mode, _FORMATS[layout], has_diagonal, matrices, names, embedded)


def folded_labels(labels: list[str]) -> list[str]:
    """UCINET ignores the case of labels. Those that it could not tell apart are kept as they are."""
    folded = [label.casefold() for label in labels]
    return folded if len(set(folded)) == len(set(labels)) else labels


def _label_list(text: str, count: int) -> list[str]:
    """Labels are divided by spaces or commas; failing that, each may have a line or a comma to itself."""
    words = words_in(text)
    for labels in (words, text.split("\n"), re.split(r"[,\n]", text)):
        found = [label.strip().strip('"') for label in labels if label.strip()]
        if len(found) == count:
            return found
    raise InputError(f"the DL header gives {len(words):,} labels where it declares {count:,}")
