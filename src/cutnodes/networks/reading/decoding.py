"""Decoding: every file becomes UTF-8 with line feeds here, and nowhere else."""

import codecs
import re
from dataclasses import dataclass

import numpy as np
import webencodings

from cutnodes.networks.capacities.amounts import Where
from cutnodes.networks.errors import InputError, UnknownFormat, shown
from cutnodes.networks.options import spell
from cutnodes.networks.reading.containers.opening import Content, Source, check_size, open_content

_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w.-]+)""")


@dataclass(frozen=True)
class Text:
    """A file's content as valid UTF-8 with no zero byte. Every line ends in a line feed."""

    name: str
    data: bytes

    def line_number(self, offset: int) -> int:
        return self.data.count(b"\n", 0, offset) + 1

    def place(self, offset: int) -> str:
        return f"{self.name}, line {self.line_number(offset)}"

    def places(self, offsets: np.ndarray) -> Where:
        return lambda item: self.place(offsets[item])

    def error(self, offset: int, message: str) -> InputError:
        return InputError(f"{self.place(offset)}: {message}")


def load_text(source: Source, encoding: str | None = None) -> Text:
    """The text of a path, of an open stream, or of standard input for "-"."""
    return text_of(open_content(source), encoding)


def text_of(content: Content, encoding: str | None = None) -> Text:
    name, data, is_decoded = content
    data = data if is_decoded else _decode(name, data, encoding)
    if b"\0" in data:
        raise UnknownFormat(
            f"{name} is no UTF-8 text: it holds zero bytes. If it is text, name its encoding, as in "
            f"{spell('encoding', 'utf-16-le')}, utf-16-be or utf-32."
        )
    # Files that were joined have a byte-order mark each, and DOS ended a file with Ctrl-Z.
    data = (data if data.isascii() else data.replace(codecs.BOM_UTF8, b"")).removesuffix(b"\x1a")
    # A file that was converted twice has CR CR LF, which takes two passes.
    for line_end in (b"\r\n", b"\r\n", b"\r"):
        if b"\r" in data:
            data = data.replace(line_end, b"\n")
    check_size(name, len(data))
    return Text(name, data if data.endswith(b"\n") else data + b"\n")


def _decode(name: str, data: bytes, encoding: str | None) -> bytes:
    """From the encoding that the user or an XML declaration names; else from UTF-8, or what a byte-order mark says."""
    if not encoding and (declared := _XML_ENCODING.match(data)) and not declared[1].lower().startswith(b"utf"):
        encoding = declared[1].decode()
    try:
        text = (data.decode(encoding) if encoding else webencodings.decode(data, "utf-8", "strict")[0]).encode()
    except LookupError:
        raise InputError(
            f"{name}: unknown encoding {shown(encoding)}. Usual ones are utf-8, utf-16, cp1252 and cp1251."
        ) from None
    except UnicodeError as error:
        start = getattr(error, "start", 0)
        if b"\0" in data and not encoding:
            return data
        line = max(data.count(b"\n", 0, start), data.count(b"\r", 0, start)) + 1
        raise InputError(
            f"{name}, line {line}: this is not {encoding or 'UTF-8'} text. Save it as UTF-8, or name its encoding: "
            f"{spell('encoding', 'cp1252')} is that of Excel's plain CSV in Western Europe and the Americas, "
            "cp1250 in Central Europe, and cp1251 for Cyrillic."
        ) from None
    return data if text == data else text  # A large file is not held twice.
