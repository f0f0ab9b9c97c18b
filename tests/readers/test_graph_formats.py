import gzip

import pytest

from scf_explorer.errors import InputError
from scf_explorer.readers import ChoiceNeeded, read_network
from tests.readers.helpers import SAMPLES, read, sketch

CLUB = "007>Ann Lee:2.5 Ann Lee>Bo:3 Bo>Ann Lee Bo>José:2 José>007:1500 Eve"
MTX = "%%MatrixMarket matrix "


@pytest.mark.parametrize(
    "name",
    ["edges.csv", "matrix.csv", "club.net", "club.dl", "club.gml", "club.graphml", "club.gexf", "club.json"],
)
def test_samples_by_suffix_and_by_content(name, tmp_path):
    assert sketch(read_network(SAMPLES / name)) == CLUB
    disguised = tmp_path / "network.dat"
    disguised.write_bytes(gzip.compress((SAMPLES / name).read_bytes().replace(b"\n", b"\r\n")))
    assert sketch(read_network(str(disguised))) == CLUB


@pytest.mark.parametrize("suffix", ["gml", "graphml", "gexf", "json"])
def test_groups_and_positions_inside_a_file(suffix):
    network = read_network(SAMPLES / f"club.{suffix}")
    assert network.groupings == {"group": ("red", "red", "blue", "blue", "blue")}
    assert network.positions.tolist() == [[0.5, 1], [1, 2], [2, 1.5], [3, 0], [4, 1]]


DIALECTS = [
    ("*Vertices 3\n*Edges\n1 2 c Red\n2 3 2 c Blue", "1-2 2-3:2"),
    ("*Vertices 3\n2 b\n1 Ann Lee\n*Arcs\n*Edgeslist\n1 2 3", "3-Ann Lee Ann Lee-b"),
    ("*Vertices 3\n*Arcs\n1 2 5\n*Edges\n2 3", "1>2:5 2>3 3>2"),
    ("*Vertices 3 1\n*Edges\n1 2\n3 1", "1-2 1-3"),
    ("*Vertices 2\n*Matrix\n0 2\n2\n0", "1-2:2"),
    ("*Vertices 2", "1 2"),
    ("A title\n*Vertices 2\n*Edges\n1 2", "1-2"),
    (r'[["\ud83d\ude00", "\ud83d"]]', "?-😀"),
    ("dl n=3 format=lowerhalf diagonal=absent\nlabels:\na b c\ndata:\n1\n0 2", "a-b b-c:2"),
    ("dl n=3 format=upperhalf\ndata:\n0 1 0\n0 2\n0", "1-2 2-3:2"),
    ("dl n=2, diagonal absent\ndata:\n1\n2", "1>2 2>1:2"),
    ("dl n=2\nlabels embedded\ndata:\nb a\na 1 0\nb 0 2", "a>b b>a:2"),
    ("dl n=3\nlabels:\nAnn Lee\nBo\nCy\nformat=nodelist1\ndata:\n1 2 3", "Ann Lee-Bo Ann Lee-Cy"),
    ("dl n=3 format=edgelist1\nlabels embedded:\ndata:\n30 10\n10 20 2", "10-20:2 10-30"),
    ("dl nr=2, nc=1 format=edgelist2\nrow labels:\na b\ncol labels:\np\ndata:\n1 1\n2 1", "a-p b-p"),
    (MTX + "coordinate pattern symmetric\n3 3 1\n2 1", "1-2 3"),
    (MTX + "coordinate integer skew-symmetric\n2 2 1\n2 1 3", "1>2:-3 2>1:3"),
    (MTX + "array real general\n2 2\n0\n1\n2\n0", "1>2:2 2>1"),
    (MTX + "array real symmetric\n3 3\n0\n1\n0\n0\n2\n0", "1-2 2-3:2"),
    (
        'graph [ # hi\n edge [ source 7 target 5 ] node [ id 5 label "R&copy &#233; [x]" ] node [ id 7 ] ]',
        "7-R&copy é [x]",
    ),
    ('{"nodes": [{"id": 1}, {"id": 0}, {"id": 5}], "edges": [{"from": 0, "to": 5}]}', "0-5 1"),
    ('{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}', "a-b"),
    ('{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "b", "target": "a"}]}', "a-b"),
    ('{"elements": {"edges": [{"data": {"source": "a", "target": "b", "weight": "2"}}]}}', "a-b:2"),
    ('[["a", "b", 2], ["b", "c", 3]]', "a-b:2 b-c:3"),
    (
        '<graphml><key id="k" for="edge" attr.name="Weight"><default>4</default></key>'
        '<graph edgedefault="undirected">'
        '<edge source="a" target="b" directed="true"/><edge source="b" target="c">'
        '<data key="k">2</data></edge></graph></graphml>',
        "a>b:4 b>c:2 c>b:2",
    ),
    ('<gexf><graph><edges><edge source="a" target="b" type="directed"/></edges></graph></gexf>', "a>b"),
]


