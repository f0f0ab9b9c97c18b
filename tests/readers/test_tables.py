import pickle

import pytest

from scf_explorer.errors import InputError
from scf_explorer.readers import ChoiceNeeded
from tests.readers.helpers import read, sketch, workbook

PATH = "a-b:2 b-c:3"
STAR = " ".join(f"1-{leaf}" + f":{13 - leaf}" * (leaf < 12) for leaf in sorted(range(2, 13), key=str))
MATRIX = "a-b:2 a-c:3 b-c:4"

EDGE_LISTS = [
    ("a,b\nc,d", "a-b c-d"),
    ("a b", "a-b"),
    ("A,B\nC,D\nD,E\nE,C\nC,F", "A-B C-D C-E C-F D-E"),
    ("```csv\na,b\n```\n", "a-b"),
    ("Ann Lee,Jose\u0301\nAnn\u00a0Lee,Jos\u00e9", "Ann Lee-José"),
    ("# node list\na b", "a-b"),
    ("# from user to item\n1 2 3 9", "1-2:3"),
    ("#node1\tnode2\tfusion\tcombined_score\na\tb\t0\t2\nb\tc\t1\t3", PATH),
    ("#kuka\tkenelle\tpaljonko\na\tb\t2\nb\tc\t3", PATH),
    ("# t i j\n5 1 2\n5 2 3", "1-2 2-3"),
    ("# Friends, spring\nfrom,to\na,b", "a-b"),
    ("#a,c\na,b\nb,c", "a-b b-c"),
    ("from,to,weight\n,,kg\na,b,2\nb,c,3", PATH),
    ("from,to,weight\nname,name,tonnes a year\na,b,2\nb,c,3", PATH),
    ("exporter;importer;trade\n[ISO];[ISO];[EUR]\na;b;2\nb;c;3", PATH),
    ("from,to\n(id),(id)\na,b\nb,c", "a-b b-c"),
    ("a\tb\t2\nb c 3\nc\td\t1\nd\te\t1\ne\tf\t1\nf\tg\t1\ng\th\t1\nh\ti\t1", PATH + " c-d d-e e-f f-g g-h h-i"),
    ("Ann Lee\tBo\nBo\tCy\nCy\tDi\nDi Bo\nEve Fox", "Ann Lee-Bo Bo-Cy Bo-Di Cy-Di Eve Fox"),
    ("1,2.0\n2,3.0\n4,", "1-2 2-3 4"),
    ("1.10 1.2 2\n1.2 1.1 3", "1.1-1.2:3 1.10-1.2:2"),
    ("start,end,p,q\n1,2,a,b\n2,4,b,c\n3,4,c,a", "a-b a-c b-c"),
    ("from,to,p,q\n2020-01-01,2020-02-01,a,b\n2020-02-01,2020-03-01,b,c", "a-b b-c"),
    ("trip_id,end_station,start_station,bike_id\n7,b,a,55\n8,a,b,56\n9,c,b,57", "a>b b>a b>c"),
    ("user_id,friend_id\n1,2\n2,3", "1-2 2-3"),
    ("paper,cited paper\n1,2\n2,3", "1-2 2-3"),
    ("SUID,interaction,name\n7,pp,a (x) (pp) b\n8,binds to,b (binds to) c", "a (x)-b b-c"),
    ("Vertex 1,Vertex 2,Color,Width,ID\na,b,,2.5,3\nb,c,,1,4", "a-b b-c"),
    ("plant,bee,visits\n1,101,2\n1,102,3\n2,101,4\n3,102,1\n4,103,3", "1-101:2 1-102:3 101-2:4 102-3 103-4:3"),
    ("who,whom,calls\n" + "".join(f"1,{leaf},{13 - leaf}\n" for leaf in range(2, 13)), STAR),
    ("a b 0 x\nb c 0 y\nc d 1 x\nd a 0 y\na c 1 x", "a-c c-d b"),
    ("Ann - Bo\nBo - Cy\nCy - Di", "Ann-Bo Bo-Cy Cy-Di"),
    ("Ann -> Bo\nBo -> Cy", "Ann>Bo Bo>Cy"),
    ("SOURCE_SITE,TARGET_SITE,POST_ID\na,b,p1\nb,c,p2", "a-b b-c"),
    ("to_gene,from_gene,paper\nb,a,p1\na,b,p2\nc,b,p3", "a>b b>a b>c"),
    (",,0\na,b,2\na,c,1\nb,c,4", "a-b:2 a-c b-c:4"),
    (",0,1,2\n0,5,6,2\n1,6,7,3\n2,7,8,4\n3,8,5,5", "5-6:2 5-8:5 6-7:3 7-8:4"),
    ("a b\t3\nb c\t4\nc d\t5\nd a\t2", "a-b:3 a-d:2 b-c:4 c-d:5"),
    ("[('a', 'b', 2),\n ('b', 'c', 3)]", PATH),
    ("| from | to | weight |\n|---|:--:|---|\n| a | b | 2 |\n| b | c | 3 |", PATH),
    ("a::b::2::978300760\nb::c::3::978300761", PATH),
    ("name,friend\nAnn (Smith) Lee,Bo\nBo,Cy", "Ann (Smith) Lee-Bo Bo-Cy"),
    ("Class 3\n,,Looks\nVertex 1,Vertex 2,Color,Edge Weight\na,b,,2\nb,c,,3", PATH),
    ("a b\t2\nb\tc 3\nc  d\t\t5", PATH + " c-d:5"),
    ("from;to\n(0, 0);(0, 1)\n(0, 1);(0, 2)\n(0, 2);(0, 3)", "(0, 0)-(0, 1) (0, 1)-(0, 2) (0, 2)-(0, 3)"),
    ("a pp b c\nb pd c\nd", "a-b a-c b-c d"),
    ("node1,node2,weight\n1,2,1\n2,3,2\n1,3,3", "1-2 1-3:3 2-3:2"),
    ("007,7\n7,NA\n", "007-7 7-NA"),
    ("1 2\n2 3", "1-2 2-3"),
    ("1 2 5\n2 3 1\n3 1 2", "1-2:5 1-3:2 2-3"),
    ("10 9000000000000\n10 20", "10-20 10-9000000000000"),
    ("<b>x</b>,$$a$$", "$$a$$-<b>x</b>"),
    ("a;b;2,0\nb;c;3", PATH),
    ("a b 2,5\nb c 3,5", "a-b:2.5 b-c:3.5"),
    ("a|b|2\nb|c|3", PATH),
    ("a\t\tb\t2\nb\tc\t3\n", PATH),
    ("1\t2 5\n2\t3 6", "1-2:5 2-3:6"),
    ("sep=:\na:b:2\nb:c:3", PATH),
    ('"Lee, Ann" , Bo\nBo, "Cy ""C"" Fox"', 'Bo-Cy "C" Fox Bo-Lee, Ann'),
    ('"Ann Lee" Bo 2\nBo Cy 3', "Ann Lee-Bo:2 Bo-Cy:3"),
    ("Ann Lee\tBo Ek\nBo Ek\tCy Fox", "Ann Lee-Bo Ek Bo Ek-Cy Fox"),
    ("a -> b\nb -> c\nb -> a", "a>b b>a b>c"),
    ("a b {'weight': 2}\nb c {'x': 1, 'weight': 3}\nc d {}", PATH + " c-d"),
    ("a b 2 # strong\nb c 3", PATH),
    ("#tag,#other\n#other,b\n# remark", "#other-#tag #other-b"),
    ("# source, target, id, weight\na,b,0,2\nb,c,1,3", PATH),
    ("#,from,to,weight\n1,a,b,2\n2,b,c,3", PATH),
    ("WEIGHT,Target,source\n2,b,a\n3,c,b\n1,b,c", "a>b:2 b>c:3 c>b"),
    ("Ziel;Quelle;Gewicht\nb;a;2\nc;b;3", PATH),
    ("kuka,kenelle,paljonko\na,b,2\nb,c,3", PATH),
    ("kuka,kenelle\n1,2\n2,3", "1-2 2-3"),
    ("id,node1,node2\n1,a,b\n2,b,c", "a-b b-c"),
    ("id,person1,person2\n1,1,2\n2,1,3\n3,3,4\n4,2,4", "1-2 1-3 2-4 3-4"),
    ('"","V1","V2"\n"1",5,6\n"2",6,7\n"3",7,8', "5-6 6-7 7-8"),
    ('"from" "to"\n"1" "a" "b"\n"2" "b" "c"', "a-b b-c"),
    (",0,1\n0,a,b\n1,b,c", "a-b b-c"),
    ("from,to,year\na,b,1999\nb,c,2000", "a-b b-c"),
    ("1 2 1217567877\n2 3 1217573801", "1-2 2-3"),
    ("a likes b\nb likes c\nc hates d", "a-b b-c c-d"),
    ("a,b,friend\nb,c,friend\nc,d,foe", "a-b b-c c-d"),
    ("Class 3, spring\n\nfrom;to;weight\n;;\na;b;2\nb;c;3\nTotal;;5\n\nSource: a survey", PATH),
    ("My little network of friends\na b 2\nb c 3", PATH),
    (",,\n,from,to\n,a,b\n,b,c", "a-b b-c"),
    ("from,to\na,b\nfrom,to\nb,c", "a-b b-c"),
    ("5 4\n1 2\n2 3\n3 4\n4 5", "1-2 2-3 3-4 4-5"),
    ("source,a\na,sink\nsource,sink", "a-sink a-source sink-source"),
    ("z\na,b,2\nb,c,3\ny", PATH + " y z"),
    ("a b 2\nb c\nc d 3", "a-b:2 b-c c-d:3"),
    ("i,j,tie\na,b,1\na,c,0\nb,c,0", "a-b c"),
    ("i,j,tie\na,b,1\nb,a,0\na,c,0\nc,a,0", "a>b c"),
    ("from,to,friends\na,b,yes\nb,c,no", "a-b c"),
    ("Source,Target,Type\na,b,Directed\nb,c,Undirected", "a>b b>c c>b"),
    ("# Directed graph\n1 2\n2 3", "1>2 2>3"),
    ("% sym unweighted\n% 4 3 3\n1 2 1 99\n2 3 1 98\n1 3 1 97\n2 1 1 96", "1-2:2 1-3 2-3"),
    ("% bip unweighted\n1 1\n2 1", "1-1 (2) 1 (2)-2"),
    ('a,b,"1,234.5"\nb,c,"1,000"', "a-b:1234.5 b-c:1000"),
    ("a;b;1.234,5\nb;c;1.000", "a-b:1234.5 b-c:1000"),
]
MATRICES = [
    ("c,b,a,\n3,2,0,a\n4,0,2,b\n0,4,3,c", MATRIX),
    (",a,b,c\na,0,2,3\nb,2,0,4\nc,3,4,0", MATRIX),
    ("a b c\na 0 2 3\nb 2 0 4\nc 3 4 0", MATRIX),
    ("name,c,a,b\na,3,0,2\nb,4,2,0\nc,0,3,4", MATRIX),
    ("a,b,c\n0,2,3\n2,0,4\n3,4,0", MATRIX),
    ("a,0,2,3\nb,2,0,4\nc,3,4,0", MATRIX),
    (",a,b,c\na,-,2,3\nb,,-,4\nc,,,-", MATRIX),
    (",a,b,c\na,,,\nb,2,,\nc,3,4,", MATRIX),
    ("a b c\na\nb 2\nc 3 4", MATRIX),
    ("no,name,a,b,c,sex\n1,a,0,2,3,f\n2,b,2,0,4,m\n3,c,3,4,0,f", MATRIX),
    ("Pupil,Classmates,,\n,a,b,c\na,0,2,3\nb,2,0,4\nc,3,4,0", MATRIX),
    ("a b c\na 0 2 3\nb 0 4\nc 0", MATRIX),
    ("a b c\na 2 3\nb 4\nc", MATRIX),
    ("a\nb 2\nc 3 4", MATRIX),
    (",a,b\nb,2,\nc,3,4", MATRIX),
    (",b,c\na,2,3\nb,,4", MATRIX),
    (",a,b,c,Total\na,0,2,3,5\nb,2,0,4,6\nc,3,4,0,7\nTotal,5,6,7,18", MATRIX),
    ("0\n2 0\n3 4 0", "1-2:2 1-3:3 2-3:4"),
    ("2\n3 4\n0 0 5", "1-2:2 1-3:3 2-3:4 3-4:5"),
    (",2,3,0\n,,4,0\n,,,5", "1-2:2 1-3:3 2-3:4 3-4:5"),
    ("0 1 0\n0 0 1\n1 0 0", "1>2 2>3 3>1"),
    ("0,1,2\n0,1,0\n1,0,0\n0,0,0", "0-1 2"),
    (",X7,X8,Ann.Lee\n7,0,1,0\n8,1,0,1\nAnn Lee,0,1,0", "7-8 8-Ann Lee"),
    (",10,20,30\n30,1,0,0\n10,0,0,1\n20,0,0,0", "10-30 20"),
    (",a,b,c\na,,x,\nb,x,,x\nc,,X,", "a-b b-c"),
    (",a,b,c,d\na,0,1,0,1\nb,1,0,1,0\nc,0,0,0,0", "a>b a>d b>a b>c"),
    ("# a,b,c\n0,2,3\n2,0,4\n3,4,0", MATRIX),
    ("0 0.333333 0.5\n0.3333334 0 1e-17\n0.5 0 0", "1-2:0.333333 1-3:0.5 2-3:1e-17"),
    (",a,b,c\na,0,0.33,0.5\nb,0.34,0,0.25\nc,0.5,0.25,0", "a-b:0.34 a-c:0.5 b-c:0.25"),
    (",a,b\na,0,0.33\nb,0.34,0", "a>b:0.33 b>a:0.34"),
    ("source,1,2,3\n0,4,5,\n1,,6,3\n2,,,3", "0-1:4 0-2:5 1-2:6 1-3:3 2-3:3"),
    ("Who likes whom\n,a,b,c\na,0,2,3\nb,2,0,4\nc,3,4,0", MATRIX),
]
NOMINATIONS = [
    ("Name,Friend 1,Friend 2\nWhat is your name?,Your best friend,Your next friend\na,b,c\nb,a,\nc,,", "a>b a>c b>a"),
    ("Time,Name,Friend 1,Friend 2\n9:00,a,b,c\n9:05,b,a,\n9:07,c,,", "a>b a>c b>a"),
    ("Who,Choices,\nName,Friend 1,Friend 2\na,b,c\nb,a,\nc,,", "a>b a>c b>a"),
    ("a,b,c\nb,a\nc\nd,a,b,c", "a>b a>c b>a d>a d>b d>c"),
    ("a,b,c\nb,a,c\nc,a,d", "a>b a>c b>a b>c c>a c>d"),
    ("a: b, c\nb: a\nc:", "a>b a>c b>a"),
    ('name,friends\na,"b, c"\nb,a\nc,', "a>b a>c b>a"),
    ("id,sex,friend 1,friend 2\n1,f,2,3\n2,m,1,NA\n3,f,0,0", "1>2 1>3 2>1"),
    ("0 1 2 3\n1 2 3\n2 3\n3", "0-1 0-2 0-3 1-2 1-3 2-3"),
    ("1 2 3 4\n2 1\n3 4 5", "1>2 1>3 1>4 2>1 3>4 3>5"),
]


