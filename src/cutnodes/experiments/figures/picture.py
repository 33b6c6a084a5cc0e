"""A finished figure. Its PNG file carries its caption, so a report can be made from the files."""

import base64
import io
from typing import NamedTuple

from PIL import Image

CAPTION_KEY = "Description"


class Picture(NamedTuple):
    caption: str
    width: int
    height: int
    source: str  # a data URL


def read_picture(png: bytes) -> Picture:
    with Image.open(io.BytesIO(png)) as image:
        return Picture(image.info[CAPTION_KEY], *image.size, f"data:image/png;base64,{base64.b64encode(png).decode()}")
