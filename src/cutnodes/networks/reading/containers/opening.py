"""Opening and unpacking, within the limits on size."""

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, Any, NamedTuple

from cutnodes.networks import limits
from cutnodes.networks.errors import InputError, counted, listed

Source = str | os.PathLike[str] | IO[Any]

_STREAMS: list[tuple[bytes, str, Callable[[IO[bytes]], Any]]] = [
    (rb"\x1f\x8b", "gzip", gzip.open),
    (rb"BZh[1-9](?:1AY&SY|\x17rE8P)", "bzip2", bz2.open),
    (rb"\xfd7zXZ\x00", "xz", lzma.open),
]
_OTHER_FILES = {
    rb"(?s)PK.{28}cutnodes_tree": "a saved tree. Give a command the file's name, or use cutnodes.load_tree",
    rb"(?s)PK.{28}mimetypeapplication/vnd.oasis": "an OpenDocument file. Save the sheet as .xlsx or as CSV",
    rb"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook. Save it as .xlsx without a password, or as CSV",
    rb"\x28\xb5\x2f\xfd": "a Zstandard archive. Unpack it first",
    rb"(?s).{257}ustar[\0 ]": "a tar archive. Unpack it first",
    rb"MATLAB [0-9.]+ MAT-file": "a binary MATLAB file. Write a MATPOWER case with savecase('case.m', mpc)",
}
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
#: What comes along with a network in a zip archive.
_NO_NETWORK = re.compile(
    r"(?:^|/)(?:__MACOSX/|\.[^/.]|(?:read_?me|licen[cs]e|copying)[^/]*$)|/$|\.(?:pdf|html?|md|png)$", re.I
)
_MOST_LAYERS = 3
_CHUNK = 1 << 22


class Content(NamedTuple):
    """A file's unpacked bytes. `is_decoded` if they are known to be UTF-8, as those of a text stream are."""

    name: str
    data: bytes
    is_decoded: bool = False


def open_content(source: Source) -> Content:
    """What a path holds, or an open stream, or standard input for "-". A workbook stays packed."""
    name, data, is_decoded = _load(source)
    packed_size = len(data)
    for _ in range(_MOST_LAYERS + 1):
        for signature, what in _OTHER_FILES.items():
            if re.match(signature, data):
                raise InputError(f"{name} is {what}.")
        if not (unpacked := _unpack(name, data, packed_size)):
            return Content(name, data, is_decoded)
        name, data = unpacked
    raise InputError(f"{name} is in more than {_MOST_LAYERS} archives, one within the other. Unpack it first.")


def is_workbook(content: Content) -> bool:
    """Any other zip archive has been unpacked."""
    return content.data.startswith(_ZIP)


def is_parquet(content: Content) -> bool:
    """PAR1 is also the name of a gene, but text has no zero byte."""
    return content.data.startswith(b"PAR1") and (content.data[4:5] == b"\x15" or content.data.endswith(b"\0PAR1"))


def _load(source: Source) -> tuple[str, bytes, bool]:
    """The name, the bytes, and whether a text stream has decoded them already."""
    if isinstance(source, str) and source == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        return "standard input", _drain("standard input", getattr(sys.stdin, "buffer", sys.stdin)), False
    if isinstance(source, str | os.PathLike):
        name = os.fspath(source)
        try:
            with open(source, "rb") as stream:
                check_size(name, os.fstat(stream.fileno()).st_size)
                return name, _drain(name, stream), False
        except OSError as error:
            raise InputError(f"cannot read {name}: {error.strerror or error}") from None
    if not hasattr(source, "read"):
        raise InputError(f"expected a path or an open file, not {type(source).__name__}")
    name = str(getattr(source, "name", "the stream"))
    try:
        return name, _drain(name, source), isinstance(source, io.TextIOBase)
    except UnicodeError as error:
        raise InputError(f"cannot decode {name} ({error}). Open it in binary mode.") from None


def _drain(name: str, stream: IO[Any], packed_size: Callable[[], int] | None = None) -> bytes:
    """All that the stream gives. If an archive is behind it, `packed_size` tells how much of that is read."""
    content = io.BytesIO()
    while chunk := stream.read(_CHUNK):
        content.write(chunk.encode() if isinstance(chunk, str) else chunk)
        check_size(name, content.tell(), packed_size() if packed_size else None)
    return content.getvalue()


def check_size(name: str, size: int, packed_size: int | None = None) -> None:
    if size > limits.MAX_TEXT_BYTES:
        raise InputError(f"{name} is too large: the limit is {limits.MAX_TEXT_BYTES:,} bytes of text.")
    if packed_size is not None and size > max(limits.UNPACKING_THRESHOLD, limits.MAX_UNPACKING_RATIO * packed_size):
        raise InputError(
            f"{name} unpacks to more than {limits.MAX_UNPACKING_RATIO} times its size, which is the "
            "limit for an archive. If it really holds a network, unpack it first, or save it as plain text."
        )


@contextmanager
def _damage_refused(name: str, kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except EOFError:
        raise InputError(f"{name} is truncated: the {kind} archive ends too early.") from None
    except (OSError, ValueError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile) as error:
        raise InputError(f"{name} is a damaged {kind} archive ({error}).") from None


def _unpack(name: str, data: bytes, packed_size: int) -> tuple[str, bytes] | None:
    """The name and bytes of the one file in an archive. `packed_size` is that of the outermost archive."""
    packed = io.BytesIO(data)
    for signature, kind, open_stream in _STREAMS:
        if re.match(signature, data):
            with _damage_refused(name, kind), open_stream(packed) as stream:
                return name, _drain(name, stream, lambda: min(packed.tell(), packed_size))
    if not data.startswith(_ZIP):
        return None
    with _damage_refused(name, "zip"), zipfile.ZipFile(packed) as archive:
        is_office = "[Content_Types].xml" in archive.namelist()
        members = [member for member in archive.infolist() if is_office or not _NO_NETWORK.search(member.filename)]
        if not is_office and len(members) != 1:
            files = listed((member.filename for member in members), 5)
            raise InputError(
                f"{name} holds {counted(len(members), 'file')} that could be a network{files and ': '}{files}. "
                "Unpack it, and name the file to read."
            )
        # zipfile stops at the size that a member declares, but only for these two methods does it unpack no more.
        if any(m.flag_bits & 1 or m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
            raise InputError(f"{name} is encrypted, or packed by an unusual method. Unpack it first.")
        check_size(name, sum(member.file_size for member in members), packed_size)
        for member in members:
            with archive.open(member) as stream:
                data = _drain(name, stream)
            if not is_office:
                return f"{name}/{' '.join(member.filename.split())}", data
            if member.filename.endswith((".xml", ".rels")) and b"<!ENTITY" in data.replace(b"\0", b""):
                raise InputError(f"{name}: XML entity declarations are refused. Save the sheet as CSV.")
    return None
