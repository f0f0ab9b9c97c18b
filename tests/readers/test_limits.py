import builtins
import gzip
import io
import os
import tracemalloc

import pytest
from scipy import sparse

from scf_explorer.errors import InputError
from scf_explorer.readers import UPLOAD_LIMIT, read_bytes, read_network
from tests.readers.helpers import read, sketch, workbook

BILLIONS = 4_000_000_000
STAR = "".join(f"p{number} hub\n" for number in range(6000))
LABELS = [f"n{number}" for number in range(6000)]
REFUSALS = {
    "pajek": (f"*Vertices {BILLIONS}\n*Edges\n1 2", "line 1: too many nodes"),
    "pajek matrix": ("*Vertices 20000\n*Matrix\n0 1", "should have 400,000,000 values"),
    "dl": (f"dl n={BILLIONS}\ndata:\n0 1", "too many nodes"),
    "dl matrix": ("dl n=20000\ndata:\n0 1", "too many values"),
    "mtx": (
        f"%%MatrixMarket matrix coordinate real general\n{BILLIONS} {BILLIONS} 1\n1 2 1",
        "too many nodes",
    ),
    "mtx entries": (f"%%MatrixMarket matrix coordinate real general\n9 9 {BILLIONS}\n1 2 1", "promises"),
    "mtx array": ("%%MatrixMarket matrix array real general\n90000 90000\n1", "should have"),
    "empty matrix": ("," + ",".join(LABELS) + "\n" + ",0\n".join(LABELS), "too many values"),
    "gzip": (gzip.compress(b"a b\n" * 2**18) * 101, "expands to over the limit of 100 MB"),
    "cut gzip": (gzip.compress(b"a b\n" * 99)[:-9], "damaged or cut short"),
    "far cell": (
        workbook(s='<row><c r="A1"><v>1</v></c></row><row><c r="XFD1048576"><v>1</v></c></row>'),
        "stray cell",
    ),
    "deep xml": ("<graphml>" + "<a>" * 50_000, "nested more than"),
    "deep gml": ("graph [" + "a [" * 50_000, "nested more than"),
    "deep json": ("[" * 50_000, "nested too deeply"),
    "entity": ('<!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>', "entities"),
    "outside entity": ('<!DOCTYPE g [<!ENTITY a SYSTEM "absent.txt">]><gexf>&a;</gexf>', "entities"),
    "binary": (bytes(range(256)), "not text|not valid"),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_refusal_comes_before_the_memory_is_taken(case):
    content, message = REFUSALS[case]
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            read(content)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


def test_a_projection_that_would_be_huge_is_refused():
    with pytest.raises(InputError, match="too many edges"):
        read(STAR, two_mode="rows")


def test_sizes_are_checked_before_reading(tmp_path):
    with pytest.raises(InputError, match="50 MB at most"):
        read_bytes(bytes(UPLOAD_LIMIT + 1), "big.csv")
    with (tmp_path / "hollow.csv").open("wb") as stream:
        stream.truncate(2**30 + 1)
    with pytest.raises(InputError, match="over the limit of 1,024 MB"):
        read_network(tmp_path / "hollow.csv")
    with pytest.raises(InputError, match="too many nodes"):
        read_network(sparse.coo_array((BILLIONS, BILLIONS)))


def test_an_upload_is_never_a_path(monkeypatch):
    book = workbook(s=[["a", "b"]])
    read(book)  # Imports open files.
    for module in (builtins, io, os):
        monkeypatch.setattr(module, "open", None)
    networks = [read_bytes(data, "karate") for data in (book, gzip.compress(b"a b"))]
    monkeypatch.undo()
    assert list(map(sketch, networks)) == ["a-b", "a-b"]
