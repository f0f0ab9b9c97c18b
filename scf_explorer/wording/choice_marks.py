"""How the tables and the plot of a comparison mark the fits that cannot be taken on trust."""

from scf_explorer.choosing.choice import Choice
from scf_explorer.choosing.row import Row

_MARKS = {True: "", False: "†", None: "‡"}
_MEANINGS = {"†": "Not converged.", "‡": "One chain, so convergence was not checked."}
THINNED = "Parts of the ties' weights were held out, since most pairs are tied."


def mark_of(row: Row) -> str:
    return _MARKS[row.converged]


def marks_used(choice: Choice) -> dict[str, str]:
    """Each with what it means."""
    return {mark: meaning for mark, meaning in _MEANINGS.items() if mark in map(mark_of, choice.rows)}


def meaning_of_best(choice: Choice) -> str:
    if choice.judgement is None:
        return "the model with the highest lower bound so far"
    return "the simplest model that no other clearly beats"


def table_notes(choice: Choice) -> list[str]:
    """How to read the cells of `cells_of`."""
    notes = ["Higher is better, and ± is one standard error."]
    has_bounds = not all(row.evidence for row in choice.rows)
    notes.append("Log evidence is in nats" + (", and ≥ marks a lower bound." if has_bounds else "."))
    if choice.best_row.held_out:
        notes.append("Held-out scores are in nats a tie, and the last column is their paired difference.")
    if choice.folds and choice.is_thinned:
        notes.append(THINNED)
    return notes