@pytest.mark.parametrize(("text", "expected"), EDGE_LISTS + MATRICES + NOMINATIONS)
def test_tables_need_no_options(text, expected):
    assert sketch(read(text)) == expected


@pytest.mark.parametrize(
    ("text", "option", "answers"),
    [
        ("a;b;1,234\nb;c;2", "decimal", {"comma": "a-b:1.234 b-c:2", "point": "a-b:1234 b-c:2"}),
        ("a;b;1.234\nb;c;2", "decimal", {"comma": "a-b:1234 b-c:2", "point": "a-b:1.234 b-c:2"}),
        ("pp,qq\na,b\nb,c\nc,d\nd,a", "header", {True: "a-b a-d b-c c-d", False: "a-b a-d b-c c-d pp-qq"}),
        (
            "from,to,calls,texts\na,b,2,5",
            "weight_column",
            {"calls": "a-b:2", "texts": "a-b:5", "none": "a-b"},
        ),
        (
            "1 2 3\n2 3 4\n3 4 1\n4 2 1",
            "shape",
            {"edges": "1-2:3 2-3:4 2-4 3-4", "nominations": "1>2 1>3 2>3 2>4 3>1 3>4 4>1 4>2"},
        ),
        (
            ",p,q\na,1,1\nb,1,1\nc,0,1",
            "two_mode",
            {"bipartite": "a-p a-q b-p b-q c-q", "rows": "a-b:2 a-c b-c", "columns": "p-q:2"},
        ),
        (",a,b,cc\na,0,1,1\nb,1,0,0\nc,1,0,0", "two_mode", {"one-mode": "a>b a>cc b>a c>a"}),
        ("id,p,q\n1,1,0\n2,1,1\n3,0,1", "two_mode", {"rows": "1-2 2-3"}),
        (
            "20 1 2\n40 2 3\n60 3 1\n80 3 4",
            "source_column",
            {"2": "1-2 1-3 2-3 3-4", "1": "1-20:2 2-40:3 3-60 3-80:4"},
        ),
        ("user,movie\n1,1\n2,1", "two_mode", {"rows": "1-2", "one-mode": "1-1 1-2"}),
        (
            "1 2 5 7 1\n2 3 1 8 4\n3 4 2 9 6\n4 5 2 3 2\n5 1 9 1 8",
            "shape",
            {},
        ),
        ("e1,a,b\ne2,b,c\ne3,c,a", "shape", {"edges": "a-b a-c b-c"}),
        ("a likes p\nb likes q\nc hates r\nd likes s", "target_column", {"3": "a-p b-q c-r d-s"}),
        ("a b 2 7\nb c 3 1\nc d 1 1", "weight_column", {"3": PATH + " c-d", "4": "a-b:7 b-c c-d"}),
        ("0,1,2\n5,6,3\n6,7,1\n7,8,2\n8,5,2", "header", {True: "5-6:3 5-8:2 6-7 7-8:2"}),
        ("source,target,v,v\nx,y,1,20\ny,z,3,40", "weight_column", {"v": "x-y y-z:3", "4": "x-y:20 y-z:40"}),
        ("from,to,km\na,b,1900\nb,c,2010\nc,a,1875", "weight_column", {"km": "a-b:1900 a-c:1875 b-c:2010"}),
        ("1 a b\n3 b c\n2 c d", "weight_column", {"1": "a-b b-c:3 c-d:2"}),
        (
            "2B,410,AER,65,KZN,90\n2B,410,ASF,66,KZN,90\n2B,410,ASF,66,MRV,62\n2B,410,CEK,68,OVB,78\n"
            "2B,410,CEK,68,KZN,90",
            "source_column",
            {"3": "AER-KZN ASF-KZN ASF-MRV CEK-KZN CEK-OVB"},
        ),
        ("a,b,c", "shape", {"nominations": "a-b a-c"}),
        ("1,0,1\n0,1,0", "two_mode", {"columns": "column 1-column 3 column 2"}),
    ],
)
def test_an_ambiguous_table_asks(text, option, answers):
    with pytest.raises(ChoiceNeeded, match="--" + option.replace("_", "-")) as asked:
        read(text)
    assert pickle.loads(pickle.dumps(asked.value)).option == option
    for choice, expected in answers.items():
        assert choice in asked.value.choices
        assert sketch(read(text, **{option: choice})) == expected


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("from,to\nto,b", {"header": False}, "b-to from-to"),
        ("p,q,r\na,b,c", {"source_column": "R", "target_column": "1"}, "a-c"),
        (
            "p,q,r\na,b,c",
            {"source_column": "r", "target_column": "1", "header": True, "directed": True},
            "c>a",
        ),
        ("a/b\nb/c", {"separator": "/"}, "a-b b-c"),
        ("a,1 b,2", {"separator": "space"}, "a,1-b,2"),
        ("0 1 1\n1 0 1\n1 1 0", {"shape": "edges"}, "0-1"),
        ("1 2\n2 1", {"shape": "matrix"}, "1-1 1-2:2 2-2"),
        ("1 1\n2 1\n2 2", {"two_mode": "rows"}, "1-2"),
        ("*vertices,b", {"format": "table"}, "*vertices-b"),
    ],
)
def test_every_guess_can_be_overridden(text, options, expected):
    assert sketch(read(text, **options)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,weight\n\na,b,1\nb,c,heavy", "line 4: the weight 'heavy' is not a number"),
        ('from,to,note,weight\na,b,"two\nlines",1\nb,c,,inf', "line 4: the weight 'inf'"),
        ("a b 1\nb c 2\nc d 1O", "line 3: the weight '1O'"),
        ("from,to\na,b\nLee, Ann,b", "line 3: this row has 3 cells"),
        ("from,to\na,b\n,c", "line 3: the source"),
        ('a,b\nb,"c\nc,d', "line 2: a quotation mark is never closed"),
        ('a,b\nb,"c\nc,"d\n', "line 2: the name .* spans lines"),
        ("a b c d\na 0 1 1 0\nb 1 0 1\nc 1 1 0 0\nd 0 0 0 0", "line 3: this row has 3 values"),
        (",a,b,c,d\na,0,1,1,0\nb,1,0,l,0\nc,1,1,0,0\nd,0,0,0,0", "line 3: the value 'l'"),
        (",a,b,c\na,0,1,1\nb,1,0,1\nb,1,1,0", "line 4: the label 'b' is used twice"),
        ("a\nb", "line 1: .* single column"),
        ("from,to", "no nodes"),
        ("id,label,group\n1,Ann,A\n2,Bo,B", "lists nodes and has no ties"),
        ("# a\nb 2\nc 1\n# b\nc 4", "LGL"),
        ("a 2\nb {}\nc {}\nb 0", "multiline adjacency"),
        (",a,b,c", "line 1: .* header of a matrix"),
        ("name\ta\tb\tc\n", "header of a matrix"),
        ("1 2 3 4 5", "header of a matrix"),
        ("from,to,weight\na,b,heavy\nc,d,1\nd,e,2", "line 2: the weight 'heavy'"),
        ("interaction,name\npp,a (pp) b\npp,c", "line 3: 'c' does not name an edge"),
        ("target,weight\na,1", "only the column 'weight' is left"),
        (" \n", "empty"),
        ("digraph g {\n a -> b\n}", "DOT"),
    ],
)
def test_errors_name_the_line_and_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "words",
    [
        "Directed/Undirected", "Orienté/Non orienté", "Dirigé/Non-dirigé", "Gerichtet/Ungerichtet",
        "Dirigida/No dirigida", "Direcionada/Não direcionada", "Skierowana/Nieskierowana", "Gericht/Ongericht",
        "Ориентированное/Неориентированное", "有向的/无向的", "有向/無向", "Yönlü/Yönsüz",
    ],
)  # fmt: skip
def test_gephis_type_in_any_language(words):
    one_way, both_ways = words.split("/")
    assert sketch(read(f"Source,Target,Tipo\na,b,{one_way}\nb,c,{both_ways}")) == "a>b b>c c>b"
    assert sketch(read(f"Source,Target,Typ\na,b,{both_ways}\nb,a,{both_ways}\nb,c,{both_ways}")) == "a-b b-c"


