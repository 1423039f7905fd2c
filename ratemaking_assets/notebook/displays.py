"""What a notebook shows of an exhibit, an explanation and a comparison."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import polars as pl
from tabulate import tabulate

from ratemaking_assets.analysis.display import shown_values
from ratemaking_assets.schemas.fields import Column


def formatted(frame: pl.DataFrame, columns: Sequence[Column], style: str) -> str:
    """The table in its columns' formats. As `html`, every cell is escaped."""
    rows = list(zip(*(shown_values(frame[column.name], column) for column in columns), strict=True))
    alignment = ["right" if column.is_number else "left" for column in columns] if rows else None
    labels = [column.label for column in columns]
    return str(tabulate(rows, labels, tablefmt=style, disable_numparse=True, colalign=alignment))


@dataclass(frozen=True, repr=False)
class ExhibitDisplay:
    """An exhibit as it is printed. `table` has its plain values."""

    title: str
    table: pl.DataFrame
    columns: Sequence[Column]
    footnotes: Sequence[str] = ()
    chart: str | None = None  # SVG

    def __repr__(self) -> str:
        return "\n".join(
            [self.title, formatted(self.table, self.columns, "simple"), *self.footnotes]
        )

    def _repr_html_(self) -> str:
        notes = "".join(f"<li>{escape(note)}</li>" for note in self.footnotes)
        table = formatted(self.table, self.columns, "html")
        return f"<h4>{escape(self.title)}</h4>{table}<ul>{notes}</ul>{self.chart or ''}"


@dataclass(frozen=True, repr=False)
class Comparison:
    """What differs between two reviews, and what each driver moves each indicated change by."""

    differences: pl.DataFrame  # driver, name, detail
    moves: pl.DataFrame  # segment, step, inputs, change
    table: pl.DataFrame  # the exhibit, with the old figures as `<column>_base`
    _text: str
    _moved: ExhibitDisplay

    def __repr__(self) -> str:
        return f"{self._moved!r}\n\n{self._text}"

    def _repr_html_(self) -> str:
        return f"{self._moved._repr_html_()}<pre>{escape(self._text)}</pre>"
