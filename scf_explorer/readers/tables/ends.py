"""Which two columns hold the ends of the edges. Names are believed, and otherwise contents decide."""

from itertools import combinations

from scf_explorer.readers.core.question import Answer, ChoiceNeeded
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.vocabulary import (
    NOT_WEIGHT,
    ROW_ID,
    SOURCE,
    TARGET,
    WEIGHT,
    WEIGHT_RANKS,
    names_a_time,
    stem_of,
    words_of,
)
from scf_explorer.readers.core.wording import shown
from scf_explorer.readers.tables.columns import Column, Pair, column_named

_MOST_TRIED = 12
_OPTIONS = ("source_column", "target_column")


def choose_ends(columns: list[Column], options: ReadOptions, notes: list[str]) -> Pair:
    given = [column_named(getattr(options, option), option, columns) for option in _OPTIONS]
    source, target = _named(columns, given)
    ends = Pair(source, target) if source and target else _judged(columns, source, target)
    names = [column.name for column in columns]
    for end, wanted, option in zip((ends.source, ends.target), given, _OPTIONS, strict=True):
        if wanted is None and end.key in WEIGHT_RANKS[0] - {"w"}:
            raise ChoiceNeeded(f"only the column {shown(end.name)} is left to name nodes", option, names)
    if ends.source is ends.target:
        raise ChoiceNeeded("the source and the target are the same column", "target_column", names)
    is_sure = source and target and not {source.key, target.key} <= NOT_WEIGHT - {""}
    if not is_sure and len(columns) > 2:
        notes.append(f"Edges were read from column {shown(ends.source.name)} to column {shown(ends.target.name)}.")
    return ends


def _named(columns: list[Column], given: list[Column | None]) -> list[Column | None]:
    """The ends that the options or the header name."""
    free = [column for column in columns if column not in given]
    # "start" and "end" are times when "source" and "target" are there too.
    free.sort(key=lambda column: column.key in NOT_WEIGHT)
    source, target = (next((column for column in free if column.key in words), None) for words in (SOURCE, TARGET))
    if source and target and len(columns) > 3 and _is_period(Pair(source, target), columns):
        return given
    return [given[0] or source, given[1] or target]


def _is_period(named: Pair, columns: list[Column]) -> bool:
    """From and to, or start and end, may say when two other columns were tied."""
    if not named.is_span and not (named.source.key in NOT_WEIGHT and named.is_numeric):
        return False
    if named.source.holds_dates:
        return True
    others = [column for column in columns[:_MOST_TRIED] if column.place not in named.places and _is_likely(column)]
    is_ordered = not (named.target.head < named.source.head).any()
    return is_ordered and any(Pair(*two).overlap >= 0.3 for two in combinations(others, 2))


def _is_likely(column: Column) -> bool:
    """Whether, taken alone, it could name nodes."""
    is_fraction = column.is_numeric and not column.is_whole
    return _is_allowed(column) and not (is_fraction or column.holds_dates or names_a_time(column.heading))


def _is_allowed(column: Column) -> bool:
    """Whether it is not named for something else, and holds anything."""
    if not column.is_filled:
        return column.place < 2 and not column.heading
    if not column.heading:
        return True
    if column.key in ROW_ID:
        return len(set(column.sample)) < len(column.sample) and bool(column.key)
    return column.key not in WEIGHT and column.key not in NOT_WEIGHT


def _candidates(columns: list[Column]) -> list[Column]:
    """The columns that could name nodes, or the two that come nearest."""
    has_header = any(column.heading for column in columns)
    # Row numbers from R and pandas have no heading.
    named = [column for column in columns if column.heading or not has_header or column.place > 0]
    allowed = list(filter(_is_allowed, named))
    first = Pair(*allowed[:2]) if len(allowed) > 1 else None
    # Ids such as 1.10 look like fractions, but they recur at the other end.
    kept = allowed[:2] if first and first.overlap >= 0.3 and not first.is_span else []
    likely = [column for column in allowed if column in kept or _is_likely(column)]
    return likely if len(likely) > 1 else list(dict.fromkeys([*allowed, *columns]))[:2]


def _judged(columns: list[Column], source: Column | None, target: Column | None) -> Pair:
    known = source or target
    likely = columns if len(columns) == 2 else _candidates(columns)
    if known:
        others = [column for column in likely if column is not known]
        pairs = [Pair(source or other, target or other) for other in others]
    else:
        pairs = [Pair(*two) for two in combinations(likely[:_MOST_TRIED], 2)]
    if len(pairs) == 1:
        return pairs[0]
    if named := _with_matching_names(pairs if known else [Pair(*two) for two in combinations(likely[:40], 2)]):
        return named
    return _by_contents(pairs, known)


def _with_matching_names(pairs: list[Pair]) -> Pair | None:
    """Such as node1 and node2, or start_station and end_station."""
    matching = []
    for pair in pairs:
        names = pair.source.heading, pair.target.heading
        one, other = (set(words_of(name)) for name in names)
        if (stem_of(names[0]) and stem_of(names[0]) == stem_of(names[1])) or _are_opposite(one, other):
            matching.append(pair)
        elif _are_opposite(other, one):
            matching.append(Pair(pair.target, pair.source))
    matching = matching[:_MOST_TRIED]
    if len(matching) > 1:
        matching = _without_descriptions(matching)[0]
        matching.sort(key=lambda pair: pair.meets_by_chance and pair.loops > 0.05 * len(pair.source.body))
    return next(iter(matching), None)


