"""Runs Typst on a template. Data goes in as JSON, so that no text is ever read as markup."""

import json
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal
from unicodedata import east_asian_width

import typst

TEMPLATES = Path(__file__).parent / "templates"
Format = Literal["pdf", "png", "svg"]
REMEMBERED = 11  # compilations after which Typst drops what it has cached


def typeset(template: str, data: object, output_format: Format = "pdf") -> bytes:
    # Tagging every cell makes a long filing many times larger, and slower.
    written = _compiler(template, data).compile(format=output_format, ppi=200, pdf_tags=False)
    assert isinstance(written, bytes), "a picture has one page"
    return written


@lru_cache(maxsize=1 << 14)
def text_width(text: str, size: float = 1, *, bold: bool = False) -> float:
    """Exact for unkerned ASCII, and generous for other letters. Measuring in Typst is slow."""
    ems = _letter_widths()[bold]
    return size * sum(
        ems.get(letter) or (1 if east_asian_width(letter) == "W" else 0.7) for letter in text
    )


@cache
def _letter_widths() -> list[dict[str, float]]:
    letters = [chr(code) for code in range(32, 127)]
    measured = _compiler("widths", letters).query("<widths>", field="value", one=True)
    return [dict(widths) for widths in json.loads(measured)]


def forget_earlier_documents() -> None:
    """Each filing leaves up to 170 MB in Typst's cache, which only further compiling clears."""
    for _ in range(REMEMBERED):
        typst.compile(b"", font_paths=_fonts())


def _compiler(template: str, data: object) -> typst.Compiler:
    """The data is a file: as an input, any change in it would void all that Typst has cached."""
    files: Any = {file.name: file.read_bytes() for file in TEMPLATES.iterdir()}
    files |= {"main.typ": files[f"{template}.typ"], "data.json": json.dumps(data).encode()}
    return typst.Compiler(files, font_paths=_fonts())


@cache
def _fonts() -> typst.Fonts:
    """Only those in Typst's wheel, so that every machine sets the same pages."""
    return typst.Fonts(include_system_fonts=False)
