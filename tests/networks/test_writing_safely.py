"""Files appear whole or not at all, and cells never run as formulas."""

import itertools
import os

import pytest

from cutnodes.networks.errors import InputError
from cutnodes.networks.safe_writing import atomic_write, guard, unguard


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "tree.csv"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic_write(path) as stream:
        stream.write("half")
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_text() == "old"


def test_a_write_keeps_links_and_permissions(tmp_path):
    path, link = tmp_path / "tree.csv", tmp_path / "link"
    path.touch(0o600)
    link.symlink_to(path)
    with atomic_write(link) as stream:
        stream.write("é\r\n")
    assert link.is_symlink()
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == ("é\r\n".encode(), 0o600)


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        with atomic_write(pipe, "wb") as stream:
            stream.write(b"through")
        assert reader.read() == b"through"


def test_a_bad_destination_is_named(tmp_path):
    for path, message in [(tmp_path / "no" / "x", "there is no folder"), (tmp_path, "Is a directory")]:
        with pytest.raises(InputError, match=message), atomic_write(path):
            pass


def test_formulas_are_guarded_and_plain_text_is_not():
    assert [guard(text) for text in ("=1+1", "@x", "-a", " +1", "\tx")] == [
        "'=1+1",
        "'@x",
        "'-a",
        "' +1",
        "'\tx",
    ]
    assert all(guard(text) == text for text in ("a=b", "-5", "-0.5", "'s-Hertogenbosch", ""))


def test_every_guard_can_be_undone():
    for size in range(5):
        for text in map("".join, itertools.product("'=-5 a\t", repeat=size)):
            assert unguard(guard(text)) == text
            assert not guard(text).lstrip().startswith("=")
