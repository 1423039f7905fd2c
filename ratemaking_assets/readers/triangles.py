"""Reads a triangle, however it is kept, as cumulative amounts by accident year and age."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import polars as pl

from ratemaking_assets.methods.periods import month_count, year_start
from ratemaking_assets.problems import InputError, Problem, described
from ratemaking_assets.readers.cells.numbers import AMOUNTS
from ratemaking_assets.readers.conversion import Conversion
from ratemaking_assets.readers.sources import ROW, Source
from ratemaking_assets.schemas.fields import Kind

YEAR, AGE = "accident_year", "age"
NO_VALUE = r"(?i)^\s*(-+|[\u2013\u2014]|n/?a|#n/a|nan|null|none|\.)\s*$"
FALLEN = 0.5  # of an accident year's largest amount; recoveries do not take most years that low


@dataclass(frozen=True)
class TriangleLayout:
    """What the review says about a triangle's file."""

    review_date: date | None = None
    evaluation_date: date | None = None
    incremental: bool | None = None  # None: cumulative, unless the amounts show otherwise
    thousands: bool = False


def with_ages(texts: pl.DataFrame, source: Source, layout: TriangleLayout) -> pl.DataFrame:
    """The cells with ages in months, and without the placeholders around the triangle."""
    if texts.is_empty():
        return texts
    keys = {name: pl.String() for name, column in source.columns.items() if column.key}
    conversion = Conversion(source, {**keys, YEAR: pl.Int64(), AGE: pl.Int64()})
    valuations = _valuations(source, layout)
    cells = conversion.convert(texts.with_columns(pl.col(AGE).replace(valuations)))
    start = year_start(pl.col(YEAR), layout.review_date or date.max)
    if valuations:
        cells = cells.with_columns(pl.col(AGE) - start)
        texts = texts.with_columns(cells[AGE].cast(pl.String).fill_null("0"))
    values = [name for name in texts.columns if name not in (*keys, ROW)]
    value = pl.col(values).fill_null("")
    is_blank = value.str.strip_chars() == ""
    cells = cells.with_columns(
        texts.select(
            is_blank=pl.all_horizontal(is_blank),
            is_marked=pl.all_horizontal(is_blank | value.str.contains(NO_VALUE)),
            is_zero=pl.all_horizontal(value.str.contains(r"^[\s$0.,-]*$")),
        )
    )
    valued = start + pl.col(AGE)
    filled, triangle = (
        valued.filter(~pl.col("is_marked")),
        [k for k in keys if k not in (YEAR, AGE)],
    )
    is_outside = (valued > filled.max().over(triangle)) | (valued < filled.min().over(triangle))
    is_outside |= pl.col(AGE) > pl.col(AGE).filter(~pl.col("is_marked")).max().over(triangle)
    is_future = valued > month_count(layout.evaluation_date or date.max)
    # A blank row on the latest diagonal is one that `new --from` left to be filled in.
    is_placeholder = pl.col("is_marked") & (is_future | (is_outside & ~pl.col("is_blank")))
    if valuations:
        is_placeholder |= (pl.col(AGE) <= 0) & (pl.col("is_marked") | pl.col("is_zero"))
        for row in cells.filter(pl.col(AGE) <= 0, ~is_placeholder).head(1).iter_rows(named=True):
            cause = f"accident year {row[YEAR]} has an amount at a valuation before it begins"
            fix = "Put each amount under its valuation, or head the columns with ages in months."
            raise InputError(source.grid.problem(cause, fix, row[ROW]))
    return texts.filter(~cells.select(is_placeholder.fill_null(False)).to_series())


def cumulative(frame: pl.DataFrame, source: Source, layout: TriangleLayout) -> pl.DataFrame:
    """The amounts in dollars and cumulative, still in the file's order."""
    columns = source.columns.values()
    year = [column.name for column in columns if column.key and column.name != AGE]
    amounts = [column.name for column in columns if column.kind in AMOUNTS and not column.key]
    if not amounts:  # link ratios
        return frame
    if layout.thousands:
        dollars = [column.name for column in columns if column.kind is Kind.DOLLARS]
        frame = frame.with_columns((pl.col(dollars) * 1000).round(6))
    if layout.incremental:
        if problems := list(_late_starts(frame, source, year)):
            raise InputError(*problems)
        return frame.with_columns(pl.col(amounts).cum_sum().over(year, order_by=AGE).round(6))
    if layout.incremental is None and (problems := list(_increments(frame, source, year, amounts))):
        raise InputError(*problems)
    return frame


def _valuations(source: Source, layout: TriangleLayout) -> dict[str, str]:
    """The month count of each heading that is a valuation."""
    header, counts = source.header, {}
    years = [when for when in header.valuations.values() if isinstance(when, int)]
    review, evaluation = layout.review_date, layout.evaluation_date or layout.review_date
    fix = "Head the columns with valuation dates, or with ages in months."
    for position, when in header.valuations.items():
        if not (review and evaluation):
            cause = "valuations need a review date to give ages"
            raise InputError(source.grid.problem(cause, "Use ages in months.", header.row))
        if isinstance(when, date):
            counts[header.across[position]] = round(month_count(when))
        elif evaluation.month == review.month or evaluation.year in (review.year, max(years)):
            counts[header.across[position]] = 12 * when + evaluation.month
        else:
            cause = (
                f"the valuation years end with {max(years)} and the evaluation date is "
                f"{evaluation}, so their month is ambiguous"
            )
            raise InputError(source.grid.problem(cause, fix, header.row))
    return {heading: str(count) for heading, count in counts.items()}


def _late_starts(frame: pl.DataFrame, source: Source, year: list[str]) -> Iterator[Problem]:
    triangle = [key for key in year if key != YEAR]
    firsts = frame.filter(pl.col(AGE) == pl.col(AGE).min().over(year))
    for row in firsts.filter(pl.col(AGE) > pl.col(AGE).min().over(triangle)).to_dicts():
        cause = f"accident year {row[YEAR]} starts at age {row[AGE]}, so it cannot be cumulated"
        yield source.grid.problem(cause, "Add its earlier amounts, 0 for none.", row[ROW])


def _increments(
    frame: pl.DataFrame, source: Source, year: list[str], amounts: list[str]
) -> Iterator[Problem]:
    triangle = [key for key in year if key != YEAR]
    for name in amounts:
        amount = pl.col(name).sort_by(AGE)
        has_fallen = (amount.max() > 0) & (amount.last() < FALLEN * amount.max())
        years = (
            frame.filter(pl.col(name) != 0)  # zeros may only fill the cells below the diagonal
            .group_by(year, maintain_order=True)
            .agg(pl.col(ROW).first(), fallen=has_fallen, ages=pl.len())
            .filter(pl.col("ages") > 1)
        )
        for _, part in years.group_by(triangle, maintain_order=True):
            fallen = part.filter("fallen")
            if len(fallen) >= max(2, len(part) / 2):
                cause = (
                    f"the triangle of {described(part.select(triangle).row(0, named=True))} looks "
                    f"incremental: {len(fallen)} of {len(part)} accident years fall by over half"
                )
                fix = (
                    "Give cumulative amounts, or set incremental = true under [triangles] in "
                    "review.toml (false, if they are cumulative)."
                )
                yield source.grid.problem(cause, fix, *fallen[ROW], column=name)
