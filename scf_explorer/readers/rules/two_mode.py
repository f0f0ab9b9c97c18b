"""Networks whose rows and columns are two kinds of node."""

from dataclasses import replace

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.plural import counted
from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.limits import Limits
from scf_explorer.readers.core.question import MOST_ROWS, Answer, ChoiceNeeded, row_of
from scf_explorer.readers.core.read_options import UNKNOWN_WORD, ReadOptions
from scf_explorer.readers.core.wording import shown
from scf_explorer.readers.rules.edges import settle

TWO_KINDS = "two kinds of thing, as people and the events that they attend are (a two-mode network)"


def resolve_modes(draft: Draft, options: ReadOptions, limits: Limits) -> Draft:
    """Apply the two-mode choice, or ask for it."""
    choice = options.two_mode
    if draft.row_count is None:
        if choice in (None, "one-mode"):
            return draft
        draft = split_modes(draft)
    rows = draft.row_count or 0
    if choice == "one-mode":
        return _as_one_mode(draft, rows)
    if choice is None and draft.is_matrix:
        raise _question(draft, rows)
    if choice in ("rows", "columns"):
        return _projected(draft, rows, choice, options, limits)
    columns = len(draft.ids) - rows
    draft.notes.append(f"Read as a two-mode network of {rows:,} and {columns:,} nodes.")
    draft.attributes = {"mode": ["row"] * rows + ["column"] * columns, **draft.attributes}
    return replace(draft, directed=bool(draft.directed or options.directed))


def split_modes(draft: Draft) -> Draft:
    """Make the sources one kind of node and the targets another, even where they share names."""
    count = len(draft.ids)
    is_row, is_column = np.ones(count, bool), np.ones(count, bool)
    sources, targets = draft.sources, draft.targets
    if kinds := draft.attributes.get("bipartite"):
        is_row = np.array(kinds) == min(kinds)
        is_column = ~is_row
        sources, targets = np.where(is_row[sources], [sources, targets], [targets, sources])
        if not (is_row[sources].all() and is_column[targets].all()):
            raise InputError("--two-mode does not apply: an edge joins two nodes of the same kind")
    elif not draft.is_matrix:
        is_column = np.bincount(targets, minlength=count) > 0
        is_row = (np.bincount(sources, minlength=count) > 0) | ~is_column
    if draft.directed is False and not draft.is_matrix and (is_row & is_column).any():
        raise InputError("--two-mode does not apply: this undirected network does not have two kinds of node")
    rows = int(is_row.sum())
    return replace(
        _with_nodes(draft, np.flatnonzero(is_row).tolist() + np.flatnonzero(is_column).tolist()),
        sources=(np.cumsum(is_row) - 1)[sources],
        targets=(np.cumsum(is_column) - 1 + rows)[targets],
        row_count=rows,
    )


def _with_nodes(draft: Draft, kept: list[int]) -> Draft:
    return replace(
        draft,
        ids=[draft.ids[node] for node in kept],
        labels=draft.labels and [draft.labels[node] for node in kept],
        own_nodes=draft.own_nodes and [draft.own_nodes[node] for node in kept],
        attributes={name: [values[node] for node in kept] for name, values in draft.attributes.items()},
        row_count=None,
        silent=(),
    )


def two_mode_answers(rows: str, columns: str, may_be_one: bool) -> list[Answer]:
    """`rows` and `columns` are what to call the two kinds."""
    meanings = {
        "bipartite": f"keeps both {rows} and {columns}, with ties only from one kind to the other,",
        "rows": f"keeps only {rows}, and ties two by how many of {columns} they share,",
        "columns": f"keeps only {columns}, and ties two by how many of {rows} they share,",
    }
    if may_be_one:
        meanings["one-mode"] = "takes them for one kind, so that the same name is the same node,"
    return [Answer({"two_mode": choice}, meaning) for choice, meaning in meanings.items()]


def _question(draft: Draft, rows: int) -> ChoiceNeeded:
    row_ids, column_ids = set(draft.ids[:rows]), set(draft.ids[rows:])
    size = f"{counted(rows, 'row')} by {counted(len(draft.ids) - rows, 'column')}"
    is_apart = row_ids.isdisjoint(column_ids)
    if is_apart:
        cause = f"the rows and the columns of this matrix of {size} are {TWO_KINDS}"
    else:
        odd = shown(min(row_ids ^ column_ids, default=""))
        cause = f"in this matrix of {size}, {odd} is not both a row and a column, so they may be {TWO_KINDS}"
    answers = two_mode_answers("the rows", "the columns", not is_apart)
    if is_apart and draft.excerpt and draft.weights is not None and len(set(draft.weights[:1000].tolist())) > 2:
        answers.append(Answer({"shape": "edges"}, "takes it for no matrix, but an edge in each row,"))
    ties = zip(draft.sources[:MOST_ROWS].tolist(), draft.targets[:MOST_ROWS].tolist(), strict=True)
    names = [label or name for label, name in zip(draft.labels or draft.ids, draft.ids, strict=True)]
    listed = [row_of("a tie", [names[source], names[target]]) for source, target in ties]
    return ChoiceNeeded(cause, "two_mode", answers, rows=draft.excerpt or listed)


def _as_one_mode(draft: Draft, rows: int) -> Draft:
    firsts: dict[str, int] = {}
    same = np.array([firsts.setdefault(name, node) for node, name in enumerate(draft.ids)], dtype=np.int64)
    kept, merged = np.unique(same, return_inverse=True)
    draft.notes.append(f"The {counted(rows, 'row')} and the columns were matched by name, as one kind of node.")
    draft = _with_nodes(draft, kept.tolist())
    return replace(draft, sources=merged[draft.sources], targets=merged[draft.targets])


def _projected(draft: Draft, rows: int, side: str, options: ReadOptions, limits: Limits) -> Draft:
    from scipy import sparse

    count = len(draft.ids)
    plain = ReadOptions(missing=options.missing, count_repeats=options.count_repeats)
    if options.missing == UNKNOWN_WORD:
        raise InputError(f"--two-mode {side} counts what nodes share, which --missing unknown leaves in doubt")
    edges, _, _ = settle(replace(draft, directed=False, is_undirected_by_default=False, has_unknown=False), plain)
    ties = sparse.csr_array((np.ones(len(edges.keys)), edges.ends), shape=(count, count))[:rows, rows:]
    ties, kept = (ties, range(rows)) if side == "rows" else (ties.T, range(rows, count))
    sharers = ties.sum(axis=0)
    limits.check("edges", min(int((sharers * (sharers - 1)).sum()), len(kept) * (len(kept) - 1)) // 2)
    shared = sparse.triu(ties @ ties.T, k=1).tocoo()
    draft.notes.append(f"Two-mode: the {side} are joined, and a weight counts the neighbours that two share.")
    return replace(
        _with_nodes(draft, list(kept)),
        sources=shared.row,
        targets=shared.col,
        weights=shared.data,
        directed=False,
        is_matrix=False,
        has_unknown=False,
    )
