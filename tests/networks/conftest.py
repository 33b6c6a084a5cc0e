"""Fixtures for the tests of reading."""

import io

import pytest

from cutnodes.networks.errors import InputError
from cutnodes.networks.reading.reader import read


@pytest.fixture
def parse():
    """Reads text or bytes as if they were a file of this name."""

    def parse(content, name="net", **options):
        stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
        stream.name = name
        return read(stream, **options)

    return parse


@pytest.fixture
def refusal(parse):
    """The message with which `parse` refuses the content."""

    def refusal(content, name="net", **options):
        with pytest.raises(InputError) as caught:
            parse(content, name, **options)
        return str(caught.value)

    return refusal
