"""An input is read as it states, or refused with a question whose options can be pasted."""

import io
import random
import re
import shlex

import networkx as nx
import pandas as pd
import pytest

import cutnodes
from cutnodes.networks.conversion import as_network
from cutnodes.networks.options import options_as

GML = "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 {} ] ]"
CASE = "mpc.bus = [1 3; 2 1; 3 1];\nmpc.branch = [1 2 0 0 0 80 0 0 0 0 1];\nmpc.dcline = [{}];\n"


def arcs(network):
    """As in "a-b 5, b>c 2", where a pair is two-way if its directions agree."""
    ways = {(str(u), str(v)): capacity for u, v, capacity in network.edges()}
    if not network.is_directed:
        ways |= {(v, u): capacity for (u, v), capacity in ways.items()}
    return ", ".join(
        f"{u}{'-' if ways.get((v, u)) == capacity else '>'}{v} {capacity:g}"
        for (u, v), capacity in sorted(ways.items())
        if capacity and (u < v or ways.get((v, u)) != capacity)
    )


def as_text(text):
    return io.BytesIO(text.encode() if isinstance(text, str) else text)


def as_frame(text):
    return pd.read_csv(io.StringIO(text), keep_default_na=False, na_values=[""])


def saved(method):
    def save(text):
        getattr(as_frame(text), method)(stream := io.BytesIO(), index=False)
        return io.BytesIO(stream.getvalue())

    return save


KINDS = {"text": as_text, "frame": as_frame, "sheet": saved("to_excel"), "parquet": saved("to_parquet")}

