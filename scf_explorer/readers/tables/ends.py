"""Which two columns hold the ends of the edges. Names are believed, and otherwise contents decide."""

from enum import Enum, auto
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
    are_numbered_alike,
    are_opposite,
    names_a_time,
)
from scf_explorer.readers.core.wording import shown
from scf_explorer.readers.tables.columns import Column, Pair, column_named

_MOST_TRIED = 12
# Shares of two columns' values that are in both.
_A_LITTLE, _MUCH, _MOST = 0.05, 0.3, 0.5
_FAR_AHEAD = 2.5
_OPTIONS = ("source_column", "target_column")


class _Claim(Enum):
    """How good the evidence is that a pair, and not the usual one, holds the ends."""

    NONE = auto()
    PLAUSIBLE = auto()
    SURE = auto()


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
    # A lone "post" or "start" counts for less than source_site beside target_site.
    if given == [None, None] and bool(source) != bool(target):
        named = _with_matching_names([Pair(*two) for two in combinations(filter(_is_likely, columns[:40]), 2)])
        return [named.source, named.target] if named else [source, target]
    return [given[0] or source, given[1] or target]


def _is_period(named: Pair, columns: list[Column]) -> bool:
    """From and to, or start and end, may say when two other columns were tied."""
    if not named.is_span and not (named.source.key in NOT_WEIGHT and named.is_numeric):
        return False
    if named.source.holds_dates:
        return True
    others = [column for column in columns[:_MOST_TRIED] if column.place not in named.places and _is_likely(column)]
    is_ordered = not (named.target.head < named.source.head).any()
    return is_ordered and any(Pair(*two).overlap >= _MUCH for two in combinations(others, 2))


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
    named = [column for column in columns if column.heading or not has_header or column.place or not column.is_unique]
    allowed = list(filter(_is_allowed, named))
    first = Pair(*allowed[:2]) if len(allowed) > 1 else None
    # Ids such as 1.10 look like fractions, but they recur at the other end.
    kept = allowed[:2] if first and first.overlap >= _MUCH and not first.is_span else []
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
    if named := _with_matching_names(pairs if known else [Pair(*two) for two in combinations(likely[:40], 2)]):
        return named
    return pairs[0] if len(pairs) == 1 else _by_contents(pairs, known)


def _with_matching_names(pairs: list[Pair]) -> Pair | None:
    """Such as node1 and node2, or start_station and end_station."""
    matching = []
    for pair in pairs:
        names = pair.source.heading, pair.target.heading
        if are_numbered_alike(*names) or are_opposite(*names):
            matching.append(pair)
        elif are_opposite(names[1], names[0]):
            matching.append(Pair(pair.target, pair.source))
    matching = matching[:_MOST_TRIED]
    if len(matching) > 1:
        matching = _without_descriptions(matching)[0]
        matching.sort(key=lambda pair: pair.meets_by_chance and _is_often_equal(pair))
    return next(iter(matching), None)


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
    sharing = [pair for pair in pairs if pair.overlap >= _A_LITTLE and (pair is usual or not pair.is_span)]
    kept, described = _without_descriptions(sharing)
    if usual in described:
        return usual
    only_describes = usual in sharing and usual not in kept
    claims = {
        pair: _Claim.SURE if only_describes or pair in described else _claim(pair, usual, known)
        for pair in kept
        if pair is not usual
    }
    rivals = [pair for pair, claim in claims.items() if claim is not _Claim.NONE]
    if not rivals:
        return _unrivalled(pairs, known)
    best = max(rivals, key=lambda pair: (pair in described, not pair.is_numeric, pair.shared))
    for other in rivals:
        if not other.meets(best) and other.is_numeric == best.is_numeric and 2 * other.shared >= best.shared:
            raise _question("two pairs of columns share their values, as the ends of edges do", [best, other])
    if claims[best] is _Claim.SURE:
        return best
    raise _question("it is not clear which two columns hold the ends of the edges", [best, usual])


def _is_often_equal(pair: Pair) -> bool:
    """As two ratings, or two answers of yes and no, are."""
    return pair.loops > max(1, _A_LITTLE * len(pair.source.body))


