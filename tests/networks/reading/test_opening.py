"""Archives, streams, encodings and limits; and any bytes at all."""

import bz2
import gzip
import io
import lzma
import random

import numpy as np
import pytest

from cutnodes.networks import limits
from cutnodes.networks.errors import InputError
from cutnodes.networks.reading.format_table import FORMATS
from cutnodes.networks.reading.reader import read

TEXT = "a,é,5\né,c,2\n"
EDGES = [("a", "é", 5), ("é", "c", 2)]
PACKERS = [gzip.compress, bz2.compress, lzma.compress]


@pytest.mark.parametrize("pack", PACKERS)
def test_archives_are_told_by_content(parse, refusal, pack):
    packed = pack(TEXT.encode("utf-16"))
    assert parse(packed, "plain.txt").edges() == EDGES
    assert "truncated" in refusal(packed[:-6])
    assert "archive" in refusal(packed[:20] + b"\xff" * 20 + packed[40:])


def test_paths_streams_and_standard_input(tmp_path, monkeypatch):
    path = tmp_path / "my 'net' $1.csv.gz"
    path.write_text(TEXT, encoding="utf-8")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(TEXT.encode()))))
    for source in (path, str(path), io.StringIO(TEXT), "-"):
        assert read(source).edges() == EDGES


def test_what_cannot_be_opened(tmp_path):
    for source, message in [
        (tmp_path / "no", "No such file"),
        (tmp_path, "cannot read"),
        (3, "Give a path"),
    ]:
        with pytest.raises(InputError, match=message):
            read(source)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"PK\x03\x04rest", "damaged zip archive"),
        (b"\xd0\xcf\x11\xe0rest", "Save it as .xlsx"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "zero bytes"),
        (TEXT.encode() + b"c,\xff,1", "line 3: this is not UTF-8"),
        (TEXT.encode("utf-16")[:-1], "zero bytes"),
        (b"a,b\nb," + "Москва".encode("cp1251"), "line 2: this is not UTF-8 text"),
    ],
)
def test_what_is_no_text(refusal, content, message):
    assert message in refusal(content)


@pytest.mark.parametrize("encoding", ["klingon", "hex", "ascii"])
def test_a_wrong_encoding(refusal, encoding):
    assert "encoding" in refusal(TEXT, encoding=encoding)


@pytest.mark.parametrize(
    "text",
    [
        "p cut {} 1\na 1 2 1",
        "p cut 2 {}\na 1 2 1",
        "{} 1\n2\n1",
        "{} 3\n2 3\n1 3\n1 2",
        "%%MatrixMarket matrix coordinate real general\n{0} {0} 0",
        "*Vertices {}",
        "<NUMBER OF NODES> {}\n<NUMBER OF LINKS> 0",
    ],
)
@pytest.mark.parametrize("size", [str(10**12), "9" * 5000], ids=["trillion", "endless"])
def test_a_header_that_claims_too_much(refusal, text, size):
    assert "the limit is" in refusal(text.format(size), "net.graph")


@pytest.mark.parametrize("pack", PACKERS)
def test_an_archive_that_unpacks_without_end(refusal, monkeypatch, pack):
    monkeypatch.setattr(limits, "UNPACKING_THRESHOLD", 10**6)
    assert "250 times its size" in refusal(pack(b"\n" * 10**6) * 20_000)