@pytest.mark.parametrize(("text", "expected"), DIALECTS)
def test_dialects(text, expected):
    assert sketch(read(text)) == expected


SEVERAL = [
    '*Vertices 3\n*Edges :1 "work"\n1 2\n*Edges :2 "play"\n2 3',
    "*Network work\n*Vertices 2\n*Edges\n1 2\n*Network play\n*Vertices 3\n*Edges\n2 3",
    "dl n=3 nm=2 format=edgelist1\nmatrix labels:\nwork,play\ndata:\n1 2\n!\n2 3",
    "dl n=3 nm=2 format=lh\nlevel labels:\nwork\nplay\ndata:\n0 1 0 0 0 0\n0 0 0 0 1 0",
    '<graphml><graph id="work"/><graph id="play"><node id="1"/><node id="2"/><node id="3"/>'
    '<edge source="2" target="3"/></graph></graphml>',
]


@pytest.mark.parametrize("text", SEVERAL)
def test_several_matrices_need_a_choice(text):
    with pytest.raises(ChoiceNeeded, match="--matrix: work, play"):
        read(text)
    assert sketch(read(text, matrix="play")) == "2-3 1"


def test_a_pajek_partition_is_a_grouping_and_its_y_points_down():
    network = read('*Network n\n*Vertices 2\n1 "a" 0 0.1\n2 "b" 0 0.9\n*Partition side\n*Vertices 2\n4\n7')
    assert network.groupings == {"side": ("4", "7")}
    assert network.positions[0, 1] > network.positions[1, 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("*Vertices 2\n% remark\n*Edges\n1 2\n1 3", "line 5: '3' is not a node number from 1 to 2"),
        ("*Vertices 2\n*Matrix\n0 1 1", "line 2: the matrix should have 4 values"),
        ("dl n=2 format=edgelist1\nlabels embedded\ndata:\na b\nb c", "line 5: 'c' is one more"),
        ("dl n=3\nlabels:\na b\ndata:\n", "2 labels where it declares 3"),
        (MTX + "coordinate real general\n3 3 2\n1 2 1", "line 2: the header promises 2 entries"),
        (MTX + "coordinate complex general\n2 2 1\n1 2 1 1", "line 3: a weight cannot be complex"),
        (MTX + "coordinate real slanted\n1 1 0", "line 1: expected"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", "line 3: an edge names '2'"),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ]\n]", "line 3: a second node"),
        ("graph [\nnode [ id 1\n", "line 2: the bracket after 'node' is never closed"),
        (
            '{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 2}]}',
            "link 1: an edge names '0'",
        ),
        ('{"nodes": [],\n"links": [}', "line 2: the JSON is broken"),
        ("\n<graphml>\n<graph>\n</graphml>", "line 4: the XML is broken"),
        ('<gexf>\n<edge source="a" target="b" weight="x"/></gexf>', "line 2: the weight 'x'"),
    ],
)
def test_errors_name_the_place_and_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_path_that_cannot_be_read(tmp_path):
    with pytest.raises(InputError, match=r"no file 'karat'; the bundled networks are .*karate"):
        read_network("karat")
    with pytest.raises(InputError, match="cannot read"):
        read_network(tmp_path)
