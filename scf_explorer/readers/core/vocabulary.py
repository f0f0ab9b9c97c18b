"""What people call their columns, in the form that `key_of` gives."""

import re
import unicodedata
from functools import lru_cache


def key_of(name: str) -> str:
    """A name without case, accents, spaces, punctuation or a unit in brackets."""
    return _key_of(name[:200])


@lru_cache(maxsize=1024)
def _key_of(name: str) -> str:
    name = re.sub(r"(?<=.)[(\[][^()\[\]]*[)\]]$", "", name)
    return "".join(letter for letter in unicodedata.normalize("NFKD", name.casefold()) if letter.isalnum())


def _keys(words: str) -> frozenset[str]:
    return frozenset(map(key_of, words.split()))


def _ends(words: str) -> frozenset[str]:
    affixes = ("", "id", "node", "nodeid", "name", "label", "vertex", "user", "userid")
    return frozenset(key for word in _keys(words) for affix in affixes for key in (word + affix, affix + word))


SOURCE = _ends("""
    source src from send sender ego origin tail start nominator respondent chooser actor citing follower parent
    winner giver caller initiator pre von quelle absender de origine expéditeur origen fuente desde origem
    fonte da sorgente van bron från källa fra kilde od źródło zdroj lähde kaynak forrás источник от откуда
    джерело πηγή 源 来源 起点 始点 送信元 출발 소스 مصدر מקור
""")
TARGET = _ends("""
    target tgt trg dst dest destination to receive receiver recipient alter head end sink nominee chosen partner
    cited followee followed child loser callee post nach an zu ziel empfänger à vers cible destinataire
    destino objetivo hasta hacia para alvo destinazione naar doel till til mål do cel cíl kohde hedef цель
    кому куда получатель ціль στόχος 目标 终点 終点 宛先 도착 타겟 هدف יעד
""")
WEIGHT_RANKS = (
    _keys("""
        weight weights edgeweight wt wgt w gewicht gewichtung poids peso waga váha vikt vægt vekt paino
        ağırlık súly вес вага βάρος 权重 重み 가중치 وزن משקל
    """),
    _keys("value strength count frequency freq n combinedscore wert anzahl valeur valor valore waarde"),
)
WEIGHT = WEIGHT_RANKS[0] | WEIGHT_RANKS[1]
ROW_ID = _keys("id edgeid key index idx no nr num row rowid unnamed0") | {""}
TIME = _keys("""
    time timestamp t date datetime year month day week wave period onset jahr année año ano anno datum fecha zeit
    season episode chapter round session
""")
NOT_WEIGHT = (
    ROW_ID
    | TIME
    | _keys("""
    suid selected edgebetweenness interval edgetype cluster community timeset start end terminus type
    kind layer line label group class category code color colour
""")
)
NODE_ID = _keys("id nodeid node vertex vertexid key identifier index knoten nodo nœud")
LABEL_RANKS = (
    _keys("label nodelabel étiquette libellé etiqueta rótulo etichetta beschriftung метка 标签 ラベル"),
    _keys("name nom nombre nome naam navn namn имя 名前"),
)
LABEL = LABEL_RANKS[0] | LABEL_RANKS[1]
PARTY = NODE_ID | LABEL | _keys("person student pupil friend choice user member author character neighbor event item")
THING = _keys("""
    item movie film product event paper article book song track album artist group club board company firm
    organisation organization project course tag topic word term document page site place venue location
    habitat plant disease drug bill question business restaurant game
""")
"""What nodes of another kind belong to, attend or choose."""
NODE_SHEET = _keys("nodes node nodelist nodetable nodeattributes vertices attributes knoten noeuds nœuds nodos")
EDGE_SHEET = _keys("edges edge edgelist edgetable links ties kanten liens arêtes aristas")
GROUP = _keys("""
    group groups community cluster class faction club block partition module modularityclass category
    party team gt groundtruth gruppe groupe grupo gruppo mode
""")
DECORATION = _keys("""
    size color colour r g b z w h width height fill outline shape degree indegree outdegree weighteddegree
""")
COLOUR = _keys("color colour fill hex farbe couleur")
TOTAL = _keys("total totals sum summe gesamt totale grandtotal")
YES_OR_NO = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}
MARKS = frozenset("x✓✔×")
MISSING = frozenset(["", "na", "n/a", "#n/a", "nan", "<na>", "null", "none", "-", "--", "–", "—", ".", "?", "\\n"])


def names_both_ends(row: list[str]) -> bool:
    keys = set(map(key_of, row[:100]))
    return bool(keys & SOURCE and keys & TARGET)


def words_of(name: str) -> list[str]:
    """The keys of a name's words: "user" and "id" for userId, user_id or User ID."""
    return [key_of(word) for word in re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200]))]


def are_opposite(source: str, target: str) -> bool:
    """Whether two names differ only as start_station and end_station do."""
    one, other = set(words_of(source)), set(words_of(target))
    one, other = one - other, other - one
    return len(one) == len(other) == 1 and one <= SOURCE and other <= TARGET


def are_numbered_alike(one: str, other: str) -> bool:
    """As node1 and node2 are."""
    return bool(stem_of(one)) and stem_of(one) == stem_of(other)


def names_a_time(name: str) -> bool:
    """A moment, unlike "travel time", which may be a weight."""
    *before, last = words_of(name) or [""]
    if "per" in before:
        return False
    is_bound = bool(before) and before[0] in ("start", "end", "begin", "stop", "first", "last", "from", "to")
    return last in ("date", "datetime", "timestamp", "year", "at") or (is_bound and last in ("time", "day", "t"))


def stem_of(name: str) -> str:
    """What a numbered column is numbered after: "friend" for Friend 2, FriendB or 2nd friend."""
    key = key_of(re.sub(r"(?:(?<=[a-z])[A-E]|[ _.][A-Ea-eIJijUVuv])$", "1", name))
    stem = re.sub(r"\d+(?:st|nd|rd|th)?|first|second|third|fourth|fifth", "", key)
    return stem if stem != key else ""
