"""Split CSV, TSV and plain text into cells: comments, separators and quotes."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise

from scf_explorer.errors import InputError
from scf_explorer.plural import counted
from scf_explorer.readers.core.grid import Grid, grid_of
from scf_explorer.readers.core.limits import Limits
from scf_explorer.readers.core.source import Source, lines_of
from scf_explorer.readers.core.vocabulary import COLOUR, SOURCE, TARGET, WEIGHT, key_of
from scf_explorer.readers.core.wording import line_error, shown

_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_COMMENT = re.compile(r"^[ \t]*+(?:[#%]|//).*", re.MULTILINE)
_SPACED_COMMENT = re.compile(r"^[ \t]*+(?:%|//|#(?![\w])).*", re.MULTILINE)
_NUMBER = re.compile(r"[-+]?[\d.]++(?:,\d++)?(?:[eE][-+]?\d++)?")
_END = "\0"


def split_text(source: Source) -> tuple[Grid, list[str]]:
    """The cells, and the comments that come before them."""
    text, separator = source.text, source.options.separator
    if stated := re.match(r'"?sep=(.)"?[,;\t ]*(?=\n)', text):
        text, separator = text[stated.end() :], separator or stated[1]
    text, comments, header_line = _without_comments(text, source.notes)
    text = _plain_spelling(text)
    if separator is None:
        separator = _guess_separator(_sample(text))
    separator = _SEPARATOR_NAMES.get(separator.lower(), separator)
    if len(separator) != 1 or separator in '"\n\r':
        raise InputError(f"the separator must be one character, tab or space, not {shown(separator)}")
    if comments and source.options.header is not False:
        text = _with_commented_header(text, comments[-1], header_line, separator)
    if separator == " " and " # " in text:
        text = re.sub(r' # [^"\n]*+("?)', lambda found: found[0] if found[1] else "", text)
    grid = split_cells(text, separator, source.limits)
    if not len(grid):
        raise InputError("the file has no rows of data")
    if spanning := sum("\n" in word for word in grid.words) if '"' in text else 0:
        source.notes.append(f"Found {counted(spanning, 'quoted cell')} spanning several lines.")
    return grid, comments


def split_cells(text: str, separator: str, limits: Limits) -> Grid:
    # Checked first because one line of a file may be all of it.
    limits.check("values", text.count(separator) // (8 if separator == " " else 1))
    if '"' not in text and separator == " ":
        return grid_of(map(str.split, lines_of(text)), limits, separator)
    lines: Iterable[str] = lines_of(text)
    if separator == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    reader = csv.reader(chain(lines, [_END]), delimiter=separator, skipinitialspace=True)
    try:
        grid = grid_of(reader, limits, separator)
    except csv.Error:
        cause = "a cell is too long, or a quotation mark above is never closed"
        raise line_error(reader.line_num, cause) from None
    if grid.row(-1) != [_END]:
        raise line_error(grid.lines[-1], "a quotation mark is never closed")
    return grid.rows(slice(-1))


def _sample(text: str) -> list[str]:
    return [line[:20_000].rstrip("\n") for line in islice(filter(str.strip, lines_of(text)), 200)]


def _without_comments(text: str, notes: list[str]) -> tuple[str, list[str], int]:
    """The text with comments blanked, the leading comments, and the offset of the last one's line."""
    if not any(mark in text for mark in ("#", "%", "//")):
        return text, [], 0
    sample = _sample(text)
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
    text, count = pattern.subn("", text)
    if count:
        notes.append(f"Skipped {counted(count, 'comment line')}.")
    return text, comments, last


