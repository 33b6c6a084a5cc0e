"""Fixtures for the tests of reading."""

import io

import pytest

from cutnodes.networks.errors import InputError
from cutnodes.networks.options import options_as
from cutnodes.networks.reading.reader import read


@pytest.fixture
def parse():
    """Reads text or bytes as a command would read a file of this name."""

    def parse(content, name="net", **options):
        stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
        stream.name = name
        with options_as("flags"):
            return read(stream, **options)

    return parse


@pytest.fixture
def refusal(parse):
    """The message with which the content is refused as an undirected network."""

    def refusal(content, name="net", **options):
        with pytest.raises(InputError) as caught:
            parse(content, name, **options).undirected()
        return str(caught.value)

    return refusal


@pytest.fixture
def joined(parse):
    """The edges that `parse` finds, as in "a-b 5, b-c 2", sorted and without regard to direction."""

    def joined(content, name="net", **options):
        edges = parse(content, name, **options).edges()
        return ", ".join(sorted(f"{'-'.join(sorted((str(u), str(v))))} {capacity:g}" for u, v, capacity in edges))

    return joined
