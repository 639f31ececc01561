"""Edge lists as people save them: each gives the right graph or names what is wrong."""

import io

import pytest

from reachlib import GraphFormatError
from reachlib.core.errors import OptionError
from reachlib.formats import read_graph, read_pairs
from tests.formats.helpers import file_of, has_note, read, sketch

ABC = "a>b|b>c"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a|b\nb|c", ABC),
        ("a,b\rb,c\r", ABC),
        ("a,b,\nb,c,\n,,\n", ABC),
        (",a,b\n,b,c\n", ABC),
        ("sep=;\na;b\nb;c\n", ABC),
        ("a;b;1,5\nb;c;2,5\n", ABC),
        ("a,b,x;y\nb,c,z;w\n", ABC),
        ("1 2 0,5\n3 4 0,7\n", "1>2|3>4"),
        ("0,0 0,1\n0,1 1,1\n", "0,0>0,1|0,1>1,1"),
        ("Lee, Ann;Kim, Bo\nKim, Bo;Roe, Al\n", "Kim, Bo>Roe, Al|Lee, Ann>Kim, Bo"),
        ("New York,Boston\nAlbany,New Haven\n", "Albany>New Haven|New York>Boston"),
        ("a,x\tb\nb\tc;d\n", "a,x>b|b>c;d"),
        ('"New York" Boston\nBoston "San Jose" 0.5\n', "Boston>San Jose|New York>Boston"),
        ("'a','b'\n'b','c'\n", ABC),
        ("'tis,b\nb,'twas\n", "'tis>b|b>'twas"),
        ('"say ""hi""", " b "\n', 'say "hi"> b '),
        ('"Big" Joe\t5" disk\n', '"Big" Joe>5" disk'),
        ('"#1",b\n#2,b\n', "#1>b"),
        ('source,target\n"a",""\n', "a"),
        ("a\xa0,b\n\ufeffb,c\n", ABC),
        ("a b 1 2020-01-01\nb c -2.5e3 2020-01-02\n", ABC),
        ('a b {"w": 1, "k": "x y"}\nb c\n', ABC),
        ("a b # it's why\nb c\n", ABC),
        ("a,b\nb,c,2\n", ABC),
        ("// one\n; two\n-- three\n/* four */\na b\n  # five\nb c\n", ABC),
        ("//x:a //x:b\n", "//x:a>//x:b"),
        ("GO:1 GO:2\nhttp://a std::b\n", "GO:1>GO:2|http://a>std::b"),
        ("-1 -2\n", "-1>-2"),
        ("p->x,b\nb,c\n", "b>c|p->x>b"),
        ("```\n| from | to |\n|---|---|\n| a | b |\n| b | c |\n```\n", ABC),
        ("graph tree\ndigraph graph\n", "digraph>graph|graph>tree"),
    ],
)
def test_separators_quotes_and_comments(text, expected):
    assert sketch(read(text)) == expected


@pytest.mark.parametrize(
    "top",
    [
        "FromNodeId\tToNodeId\na\tb\nb\tc",
        "source target kind\na b x\nb c y",
        "to,from\nb,a\nc,b",
        "source,from,to\nweb,a,b\nweb,b,c",
        "id,to_city,from_city\n1,b,a\n2,c,b",
        "node1,node2\na,b\nb,c",
        "parent,child\na,b\nb,c",
        "course,prerequisite\na,b\nb,c",
        "ding,dong,mass\na,b,1\nb,c,2",
        ",package,dependency\n0,a,b\n1,b,c",
        ",0,1\n0,a,b\n1,b,c",
        "subject,predicate,object\na,likes,b\nb,likes,c",
        "# target,source\nb,a\nc,b",
        "Report\nMade on: Monday\nSource,Target\na,b\nb,c",
        "Ends,,Values\nsource,target,weight\n-,-,kg\na,b,1\nb,c,2\nTotal,,3",
        "Courses\ncourse,prerequisite\na,b\nb,c",
        "My little graph\n\na b\nb c",
        "from,to\na,b\nfrom,to\nb,c",
    ],
)
def test_headers_and_titles_are_skipped_with_a_note(top):
    graph = read(top)
    assert sketch(graph) == ABC
    assert graph.notes