STATED_TABLES = [
    *((f"from,to,km,{name}\na,b,9,5", "a-b 5") for name in ("MW", "s_nom", "Rating (MVA)", "rateA", "Kapazität")),
    ("I,J,X,RATEA\na,b,0.1,5", "a-b 5"),
    ("from,to,mw,is_active\na,b,5,t\nb,c,6,f", "a-b 5"),
    ("from,to,mw,online\na,b,5,yes\nb,c,6,no", "a-b 5"),
    ("from,to,mw,In Service\na,b,5,1998\nb,c,6,2004", "a-b 5, b-c 6"),
    ("from,to,mw,state,status\na,b,5,TX,open\nb,c,6,ON,open", "a-b 5, b-c 6"),
    ("from,to,mw,is_bothDirection\na,b,5,1\nb,c,6,0", "a-b 5, b>c 6"),
    ("from,to,weight,mw\na,b,0.3,400", "a-b 400"),
    ("from,to,mw,capacity_utilisation\na,b,400,0.8", "a-b 400"),
    ("from,to,capacity,mw,oneway,type\na,b,5,1,no,cable", "a-b 5"),
    ("edge_id,u,v,key,weight,colour\n7,a,b,0,5,red", "a-b 5"),
    ("from,to,operator\na,b,West\nb,c,East", "a-b 1, b-c 1"),
    ("from,to,Capacity (MW),Flow (MW)\na,b,5,-2", "a-b 5"),
    ("from,to,capacity,lanes\na,b,5,1", "a-b 5"),
    ("from,to,mw,oneway\na,b,5,False\nb,c,6,True", "a-b 5, b>c 6"),
    ("from,to,mw,bidirectional\na,b,5,1\nb,c,6,0", "a-b 5, b>c 6"),
    ("from,to,mw,direction\na,b,5,both\nb,c,6,backward", "a-b 5, c>b 6"),
    ("Source,Target,Type,Id,Label,timeset,Weight\na,b,Undirected,0,,,5\nb,c,Directed,1,,,6", "a-b 5, b>c 6"),
    ("link_id,from_node_id,to_node_id,dir_flag,directed,capacity\nr,a,b,-1,1,6\ns,b,c,1,0,8", "a>b 6, b-c 8"),
    ("u,v,key,oneway,length,capacity\na,b,0,False,9,5\nb,a,0,False,9,5\nb,c,0,True,3,6", "a-b 5, b>c 6"),
    ("from,to,capacity,reverse_capacity\na,b,5,0\nb,c,6,6\nc,d,0,-2\nd,e,7,3", "a>b 5, b-c 6, d>c 2, d>e 7, e>d 3"),
    ("from,to,mw_forward,mw_backward,oneway\na,b,5,2,no\nb,c,6,,yes\nc,d,7,4,-1", "a>b 5, b>a 2, b>c 6, d>c 4"),
    ("name,bus0,bus1,s_nom,s_nom_max,x,active\n1,a,b,5,inf,0.1,True\n2,a,b,,inf,0.2,False", "a-b 5"),
    ("from,to,mw,out_of_service\na,b,5,0\nb,c,6,1", "a-b 5"),
    ("from,to,mw,status\na,b,5,1\nb,c,6,1", "a-b 5, b-c 6"),
    ("from,to,mw\na,b,5\nb,a,5", "a-b 5"),
    ("bus0,bus1,s_nom\na,b,5\nb,a,5\nb,c,1", "a-b 10, b-c 1"),
    ("from,to\na,b\na,b\nb,c", "a-b 1, b-c 1"),
    ("u,v,key\na,b,0\na,b,1", "a-b 2"),
    ("fbus,tbus,rateA\na,b,0\nb,c,6", "a-b inf, b-c 6"),
    ("bus0,bus1,s_nom,num_parallel,s_max_pu,v_ang_min\na,b,5,2,1,-inf", "a-b 5"),
    ("bus0,bus1,p_nom,p_min_pu\na,b,5,-1", "a-b 5"),
    ("from,to,mw,reversed,min_height\na,b,5,1,-3", "a-b 5"),
    ("from,to,mw,outserv\na,b,5,0\nb,c,6,1", "a-b 5"),
    ("from,to,mw,traffic\na,b,5,one-way\nb,c,6,two-way", "a>b 5, b-c 6"),
    ("from,to,km,new_capacity\na,b,9,5", "a-b 5"),
    ("from,to,mw,year\na,b,5,1970\na,b,2,1990\nb,c,6,1980", "a-b 7, b-c 6"),
    ("a_node,b_node,dir,mw,mw_back\na,b,1,5,0\nb,c,0,6,6", "a>b 5, b-c 6"),
    ("from_node,to_node,from_city,to_city,mw\na,b,X,X,5\nb,c,X,Y,6", "a-b 5, b-c 6"),
    ("from,to\nZA,NA\nNA,AO", "AO-NA 1, NA-ZA 1"),
]
STATED_TEXTS = [
    ("a -> b 5\nb <-> c 6\nc <- d 7", "a>b 5, b-c 6, d>c 7"),
    ("# Directed graph: votes\n1\t2\n2\t3\n2\t1", "1-2 1, 2>3 1"),
    ("from,to,mw\n1,10.0,5\n10,3.00,7", "1-10 5, 10-3 7"),
    ("from,to\nKöln,a\nb,Ko\u0308ln", "Köln-a 1, Köln-b 1"),
    (";a;b\na;0,0;2,5\nb;2,5;0,0", "a-b 2.5"),
    ("from,to,\na,b,5", "a-b 5"),
    ("a->b b->c\nb->c c->d", "a->b-b->c 1, b->c-c->d 1"),
    ("from,to,mw,mw_back,active\na,b,5,2,no", ""),
    ("from,to,mw,mw_back,oneway\na,b,5,,yes", "a>b 5"),
    ("# pipes.txt\n# directed\n1 2", "1>2 1"),
    ("#remark here\na b\nb c", "a-b 1, b-c 1"),
    ("a b {'weight': 2, 'oneway': True}\nb c {'weight': 3, 'active': False}", "a>b 2"),
    (GML.format("mw 400 km 3"), "0-1 400"),
    (GML.format('oneway "yes" weight 2'), "0>1 2"),
    (GML.format("capacity 2 reverse_capacity 3"), "0>1 2, 1>0 3"),
    (CASE.format("2 3 1 0 0 0 0 1 1 -45 45; 1 3 0 0 0 0 0 1 1 -9 9"), "1-2 80, 2-3 45"),
    (CASE.format("2 3 1 0 0 0 0 1 1 1 10; 1 3 1 0 0 0 0 1 1 -Inf -2"), "1-2 80, 2>3 10, 3>1 inf"),
    ("a b 1e15\nb c 1e-13", "a-b 1e+15"),
]

