"""Tables whose edges are not simply the first two columns."""

import io
import json
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from reachlib import GraphFormatError, OptionError
from reachlib.formats import read_pairs
from tests.formats.helpers import file_of, has_note, read, sketch, workbook

ABC = "a>b|b>c"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("from,to,task,needs\n2024-01-01,2024-01-05,a,b\n2024-01-05,2024-01-09,b,c", ABC),
        ("start,end,task,depends_on\n1,5,a,b\n5,9,b,c", ABC),
        ("from,to,task,depends_on\n1,5,a,b\n5,9,b,c", ABC),
        (
            "Task,Owner,Start,Finish,Depends On\na,Al,1 Feb 2024,2/3/24,b\nb,Bo,3 Feb 2024,2/9/24,c",
            ABC,
        ),
        ("Task,Owner,Depends On\na,Al,b\nb,Bo,c", ABC),
        ("src_port,dst_port,src_ip,dst_ip\n80,443,a,b\n443,80,b,c", ABC),
        ("start_lat,end_lat,start_station,end_station\n1.5,2.5,a,b\n2.5,3.5,b,c", ABC),
        ("start_name,end_name,start_id,end_id\na,b,1,2\nb,c,2,3", ABC),
        ("from_country,to_country,from_city,to_city\nX,X,a,b\nX,Y,b,c", ABC),
        ("subject_prefix,object_prefix,subject,object\nX,X,a,b\nX,Y,b,c", ABC),
        ("original_subject,original_object,subject,object\nA,B,a,b\nB,C,b,c", ABC),
        ("source,target,subject,object\n,,a,b\n,,b,c", ABC),
        ("source_type,target_type,source,target\nx,y,a,b\ny,x,c,d", "a>b|c>d"),
        ("callee,caller\nb,a\nc,b", ABC),
        (":END_ID,:TYPE,:START_ID\nb,X,a\nc,X,b", ABC),
        ("head,relation,tail\na,r,b\nb,r,c", ABC),
        ("child,parent\na,b\nb,c", ABC),
        ("depends_on,task\nb,a\nc,b", "b>a|c>b"),
        ("id,name,level,parent_id\n1,x,1,\n2,y,2,1\n3,z,2,1", "2>1|3>1"),
        ("id,name,parent_id\n1,x,\n2,y,1.0\n3,z,2.0", "2>1|3>2"),
        ("id,name,manager\n1,a,b\n2,b,c\n3,c,NULL", ABC),
        ("employee_id,name,salary,reports_to\n7,x,1.5,8\n8,y,2.5,", "7>8"),
        ("wbs,title,predecessors\n1.1,x,\n1.2,y,1.1\n1.3,z,1.1;1.2", "1.2>1.1|1.3>1.1|1.3>1.2"),
        ("when,Kurs,Ort,Vorher\n2024-01-01,a,X,b\n2024-01-02,b,Y,c", ABC),
        ("user,item,rating,timestamp\na,x,4.5,99\nb,x,3.5,98", "a>x|b>x"),
        ("match,player1,player2,score\nm1,a,b,1\nm2,b,c,2", ABC),
        ("gene1,gene2,score\na,b,0.5\nb,c,0.7", ABC),
        ("task,depends_on\nc,a;b\nb,a\na,", "b>a|c>a|c>b"),
        ("task,depends_on\nc,a b\nb,a\na,-", "b>a|c>a|c>b"),
        ("pkg,requires\nc,\"['a', 'b']\"\nb,['a']\na,[]", "b>a|c>a|c>b"),
        ("pkg,deps\nc,b|zlib\nb,zlib|ssl", "b>ssl|b>zlib|c>b|c>zlib"),
        (
            'ID,Task Name,Duration,Predecessors\n1,x,2 days,\n2,y,1 day,1\n3,z,3 days,"1,2"',
            "2>1|3>1|3>2",
        ),
        ('prerequisites,course\n"a, b",c\na,b', "a>b|a>c|b>c"),
        ('from,to\nc,"a, b"\nb,a', "b>a|c>a|c>b"),
        ('from,to\nx,"Paris, Texas"\nx,Paris', "x>Paris|x>Paris, Texas"),
        (
            'employee,manager\n"Lee, Al","Kim, Bo"\n"Kim, Bo","Roe, Cy"',
            "Kim, Bo>Roe, Cy|Lee, Al>Kim, Bo",
        ),
        (
            "course,prerequisite\nData Science,Linear Algebra\nAlgebra,",
            "Data Science>Linear Algebra|Algebra",
        ),
        ("course,title,Prereq 1,Prereq 2\nc,C,a,b\nb,B,a\nz,Z,,", "b>a|c>a|c>b|z"),
        ("source,target1,target2\na,b,c\nb,c,", "a>b|a>c|b>c"),
        ("from1,from2,to\na,b,c\na,,b", "a>b|a>c|b>c"),
        ('"from" "to"\n"1" "a" "b"\n"2" "b" "c"', ABC),
        ('"","x","y"\n"3","a","b"\n"7","b","c"', ABC),
        ("commit,parents,author\nc,a b,al\nb,a,bo\na,,al", "b>a|c>a|c>b"),
        ("course,req_a,req_b\nc,a,b\nb,a,", "b>a|c>a|c>b"),
        ("Course,Prerequisites\nc 1,a 1 and b 1\nb 1,a 1\na 1,None", "b 1>a 1|c 1>a 1|c 1>b 1"),
        ('"","V1","V2","V3"\n"1",0,1,0\n"2",0,0,1\n"3",0,0,0', "1>2|2>3"),
        (",a,b,c\n0,0,1,0\n1,0,0,1\n2,0,0,0", ABC),
        ("0 2 0\n0 0 3\n0 0 0", "0>1|1>2"),
        ("package,dependency\na,nan\na,b", "a>b|a>nan"),
        (",a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,0\nTotal,0,1,1", ABC),
        ("x,b,c,All\na,1,0,1\nb,0,1,1\nAll,1,1,2", ABC),
        ("task,needs,start,end", ""),
        ("V1,V2\na,b\nb,c", ABC),
        ("  source target\n0      a      b\n1      b      c\n\n[2 rows x 2 columns]", ABC),
        (
            "+------+----+\n| from | to |\n+------+----+\n| a | b |\n| b | c |\n+---+---+\n2 rows in set (0.00 sec)",
            ABC,
        ),
        (
            "┌─────┬─────┐\n│ src │ dst │\n├─────┼─────┤\n│ a   │ b   │\n│ b   │ c   │\n└─────┴─────┘",
            ABC,
        ),
        ("parent child\n------ -----\na      b\nb      c\n\n(2 rows affected)", ABC),
        (" task | depends_on\n------+-----------\n a | b\n b | c\n c |\n(3 rows)", ABC),
        ("from,to\na,b\nb,c\nTotal,2\nExported on Monday,", ABC),
        ("3 2\na b\nb c", ABC),
        ("3 2\n1 2 7\n2 3 9", "1>2|2>3"),
        ("4\n2\n0 1\n1 2", "0>1|1>2|3"),
        ("3\n0 1\n1 2", "0>1|1>2"),
        ("3 2\n1 2\n2 4", "1>2|2>4|3>2"),
        ("0 1 1\n0 0 1\n0 0 0", "0>1|0>2|1>2"),
        ("3\n0 1 0\n0 0 1\n0 0 0", "0>1|1>2"),
        ("0 5 0 0\n0 0 2.5 0\n0 0 0 0\n0 0 0 0", "0>1|1>2|3"),
        ("a,b,c\n0,1,0\n0,0,1\n0,0,0", ABC),
        ("  a b c\na 0 1 0\nb 0 0 1\nc 0 0 0", ABC),
        ("node;c;b;a\na;;x;\nb;x;;\nc;;;", ABC),
        ("source,b,c\na,1,0\nb,0,2", ABC),
        ("[[0, 1, 0], [0, 0, 1], [0, 0, 0]]", "0>1|1>2"),
        (",0,1\n0,0,1\n1,1,2", "0>1|1>2"),
    ],
)
def test_the_data_decide_too(text, expected):
    assert sketch(read(text)) == expected