@pytest.mark.parametrize(
    "text",
    [
        "u v\nv w",
        "x,y\na,b",
        "start,end\nstart,middle",
        "source sink\nsource a",
        "node1,node2\nnode3,node4",
        "task_a,task_b\ntask_c,task_d",
        "source_1,target_1\nsource_2,target_2",
        "a,b\nb,c\nfrom,to",
        "root,1\n1,2",
        "x,y\nz,1",
        "a b\n1 2\n2 a",
        "src/a.c,dst/a.c\nb,c",
        "a,b\n\nc,d",
    ],
)
def test_a_first_edge_is_not_taken_for_a_header(text):
    rows = [tuple(line.replace(",", " ").split()) for line in text.splitlines() if line]
    assert sorted(read(text).edges()) == sorted(rows)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Kurs,Vorher\na,b\nb,c\n", "occur nowhere else"),
        ("0,1\na,b\nb,c\n", "occur nowhere else"),
        ("40 3\n1 2\n2 3\n3 4\n", "counts of nodes and edges"),
        ("# Nodes: 9 Edges: 20\n1 2\n", "incomplete"),
        ("a,b\n#tag,b\n", "as comment"),
        ("a b\nc\n", "'c' on line 2"),
        ("1,2.0\n2,3.0\n", "look alike"),
        ("caf\xe9,cafe\u0301\n", "look alike"),
        ("Paris,PARIS\n", "look alike"),
        ('a,"b\nc,d"\n', "line break"),
        ("source,target\n", "no edges"),
    ],
)
def test_doubts_are_reported(text, words):
    assert has_note(read(text), words)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1 2 3\n2 4\n", "line 2"),
        ("1 2 3\n2 4 5\n4\n", "line 3"),
        ("1,2\n2,3,4\n", "line 2"),
        ("a b likes\nb c likes\n", "line 1"),
        ("a b 1\nNew York Boston\n", "line 2"),
        ("Albany Boston\nBoston Route 66\n", "line 2"),
        ("from,to\nLee, Ann,Bob\n", "Line 2 has 3 cells"),
        ("id,source,target\n1,a\n", "Line 2 has 2 cells"),
        ("a,b\nb,c\nc;d\n", "Line 3"),
        ('a,b\n"b,c\nc,d\n', "Line 2 opens a quote"),
        ('a,b\n"b"x,c\n', "after a closing quote"),
        ("a,b\nb,\x1b[32mc\n", "control character"),
        ("Id,Label\n1,a\n2,b\n", "table of nodes"),
        ("1,a,b\n2,b,c\n", "third column"),
        ("target,weight\na,1\n", "only one end"),
        ("% bip unweighted\n1 1\n", "two sides"),
        ("# nothing\n", "empty"),
        ("c roads\np sp 2 1\na 1 2 5\n", "DIMACS"),
        ("(1, 2)\n(2, 3)\n", "tuples"),
        ("app:\n  - web\n  - db\n", "YAML"),
        ("<!DOCTYPE html>\n<p>Not found", "web page"),
    ],
)
def test_what_could_mean_two_things_is_refused(text, words):
    with pytest.raises(GraphFormatError, match=words):
        read(text)


def test_a_single_column_is_not_split_at_blanks():
    with pytest.raises(GraphFormatError, match="lacks the comma"):
        read("New York\nBoston\n", "cities.csv")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("% sym unweighted\n1 2\n", "1>2|2>1"),
        ("# Undirected graph: dblp\n1\t2\n", "1>2|2>1"),
        ("Source,Target,Type\na,b,Directed\nb,c,Undirected\n", "a>b|b>c|c>b"),
    ],
)
def test_undirected_edges_run_both_ways(text, expected):
    assert sketch(read(text)) == expected
    assert has_note(read(text), "undirected")


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("from,to\na,b", {"header": False}, "a>b|from>to"),
        ("x,y\na,b", {"header": True}, "a>b"),
        ("x,y,z\na,b,c", {"columns": ("Z", "x")}, "c>a"),
        ("a pp b\nb pd c", {"columns": (0, 2)}, ABC),
        ("a b likes it\nb c", {"columns": (0, 1)}, ABC),
        ("a::b\nb::c", {"separator": "::"}, ABC),
        ("a,b c", {"separator": "space"}, "a,b>c"),
        ("a->b,c\nNew York", {"separator": ","}, "a->b>c|New York"),
        ("a,b\tc", {"format": "tsv"}, "a,b>c"),
        ("1 2 3\n2 4", {"format": "adjacency"}, "1>2|1>3|2>4"),
        ("a b", {"direction": "reverse"}, "b>a"),
        ("a b", {"direction": "both"}, "a>b|b>a"),
        ("% sym x\na b", {"direction": "forward"}, "a>b"),
    ],
)
def test_overrides(text, options, expected):
    assert sketch(read(text, **options)) == expected


@pytest.mark.parametrize(
    "options",
    [
        {"format": "png"},
        {"direction": "up"},
        {"separator": ""},
        {"header": "yes"},
        {"columns": "ab"},
        {"columns": (0, 0)},
        {"columns": (-1, 0)},
        {"encoding": "zlib"},
        {"format": "dot", "header": True},
    ],
)
def test_bad_options(options):
    with pytest.raises(OptionError):
        read("a,b", **options)


@pytest.mark.parametrize("columns", [("from", "nowhere"), (0, 5), ("from", 0)])
def test_columns_that_the_file_lacks(columns):
    with pytest.raises(GraphFormatError, match="column"):
        read("from,to\na,b", columns=columns)


def test_a_file_opened_as_text_is_refused():
    with pytest.raises(OptionError, match="binary"):
        read_graph(io.StringIO("a b"))


def test_nodes_come_in_order_of_first_appearance():
    assert read("z y\nq\na z\n").nodes == ["z", "y", "q", "a"]


def test_pairs_keep_their_order_and_repeats():
    pairs = read_pairs(file_of("target,source\n007,b\nx,a\n007,b\n"))
    assert pairs == (["b", "a", "b"], ["007", "x", "007"])
    assert read_pairs(file_of("a -> b"), direction="reverse") == (["b"], ["a"])


def test_half_a_pair_is_refused():
    with pytest.raises(GraphFormatError, match="Line 2"):
        read_pairs(file_of("a,b\nc,\n"))