#: For each, what comes of each answer that the refusal offers.
DOUBTFUL_TABLES = [
    ("from,to,km\na,b,5", {"--capacity km": "a-b 5", "--capacity none": "a-b 1"}),
    ("from,to,speed_limit\na,b,5", {"--capacity speed_limit": "a-b 5"}),
    ("from,to,capacity_loss\na,b,5", {"--capacity capacity_loss": "a-b 5"}),
    ("from,to,weight,length\na,b,5,2", {"--capacity weight": "a-b 5", "--capacity length": "a-b 2"}),
    ("from,to,mw,rating\na,b,5,2", {"--capacity mw": "a-b 5", "--capacity rating": "a-b 2"}),
    ('from,to,"Bob\'s ""size"""\na,b,5', {"--capacity 'Bob'\"'\"'s \"size\"'": "a-b 5"}),
    ("from,to,lanes,capacity\na,b,3,0.7", {"--capacity 'capacity*lanes'": "a-b 2.1", "--capacity capacity": "a-b 0.7"}),
    ("from,to,max_mw,min_mw\na,b,9,-4", {"--capacity max_mw --reverse-capacity min_mw": "a>b 9, b>a 4"}),
    ("from,to,capacity,reverse_capacity\na,b,9,-1", {"--reverse-capacity reverse_capacity": "a>b 9, b>a 1"}),
    (
        "from,to,mw,mw_back\na,b,9,4\nb,a,4,9",
        {"--id row": "a>b 18, b>a 8", "--reverse-capacity none --directions keep": "a>b 9, b>a 4"},
    ),
    (
        "from,to,mw,direction\na,b,5,1\nb,c,6,0",
        {"--one-way direction": "a>b 5, b-c 6", "--directions keep": "a>b 5, b>c 6", "--one-way none": "a-b 5, b-c 6"},
    ),
    (
        "bus0,bus1,p_nom,p_min_pu\na,b,50,-0.5\nb,c,30,0",
        {"--capacity p_nom --reverse-capacity 'p_nom*p_min_pu'": "a>b 50, b>a 25, b>c 30"},
    ),
    ("from,to,mw,oneway\na,b,5,perhaps", {"--one-way none": "a-b 5"}),
    ("from,to,mw,status\na,b,5,1\nb,c,6,0", {"--in-service status": "a-b 5", "--in-service none": "a-b 5, b-c 6"}),
    *(
        (f"from,to,mw,{name}\na,b,5,{on}\nb,c,6,{off}", {f"--in-service {name}": "a-b 5"})
        for name, on, off in map(
            str.split, ("Status operating cancelled", "oper_status up down", "ST 1 0", "under_construction f t")
        )
    ),
    ("from,to,pmax,pmin\na,b,9,-4\nb,c,3,0", {"--capacity pmax --reverse-capacity pmin": "a>b 9, b>a 4, b>c 3"}),
    ("bus0,bus1,p_nom\na,b,9\nb,a,4", {"--directions keep": "a>b 9, b>a 4", "--one-way none": "a-b 13"}),
    ("source,target,cost,reverse_cost,capacity\na,b,2,-1,5", {"--one-way none": "a-b 5"}),
    *(
        (f"from,to,mva,{name}\na,b,5,2", {f"--capacity 'mva*{name}'": "a-b 10", "--capacity mva": "a-b 5"})
        for name in ("parallel", "circuits", "s_max_pu")
    ),
    (
        "bus0,bus1,p_nom,p_max_pu,p_min_pu\na,b,50,0.9,-1",
        {"--capacity 'p_nom*p_max_pu' --reverse-capacity 'p_nom*p_min_pu'": "a>b 45, b>a 50"},
    ),
    ("from,to,mw_out,mw_in\na,b,5,2", {"--capacity mw_out": "a-b 5"}),
    ("from,to,rate\na,b,0.05", {"--capacity none": "a-b 1"}),
    ("from,to,min_capacity,max_flow\na,b,1,5", {"--capacity max_flow": "a-b 5"}),
    ("from,to,capacity,Import\na,b,5,2", {"--capacity capacity --reverse-capacity Import": "a>b 5, b>a 2"}),
    ("from,to,dir,mw,mw_back\na,b,1,5,5", {"--one-way dir": "a>b 5", "--one-way none": "a-b 5"}),
    ("from,to,mw,reversible\na,b,5,yes\nb,c,6,no", {"--one-way reversible": "a-b 5, b>c 6"}),
    ("from,to,mw,available\na,b,5,yes\nb,c,6,no", {"--in-service available": "a-b 5"}),
    ("from,to,mw,status\na,b,5,sound\nb,c,6,cracked", {"--in-service none": "a-b 5, b-c 6"}),
    ("year,from,to,mw\n2030,a,b,5\n2040,a,b,6", {"--id row": "a-b 11"}),
    (
        "from_no,from_name,to_no,to_name,mw\n1,A,2,B,5\n3,A,2,B,6",
        {"--source from_no --target to_no": "1-2 5, 2-3 6", "--source from_name --target to_name": "A-B 11"},
    ),
    ("from,to,2030\na,b,5", {"--capacity 2030": "a-b 5"}),
    ("from,to,mw,active\na,b,5,3.5", {"--in-service none": "a-b 5"}),
    (
        "from,to,mw\na,b,5\nb,a,4\nb,c,6",
        {
            "--directions keep": "a>b 5, b>a 4, b>c 6",
            "--directions sum": "a-b 9, b-c 6",
            "--directions max": "a-b 5, b-c 6",
        },
    ),
    (
        "u,v,mw,oneway\na,b,9,no\nb,a,8,no\nb,c,7,yes\nc,d,6,no",
        {"--directions keep": "a>b 9, b>a 8, b>c 7, c-d 6", "--directions sum": "a-b 17, b-c 7, c-d 6"},
    ),
    ("from,to\na,b\nb,a\nb,c", {"--directions keep": "a-b 1, b>c 1", "--directions max": "a-b 1, b-c 1"}),
    ("line,from,to\nL1,a,b\nL2,a,b", {"--id row": "a-b 2", "--id line": "a-b 2", "--id none": "a-b 1"}),
    (
        "from,to\nBonn,b\nb,BONN",
        {"--look-alikes keep": "BONN-b 1, Bonn-b 1", "--look-alikes merge": "Bonn-b 1"},
    ),
    ("from,to\na,NULL\nNULL,b", {"--format edgelist": "NULL-a 1, NULL-b 1"}),
    ("from,to\na,Total\nb,Total", {"--format edgelist": "Total-a 1, Total-b 1"}),
    ("pair,a,b,mw\nx|y,x,y,4\ny|z,y,z,5", {"--source a --target b": "x-y 4, y-z 5"}),
    (
        ",a,b,c\na,0,2,1\nb,0,0,3\nc,0,0,0",
        {"--directions max": "a-b 2, a-c 1, b-c 3", "--directions keep": "a>b 2, a>c 1, b>c 3"},
    ),
]
DOUBTFUL_TEXTS = [
    ("this,that\na,b\nb,c", {"--header yes": "a-b 1, b-c 1", "--header no": "a-b 1, b-c 1, that-this 1"}),
    ("3 2\n1 2\n1 3", {"--header yes": "1-2 1, 1-3 1", "--header no": "1-2 1, 1-3 1, 2-3 1"}),
    ("a;b;1,500\nb;c;900", {"--decimal point": "a-b 1500, b-c 900", "--decimal comma": "a-b 1.5, b-c 900"}),
    ("Köln,b,5".encode("cp1252"), {"--encoding cp1252": "Köln-b 5"}),
    ("a,b,5".encode("utf-16-le"), {"--encoding utf-16-le": "a-b 5"}),
    ("p sp 2 2\na 1 2 8\na 2 1 8", {"--capacity none": "1-2 1", "--capacity length": "1-2 8"}),
    (GML.format("LinkSpeedRaw 9"), {"--capacity LinkSpeedRaw": "0-1 9", "--capacity none": "0-1 1"}),
    (
        GML.format('LinkStatus "Current" ] edge [ source 0 target 1 LinkStatus "Planned"'),
        {"--in-service LinkStatus": "0-1 1"},
    ),
    ("Reno,NV Waco,TX 5\nWaco,TX Erie,PA 6", {"--delimiter space": "Erie,PA-Waco,TX 6, Reno,NV-Waco,TX 5"}),
    (
        GML.replace("graph [", "graph [ directed 1").format('capacity 5 oneway "no"'),
        {"--one-way oneway": "0-1 5", "--one-way none": "0>1 5"},
    ),
    ("a b {'km': 9}", {"--capacity km": "a-b 9"}),
]


