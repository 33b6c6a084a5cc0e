"""Decoding: every file becomes UTF-8 with line feeds here, and nowhere else."""

import codecs
import re
from dataclasses import dataclass

import numpy as np

from cutnodes.networks.capacities.amounts import Where
from cutnodes.networks.errors import InputError, UnknownFormat, shown
from cutnodes.networks.options import spell
from cutnodes.networks.reading.containers.opening import Content, Source, check_size, open_content

# The mark of UTF-32 starts with that of UTF-16, so it comes first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
    codecs.BOM_UTF8: "UTF-8",
}
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w.-]+)""")
_NOT_WESTERN = re.compile(rb"[\x80-\x9f\xa1-\xff]{4}")


@dataclass(frozen=True)
class Text:
    """A file's content as valid UTF-8 with no zero byte. Every line ends in a line feed."""

    name: str
    data: bytes
    notes: tuple[str, ...] = ()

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
    data, notes = _decode(name, data, "UTF-8" if is_decoded else encoding)
    if b"\0" in data:
        for wide in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
            if data.endswith("\n".encode(wide)) and not set("\0\ufffd") & set(data[:4096].decode(wide, "replace")[:-1]):
                raise InputError(f"{name} holds zero bytes, and may be text that needs {spell('encoding', wide)}.")
        raise UnknownFormat(f"{name} is not a text file: it holds zero bytes.")
    # Files that were joined have a byte-order mark each, and DOS ended a file with Ctrl-Z.
    data = (data if data.isascii() else data.replace(codecs.BOM_UTF8, b"")).removesuffix(b"\x1a")
    # A file that was converted twice has CR CR LF, which takes two passes.
    for line_end in (b"\r\n", b"\r\n", b"\r"):
        if b"\r" in data:
            data = data.replace(line_end, b"\n")
    check_size(name, len(data))
    return Text(name, data if data.endswith(b"\n") else data + b"\n", notes)


def _decode(name: str, data: bytes, encoding: str | None) -> tuple[bytes, tuple[str, ...]]:
    """The text in UTF-8, and a note if its encoding had to be assumed."""
    encoding = encoding or _marked_encoding(data)
    if encoding:
        return _recode(name, data, encoding), ()
    if data.isascii() or b"\0" in data or _is_utf8(data):
        return data, ()
    # A few stray bytes among good UTF-8 are damage, and no code page.
    repaired = data.decode(errors="replace")
    stray = repaired.count("\ufffd")
    if len(repaired) - len(repaired.encode("ascii", "ignore")) >= 2 * stray:
        return _recode(name, data, "UTF-8"), ()
    if foreign := _NOT_WESTERN.search(data):
        raise InputError(
            f"{name}, line {_line_in_bytes(data, foreign.start())}: this is neither UTF-8 nor "
            f"Western European text. Name its code page, as in {spell('encoding', 'cp1251')} for Cyrillic, "
            "cp932 for Japanese or gbk for Chinese."
        )
    note = f"not UTF-8, so read as Windows-1252 ({spell('encoding', 'NAME')} names another)"
    return _recode(name, data, "Windows-1252"), (note,)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Delimiters and digits put a zero into every other byte of UTF-16.
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + min(len(data), 4096) // 16:
        return "UTF-16-BE" if even > odd else "UTF-16-LE"
    declared = _XML_ENCODING.match(data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return None


def _line_in_bytes(data: bytes, offset: int) -> int:
    return max(data.count(b"\n", 0, offset), data.count(b"\r", 0, offset)) + 1


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _recode(name: str, data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except LookupError:
        raise InputError(
            f"{name}: unknown encoding {shown(encoding)}. Usual ones are utf-8, utf-16, cp1252 and cp1251."
        ) from None
    except UnicodeError as error:
        line = _line_in_bytes(data, getattr(error, "start", 0))
        raise InputError(
            f"{name}, line {line}: this is not {encoding} text. "
            f"The file is damaged, or needs another {spell('encoding', 'NAME')}."
        ) from None