@pytest.mark.parametrize(
    ("text", "choices"),
    [
        ("id,parent,depends_on\na,b,c\nb,c,a\nc,,", [("id", "parent"), ("id", "depends_on")]),
        ("drug,target,source\nd1,p1,DB\nd2,p2,DB", [("drug", "target"), ("source", "target")]),
        (
            "name,email,country\nAl,a@x,NO\nBo,b@x,IT",
            [("name", "email"), ("name", "country"), ("email", "country")],
        ),
        ("name,age\nAl,30\nBo,41", [("name", "age")]),
        ("day,close\n2024-01-01,1.5\n2024-01-02,1.7", [("day", "close")]),
        ("node,degree,pagerank\na,3,0.5\nb,2,0.25", []),
        ("2024-01-01,a,b\n2024-01-02,b,c", [(1, 2)]),
        ("app 0.25\nweb 0.5", [(0, 1)]),
    ],
)
def test_split_evidence_is_refused_with_choices_that_work(text, choices):
    with pytest.raises(GraphFormatError, match="set the columns") as refusal:
        read(text)
    assert refusal.value.choices == choices
    assert all(read(text, columns=choice).num_edges for choice in choices)


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,#DIV/0!,0\nb,0,0,1\nc,0,0,0",
        ",a,b,c,note\na,0,1,0,ok\nb,0,0,1,ok\nc,0,0,0,so",
        ",A,B,C\na,0,1,0\nb,0,0,1\nc,0,0,0",
        "a,b,c,\n0,1,0,a\n0,0,1,b\n0,0,0,c",
    ],
)
def test_a_flawed_matrix_is_not_taken_for_an_edge_list(text):
    with pytest.raises(GraphFormatError, match="adjacency matrix"):
        read(text)