def cases(tables, texts):
    """A workbook and a Parquet file take longest, so they share the tables."""
    kinds = [("text", "frame", ("sheet", "parquet")[number % 2]) for number in range(len(tables))]
    every = [(kind, *case) for case, some in zip(tables, kinds, strict=True) for kind in some]
    return every + [("text", *case) for case in texts]


@pytest.mark.parametrize(("kind", "text", "expected"), cases(STATED_TABLES, STATED_TEXTS))
def test_what_is_stated_is_heeded(kind, text, expected):
    assert arcs(cutnodes.read(KINDS[kind](text))) == expected


@pytest.mark.parametrize(("kind", "text", "answers"), cases(DOUBTFUL_TABLES, DOUBTFUL_TEXTS))
def test_each_answer_to_a_refusal_can_be_pasted(kind, text, answers):
    with pytest.raises(cutnodes.InputError) as in_python:
        cutnodes.read(KINDS[kind](text))
    with pytest.raises(cutnodes.InputError) as in_a_shell, options_as("flags"):
        cutnodes.read(KINDS[kind](text))
    assert not re.search(r"--[a-z]", str(in_python.value))
    offered = re.findall(r'(?=\b((?:\w+=(?:True|False|"(?:[^"\\]|\\.)*")(?:, )?){1,2}))', str(in_python.value))
    keywords = [eval(f"dict({part})") for each in offered for part in (each, re.sub(r'(?<="), \w+=.*', "", each))]
    for flags, expected in answers.items():
        assert flags in str(in_a_shell.value)
        words = shlex.split(flags)
        options = {flag[2:].replace("-", "_"): value for flag, value in zip(words[::2], words[1::2], strict=True)}
        options = {name: value == "yes" if name == "header" else value for name, value in options.items()}
        assert options in keywords
        assert arcs(cutnodes.read(KINDS[kind](text), **options)) == expected


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("from,to,Max Flow,Min Flow\na,b,9,\u22124", {"capacity": 3, "reverse_capacity": "Min Flow"}, "a>b 9, b>a 4"),
        ("from,to,mw,mw_back\na,b,9,4\nb,c,3,3", {"directions": "sum"}, "a-b 13, b-c 6"),
        ("from,to,mw,mw_back\na,b,9,4\nb,c,3,3", {"directions": "min"}, "a-b 4, b-c 3"),
        ("from,to,mw,mw_back\na,b,9,4", {"reverse_capacity": "none"}, "a-b 9"),
        ("from,to,mw,mw_back\na,b,9,", {"missing": 2}, "a>b 9, b>a 2"),
        ("from,to,capacity,lanes,lanes_back\na,b,9,2,1", {"capacity": "capacity*lanes"}, "a>b 18, b>a 9"),
        ("from,to,x,y\na,b,2,\nb,c,inf,0\nc,d,inf,2", {"capacity": "x * y", "missing": 7}, "a-b 7, c-d inf"),
        ("from,to,x*y,x,y\na,b,5,2,3", {"capacity": "x*y"}, "a-b 5"),
        ("from,to,mw,built\na,b,5,yes\nb,c,6,no", {"in_service": "built"}, "a-b 5"),
        ("id,from,to,mw,oneway\nL1,a,b,5,no\nL2,b,a,5,no", {"id": "id"}, "a-b 10"),
        ("fid,u,v,osmid,mw,oneway\n1,a,b,7,5,no\n2,b,a,7,5,no", {"id": "fid"}, "a-b 5"),
        ("from,to,mw,oneway\na,b,5,yes\nb,c,6,no", {"directions": "min"}, "b-c 6"),
        ("from,to\n1.0,2\n1,2", {"look_alikes": "keep"}, "1-2 1, 1.0-2 1"),
    ],
)
def test_options(parse, text, options, expected):
    assert arcs(parse(text, **options)) == expected


