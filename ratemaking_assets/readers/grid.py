"""What every format is opened as: numbered rows of text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from ratemaking_assets.problems import Problem

Row = tuple[int, list[str]]  # its number in the file, counted from 1, and its cells
UNSAVED = "#UNSAVED!"  # stands for a formula that has no saved value
# A point in such a number could also be a thousands separator.
THREE_DECIMALS = r"^(-?[1-9][0-9]{0,2}\.[0-9]{3})$"
EPOCH, MAC_EPOCH = date(1899, 12, 30), date(1904, 1, 1)


@dataclass(frozen=True)
class Grid:
    file: Path
    rows: Iterator[Row]
    sheet: str | None = None
    delimiter: str | None = None  # of a text file, whose rows must all be as long as its header
    encoding: str | None = None
    epoch: date = EPOCH  # day 0 of serial dates

    def problem(self, cause: str, fix: str, *rows: int, column: str | None = None) -> Problem:
        return Problem(cause, fix, column=column, file=self.file, sheet=self.sheet, rows=rows)


class CellError(ValueError):
    """A cell that cannot be read. The cause follows the cell's text in a message."""

    def __init__(self, cause: str, fix: str = "Correct it.") -> None:
        super().__init__(cause)
        self.cause, self.fix = cause, fix


def stored_number(text: str) -> str:
    """A number that was stored as one, written so that it has only one reading."""
    return re.sub(THREE_DECIMALS, r"\g<1>0", text)


def is_blank(cells: list[str]) -> bool:
    return not "".join(cells).strip()


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else f"{text[:57]}...")