def _claim(pair: Pair, usual: Pair, known: Column | None) -> _Claim:
    dropped = [end for end in (usual.source, usual.target) if end.place not in pair.places]
    is_far_ahead = pair.overlap > _FAR_AHEAD * usual.overlap
    drops_time = usual.is_span or (is_far_ahead and any(end.holds_times for end in dropped))
    if _is_often_equal(pair) and not (drops_time and pair.meets_by_chance and pair.variety > 5):
        return _Claim.NONE
    if not pair.is_numeric:
        # Words are not shared by chance.
        if not is_far_ahead or pair.overlap < 2 * _A_LITTLE or pair.shared < usual.shared:
            return _Claim.NONE
        return _Claim.SURE if usual.overlap < _A_LITTLE or drops_time else _Claim.PLAUSIBLE
    if pair.overlap >= _MUCH and drops_time:
        return _Claim.SURE
    if known is usual.source and usual.target.place < usual.source.place:
        # Whoever named a later source has passed over the columns before it.
        return _Claim.SURE if is_far_ahead and pair.overlap >= _MUCH and not pair.meets_by_chance else _Claim.NONE
    return _claim_of_numbers(pair, usual, is_far_ahead) if pair.overlap >= _MOST and pair.shared > 2 else _Claim.NONE


def _claim_of_numbers(pair: Pair, usual: Pair, is_far_ahead: bool) -> _Claim:
    """Weights share small numbers with ids by chance, so the column that gives way must look like no node."""
    first = usual.source
    if pair.source is first:
        has_relation = not usual.target.is_numeric and not usual.shared
        has_coded_relation = is_far_ahead and pair.avoids_loops and 4 * usual.target.variety < pair.variety
        return _Claim.SURE if has_relation else _Claim.PLAUSIBLE if has_coded_relation else _Claim.NONE
    # The leaves of a star or a tree are listed once each, and may run through the same numbers as its weights.
    if len(first.body) > 5 and (pair.source.is_unique or pair.target.is_unique):
        return _Claim.NONE
    if first.counts_rows:
        is_ahead = pair.overlap > 1.25 * usual.overlap and not pair.meets_by_chance
        return _Claim.SURE if is_far_ahead else _Claim.PLAUSIBLE if is_ahead else _Claim.NONE
    if not usual.shared and not Pair(first, pair.target).shared:
        return _Claim.SURE if first.heading else _Claim.PLAUSIBLE
    is_odd = usual.meets_by_chance or not pair.meets(usual)
    is_plausible = (pair.avoids_loops and (is_far_ahead or is_odd)) or (is_far_ahead and is_odd and not pair.loops)
    return _Claim.PLAUSIBLE if is_plausible else _Claim.NONE


def _unrivalled(pairs: list[Pair], known: Column | None) -> Pair:
    """Ends of two kinds share nothing, and nor may those of a short list. Then only their looks are left."""
    usual = pairs[0]
    if usual.overlap >= _A_LITTLE or len(usual.source.body) < 4:
        return usual
    has_header = bool(usual.target.heading)
    if not has_header and not _look_alike(usual) and (alike := next(filter(_look_alike, pairs), None)):
        if known:
            return alike
        raise _question("no two columns share their values, as the ends of edges mostly do", [alike, usual])
    lesser = min((end for end in (usual.source, usual.target) if end is not known), key=lambda end: end.variety)
    for pair in pairs[1:]:
        new = [end for end in (pair.source, pair.target) if end.place not in usual.places]
        if len(new) != 1 or lesser.place in pair.places:
            continue
        is_category = not has_header and not new[0].is_numeric and new[0].variety >= 2 * lesser.variety
        is_clock = lesser.holds_times and new[0].variety > 1 and not new[0].holds_times
        if (is_category and not known) or is_clock:
            raise _question(f"column {shown(lesser.name)} may name nodes, or say something of each edge", [pair, usual])
    return usual


def _look_alike(pair: Pair) -> bool:
    """Two columns of codes of one form, such as airports."""
    is_varied = min(pair.source.variety, pair.target.variety) > 2
    return is_varied and not pair.is_numeric and pair.source.pattern == pair.target.pattern != ""


def _question(cause: str, readings: list[Pair]) -> ChoiceNeeded:
    answers = [Answer(dict(zip(_OPTIONS, (pair.source.name, pair.target.name), strict=True))) for pair in readings]
    return ChoiceNeeded(cause, _OPTIONS[readings[0].source is readings[1].source], answers)