def test_a_product_is_exact_to_18_digits(parse):
    network = parse("from,to,x,y\na,b,1.23456789012345,0.987654321098765", capacity="x*y")
    assert network.scale.text(network.capacities[0]) == "1.21932631137021071" and "rounded" in network.summary


@pytest.mark.parametrize(
    ("text", "part"),
    [
        ("a b\n#1 b", "line 2: is this a comment"),
        ("from,to\na,b\n#a,c", "line 3: is this a comment"),
        ("% sym unweighted\n% 3 3 3\n1 2\n2 3", "line 2: this comment promises 3 links"),
        ('owner,ends,capacity\nWest,"(p, q)",4', "line 2: '(p, q)' is no node"),
        ("a->b 5\nb->c 3", "line 1: 'a->b' is no node"),
        ("a -> b: 5\nb -> c: 3", "line 1: 'b:' is no node"),
        ("from,to,mw,status\na,b,5,Closed\nb,c,6,Open", "line 2: 'Closed' in column 'status' does not say"),
        ("from,to,mw,oneway\na,b,5,FT\nb,c,6,N", "the N in column 'oneway' may close the link"),
        ("from,to,mw,oneway\na,b,5,F\nb,c,6,T", "line 2: 'F' in column 'oneway' does not say"),
        ("from,to,mw,mw_back\na,b,5,", "line 2: the value in column 'mw_back' is missing"),
        ("from,to,Min Flow,Max Flow\na,b,-3,5", "Use --capacity 'Max Flow', or --capacity none"),
        ("from,to,max_mw,min_mw\na,b,9,-4\nb,c,9,2", "first write 0 for each minimum above 0"),
        ("border,mw_out,mw\nA-B,5,2\nB-C,6,3", "which columns hold the two nodes"),
        ("source,target,2020,2030\na,b,5,6", "add --header yes"),
        ('a b\na "c', "line 2: a quote opens a label"),
        ("a b 1e18\nb c 0.4", "line 2: the capacity 0.4 would be rounded to 0"),
        ("p max 3 1\nn 1 s\nn 7 t\na 1 2 4", "line 3: '7' is not a node"),
        ("p max 3 1\nn 1 s\nn 1 t\na 1 2 4", "line 3: node 1 is both"),
        ("p max 3 1\nn 1 source\na 1 2 4", "line 2: expected 'n NODE s'"),
        (CASE.format("") + "mpc.branchdc = {1 2 0 0 0 45};", "line 4: this case has a DC grid (branchdc)"),
        ("from,to,km,note\na,b,5,\nb,c,6,new", "The columns are 'from' (a), 'to' (b), 'km' (5), 'note' (new)."),
    ],
)
def test_refusals_name_the_place(refusal, text, part):
    assert part in refusal(text)