def _with_commented_header(text: str, comment: str, offset: int, separator: str) -> str:
    """Put back a header such as `# source, target, weight`, if it fits the rows below it."""
    header = comment if comment[1:2] == separator != " " else comment.lstrip("#%/ \t")
    below = _sample(text)[:1]
    if not below:
        return text
    names, row = _rows([header, *below], separator)
    keys = list(map(key_of, names)) or [""]
    has_ends = any(first in SOURCE and second in TARGET for first, second in pairwise(keys))
    is_header = has_ends or keys[-1] in WEIGHT or keys[0] in ("id", "index")
    if not is_header or len(names) != len(row) or set(map(key_of, row)) & SOURCE:
        return text
    *above, rest = text.split("\n", offset)
    return "\n".join([*above, header + rest])


def _plain_spelling(text: str) -> str:
    """Rewrite networkx's attribute dictionaries, arrows, and `name: choices` as plain cells."""
    sample = _sample(text)
    if sample and all(line.endswith("}") and "{" in line for line in sample):
        weighted = "'weight': " in text

        def weight(found: re.Match[str]) -> str:
            given = re.search(r"'weight': (?:np\.\w+\()?([^,})]+)", found[0])
            return given[1] if given else "1" * weighted

        return re.sub(r"\{.*", weight, text)
    if 2 * sum(bool(re.match(r"[^,;\t]+? (?:--?>|--|→) ", line[:400])) for line in sample) > len(sample):
        return re.sub(r" (?:--?>|--|→) ", "\t", text)
    if 2 * sum(bool(re.match(r"[^,;\t:]++:(?: |$)", line)) for line in sample) > len(sample):
        separator = _guess_separator([line.partition(":")[2] for line in sample if ":" in line], lists=True)
        return re.sub(r"^([^:\n]*+):", rf"\1{separator}", text, flags=re.MULTILINE)
    return text


def _rows(lines: list[str], separator: str) -> Iterator[list[str]]:
    for line in lines:
        spaced = line.replace("\t", " ").strip() if separator == " " else line
        yield next(csv.reader([spaced], delimiter=separator, skipinitialspace=True), [])


def _guess_separator(sample: list[str], lists: bool = False) -> str:
    widths = {mark: [len(row) for row in _rows(sample, mark)] for mark in "\t;|, "}
    split = {mark: sum(width > 1 for width in found) for mark, found in widths.items()}
    alike = {mark: max(Counter(w for w in found if w > 1).values(), default=0) for mark, found in widths.items()}
    # A title with a comma in it must not outvote the tabs or semicolons of the rows below.
    common = [mark for mark in "\t;|," if split[mark] >= 0.6 * max(split[other] for other in "\t;|,")]
    best = max(common, key=lambda mark: alike[mark] if mark != "," else _comma_votes(sample, alike, common))
    if lists:
        return best if split[best] else " " if all(map(str.isdecimal, " ".join(sample).split())) else ","
    if 2 * split[best] < len(sample) and (split[best] < 2 or 2 * alike[" "] > len(sample) + split[best]):
        return " " if split[" "] else best
    if best == "\t" and _tabs_are_padding(sample):
        return " "
    has_decimal_commas = all(
        len(words) > 2 and all(_NUMBER.fullmatch(word) for word in words if "," in word)
        for words in (line.split() for line in sample if "," in line)
    )
    return " " if best == "," and has_decimal_commas else best


def _comma_votes(sample: list[str], alike: dict[str, int], rivals: list[str]) -> int:
    """Commas count for nothing against another mark if they are all inside numbers or before spaces."""
    divides = any(re.search(r"(?<!\d),(?! )|,(?![\d ])", line) for line in sample[len(sample) // 2 :])
    return alike[","] if divides or len(rivals) == 1 else 0


def _tabs_are_padding(sample: list[str]) -> bool:
    """Whether tabs and spaces are mixed, or doubled to line up the columns."""
    body = sample[len(sample) // 4 :]
    if len({len(line.split()) for line in body}) > 1:
        return False
    if any(" " in cell.strip() for line in body for cell in line.split("\t")):
        numeric = all(_NUMBER.fullmatch(word) for line in body for word in line.split())
        return numeric or any("\t" not in line for line in body)
    return len({line.rstrip().count("\t") for line in body}) > 1 and len(body[0].split()) <= 3
