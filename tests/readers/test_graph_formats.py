import gzip

import pytest

from scf_explorer.errors import InputError
from scf_explorer.readers import ChoiceNeeded, ReadOptions, read_bytes, read_network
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
    ("graph [ edge [ source 1 target 2 ] edge [ source 2 target 1 ] edge [ source 2 target 3 ] ]", "1-2:2 2-3"),
    ('graph [ node [ id 1 LabelGraphics [ text "a" ] ] ]', "a"),
    (
        '<gexf><graph><edge source="a" target="b" weight="2"/><edge source="b" target="a" weight="3"/></graph></gexf>',
        "a-b:5",
    ),
    (
        '<graphml><key id="w" attr.name="weight"/><graph edgedefault="directed">'
        '<node id="a"><graph edgedefault="undirected">'
        '<node id="b"/><node id="c"/><edge source="b" target="c"/></graph></node><edge source="a" target="b">'
        '<data key="w">2</data><graph><data key="w">9</data></graph></edge></graph></graphml>',
        "a>b:2 b>c c>b",
    ),
    (
        '<graphml><graph><node id="n0"><data key="d"><NodeLabel>\n<Model/></NodeLabel>'
        "<NodeLabel>Ann\nLee<Model/></NodeLabel>"
        '<NodeLabel>closed</NodeLabel></data><port name="p"><data key="label">port</data></port></node>'
        '<node id="n1"><data key="d"><List><Label Text="Bo"/></List></data></node></graph></graphml>',
        "Ann Lee Bo",
    ),
    ("*Vertices 3\n*Edges\n1 2 W 3\n2 3 2 LC Red\n1 3 [1-4]", "1-2 1-3 2-3:2"),
    ("*Vertices 2\n1 a IC Red\n2 b box [1-*]", "a b"),
    ('*Vertices\n1 "a"\n2 "b"\n3 "c"\n*Links\n1 2 2\n2 1 1', "a>b:2 b>a c"),
    ("dl\nlabels:\na,b,c\nn=3 format=el1\ndata:\nA B\nb C", "a-b b-c"),
    ("dl diagonal absent, n=2\ndata:\n1\n1E38", "1-2"),
    ("DL N=2 LABELS EMBEDDED\nDATA:\nBO ANN\nAnn 1 0\nBo 0 2", "Ann>Bo Bo>Ann:2"),
    (MTX + "coordinate complex hermitian\n2 2 1\n2 1 3 0", "1-2:3"),
    (MTX + "array complex general\n2 2\n0 0\n1 0\n2 0\n0 0", "1>2:2 2>1"),
    (MTX + "coordinate real\n2 2 2\n1 2 1.5D+01\n2 1 1", "1>2:15 2>1"),
    (
        '[{"group": "nodes", "data": {"id": "c"}}, {"data": {"id": "a"}}, {"data": {"source": "a", "target": "a"}}]',
        "a-a c",
    ),
    (
        '{"options": {"type": "mixed"}, '
        '"edges": [{"source": 1, "target": 2}, {"source": 2, "target": 3, "undirected": true}]}',
        "1>2 2>3 3>2",
    ),
    (
        '{"edges": [{"from": 1, "to": 2, "arrows": "from"}, '
        '{"from": 2, "to": 3, "arrows": {"to": {"enabled": true}}}]}',
        "2>1 2>3",
    ),
    ('{"edges": [{"from": 1, "to": 2, "arrows": "to, from"}]}', "1-2"),
    ('{"options": {"edges": {"arrows": "to"}}, "edges": [{"from": 1, "to": 2}]}', "1>2"),
    ('[{"id": "1", "connections": ["2"]}, {"id": "2", "connections": [1]}]', "1-2"),
    ('{"graphs": [{"directed": true, "nodes": {"a": {}, "b": {}}, "edges": [{"source": "a", "target": "b"}]}]}', "a>b"),
    ('{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]}', "a-b"),
    (
        '{"multigraph": false, "nodes": [{"id": 2}, {"id": 0}, {"id": 1}], '
        '"links": [{"source": 0, "target": 1}, {"source": 2, "target": 2}, {"source": 2, "target": 0}]}',
        "0-2 1-1 1-2",
    ),
    (
        '{"multigraph": false, "nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "links": [{"source": 2, "target": 1}]}',
        "1-2 0",
    ),
    (
        "nodedef> name VARCHAR, label VARCHAR(20), color VARCHAR\na,'Lee, Ann','1,2,3'\nb,O'Neil\n"
        "edgedef>node1,node2,directed BOOLEAN default true,weight DOUBLE default 2\na,b\nb,c,false,3",
        "Lee, Ann>O'Neil:2 O'Neil>c:3 c>O'Neil:3",
    ),
    ("1 Ann Lee\n2 Bo\n3\n#\n1 2 4\n2 3 5", "3-Bo:5 Ann Lee-Bo:4"),
    ("1 a\n2 b\n3 c\n#\n1 2 likes\n2 3 5", "a-b b-c"),
    ("1 2\n2 3\n3 1\n#\n1 3\n3 4", "1>2 1>3 2>3 3>1 3>4"),
]


@pytest.mark.parametrize(("text", "expected"), DIALECTS)
def test_dialects(text, expected):
    assert sketch(read(text)) == expected


SEVERAL = [
    '*Vertices 3\n*Edges :1 "work"\n1 2\n*Edges :2 "play"\n2 3',
    "*Network work\n*Vertices 2\n*Edges\n1 2\n*Network play\n*Vertices 3\n*Edges\n2 3",
    '*Vertices 3\n*Arcs :1 "work"\n*Arcs :2 "play"\n*Edges\n1: 1 2\n2: 2 3',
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


def test_sif_with_tabs_has_spaces_in_names_and_a_relation_can_be_chosen():
    file = b"Ann Lee\tworks with\tBo\tCy\nBo\tlikes\tCy\nDi", "ties.sif"
    assert sketch(read_bytes(*file)) == "Ann Lee-Bo Ann Lee-Cy Bo-Cy Di"
    assert sketch(read_bytes(*file, ReadOptions(matrix="likes"))) == "Bo-Cy Ann Lee Di"


def test_a_file_that_is_undirected_only_by_default_warns_and_can_be_read_as_listed():
    text = "graph [ edge [ source 1 target 2 ] edge [ source 2 target 1 ] edge [ source 2 target 3 ] ]"
    assert read(text).notes[0].startswith("Warning: the file does not say that it is directed")
    assert sketch(read(text, directed=True)) == "1>2 2>1 2>3"


def test_a_pajek_partition_is_a_grouping_and_its_y_points_down():
    network = read('*Network n\n*Vertices 2\n1 "a" 0 0.1\n2 "b" 0 0.9\n*Partition side\n*Vertices 2\n4\n7')
    assert network.groupings == {"side": ("4", "7")}
    assert network.positions[0, 1] > network.positions[1, 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("*Vertices 2\n% remark\n*Edges\n1 2\n1 3", "line 5: '3' is not a node number from 1 to 2"),
        ("*Vertices 3\n1\n1\n2", "Pajek partition .* give it to --nodes"),
        ("*Vertices 2\n*Edges\n1 2 heavy", "line 3: the weight 'heavy'"),
        ("dl n=2 format=nodelist1b\ndata:\n2 2\n0", "line 3: the row does not start with the number"),
        ("nodedef>name\na,b", "line 2: this row has 2 cells"),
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