def test_a_comment_may_be_longer_than_any_cell():
    assert sketch(read("#" + "x" * 200_000 + "\na,b")) == "a-b"


def test_a_workbook_asks_for_its_sheet_and_skips_empty_ones():
    ids = [["Survey of May"], [], ["from", "to", "weight"], [1, 2.0, 0.5], [2, "007", 2]]
    assert sketch(read(workbook(blank=[], ids=ids))) == "007-2:2 1-2:0.5"
    data = workbook(ids=ids, names=[["a", "b"]])
    with pytest.raises(ChoiceNeeded, match=r"2 sheets .*; choose with --matrix: ids, names"):
        read(data)
    assert sketch(read(data, matrix="NAMES")) == sketch(read(data, matrix="2")) == "a-b"


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        *[("José Zoë", encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")],
        *[("José Müller Søren", encoding) for encoding in ("cp1252", "mac_roman")],
        ("Łukasz Wałęsa", "cp1250"),
        ("Dvořák Šťastný", "cp1250"),
        ("Çağla Işık", "cp1254"),
        ("Анна Борис Владимир Галина Дмитрий Елена", "cp1251"),
        ("さとう すずき たかはし 田中 伊藤 渡辺", "cp932"),
    ],
)
def test_encodings(names, encoding):
    text = "".join(f"hub,{name}\r\n" for name in names.split())
    assert read(text.encode(encoding)).labels == ("hub", *names.split())


def test_the_encoding_can_be_named():
    assert read("a,Večer".encode("iso8859_2"), encoding="latin2").labels == ("a", "Večer")
    with pytest.raises(InputError, match="no encoding 'klingon'"):
        read("a,b", encoding="klingon")
    with pytest.raises(InputError, match="line 2: the text is not valid utf-8"):
        read(b"a,b\n\xe9,b", encoding="utf-8")