def test_a_stream_without_end(monkeypatch):
    class Endless:
        def read(self, size):
            return b"1 2\n" * (size // 4)

    monkeypatch.setattr(limits, "MAX_TEXT_BYTES", 10**7)
    with pytest.raises(InputError, match="too large"):
        read(Endless())


@pytest.mark.parametrize("start", ["p x 1 1", "graph", "graph [ a", "<?xml", '"'])
@pytest.mark.parametrize("blank", " \n")
def test_a_long_run_of_blanks_does_not_stall_a_pattern(refusal, start, blank):
    assert refusal(start + blank * 300_000).startswith("net")


def test_overlong_labels_and_rows(refusal):
    assert "line 2: a label is longer" in refusal("a b\nb " + "x" * 10_001)
    assert "line 1: this row has more cells" in refusal("1," * 20_000)


@pytest.mark.parametrize("entity", ['a "aaaa"><!ENTITY b "&a;&a;&a;"', 'b SYSTEM "other.txt"'])
def test_xml_entities_are_never_expanded(refusal, entity):
    text = f'<!DOCTYPE graphml [<!ENTITY {entity}>]><graphml><graph><node id="&b;"/></graph></graphml>'
    assert "entity declarations are refused" in refusal(text)


SAMPLES = [
    'Title\nfrom;to;capacity\n"a;b";é;1,5\n#c;é;2\nTotal;;3,5\n',
    "# Nodes: 3 Edges: 2\n# u v w\n1 2 0.5\n2 3 1e3 # note\n",
    "a b {'weight': 1.5}\nb c {'weight': 2}\n",
    "c note\np max 3 2\nn 1 s\na 1 2 5\na 2 1 5\n",
    "3 2 11\n1 2 5\n1 1 5 3 4\n1 2 4\n",
    "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.5\n3 2 inf\n",
    "%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n0\n",
    '*Vertices 3\n1 "a b"\n2 c\n3 d\n*Edges\n1 2 1.5\n*Arcslist\n*Matrix\n0 1 0\n1 0 0\n0 0 0\n',
    "<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 2\n~\ti\tj\tcap\t;\n1 2 5 ;\n2 1 5 ;\n",
    'graph [ node [ id 1 label "&#233;" ] node [ id 2 label "b" ] edge [ source 1 target 2 weight 2 ] ]',
    ",a,b,c\na,0,2,1\nb,2,0,\nc,1,,0\n",
    "a\tpp\tb\tc\nd\n",
    "id,from,to,capacity,unit,note\n1,'a,b',c,5,Gbps,\n2,c,d,2,Mbps,\n",
    '*Vertices 3 1\n*Matrix :1 "x"\n1 2\n*Edgeslist\n1: 1 -2\n',
    "function mpc = c\nmpc.bus = [1 1; 2 1];\nmpc.branch = [1 2 0 0 0 5 0 0 0 0 1];\n",
    "?SNDlib\nNODES (\n a ( 1 2 )\n b\n)\nLINKS (\n l ( a b ) 5 0 0 0 ( )\n)\n",
    '{"nodes": [{"id": 1}, {"id": [2, 0.5]}], "links": [{"source": 1, "target": [2, 0.5], "weight": 2.5}]}',
    '<gexf><graph><nodes><node id="1" label="a"/><node id="2"/></nodes><edges><edge source="1" target="2">'
    '<attvalues><attvalue for="capacity" value="2"/></attvalues></edge></edges></graph></gexf>',
    '<?xml version="1.0" encoding="latin-1"?><graphml>'
    '<key id="k" attr.name="weight"><default>1</default></key>'
    '<graph><node id="1"/><node id="2"/>'
    '<edge source="1" target="2"><data key="k">2</data></edge></graph></graphml>',
]
PIECES = [
    *(bytes([byte]) for byte in b'\n\n\r\t  "",;#%*[]<>&-.e0019\0\x0b\x1c\xff'),
    *(piece.encode() for piece in ["\xa0", "\ufeff", "²", "\u2028", "inf", "1e999", "1e-999", "9" * 20, "&#55296;"]),
]
OPTIONS = [
    *([{}] * 12),
    *({"format": name} for name in FORMATS),
    {"capacity": "none"},
    {"capacity": 3},
    {"source": "to"},
    {"header": True},
    {"header": False},
    {"directions": "sum"},
    {"delimiter": "tab"},
    {"label": "label"},
    {"missing": 2.5},
]


def mutated(generator):
    if generator.random() < 0.2:
        return b"".join(generator.choices(PIECES, k=generator.randint(0, 15)))
    data = bytearray(generator.choice(SAMPLES).encode())
    for _ in range(generator.randint(1, 3)):
        start = generator.randint(0, len(data))
        moved = data[generator.randint(0, len(data)) :][:12]
        end = start + generator.choice([0, 0, 1, 1, 3, 12, 999])
        data[start:end] = generator.choice([b"", generator.choice(PIECES), generator.randbytes(1), moved])
    return bytes(data)


def assert_sound(network):
    pairs = {frozenset(pair) for pair in zip(network.tails.tolist(), network.heads.tolist(), strict=True)}
    assert len(pairs) == network.edge_count <= len(network.edges()) <= (1 + network.is_directed) * len(pairs)
    assert all(len(pair) == 2 and min(pair) >= 0 and max(pair) < network.node_count for pair in pairs)
    assert isinstance(network.labels, range) or len(set(network.labels)) == network.node_count
    assert (network.capacities >= 0).all() and sum(network.capacities.tolist()) < limits.CAPACITY_LIMIT
    assert (network.tails.dtype, network.heads.dtype, network.capacities.dtype) == (
        np.int32,
        np.int32,
        np.int64,
    )
    assert len(network.summary.splitlines()) == 1


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_any_bytes_give_a_network_or_a_clear_error(parse, seed):
    generator = random.Random(seed)
    networks = 0
    for _ in range(1000):
        content, name = mutated(generator), generator.choice(["net", "net.graph"])
        try:
            assert_sound(parse(content, name, **generator.choice(OPTIONS)))
            networks += 1
        except InputError as error:
            assert name in str(error) and len(str(error).splitlines()) == 1, content
    assert 80 < networks < 900
