import pandas as pd
import pytest

from scf_explorer.errors import InputError
from scf_explorer.readers import ReadOptions, is_node_table_of, read_bytes, read_network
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
        ("source,target\na,b", "it lists edges"),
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


def test_an_id_that_is_written_as_a_float_matches():
    assert read("1,2\n2,3", "id,label\n1.0,Ann\n2.0,Bo\n3.0,Cy").labels == ("Ann", "Bo", "Cy")


SHEETS = {"Nodes": [["id", "label", "group"], ["a", "Ann", "x"], ["b", "Bo", "y"]], "Friends": [["a", "b"]]}


def test_a_workbooks_own_sheet_of_nodes_is_its_node_table_and_a_hidden_sheet_is_no_candidate():
    book = workbook(_lookup=[["p", "q"]], **SHEETS)
    network = read(book)
    assert (network.labels, network.groupings) == (("Ann", "Bo"), {"group": ("x", "y")})
    assert sketch(read(book, matrix="3")) == "Ann-Bo"
    assert read(book, "id,label\na,Al\nb,Bea").labels == ("Al", "Bea")


def test_a_sheet_of_nodes_that_does_not_fit_gives_a_warning():
    network = read(workbook(edges=[["p", "q"]], Groups=[["g", 1]], Vertices=SHEETS["Nodes"]))
    assert network.labels == ("p", "q") and "Warning: the sheet 'Vertices' was not used" in " ".join(network.notes)


@pytest.mark.parametrize(
    ("network", "content", "groups"),
    [
        (b'*Vertices 3\n1 "c"\n2 "b"\n3 "a"', b"*Vertices 3\r\n7\r\n7\r\n9\r\n", ("7", "7", "9")),
        (b"3 1", b"% sides\n*Vertices 3\n7\n8\n9", ("7", "9")),
        (b"b a\na c", b"7\n7\n9", ("7", "7", "9")),
    ],
)
def test_a_pajek_partition_is_a_known_grouping(network, content, groups):
    assert read_bytes(network, "ties", nodes=(content, "side.clu")).groupings == {"side": groups}


def test_a_partition_of_another_size_is_refused():
    with pytest.raises(InputError, match="it has 3 values, and the network 2 nodes"):
        read_bytes(b"a b", "ties", nodes=(b"*Vertices 3\n1\n1\n2", "side.clu"))


@pytest.mark.parametrize(
    ("second", "is_table"),
    [
        ("id,group\n1,1\n2,1\n3,2\n4,2", True),
        ("wer,was\n1,x\n2,x\n3,y\n4,y", True),
        ("1,Ann\n2,Bo\n3,Cy\n4,Di", True),
        ("*Vertices 4\n1\n1\n2\n2", True),
        ("id,group\np,1\nq,1\nr,2", False),
        ("1,3\n2,4\n3,1\n4,2", False),
        ("source,target\n1,9\n2,9\n3,8", False),
        (",1,2,3\n1,0,1,0\n2,1,0,0\n3,0,0,0", False),
        ("id,friend 1,friend 2\n1,2,3\n2,1,4\n3,4,1\n4,2,3", False),
        ("graph [ node [ id 1 ] ]", False),
    ],
)
def test_a_second_file_is_told_from_another_network(second, is_table):
    assert is_node_table_of((second.encode(), "second"), (b"1 2\n2 3\n3 4", "first")) == is_table
