import pandas as pd
import pytest

from scf_explorer.errors import InputError
from scf_explorer.readers import ReadOptions, read_bytes, read_network
from tests.readers.helpers import SAMPLES, read, sketch, workbook


def test_labels_groups_and_positions_are_matched_by_id():
    nodes = "Label;X;Y;Team;age;ID\nCy;0,5;1;red;31,5;3\nAnn;1;2;blue;40;1\nBo;2;3;red;22;2\nDi;3;4;;50;9"
    network = read("1,2\n2,3", nodes)
    assert network.labels == ("Ann", "Bo", "Cy", "Di")
    assert network.groupings == {"Team": ("blue", "red", "red", "")}
    assert network.positions.tolist() == [[1, 2], [2, 3], [0.5, 1], [3, 4]]
    assert "adds 1 node with no ties" in " ".join(network.notes)


@pytest.mark.parametrize(
    "nodes",
    [
        "a,x\nb,x\nc,y",
        "wer,was\nc,y\nb,x\na,x",
        '"","name","group"\n"1","a","x"\n"2","b","x"\n"3","c","y"',
        "id,name,group\n1,a,x\n2,b,x\n3,c,y",
        "Members of the club\n\nid\tgroup\na\tx\nb\tx\nc\ty\nc\ty",
    ],
)
def test_the_column_of_names_is_found(nodes):
    network = read("a,b\nb,c", nodes)
    assert (sketch(network), list(network.groupings.values())) == ("a-b b-c", [("x", "x", "y")])


def test_an_id_is_never_a_row_number():
    network = read("1,2\n2,3", ",id,label\n1,3,Cy\n2,1,Ann\n3,2,Bo")
    assert network.labels == ("Ann", "Bo", "Cy")


def test_a_table_may_name_nodes_by_their_labels():
    network = read_network(SAMPLES / "club.net", nodes=SAMPLES / "nodes.csv")
    assert network.groupings["group"] == ("red", "red", "blue", "blue", "blue")


def test_gaps_and_shared_labels_are_noted():
    network = read("1,2\n2,3", "id,label,x,y\n1,Ann,0,1\n2,Ann,1,1")
    assert (network.labels, network.positions) == (("Ann", "Ann (2)", "3"), None)
    assert "leaves out 1 node: '3'" in " ".join(network.notes)


def test_a_data_frame_or_a_sheet_serves_as_the_table():
    frame = pd.DataFrame({"side": ["x", "y"] * 17}, index=range(1, 35))
    assert read_network("karate", nodes=frame).groupings["side"][:3] == ("x", "y", "x")
    book = workbook(edges=[["a", "b"]], nodes=[["id", "label"], ["a", "Ann"], ["b", "Bo"]])
    assert read_bytes(book, "x", ReadOptions(matrix="edges"), (book, "x")).labels == ("Ann", "Bo")


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        ("id,group\nx,1\ny,2", "no column names the network's nodes"),
        ("id,group\na,1\nb,1\na,2", "line 4: 'a' is listed again"),
    ],
)
def test_errors_say_that_they_are_about_the_node_table(nodes, message):
    with pytest.raises(InputError, match="node table: " + message):
        read("a,b", nodes)


@pytest.mark.parametrize("red", ["red", "RED", "#f00", "rgb(255, 0, 0)", "\uff52\uff45\uff44"])
def test_a_colour_at_the_start_of_a_line_is_no_comment(red):
    network = read("a,b\nb,c\nc,d", f"Colour;id\n{red};a\n#008080;b\n;c\nblue;d")
    assert network.inks == ("#ff0000", "#008080", "", "#0000ff")
