"""The trend in amounts of insurance, measured on renewals."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import Review, derives, exhibit
from ratemaking_assets.lines.commercial_property.inputs.tables import SERIES
from ratemaking_assets.lines.commercial_property.records import SQL
from ratemaking_assets.lines.commercial_property.records.plans import by_part
from ratemaking_assets.lines.commercial_property.records.rating import exposures, in_experience
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.methods.means import without_noise
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import InputError, Problem, listed
from ratemaking_assets.records.book import Book
from ratemaking_assets.schemas.commercial_property.keys import COVERAGES, EXPOSURE, GROUP_1
from ratemaking_assets.schemas.commercial_property.records import Renewals
from ratemaking_assets.schemas.common.records import USED

TABLE = "written_changes"
MINIMUM_RENEWALS = 30  # of a coverage in a year; fewer would let one policy set the trend
MAXIMUM_CHANGE = 2  # an amount that more than doubles or halves is miscoded, or another risk
IS_USED = pl.col("outcome") == USED


@exhibit(
    Renewals,
    stage=STAGE,
    title="Renewals and their amounts of insurance",
    headline=pl.col("terms").filter(IS_USED, pl.col("series") == EXPOSURE).sum(),
)
def renewals(book: Book, settings: PropertySettings, review: Review) -> pl.DataFrame:
    """The terms written in Basic Group I, or in all segments where the state has none of that.

    A term renews the one that expires on its first day, of the same policy, unit and segment.
    `growth` = the prior term's premium × the change in the amount of insurance / the prior term's
    years. A segment's series takes the used renewals' amounts × its limit factors.
    An amount that more than doubles or halves is excluded.
    The exhibit has no rows where `written_changes` is supplied.
    """
    if review.step(TABLE) is None:
        return Renewals.no_rows()  # avoids sorting all the policies
    written = set(_earned(book, settings)["segment"])
    segments = [GROUP_1] if GROUP_1 in written else sorted(written)
    sums = book.query(SQL / "renewals.sql", segments=segments, greatest_move=MAXIMUM_CHANGE)
    return sums.with_columns(change=pl.col("growth") / pl.col("prior_premium"))


@derives(TABLE)
def written_changes_from_records(
    book: Book, renewals: pl.DataFrame, settings: PropertySettings, rounding: Rounding
) -> pl.DataFrame:
    """The change in the state's own used renewals, to 3 places.

    A coverage that no policy has takes the change of the others together.
    """
    earned, sums = _earned(book, settings), renewals.filter(IS_USED)
    if sums.is_empty():
        cause = "it is not supplied, and no policy renews under the same policy_id with an amount"
        raise InputError(Problem(f"{cause} (see the exhibit renewals)", table=TABLE))
    years = pl.int_range(pl.col("year").min(), settings.review_date.year + 1)
    needed = earned.group_by("coverage").agg(year=years).explode("year")
    sums = sums.join(needed, on=["coverage", "year"], how="semi").vstack(_earlier(sums, needed))
    amounts = sums.filter(series=EXPOSURE)
    if problems := list(_too_few_renewals(amounts, needed)):
        raise InputError(*problems)
    unwritten = pl.DataFrame({"coverage": COVERAGES}).join(needed, on="coverage", how="anti")
    change = without_noise(pl.col("growth").sum() / pl.col("prior_premium").sum())
    return (
        pl.concat([sums, amounts.drop("coverage").join(unwritten, how="cross")], how="diagonal")
        .group_by(*SERIES, "year")
        .agg(change=rounding(change, 3))
    )


def _earned(book: Book, settings: PropertySettings) -> pl.DataFrame:
    return by_part(in_experience(exposures(book), settings), [], settings)


def _earlier(sums: pl.DataFrame, needed: pl.DataFrame) -> pl.DataFrame:
    """The year before the first, whose policies also earn in it, where enough of them renewed."""
    before = needed.group_by("coverage").agg(pl.col("year").min() - 1)
    return sums.join(before, on=["coverage", "year"], how="semi").filter(
        pl.col("terms") >= MINIMUM_RENEWALS
    )


def _too_few_renewals(amounts: pl.DataFrame, needed: pl.DataFrame) -> Iterator[Problem]:
    enough = amounts.filter(pl.col("terms") >= MINIMUM_RENEWALS)
    thin = needed.join(enough, on=["coverage", "year"], how="anti").sort("coverage", "year")
    for (coverage,), years in thin.group_by("coverage", maintain_order=True):
        cause = (
            f"it is not supplied, and {coverage} has under {MINIMUM_RENEWALS} renewals "
            f"with a premium and an amount in {listed(years['year'])} (see the exhibit renewals)"
        )
        yield Problem(cause, table=TABLE)