def _are_opposite(source: set[str], target: set[str]) -> bool:
    one, other = source - target, target - source
    return len(one) == len(other) == 1 and one <= SOURCE and other <= TARGET


def _without_descriptions(pairs: list[Pair]) -> tuple[list[Pair], list[Pair]]:
    """Those that use no column which describes the nodes of another pair, and those that are so described."""
    ranked = sorted(pairs, key=lambda pair: -pair.variety)
    describing: list[Pair] = []
    described = []
    for rank, ends in enumerate(ranked):
        if not any(map(ends.meets, describing)) and (found := [p for p in ranked[rank + 1 :] if p.describes(ends)]):
            describing += found
            described.append(ends)
    return [pair for pair in pairs if not any(map(pair.meets, describing))], described


def _by_contents(pairs: list[Pair], known: Column | None) -> Pair:
    """The first pair is the usual reading, and another needs evidence to displace it."""
    usual = pairs[0]
    sharing = [pair for pair in pairs if pair.overlap >= 0.05 and (pair is usual or not pair.is_span)]
    kept, described = _without_descriptions(sharing)
    if usual in described:
        return usual
    is_displaced = usual in sharing and usual not in kept
    is_suspect = usual.is_span or any(end.holds_times or end.counts_rows for end in _open_ends(usual, known))
    rivals = [
        pair
        for pair in kept
        if pair is not usual
        and (is_displaced or pair in described or _outweighs(pair, usual, is_suspect, is_chosen=bool(known)))
    ]
    if not rivals:
        return _unrivalled(pairs, known)
    best = max(rivals, key=lambda pair: (pair in described, not pair.is_numeric, pair.shared))
    for other in rivals:
        if not other.meets(best) and other.is_numeric == best.is_numeric and 2 * other.shared >= best.shared:
            raise _question("two pairs of columns share their values, as the ends of edges do", [best, other])
    is_skipped = known is usual.source and usual.target.place < usual.source.place
    has_relation = best.source is usual.source and not usual.target.is_numeric and best.overlap > 0.5
    is_plain = not best.is_numeric and usual.overlap < 0.05
    is_suspect &= usual.is_span or best.overlap > 2.5 * usual.overlap
    if is_plain or is_displaced or is_suspect or is_skipped or has_relation or best in described:
        return best
    if best.source.heading and usual.overlap < 0.05:
        return best
    raise _question("it is not clear which two columns hold the ends of the edges", [best, usual])


def _open_ends(pair: Pair, known: Column | None) -> list[Column]:
    return [end for end in (pair.source, pair.target) if end is not known]


def _outweighs(pair: Pair, usual: Pair, is_suspect: bool, is_chosen: bool) -> bool:
    rows = len(pair.source.body)
    # Two ratings, or two answers of yes and no, also share their values.
    if pair.loops > max(1, 0.05 * rows) and not (is_suspect and pair.meets_by_chance and pair.variety > 5):
        return False
    is_ahead = pair.overlap > (1.25 if usual.source.counts_rows else 2.5) * usual.overlap
    if not pair.is_numeric:
        return is_ahead and pair.overlap >= 0.1 and pair.shared >= usual.shared
    if pair.overlap < 0.3 or (pair.shared < 3 and not is_suspect):
        return False
    if pair.avoids_loops and (is_ahead or usual.meets_by_chance or usual.is_span or not pair.meets(usual)):
        return True
    return (is_ahead or usual.is_span) and (is_suspect or (not usual.shared and (is_chosen or pair.overlap >= 0.5)))


def _unrivalled(pairs: list[Pair], known: Column | None) -> Pair:
    """Ends of two kinds share nothing. They are then told from a column of categories by having more names."""
    usual = pairs[0]
    if usual.overlap >= 0.05 or len(usual.source.body) < 4:
        return usual
    lesser = min(_open_ends(usual, known), key=lambda column: column.variety)
    for pair in pairs[1:]:
        new = [end for end in (pair.source, pair.target) if end.place not in usual.places]
        if len(new) != 1 or lesser.place in pair.places:
            continue
        is_category = not lesser.heading and not new[0].is_numeric and new[0].variety >= 2 * lesser.variety
        is_clock = lesser.holds_times and new[0].variety > 1 and not new[0].holds_times
        if (is_category and not known) or is_clock:
            raise _question(f"column {shown(lesser.name)} may name nodes, or say something of each edge", [pair, usual])
    return usual


def _question(cause: str, readings: list[Pair]) -> ChoiceNeeded:
    answers = [Answer(dict(zip(_OPTIONS, (pair.source.name, pair.target.name), strict=True))) for pair in readings]
    return ChoiceNeeded(cause, _OPTIONS[readings[0].source is readings[1].source], answers)
