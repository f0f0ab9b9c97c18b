"""Comment lines in a text table, and the header that may be among them."""

import re
from dataclasses import dataclass
from itertools import islice, pairwise

from scf_explorer.plural import counted
from scf_explorer.readers.core.grid import is_number
from scf_explorer.readers.core.source import lines_of
from scf_explorer.readers.core.vocabulary import COLOUR, NODE_ID, SOURCE, TARGET, WEIGHT, are_numbered_alike, key_of
from scf_explorer.readers.tables.separators import sample_lines, split_lines

_COMMENT = re.compile(r"^[ \t]*+(?:[#%]|//).*", re.MULTILINE)
_SPACED_COMMENT = re.compile(r"^[ \t]*+(?:%|//|#(?![\w])).*", re.MULTILINE)
_PLAIN_ENDS = (("i", "j"), ("u", "v"))


@dataclass(frozen=True)
class Commented:
    text: str
    """With every comment blanked."""
    count: int
    leading: list[str]
    last_offset: int
    """How many lines come before the last of the leading comments."""

    def note(self, has_header: bool) -> list[str]:
        skipped = self.count - has_header
        return [f"Skipped {counted(skipped, 'comment line')}."] if skipped else []


def without_comments(text: str) -> Commented:
    if not any(mark in text for mark in ("#", "%", "//")):
        return Commented(text, 0, [], 0)
    sample = sample_lines(text)
    tagged = [line for line in sample if re.match(r"#\w", line)]
    # Hashtags are names: they start most lines, or they turn up as targets too.
    is_target = re.search(r'^[^,;\t \n]++[,;\t ]++"?#[^\W\d_]', text[: 2**20], re.MULTILINE)
    has_colours_first = bool(sample) and key_of(re.split(r"[,;\t ]", sample[0])[0]) in COLOUR
    pattern = _SPACED_COMMENT if is_target or has_colours_first or len(tagged) > max(len(sample) / 2, 1) else _COMMENT
    comments, last = [], 0
    for number, line in enumerate(islice(lines_of(text), 1000)):
        if pattern.match(line):
            comments.append(line.strip())
            last = number
        elif line.strip(" \t\n,;"):
            break
    return Commented(*pattern.subn("", text), comments, last)


def with_header_restored(text: str, comments: Commented, separator: str) -> str | None:
    """The text with a header such as `#node1 node2 score` put back, if the last comment is one."""
    if not comments.leading or not (below := list(split_lines(sample_lines(text), separator))):
        return None
    comment = comments.leading[-1]
    header = comment if comment[1:2] == separator != " " else comment.lstrip("#%/ \t")
    names = next(split_lines(sample_lines(header) or [""], separator))
    if (
        len(names) not in (len(below[0]), len(below[0]) - (below[0][-1:] == [""]))
        or set(map(key_of, below[0])) & SOURCE
    ):
        return None
    if not _has_known_names(names) and not _fits_above(header, names, below, separator):
        return None
    *above, rest = text.split("\n", comments.last_offset)
    return "\n".join([*above, header + rest])


def _has_known_names(names: list[str]) -> bool:
    keys = list(map(key_of, names)) or [""]
    has_ends = any((a in SOURCE and b in TARGET) or (a, b) in _PLAIN_ENDS for a, b in pairwise(keys))
    is_numbered = len(names) > 1 and are_numbered_alike(names[0], names[1])
    return has_ends or keys[-1] in WEIGHT or keys[0] in NODE_ID or (is_numbered and not any(map(is_number, names)))


def _fits_above(header: str, names: list[str], below: list[list[str]], separator: str) -> bool:
    """Prose has spaces after its commas, and an edge that was commented out names nodes."""
    if separator == " " or len(names) < 2 or (separator != "\t" and f"{separator} " in header):
        return False
    later = {cell for row in below[1:] for cell in row}
    is_data_next = any(is_number(cell) or cell in later for cell in below[0] if cell)
    return is_data_next and not any(is_number(name) or name in later for name in names if name)
