"""Installed fonts for the letters that Matplotlib's own lacks, such as Chinese and Japanese ones."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache

from matplotlib import font_manager, rcParams
from matplotlib.ft2font import FT2Font


def font_families(texts: Iterable[object]) -> list[str]:
    """For `font.family` or a text's `fontfamily`: the present families, then those needed for the rest of the letters.

    Matplotlib takes each letter from the first family that has it. One that no installed font has stays a box.
    """
    families = list(rcParams["font.family"])
    missing = {letter for text in texts for letter in str(text) if letter.isprintable() and not letter.isascii()}
    for family in families:
        missing -= _letters_in(font_manager.findfont(font_manager.FontProperties(family=[family])), missing)
    fonts = _installed_fonts()
    while missing and (font := next(fonts, None)):
        if found := _letters_in(font.fname, missing):
            families.append(font.name)
            missing -= found
    return families


def _letters_in(file: str, letters: set[str]) -> set[str]:
    try:
        font = FT2Font(file)
    except (OSError, RuntimeError):
        return set()
    return {letter for letter in letters if font.get_char_index(ord(letter))}


def _installed_fonts() -> Iterator[font_manager.FontEntry]:
    """Upright sans-serif fonts first. Matplotlib's Last Resort font has every letter, as a box."""
    _add_new_fonts()
    fonts = [font for font in font_manager.fontManager.ttflist if "Last Resort" not in font.name]
    yield from sorted(fonts, key=lambda font: (font.style != "normal", "Sans" not in font.name, font.name, font.fname))


@cache
def _add_new_fonts() -> None:
    """Matplotlib lists the system's fonts once and for all, so it misses one that was installed for these labels."""
    known = {font.fname for font in font_manager.fontManager.ttflist}
    for file in sorted(set(font_manager.findSystemFonts()) - known):
        with suppress(OSError, RuntimeError, ValueError):
            font_manager.fontManager.addfont(file)