def test_a_missing_rating_is_not_unlimited(parse):
    assert arcs(parse("fbus,tbus,rate_a\na,b,0\nb,c,", missing=0)) == "a-b inf"


def test_a_flag_for_shapes_is_not_offered(refusal):
    message = refusal("from_node_id,to_node_id,dir_flag,capacity\n1,2,1,5\n2,3,-1,5")
    assert "--directions keep" in message and "--one-way dir_flag" not in message


def test_links_keep_the_position_and_the_id_of_their_row(parse):
    text = "id,from,to,mw,mw_back,active\nL1,a,z,1,1,no\nL1,a,b,5,2,yes\nL2,b,c,3,3,yes"
    assert parse(text).links.names() == [1, 1, 2] and parse(text, id="id").links.names() == ["L1", "L1", "L2"]
    assert "z" in parse(text).labels and "left out 1 link that column 'active' marks" in parse(text).summary
    assert parse("# Directed graph: papers\n1\t2\n2\t1").link_count == 1


def test_a_row_whose_directions_are_added_is_one_link(parse):
    links = parse("id,from,to,mw,mw_back\nL1,a,b,5,2\nL2,b,c,3,3\nL3,b,c,0,4", id="id", directions="sum").links
    assert list(zip(links.names(), links.units.tolist(), strict=True)) == [("L1", 7), ("L2", 6), ("L3", 4)]


