"""Runs Typst on a template. Data goes in as JSON, so that no text is ever read as markup."""

import json
from functools import cache
from pathlib import Path
from typing import Literal
from unicodedata import east_asian_width

import typst

TEMPLATES = Path(__file__).parent / "templates"
Format = Literal["pdf", "png", "svg"]
# Upper bounds, in ems, on the widths of Libertinus Serif's characters.
EMS = {
    **dict.fromkeys("abcdeghknopqsuvxyz", 0.51),
    **dict.fromkeys("0123456789", 0.47),
    **dict.fromkeys("fijlrtI-()/|", 0.34),
    **dict.fromkeys(" .,:;'", 0.25),
    **dict.fromkeys("mw", 0.79),
    **dict.fromkeys("MW@", 0.96),
}


def typeset(template: str, data: object, output_format: Format = "pdf") -> bytes:
    compiler = typst.Compiler(
        TEMPLATES / f"{template}.typ", font_paths=_fonts(), sys_inputs={"data": json.dumps(data)}
    )
    # Tagging every cell makes a long filing many times larger, and slower.
    written = compiler.compile(format=output_format, ppi=200, pdf_tags=False)
    assert isinstance(written, bytes), "a picture has one page"
    return written


def text_width(text: str, size: float) -> float:
    """About how many points a line takes. Measuring in Typst would double a table's cost."""
    return size * sum(
        EMS.get(letter) or (1 if east_asian_width(letter) == "W" else 0.7) for letter in text
    )


@cache
def _fonts() -> typst.Fonts:
    """Only those in Typst's wheel, so that every machine sets the same pages."""
    return typst.Fonts(include_system_fonts=False)
