"""Names that are too long for their place are cut where they agree, so that they can still be told apart."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from os.path import commonprefix

_MOST_LETTERS = 200


def natural_order(names: Iterable[str]) -> list[str]:
    """Numbers go by their value, so 9 is before 10."""
    return sorted(names, key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.casefold()))


def _cut(name: str, fits: Callable[[str], bool], head: str = "") -> str:
    """The longest start of the name that fits after `head`."""
    if len(name) <= _MOST_LETTERS and fits(head + name):
        return head + name
    low, high = 1, min(len(name), _MOST_LETTERS)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if fits(f"{head}{name[:middle].rstrip()}…") else (low, middle)
    return f"{head}{name[:low].rstrip()}…" if len(name) > 1 else head + name


def _told_apart(names: Sequence[str], fits: Callable[[str], bool], head: str) -> dict[str, str]:
    alike = defaultdict(list)
    for name in names:
        alike[_cut(name, fits, head)].append(name)
    found: dict[str, str] = {}
    for short, group in alike.items():
        shared = commonprefix(group)  # noqa: RUF071
        # A number is kept whole if it can be.
        for start in dict.fromkeys((len(shared.rstrip("0123456789")), len(shared))):
            if len(group) > 1 and start:
                rests = _told_apart([name[start:] for name in group], fits, head or _head(shared, start, group, fits))
                found |= {name: rests[name[start:]] for name in group}
                break
        else:
            found |= dict.fromkeys(group, short)
    return found


def _head(shared: str, start: int, names: Sequence[str], fits: Callable[[str], bool]) -> str:
    """As much of what the names share as leaves room for the rest of them."""
    longest = max((name[start:] for name in names), key=len)[:_MOST_LETTERS]
    heads = (f"{shared[:length].rstrip()}…" for length in range(min(start - 1, 8), 0, -1))
    return next((head for head in heads if fits(head + longest)), "…")


def _one_line(name: str) -> str:
    return (name if name.isprintable() else "".join(letter if letter.isprintable() else " " for letter in name)).strip()


def short_names(names: Sequence[str], fits: Callable[[str], bool]) -> list[str]:
    """Each on one printable line, and cut until it `fits`."""
    lines = list(map(_one_line, names))
    short = _told_apart(
        [line for line in dict.fromkeys(lines) if len(line) > _MOST_LETTERS or not fits(line)], fits, ""
    )
    return [short.get(line, line) for line in lines]


def within_letters(names: Sequence[str], most: int) -> list[str]:
    return short_names(names, lambda text: len(text) <= most)