def test_graphs_follow_the_same_rules():
    lines = nx.MultiGraph([(1, 2, {"weight": 12.5, "path": 1})])
    with pytest.raises(cutnodes.InputError, match='capacity="weight" or capacity="path", or capacity="none"'):
        cutnodes.read(lines)
    lines.add_edge(1, 2, mw=7, in_service=True)
    lines.edges[1, 2, 0].update(in_service=False)
    assert arcs(cutnodes.read(lines)) == "1-2 7"
    street = {"capacity": 5, "oneway": False}
    roads = nx.MultiDiGraph([(1, 2, street), (2, 1, street), (2, 3, {"capacity": 6, "oneway": True})])
    assert arcs(cutnodes.read(roads)) == arcs(cutnodes.read(roads, one_way="oneway")) == "1-2 5, 2>3 6"


@pytest.mark.parametrize(("name", "value"), [("oneway", True), ("oneway", [True, False]), ("reverse_capacity", 2)])
def test_an_undirected_graph_has_no_order_of_ends(name, value):
    graph, option = nx.Graph([(1, 2, {"capacity": 5, name: value})]), name.replace("oneway", "one_way")
    with pytest.raises(cutnodes.InputError, match=f'{option}="none"'):
        cutnodes.read(graph)
    assert cutnodes.read(graph, **{option: "none"}).edges() == [(1, 2, 5)]


@pytest.mark.parametrize("mark", [False, float("nan"), "none"])
def test_an_undirected_graph_without_one_way_edges(mark):
    assert cutnodes.read(nx.Graph([(1, 2, {"capacity": 5, "oneway": mark})])).edges() == [(1, 2, 5)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [("from,to,km\na,b,5", "a-b 1"), ("from,to,mw\na,b,-5", "a-b 1"), ("from,to,mw\na,b,5", "a-b 5")],
)
def test_a_question_that_ignores_capacities_asks_for_none(text, expected):
    assert {arcs(as_network(make(text), needs_capacities=False)) for make in (as_text, as_frame)} == {expected}


def test_lengths_keep_the_ways_that_the_capacities_give():
    text = "from,to,km,mw,mw_back\na,b,7,5,0\nb,c,8,5,2"
    assert arcs(as_network(as_text(text), lengths_from="km")) == "a>b 7, b-c 8"


@pytest.mark.parametrize(
    ("text", "header", "part"),
    [("a,b,5\nb,c,6", 0, "header=None"), ("1,2\n2,3\n3,4\n4,1", 0, "header=None"), ("from,to\na,b", None, "a header")],
)
def test_a_frame_that_was_loaded_with_the_wrong_header(text, header, part):
    frame = pd.read_csv(io.StringIO(text), header=header)
    with pytest.raises(cutnodes.InputError, match=part):
        cutnodes.read(frame)
    assert cutnodes.read(frame, source=frame.columns[0], target=frame.columns[1]).edge_count == len(frame)


def test_a_cross_table_is_no_edge_list():
    rows = [(f"p{plant}", f"c{city}", plant + 2 * city + 1) for plant in range(2) for city in range(3)]
    frame = pd.DataFrame(rows, columns=["plant", "city", "mw"]).pivot(index="plant", columns="city", values="mw")
    with pytest.raises(cutnodes.InputError, match="the values of 'city', as in a cross table"):
        cutnodes.read(frame)
    assert cutnodes.read(frame.stack().dropna().reset_index(name="capacity")).edges() == rows


@pytest.mark.parametrize(
    "text",
    [
        "# source target capacity (MW)\n1 2 30\n2 3 40\n3 4 9",
        "# from node, to node, capacity\n1 2 30\n2 3 40\n3 4 9",
        "# a b cap\n3 2 9\n2 1 5\n1 3 6",
        "# Protein A  Protein B\nP1\tP2\nP2\tP3\nP3\tP1",
        "# from to\n3 3\n1 2\n2 3\n3 1",
    ],
)
def test_a_header_in_a_comment_costs_no_edge(parse, text):
    assert parse(text, header=True).edge_count == 3


def test_the_summary_counts_the_pieces():
    for seed in range(100):
        graph = nx.gnm_random_graph(40, random.Random(seed).randrange(90), seed)
        pieces = nx.number_connected_components(graph)
        summary = cutnodes.read(graph).summary
        assert f"in {pieces} separate pieces" in summary if pieces > 1 else "pieces" not in summary
