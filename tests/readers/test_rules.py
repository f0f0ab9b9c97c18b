import pytest

from scf_explorer.errors import InputError
from scf_explorer.readers import ReadOptions, read_bytes
from tests.readers.helpers import read, sketch

UNDIRECTED = "# Undirected graph\n"


@pytest.mark.parametrize(
    ("text", "options", "expected", "note"),
    [
        ("a b\nc b", {}, "a-b b-c", "No pair is listed both ways"),
        ("a b\nb a\nb c", {}, "a>b b>a b>c", "others not"),
        ("a b 1\nb a 2", {}, "a>b b>a:2", "different weight"),
        ("a b 2\nb a 2\na a 1", {}, "a-a a-b:2", "each counts once"),
        ("a b 2\nb a 2\na c 0", {}, "a-b:2 c", "weight 0 as no tie"),
        ("a b 2\nb a 5", {"directed": False}, "a-b:5", "the larger"),
        ("a b -2\nb a 0", {"directed": False}, "a-b:-2", "1 negative weight"),
        ("a b\nc b", {"directed": True}, "a>b c>b", ""),
        (UNDIRECTED + "a b", {"directed": True}, "a>b b>a", "goes both ways"),
        (UNDIRECTED + "a b 2\nb a 2", {}, "a-b:2", "each counts once"),
        (UNDIRECTED + "a b 2\nb a 2\nb c 1", {}, "a-b:4 b-c", "1 repeated edge"),
        ("a b 2\na b 3", {}, "a-b:5", "weights were added"),
        ("a b 2\na b 3", {"count_repeats": False}, "a-b:3", "counts once"),
        ("a b\na b", {}, "a-b", "--count-repeats"),
        ("a b\na b", {"count_repeats": True}, "a-b:2", "were added"),
        ("a b\n" * 4 + "b c\n" * 3 + "c d\n" * 2 + "d e", {}, "a-b:4 b-c:3 c-d:2 d-e", "how often it is listed"),
        ("a b\nb c\nc d\n" * 2, {}, "a-b b-c c-d", "counts once"),
        ("from,to,date\na,b,2020-01-01\na,b,2020-01-05\nb,c,2020-01-05", {}, "a-b:2 b-c", "--ignore-repeats"),
        ("from,to,date\na,b,2020\na,b,2021\nb,a,2022\nb,c,2022", {"directed": False}, "a-b:3 b-c", "the sum"),
        ("a b 2\na b -2", {}, "a b", "were added"),
        ("a,b,NA\nb,c,\nc,d,2", {}, "c-d:2 a b", "Warning: read 2 missing values as no tie"),
        ("a,b,NA\nb,c,2", {"missing": 1}, "a-b b-c:2", "as weight 1"),
        (",a,b,c\na,NA,1,NA\nb,1,NA,1\nc,,1,NA", {}, "a-b b-c", "Warning: read 2 missing values"),
        (",a,b,c\na,0,1,1\nb,0,0,1\nc,0,0,0", {}, "a-b a-c b-c", "one triangle"),
        ("Bo,Cy\nBO,Cy", {}, "BO-Cy Bo-Cy", "nearly match are separate nodes, such as 'Bo', 'BO'"),
        ("0,1,2\n1,2,3", {}, "0-1:2 1-2:3", "Warning: the row 0,1,2 was read as an edge"),
        ("a b 1991\nb c 2003\nc d 1987", {}, "a-b b-c c-d", "Warning: column '3' holds times"),
        ("name,event\na,p\nb,p\nc,q", {}, "a-p b-p c-q", "Warning: each 'name' is listed once"),
        ("voter,candidate\n1,1\n1,2\n2,2\n2,1\n3,1", {}, "1>1 1>2 2>1 2>2 3>1", "read as one kind of node"),
        ("a b 0\nb c 0.5", {"weight_column": "none"}, "a-b b-c", ""),
        ("a b 0.5\nb c -1", {}, "a-b:0.5 b-c:-1", "1 negative weight and 1 fractional weight"),
        ("a b 0.5\nb c 0.7", {"cutoff": 0.5}, "b-c a", "Kept 1 of 2 ties"),
        ("a b 0.285\nb c 0.004", {"scale": 100}, "a-b:29 c", "1 tie fell to 0"),
        ("a b -1\nb c 0.7", {"cutoff": 0, "scale": 10}, "b-c:7 a", "multiplied by 10"),
    ],
)
def test_each_rule_applies_and_says_so(text, options, expected, note):
    network = read(text, **options)
    assert sketch(network) == expected
    assert note in " ".join(network.notes)


def test_a_blank_triangle_is_not_missing_data():
    assert "Warning" not in " ".join(read(",a,b,c\na,,1,0\nb,,,1\nc,,,").notes)


def test_weights_that_overflow_are_refused():
    with pytest.raises(InputError, match="too large"):
        read("a b 1e308\na b 1e308")


@pytest.mark.parametrize("options", [{"cutoff": 5}, {"scale": 0.1}])
def test_options_that_leave_no_tie_are_refused_with_the_range_of_weights(options):
    with pytest.raises(InputError, match=r"leaves no tie; the weights run from 0\.2 to 1\.5"):
        read_bytes(b"a b 0.2\nb c 1.5\nc c 90", "ties.txt", ReadOptions(**options))
