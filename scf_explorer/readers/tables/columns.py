"""What a column holds and how two columns relate: the evidence for choosing the ends and the weight of an edge."""

import re
from dataclasses import dataclass

import numpy as np

from sampler.lazy import lazy
from scf_explorer.readers.core.draft import Floats, Indices
from scf_explorer.readers.core.grid import BLANK, Grid, is_number
from scf_explorer.readers.core.limits import MOST_COLUMNS
from scf_explorer.readers.core.numbers import parse_number
from scf_explorer.readers.core.question import ChoiceNeeded
from scf_explorer.readers.core.read_options import position_of
from scf_explorer.readers.core.vocabulary import MISSING, key_of
from scf_explorer.readers.core.wording import shown

_SAMPLE, _HEAD = 500, 2000
_DATE = re.compile(r"\d{4}[-/]\d\d?[-/]\d\d?\b|\d\d?[-/.]\d\d?[-/.]\d{4}\b|\d\d?/\d\d?/\d\d\b|\d\d?:\d\d(?:$|[: ])")
_COMPACT_DATE = re.compile(r"(?:19|20)\d\d(?:0[1-9]|1[012])[0-3]\d(?:\d{4}|\d{6})?")
# From 1979 to 2065, in seconds, milliseconds, microseconds and nanoseconds since 1970.
_EPOCHS = [(3e8 * unit, 3e9 * unit) for unit in (1, 1e3, 1e6, 1e9)]


