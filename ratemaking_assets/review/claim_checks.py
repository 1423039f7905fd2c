"""Faults in an export of claims that no single value shows."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.problems import ROWS_SHOWN, Problem, listed
from ratemaking_assets.review.database import Database
from ratemaking_assets.review.records import RecordFiles
from ratemaking_assets.schemas.fields import Kind

BEYOND_CHANCE = 20  # so many claims or transactions do not agree by accident
DEVIATIONS = 4  # of a Poisson count, which chance seldom reaches
MUCH_EXPOSURE = 1000  # years, in which nearly any cover has a claim


def amounts_of(claims: RecordFiles) -> list[str]:
    return [column.name for column in claims.schema.columns() if column.kind is Kind.DOLLARS]


def inconsistent_claims(claims: RecordFiles, variants: pl.DataFrame) -> Iterator[Problem]:
    for (claim_id, _), claim in variants.group_by("claim_id", "segment", maintain_order=True):
        first, second = claim.head(2).iter_rows(named=True)
        column = next(name for name in claim.columns if first[name] != second[name])
        problem = Problem(
            f"it is {second[column] or 'blank'}, and {first[column] or 'blank'} in row "
            f"{first['file_row']} of {claims.labels[first['file_index']]}",
            "Give all of a claim's transactions its latest coding.",
            column=column,
            where={"claim_id": claim_id},
        )
        yield claims.located(problem, second["file_index"], second["file_row"])


def copied_days(claims: RecordFiles, database: Database) -> Iterator[Problem]:
    runs = database.frame("records/copied_days", fewest=BEYOND_CHANCE, most=ROWS_SHOWN)
    for run in runs.iter_rows(named=True):
        problem = Problem(
            f"it repeats row {run['other_file_row']} of {claims.labels[run['other_file_index']]}, "
            f"and is the first of {run['rows']:,} such copies: every transaction of this file "
            f"from {run['first_day']} to {run['last_day']} has a twin",
            "Supply each transaction once, as in extracts whose dates do not overlap.",
        )
        yield claims.located(problem, run["file_index"], run["file_row"])


def misread_amounts(claims: RecordFiles, bookings: pl.DataFrame) -> Iterator[Problem]:
    """Amounts under a heading that is not read, or with the other sign."""
    amounts = amounts_of(claims)
    blank = bookings.filter(pl.col("amounts").sum().over("file_index") == 0)["file_index"]
    for file in (claims.files[index] for index in sorted(set(blank))):
        if headings := claims.ignored(file):
            cause = f"no transaction has an amount, and {listed(headings)} is not read"
            yield Problem(cause, f"Name its amounts {listed(amounts)}.", claims.name, file=file)
    for name in amounts:
        if name != "reserve_change" and (total := round(bookings[name].sum())) < 0:
            mend = "Give it as a positive amount, and only a reversal as a negative one."
            yield Problem(f"it adds up to {total:,}", mend, claims.name, name)


def booking_gaps(bookings: pl.DataFrame) -> pl.DataFrame:
    """Whole months without a transaction, between two busy ones."""
    day, is_busy = pl.col("transaction_date"), pl.col("rows") >= BEYOND_CHANCE
    month = 12 * day.dt.year() + day.dt.month()
    is_gap = pl.col("month").diff() > 1
    return (
        bookings.group_by(month=month)
        .agg(pl.col("rows").sum(), last_booking=day.max(), next_booking=day.min())
        .sort("month")
        .with_columns(pl.col("last_booking").shift())
        # Claims that are booked only by quarter or by year have a gap after each month.
        .filter(is_gap, is_busy, is_busy.shift(), is_gap.mean() < 0.5)
        .select("last_booking", "next_booking")
    )


def reserves_that_only_rise(bookings: pl.DataFrame) -> pl.DataFrame:
    """One row, if much is reserved and paid and yet no reserve is ever taken down."""
    return (
        bookings.select(pl.col("reserve_rises", "reserve_falls", "paid").sum())
        .filter(pl.col("reserve_rises") >= BEYOND_CHANCE, pl.col("paid") > 0, reserve_falls=0)
        .drop("paid")
    )


def thin_years(frequencies: pl.DataFrame) -> pl.DataFrame:
    """Years with under half of the claims that their exposure has at the segment's usual rate."""
    claims, exposure, expected = pl.col("claims"), pl.col("exposure"), pl.col("expected_claims")
    usual = (claims / exposure).filter(claims > 0, exposure > 0).median().over("segment")
    return (
        frequencies.with_columns(expected_claims=(usual * exposure).round().cast(pl.Int64))
        .filter(claims < expected / 2, expected - claims > DEVIATIONS * expected.sqrt())
        .select("segment", "year", claims, expected)
        .sort("segment", "year")
    )


def without_claims(claims_by_key: pl.DataFrame) -> pl.DataFrame:
    """Segments with much exposure and no claim, and codes with none where many are expected."""
    claims, exposure = pl.col("claims"), pl.col("exposure")
    of_segment = [pl.col("segment"), pl.col("column")]
    expected = exposure * (claims.sum() / exposure.sum()).over(of_segment)
    is_whole = pl.col("column") == "whole"
    return (
        claims_by_key.with_columns(whole=pl.col("segment"))
        .unpivot(index=["segment", "exposure", "claims"], variable_name="column", value_name="code")
        .group_by("segment", "column", "code")
        .sum()
        .filter(claims == 0, (expected >= BEYOND_CHANCE) | is_whole & (exposure >= MUCH_EXPOSURE))
        .select("segment", pl.when(~is_whole).then(pl.col("column", "code")), exposure.round(1))
        .sort(pl.all())
    )
