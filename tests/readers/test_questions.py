"""A question shows its rows and each reading, and advises in the words of whoever asked."""

import pickle
import re
import sys
import warnings

import numpy as np
import pytest

import scf_explorer as scf
from scf_explorer.cli import main
from scf_explorer.readers import ChoiceNeeded, previews
from scf_explorer.wording.option_names import in_python, on_page
from tests.readers.helpers import read, workbook
from tests.readers.test_graph_formats import SEVERAL

CONTACTS = "20 1 2\n40 2 3\n60 3 1\n80 3 4"
UNCLEAR = [
    CONTACTS,
    "a;b;2\nb;c;1,234",
    "pp,qq\na,b\nb,c\nc,d\nd,a",
    "from,to,calls,texts\na,b,2,5",
    "1 2 3\n2 3 4\n3 4 1\n4 2 1",
    ",p,q\na,1,1\nb,1,1\nc,0,1",
    "user,movie\n1,1\n2,1",
    "*Vertices 3 1\n*Matrix\n1 1",
    workbook(one=[["a", "b"]], two=[["c", "d"], ["d", "e"]]),
    *SEVERAL,
]


def question_on(content, **options):
    with pytest.raises(ChoiceNeeded) as asked:
        read(content, **options)
    return pickle.loads(pickle.dumps(asked.value))


@pytest.mark.parametrize("content", UNCLEAR, ids=range(len(UNCLEAR)))
def test_each_preview_is_what_its_answer_gives(content):
    question = question_on(content)
    assert question.rows and len(question.answers) > 1
    for answer in question.answers:
        if "no nodes" not in answer.preview:
            info = read(content, **answer.options).info()
            assert re.match(rf"gives {info['nodes']} nodes? and {info['edges']} edge", answer.preview)
        assert f"{answer.flags} " in str(question) and answer.preview in question.laid_out()


def test_the_row_in_doubt_is_shown_however_far_down_it_is():
    question = question_on("from;to;weight\n" + "a;b;2\n" * 50 + "b;c;1,234")
    assert question.rows == (("line 1", ("from", "to", "weight")), ("line 52", ("b", "c", "1,234")))


def test_a_large_table_is_previewed_from_its_start(monkeypatch):
    monkeypatch.setattr(previews, "_MOST_BYTES", 120)
    question = question_on(
        "from,to,p,q\n" + "".join(f"n{row},n{row + 1},{row % 2 + 1},{row % 3}\n" for row in range(50))
    )
    assert question.answers[0].preview.startswith("gives, from the start of the file, 2 nodes")


@pytest.mark.parametrize("is_terminal", [True, False])
def test_a_terminal_gets_the_question_on_several_lines(is_terminal, tmp_path, capsys, monkeypatch):
    (tmp_path / "ties").write_text(CONTACTS)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    assert main(["info", str(tmp_path / "ties")]) == 2
    told = capsys.readouterr().err
    assert "--source-column 2 --target-column 3 gives 4 nodes" in told and (told.count("\n") > 1) == is_terminal


@pytest.mark.parametrize(
    ("message", "python", "page"),
    [
        ("(--edge-model bernoulli)", "(edge_model='bernoulli')", "(“Edges: bernoulli”)"),
        ("use --cutoff X or --scale.", "use cutoff=X or scale=….", "use “Cut-off” or “Scale”."),
        ("--no-header skips", "header=False skips", "“Header: no” skips"),
        ("--matrix 'a --scale' gives", "matrix='a --scale' gives", "“Matrix or sheet: a --scale” gives"),
        ("a person's '--cutoff' and --port", "a person's '--cutoff' and --port", "a person's '--cutoff' and --port"),
        ("--matrix: --scale, b\n--matrix 2", "the keyword matrix: --scale, b\nmatrix='2'", None),
    ],
)
def test_advice_is_respelled_and_the_users_text_is_not(message, python, page):
    assert in_python(message) == python and page in (None, on_page(message))


@pytest.mark.parametrize("call", [scf.fit, scf.compare])
@pytest.mark.parametrize(
    ("network", "advice"),
    [
        (np.ones((2, 5)), "two_mode='bipartite'"),
        ([(1, 2, 0.5)], "edge_model='graded'"),
        ([(1, 2, "x")], "weight_column="),
    ],
)
def test_python_is_advised_keywords(call, network, advice):
    with pytest.raises(scf.InputError, match=advice) as raised:
        call(network, edge_model="poisson")
    assert "--" not in str(raised.value)


def test_a_run_has_its_notes_and_the_serious_ones_are_warnings_at_the_callers_line():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        run = scf.fit([("a", "b", 2), ("b", "c", None)], sweeps=20, seed=1)
    missing = "read 1 missing value as no tie (see missing=…)."
    assert [(str(each.message), each.filename) for each in caught] == [(missing, __file__)]
    assert run.notes == [f"Warning: {missing}", "No pair is listed both ways, so the network was read as undirected."]