@dataclass(frozen=True, eq=False)
class Column:
    body: Grid
    place: int
    heading: str
    shares_heading: bool = False

    @property
    def name(self) -> str:
        """What an option calls it."""
        return self.heading if self.heading and not self.shares_heading else str(self.place + 1)

    @property
    def key(self) -> str:
        return key_of(self.heading)

    @property
    def cells(self) -> Indices:
        return self.body.column(self.place)

    @property
    def known_cells(self) -> Indices:
        """With blanks in place of the sample's marks for a missing value."""
        marks = [cell for cell in set(self._spread.tolist()) if cell and self.body.words[cell].lower() in MISSING]
        cells = self.cells
        return np.where(np.isin(cells, marks), BLANK, cells) if marks else cells

    @lazy
    def _spread(self) -> Indices:
        return self.body.rows(slice(None, None, len(self.body) // _SAMPLE + 1)).column(self.place)

    @property
    def is_mostly_missing(self) -> bool:
        return 2 * len(self.sample) < len(self._spread)

    @lazy
    def sample(self) -> list[str]:
        """Values from all down the column."""
        return [text for text in self.body.texts(self._spread) if text.lower() not in MISSING]

    @property
    def is_filled(self) -> bool:
        return bool(2 * np.count_nonzero(self._spread) >= len(self._spread))

    @lazy
    def numbers(self) -> Floats:
        return np.array([parse_number(text) for text in self.sample if is_number(text)], float)

    @property
    def is_numeric(self) -> bool:
        return len(self.numbers) > 0.9 * len(self.sample)

    @property
    def is_whole(self) -> bool:
        return self.is_numeric and not (self.numbers % 1).any()

    @lazy
    def head(self) -> Floats:
        """The first rows as numbers, NaN where there is none."""
        rows = self.body.rows(slice(_HEAD))
        return np.array([parse_number(text) for text in rows.texts(rows.column(self.place))], float)

    @lazy
    def tally(self) -> tuple[Indices, Indices]:
        """The distinct cells, and how often each occurs."""
        counts = np.bincount(self.known_cells, minlength=1)
        counts[BLANK] = 0
        return (cells := np.flatnonzero(counts)), counts[cells]

    @property
    def variety(self) -> int:
        return len(self.tally[0])

    @property
    def is_unique(self) -> bool:
        return self.variety == len(self.body)

    @lazy
    def pattern(self) -> str:
        """Such as AAA for codes of three capitals, or "" if the values have no one form."""
        forms = {re.sub(r"\d", "9", re.sub(r"[a-z]", "a", re.sub(r"[A-Z]", "A", text))) for text in self.sample}
        return forms.pop() if len(forms) == 1 else ""

    @lazy
    def holds_dates(self) -> bool:
        return sum(bool(_DATE.match(text)) for text in self.sample) > 0.9 * len(self.sample)

    @lazy
    def holds_timestamps(self) -> bool:
        if not self.is_numeric:
            return self.holds_dates
        low, high = self.numbers.min(), self.numbers.max()
        return any(start < low and high < end for start, end in _EPOCHS) or all(
            map(_COMPACT_DATE.fullmatch, self.sample)
        )

    @lazy
    def holds_times(self) -> bool:
        """Timestamps, years or ticks. Node numbers can look like any of them, so for the ends it is only a hint."""
        if self.holds_timestamps or not self.is_whole or len(self.numbers) < 3:
            return self.holds_timestamps
        are_years = self.numbers.min() >= 1800 and self.numbers.max() <= 2100 and (self.numbers % 50).any()
        return bool(are_years or self._ticks())

    def _ticks(self) -> bool:
        """A sensor's clock, which is often read several times before it steps on."""
        steps = np.diff(self.head)
        if not (steps >= 0).all() or steps.max() > 2**53 or np.count_nonzero(steps) < 4:
            return False
        return bool(np.gcd.reduce(steps.astype(np.int64)) >= 15 and self.head[-1] > 100 and (steps == 0).any())

    @lazy
    def counts_rows(self) -> bool:
        return len(self.head) >= 10 and self.is_whole and bool((np.diff(self.head) == 1).all())

    def follows(self, other: "Column") -> bool:
        """Whether equal cells of `other` have equal cells here, in enough rows to be no accident."""
        return _is_function(other.cells, self.cells, max(3, len(self.body) // 2), len(self.body.words))


@dataclass(frozen=True, eq=False)
class Pair:
    """Two columns, tried as the two ends of the edges."""

    source: Column
    target: Column

    @property
    def places(self) -> tuple[int, int]:
        return self.source.place, self.target.place

    @property
    def is_numeric(self) -> bool:
        return self.source.is_numeric and self.target.is_numeric

    def meets(self, other: "Pair") -> bool:
        return not set(self.places).isdisjoint(other.places)

    @lazy
    def _common(self) -> tuple[int, float]:
        (left, left_counts), (right, right_counts) = self.source.tally, self.target.tally
        _, in_left, in_right = np.intersect1d(left, right, assume_unique=True, return_indices=True)
        return len(in_left), float(left_counts[in_left] @ right_counts[in_right]) / max(len(self.source.body), 1)

    @property
    def shared(self) -> int:
        """How many values are in both."""
        return self._common[0]

    @property
    def variety(self) -> int:
        return self.source.variety + self.target.variety - self.shared

    @property
    def overlap(self) -> float:
        return self.shared / max(self.variety, 1)

    @lazy
    def loops(self) -> int:
        cells = self.source.cells
        return int(np.count_nonzero((cells == self.target.cells) & (cells != BLANK)))

    @property
    def loops_by_chance(self) -> float:
        """How many rows would have the same value twice, were one column shuffled."""
        return self._common[1]

    @property
    def avoids_loops(self) -> bool:
        """Nodes are seldom tied to themselves, whereas unrelated numbers are equal now and then."""
        return self.loops_by_chance >= 3 and 8 * self.loops < self.loops_by_chance

    @property
    def meets_by_chance(self) -> bool:
        return self.loops > 0 and self.loops_by_chance / 4 <= self.loops <= 3 * self.loops_by_chance + 2

    @lazy
    def is_span(self) -> bool:
        """A start and an end in time."""
        if self.source.holds_dates and self.target.holds_dates:
            return True
        are_times = self.source.holds_times and self.target.holds_times
        if not self.is_numeric or (self.source.is_whole and self.target.is_whole and not are_times):
            return False
        return not (self.target.head < self.source.head).any()

    def describes(self, ends: "Pair") -> bool:
        """Whether these columns say something of each of those nodes, such as its class or its other name."""
        if self.meets(ends) or not 2 <= self.variety <= ends.variety:
            return False
        nodes, values = (np.concatenate([pair.source.known_cells, pair.target.known_cells]) for pair in (ends, self))
        nodes, values = nodes[values != BLANK], values[values != BLANK]
        return _is_function(nodes, values, max(3, len(nodes) // 4), len(self.source.body.words), slack=0.02)


def _is_function(keys: Indices, values: Indices, least_repeats: int, words: int, slack: float = 0) -> bool:
    value_of = np.full(words, -1, np.int32)
    value_of[keys] = values
    repeats = len(keys) - np.count_nonzero(value_of >= 0)
    return bool(repeats >= least_repeats and np.count_nonzero(value_of[keys] != values) <= slack * repeats)


def columns_of(body: Grid, header: list[str]) -> list[Column]:
    width = min(max(body.width, len(header), 2), MOST_COLUMNS)
    headings = (header + [""] * width)[:width]
    return [Column(body, place, heading, heading in headings[:place]) for place, heading in enumerate(headings)]


def column_named(wanted: str | None, option: str, columns: list[Column]) -> Column | None:
    """The column that an option asks for."""
    if wanted is None:
        return None
    names = [column.name for column in columns]
    place = position_of(wanted, names)
    if place is None:
        raise ChoiceNeeded(f"there is no column {shown(wanted)}", option, names)
    return columns[place]
