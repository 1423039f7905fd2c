"""Values as people read them, and tables as other programs read them."""

from collections.abc import Callable

import polars as pl

from ratemaking_assets.methods.rounding import round_half_away
from ratemaking_assets.schemas.fields import TOTAL, Column, Kind
from ratemaking_assets.schemas.table import Table

# A spreadsheet takes text that starts so for a formula.
FORMULA_START = r"^(\s*[=+\-@]|[\t\r])"


def shown(frame: pl.DataFrame, schema: type[Table]) -> pl.DataFrame:
    """Every value as text in its column's format. A blank is empty, and a total's key `total`."""
    columns = [column for column in schema.columns() if column.name in frame.columns]
    return pl.DataFrame([shown_values(frame[column.name], column) for column in columns])


def shown_values(values: pl.Series, column: Column) -> pl.Series:
    if column.is_number:
        values = values.to_frame().select(round_half_away(pl.first(), column.places)).to_series()
    blank, text = TOTAL if column.totals and not column.is_text else "", _formatter(column)
    texts = [blank if value is None else text(value) for value in values]
    return pl.Series(values.name, texts, dtype=pl.String)


def shown_value(value: object, column: Column) -> str:
    return str(shown_values(pl.Series([value]), column).item())


def exported(frame: pl.DataFrame, schema: type[Table]) -> pl.DataFrame:
    """The values as they are, but with `total` for the null key of a total row."""
    return frame.with_columns(
        pl.col(column.name).cast(pl.String).fill_null(TOTAL)
        for column in schema.columns()
        if column.totals and not column.is_text and column.name in frame.columns
    )


def to_spreadsheet_digits(frame: pl.DataFrame) -> pl.DataFrame:
    """Numbers to the 15 digits that a spreadsheet holds, so that 1 + 0.14 reads 1.14."""
    return frame.with_columns(
        pl.Series(name, [None if x is None else float(f"{x:.15g}") for x in frame[name]], dtype)
        for name, dtype in frame.schema.items()
        if dtype == pl.Float64
    )


def csv_text(frame: pl.DataFrame) -> str:
    """CSV in which text stays text: what would open as a formula gets a leading apostrophe."""
    text = pl.col(pl.String)
    is_formula = text.str.contains(FORMULA_START) & text.cast(pl.Float64, strict=False).is_null()
    safe = pl.when(is_formula).then(text.str.replace("^", "'")).otherwise(text)
    return to_spreadsheet_digits(frame).with_columns(safe).write_csv(float_scientific=False)


def _formatter(column: Column) -> Callable[..., str]:
    if column.kind is Kind.CHANGE:
        places = max(column.places - 2, 0)
        return lambda value: f"{value:+.{places}%}" if value else f"{0:.{places}%}"
    if column.kind is Kind.YEAR:
        return lambda value: f"{value:.0f}"
    if column.kind is Kind.FLAG:
        return lambda value: "yes" if value else "no"
    if column.is_number:
        return lambda value: f"{value:z,.{column.places}f}"
    return str
