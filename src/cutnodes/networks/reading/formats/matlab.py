"""The statements of a MATLAB file, and its matrices of plain numbers. No code is run."""

import re
from collections.abc import Iterator
from dataclasses import replace

from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.line_splitting import Rows, split_words

_NO_CODE = re.compile(
    rb"""%(?:\{(?<![^\s]%\{)[ \t]*\n(?s:.*?)(?:^[ \t]*%\}[ \t]*$|\Z)|[^\n]*+)|\#[^\n]*+|\.\.\.[^\n]*+\n"""
    rb"""|'(?<![\w)\]}.']')(?:[^'\n]|'')*+'|"[^"\n]*+\"""",
    re.MULTILINE,
)
#: Past other code: a whole matrix without brackets in it, a bracket, or what may end a statement.
_TOKEN = re.compile(rb"[^][(){};,\n]*+(?:\[[^][(){}=]*+\]|\{[^][(){}=]*+\}|([\[({])|([\])}])|([;,\n])\s*+)")
_SEPARATORS = bytes.maketrans(b";,", b"\n ")


def code_of(text: Text) -> bytes:
    """The text with blanks in the place of its comments and strings, so that offsets stay as they are."""
    return _NO_CODE.sub(lambda match: b" " * len(match[0]), text.data)


def statements(text: Text, code: bytes) -> Iterator[tuple[int, bytes]]:
    """Each statement's offset and code."""
    start = depth = 0
    for token in _TOKEN.finditer(code + b"\n"):
        opening, closing, stop = token.groups()
        depth += bool(opening) - bool(closing)
        if stop and depth <= 0:
            if statement := code[start : token.start(3)].lstrip():
                yield token.start(3) - len(statement), statement.rstrip()
            start, depth = token.end(), 0
    if rest := code[start:].lstrip():
        name = re.match(rb"(?:\w+\.)?(\w+)\s*=", rest)
        what = f"matrix {name[1].decode()}" if name else "statement"
        raise text.error(len(code) - len(rest), f"the {what} that starts here has no end. The file is truncated.")


def matrix_rows(text: Text, code: bytes, start: int, end: int) -> Rows:
    """The rows between these offsets, which are within the matrix's brackets."""
    rows = split_words(replace(text, data=code[:end].translate(_SEPARATORS) + b"\n"), start)
    return replace(rows.without(), text=text)
