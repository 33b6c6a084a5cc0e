"""Which format a text is in: by its content, and by its name only where the content shows none."""

import re

from cutnodes.networks.errors import InputError, UnknownFormat, shown
from cutnodes.networks.options import spell
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.format_table import FORMATS, XML_START, first_line
from cutnodes.networks.reading.formats.metis import is_metis

#: Formats that would pass for a table of other links: a pattern for the start of each, or else its extension.
_UNREAD = {
    "NetworkX's multiline adjacency list": first_line(rb"#", rb"(?:[^\n{]*[ ,;|\t][0-9]+\n)++[^\n{]*[ ,;|\t]\{['}]"),
    "NetworkX's adjacency list": rb"#[^\n]*+\n# GMT \w{3} \w{3} [^\n]*+\n#",
    "a UCINET DL file": first_line(
        rb"#", rb"dl(?:[\s,]++(?:n[rcm]?|format)\s*+=|[\s,](?s:.{0,2000}?)\b(?:data|labels)[ \t]*:)"
    ),
    "a GDF file": first_line(rb"#", rb"nodedef>"),
    "a LEMON graph file": first_line(rb"#", rb"@(?:red_|blue_)?nodes\b"),
}
_UNREAD_EXTENSIONS = ("adjlist", "lgl", "tgf")


def detect_format(text: Text) -> str:
    for name, known in FORMATS.items():
        if known.signature and re.match(known.signature, text.data):
            return name
    if root := re.match(rb"(?=\s*+<(?:[?!]|[\w:]+\s+[\w:]+=|[\w:]+>\s*<))" + XML_START + rb"([\w.-]+)", text.data):
        raise UnknownFormat(f"{text.name} is XML of an unknown kind, whose root element is {shown(root[1].decode())}.")
    extension = re.sub(r"\.(?:gz|bz2|xz)$", "", text.name.lower()).rpartition(".")[2] * ("." in text.name)
    if text.data.startswith(b"version https://git-lfs."):
        raise InputError(f"{text.name} is a Git LFS pointer. Fetch the file itself with 'git lfs pull'.")
    for what, start in _UNREAD.items():
        if re.match(start, text.data):
            raise UnknownFormat(f"{text.name} is {what}.")
    if extension in _UNREAD_EXTENSIONS:
        raise UnknownFormat(
            f"{text.name}: a .{extension} file is no edge list. If this one is, use {spell('format', 'edgelist')}."
        )
    if extension == "m" and b"mpc." in text.data:
        return "matpower"
    named = next((name for name, known in FORMATS.items() if extension in known.extensions), None)
    return named or ("metis" if is_metis(text, extension in ("graph", "chaco")) else "edgelist")
