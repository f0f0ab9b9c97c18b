"""A column that says whether each edge is directed, as Gephi's Type does in the language of its menus."""

import re

import numpy as np

from scf_explorer.readers.core.draft import Draft
from scf_explorer.readers.core.grid import BLANK
from scf_explorer.readers.core.vocabulary import YES_OR_NO, key_of
from scf_explorer.readers.core.wording import shown
from scf_explorer.readers.tables.columns import Column

_DIRECTED_STEMS = """
    directed orient dirig direcionad direzionat dirett gericht skierowan směrovan řízen riktad rettet suunnattu
    irányított yönlü ориентирован направлен орієнтован спрямован напрямлен 有向 방향
"""
_UNDIRECTED_STEMS = "mutual irányítatlan yönsüz suuntaamaton 无向 無向 무방향 비방향"
_ONE_WAY, _BOTH_WAYS = ("|".join(map(key_of, stems.split())) for stems in (_DIRECTED_STEMS, _UNDIRECTED_STEMS))
_SAYS = re.compile(rf"(?:(un|non?|nao|nie|ne|on|in|o|u|не|非)?(?:{_ONE_WAY})|({_BOTH_WAYS}))\w{{0,5}}")
_MOST_SPELLINGS = 6


def read_directions(columns: list[Column], draft: Draft) -> None:
    for column in columns:
        if column.sample and _is_directed(column, column.sample[0]) is not None and column.variety <= _MOST_SPELLINGS:
            said = {cell: _is_directed(column, column.body.words[cell]) for cell in column.tally[0].tolist()}
            if None not in said.values():
                one_way = [cell for cell, is_directed in said.items() if is_directed]
                draft.set_directions(np.isin(column.known_cells, [*one_way, BLANK] if one_way else []))
                draft.notes.append(f"The direction is as the column {shown(column.name)} says.")
                return


def _is_directed(column: Column, text: str) -> bool | None:
    if found := _SAYS.fullmatch(key_of(text)):
        return not any(found.groups())
    return YES_OR_NO.get(text.lower()) if column.key == "directed" else None