def test_a_column_that_is_filled_late_is_found():
    rows = [f"t{n},2024-01-01,2024-02-01,{f't{n - 1}' * (n > 400)}" for n in range(500)]
    assert read("task,start,end,depends_on\n" + "\n".join(rows)).num_edges == 99


def test_rows_without_any_edge_are_an_error():
    with pytest.raises(GraphFormatError, match="empty in every row"):
        read("source,target,w\n,,1\n,,2")


def test_our_own_files_and_pairs_are_never_reinterpreted():
    text = 'source,target\nc,"a, b"\nb,a\n2024-01-01,None\nTotal,2\n(2 rows),\n'
    assert sketch(read(text)) == "2024-01-01>None|Total>2|b>a|c>a, b|(2 rows)"
    assert read_pairs(file_of("3 2\n1 2\n2 3")) == (["3", "1", "2"], ["2", "2", "3"])


def test_a_line_of_counts_above_a_large_file():
    rng = random.Random(0)
    edges = {(rng.randint(1, 9000), rng.randint(1, 9000)) for _ in range(30_000)}
    graph = read(f"9000 {len(edges)}\n" + "".join(f"{u} {v}\n" for u, v in edges))
    assert (graph.num_nodes, graph.num_edges) == (9000, len(edges))


@pytest.mark.parametrize("size", [4, 230])
def test_matrices_as_pandas_and_numpy_write_them(size):
    original = nx.gnm_random_graph(size, size + 1, 1, directed=True)
    frame, numbers = nx.to_pandas_adjacency(original), io.StringIO()
    np.savetxt(numbers, frame)
    expected = {(str(tail), str(head)) for tail, head in original.edges}
    for text in frame.to_csv(), frame.to_csv(index=False), frame.to_string(), numbers.getvalue():
        graph = read(text)
        assert (graph.num_nodes, set(graph.edges())) == (size, expected)


FRAME = pd.DataFrame(
    {"day": pd.date_range("2024", periods=3), "task": list("abc"), "active": [True, True, False]}
)


@pytest.mark.parametrize("needs", [["b", "c", "z"], [["b"], ["c"], ["z", "y"]]])
@pytest.mark.parametrize("write", ["to_csv", "to_parquet", "to_json", "to_excel", "lines"])
def test_a_frame_in_each_of_its_formats(write, needs):
    frame, file = FRAME.assign(needs=needs), io.BytesIO()
    if write in ("to_json", "lines"):
        frame.to_json(file, orient="records", lines=write == "lines", date_format="iso")
    else:
        getattr(frame, write)(file)
    assert has_note(read(file.getvalue()), "'active' looks like a flag")
    assert sketch(read(file.getvalue(), where={"active": True})) == ABC


def test_ids_with_gaps_in_parquet():
    data = pd.DataFrame({"id": [1, 2], "parent": [None, 1]}).to_parquet()
    assert sketch(read(data)) == "2>1"


def test_a_merged_title_is_no_row():
    def merge(book):
        for area in "A1:B2", "A4:A5":
            book["S"].merge_cells(area)

    rows = [["Report"], [], ["from", "to"], ["a", "b"], [None, "c"]]
    assert sketch(read(workbook(merge, S=rows))) == "a>b|a>c"


TYPED = "from,to,type\na,b,x\nb,c,y\nc,d,z\n"


def test_where_takes_several_values_and_names_what_it_cannot_find():
    assert sketch(read(TYPED, where={"Type": ["x", "y"]})) == ABC
    assert has_note(read(TYPED), "type=x")
    with pytest.raises(GraphFormatError, match="'x', 'y', 'z'"):
        read(TYPED, where={"type": "w"})
    with pytest.raises(GraphFormatError, match="no column 'kind'"):
        read(TYPED, where={"kind": "x"})
    for text, where in (TYPED, "type=x"), (TYPED, {"type": None}), ("a -> b", {"type": "x"}):
        with pytest.raises(OptionError, match="where"):
            read(text, where=where)


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml, None])
def test_where_and_labels_in_documents(write):
    original, file = nx.DiGraph([(0, 1, {"rel": "x"}), (1, 2, {"rel": "y"})]), io.BytesIO()
    if write is nx.write_gml:
        original = nx.relabel_nodes(original, dict(enumerate("abc")))
    nx.set_node_attributes(original, dict(enumerate("abc")), "label")
    if write:
        write(original, file)
    else:
        file.write(json.dumps(nx.node_link_data(original, edges="edges")).encode())
    assert sketch(read(file.getvalue(), where={"rel": "x"}, names="label")) == "a>b|c"
    assert sketch(read(file.getvalue(), names="id")) == "0>1|1>2"
