"""Collect nodes and edges with attributes, as GraphML, GEXF, GML, JSON and networkx give them."""

from array import array
from collections.abc import Hashable, Mapping
from itertools import chain, islice
from numbers import Real
from typing import Any

import numpy as np

from scf_explorer.errors import InputError
from scf_explorer.plural import counted
from scf_explorer.readers.core.draft import Draft, Floats
from scf_explorer.readers.core.grid import cell_text
from scf_explorer.readers.core.limits import Limits
from scf_explorer.readers.core.numbers import parse_number
from scf_explorer.readers.core.question import MOST_ROWS, ChoiceNeeded, Row, row_of
from scf_explorer.readers.core.read_options import ReadOptions
from scf_explorer.readers.core.vocabulary import LABEL_RANKS, NOT_WEIGHT, WEIGHT, WEIGHT_RANKS, key_of
from scf_explorer.readers.core.wording import shown, some
from scf_explorer.readers.formats.unknown_attributes import take_unknown

_MOST_ATTRIBUTES = 200
# An attribute takes the memory of several cells of a table.
_ATTRIBUTE_COST = 4


class GraphBuilder:
    """Edges may come before their nodes. `line` is whatever `place` names, for messages."""

    def __init__(self, options: ReadOptions, limits: Limits, place: str = "line", adds_nodes: bool = False) -> None:
        """With `adds_nodes`, an edge may name a node that is never declared."""
        self.options, self.limits, self.place, self.adds_nodes = options, limits, place, adds_nodes
        self.numbers: dict[Hashable, int] = {}
        self.declared: dict[int, None] = {}
        self.attributes: dict[str, dict[int, str]] = {}
        self.ends, self.lines = array("i"), array("i")
        self.directions = array("b")
        self.weights: dict[str, tuple[array[int], list[Any]]] = {}
        self.unused: dict[str, bool] = {}
        """The other edge attributes, and whether each might hold weights."""
        self.examples: list[Row] = []

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.place} {line}: {cause}")

    def add_node(self, name: Hashable, attributes: Mapping[str, Any], line: int) -> None:
        node = self.numbers.setdefault(name, len(self.numbers))
        if node in self.declared:
            raise self.error(line, f"a second node has the id {shown(name)}")
        self.declared[node] = None
        self.limits.check("nodes", len(self.declared))
        self.limits.check("values", len(self.declared) * len(self.attributes) * _ATTRIBUTE_COST)
        for key, value in attributes.items():
            is_plain = isinstance(value, str | Real | np.bool_)
            if is_plain and (key in self.attributes or len(self.attributes) < _MOST_ATTRIBUTES):
                self.attributes.setdefault(key, {})[node] = cell_text(value).strip()

    def add_edge(
        self,
        source: Hashable,
        target: Hashable,
        attributes: Mapping[str, Any],
        line: int,
        directed: bool | None = None,
    ) -> None:
        numbers, edge = self.numbers, len(self.lines)
        self.ends.append(numbers.setdefault(source, len(numbers)))
        self.ends.append(numbers.setdefault(target, len(numbers)))
        self.lines.append(line)
        self.directions.append(-1 if directed is None else directed)
        if edge < MOST_ROWS:
            self._show(source, target, attributes, line)
        for key, value in attributes.items():
            if key not in self.weights and key not in self.unused:
                self._meet(key, value)
            if key in self.weights:
                edges, values = self.weights[key]
                edges.append(edge)
                values.append(value)
        if not edge % 4096:
            self.limits.check("edges", edge)
            self.limits.check("nodes", len(numbers))

    def add_edges(
        self, ends: list[str | int], records: list[dict[str, Any]], directions: list[bool | None] | None
    ) -> None:
        """All the edges at once, which is faster. `ends` has each source and then its target."""
        self.limits.check("edges", len(records))
        numbers = {end: self.numbers.setdefault(str(end), len(self.numbers)) for end in dict.fromkeys(ends)}
        self.ends = array("i", map(numbers.__getitem__, ends))
        self.lines = array("i", range(1, len(records) + 1))
        self.directions = array("b", (-1 if said is None else said for said in directions or ()))
        for edge, record in enumerate(records[:MOST_ROWS]):
            self._show(ends[2 * edge], ends[2 * edge + 1], record, edge + 1)
        for key in islice(dict.fromkeys(chain.from_iterable(records)), _MOST_ATTRIBUTES):
            self._meet(key, next(record[key] for record in records if key in record))
            if key in self.weights:
                edges = [edge for edge, record in enumerate(records) if key in record]
                self.weights[key] = array("i", edges), [records[edge][key] for edge in edges]

    def _show(self, source: object, target: object, attributes: Mapping[str, Any], line: int) -> None:
        cells = [source, target, *(f"{key}: {value}" for key, value in islice(attributes.items(), 20))]
        self.examples.append(row_of(f"{self.place} {line}", cells))

    def _meet(self, key: str, value: Any) -> None:
        wanted, word = self.options.weight_column, key_of(str(key))
        if word in WEIGHT if wanted is None else str(key).casefold() == wanted.casefold():
            self.weights[key] = array("i"), []
        elif len(self.unused) < _MOST_ATTRIBUTES:
            self.unused[key] = word not in NOT_WEIGHT and parse_number(str(value)) is not None

    def draft(self, directed: bool | None, is_undirected_by_default: bool = False, has_labels: bool = True) -> Draft:
        """`directed` applies to the edges that do not say. With `has_labels`, an attribute may rename the nodes."""
        names = list(self.numbers)
        ends = np.asarray(self.ends, dtype=np.int32)
        order = list(self.declared) or list(range(len(names)))
        notes = []
        if self.adds_nodes and (new := sorted(set(range(len(names))).difference(order))):
            notes.append(f"Only edges name {counted(len(new), 'node')}: {some([names[node] for node in new[:4]])}.")
            order += new
        places = np.full(len(names), -1, np.int32)
        places[order] = np.arange(len(order))
        if len(strays := np.flatnonzero(places[ends] < 0)):
            cause = f"an edge names {shown(names[ends[strays[0]]])}, which is not among the nodes"
            raise self.error(self.lines[strays[0] // 2], cause)

        draft = Draft([str(names[node]) for node in order], places[ends[::2]], places[ends[1::2]], notes=notes)
        draft.has_parallel_edges = draft.counts_repeats = True
        draft.attributes = {key: [values.get(node, "") for node in order] for key, values in self.attributes.items()}
        named = [key for key, values in draft.attributes.items() if has_labels and any(values)]
        if labels := [key for rank in LABEL_RANKS for key in named if key_of(key) in rank]:
            draft.labels = draft.attributes.pop(labels[0])
        draft.weights, draft.directed = self._chosen_weights(draft.notes), directed
        said = np.asarray(self.directions, dtype=np.int8)
        if (said >= 0).any():
            draft.set_directions(np.where(said < 0, bool(directed), said == 1))
        elif directed is None and is_undirected_by_default:
            draft.directed, draft.is_undirected_by_default = False, True
        take_unknown(draft, self.options, self.limits)
        return draft

    def _chosen_weights(self, notes: list[str]) -> Floats | None:
        wanted = self.options.weight_column
        others = [str(key) for key, is_number in self.unused.items() if is_number]
        if not self.weights:
            if wanted is not None and wanted.lower() != "none":
                cause = f"no edge has the attribute {shown(wanted)}"
                raise ChoiceNeeded(cause, "weight_column", [*others, "none"], rows=self.examples)
            if others and wanted is None:
                notes.append(f"No weights were read; --weight-column can take them from {some(others)}.")
            return None
        key = min(self.weights, key=lambda key: key_of(str(key)) not in WEIGHT_RANKS[0])
        edges, values = self.weights[key]
        weights = np.ones(len(self.lines))
        if not (set(map(type, values)) <= {int, float} and all(abs(value) < 1e300 for value in values)):
            texts = list(map(str, values))
            # In reverse, so that a fault is reported where it first occurs.
            first_edges = dict(zip(reversed(texts), reversed(edges), strict=True))
            numbers = {text: self._weight(text, first_edges[text]) for text in dict.fromkeys(texts)}
            values = list(map(numbers.__getitem__, texts))
        weights[np.asarray(edges)] = values
        if wanted is None and key_of(str(key)) != "weight":
            notes.append(f"The weights are the attribute {shown(key)}.")
        if lacking := len(weights) - len(edges):
            notes.append(f"Gave weight 1 to {counted(lacking, 'edge')} with none.")
        return weights

    def _weight(self, value: str, edge: int) -> float:
        weight = parse_number(value, self.options.decimal)
        if weight is None:
            raise self.error(self.lines[edge], f"the weight {shown(value)} is not a number (see --weight-column)")
        return weight
