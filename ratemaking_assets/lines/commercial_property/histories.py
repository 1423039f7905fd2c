"""The excess history, from the records' months."""

import polars as pl

from ratemaking_assets.graph import Driver, Input, derives, exhibit
from ratemaking_assets.lines.commercial_property.inputs import IN_GROUP_1, IN_GROUP_2, YEAR
from ratemaking_assets.lines.commercial_property.rating import in_experience
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.development import with_to_ultimate
from ratemaking_assets.lines.common.records import STAGE
from ratemaking_assets.lines.common.rules import faulty_rows
from ratemaking_assets.problems import InputError
from ratemaking_assets.review.book import Book
from ratemaking_assets.schemas.commercial_property.keys import GROUP_2
from ratemaking_assets.schemas.commercial_property.record_exhibits import MonthlyExperience
from ratemaking_assets.schemas.commercial_property.records import EarlierExcessHistory

EARLIER_EXCESS_HISTORY = Input(
    "earlier_excess_history", EarlierExcessHistory, Driver.EXCESS, optional=True
)
# Records begin with a year that earns only part of the book, and every year weighs the same.
WHOLE_YEAR = 2 / 3


@exhibit(
    MonthlyExperience,
    stage=STAGE,
    title="Premiums and losses by month",
    headline=pl.col("losses").sum(),
)
def monthly_experience(book: Book, settings: PropertySettings) -> pl.DataFrame:
    """The months behind the excess history, without those that a hurricane takes out.

    In special causes, `normal_losses` = the lesser of `losses` and
    `excess.monthly.normal_loss_ratio` × `earned_premiums`.
    """
    month, losses = ["segment", "period_end"], pl.col("losses")
    reported = book.query("commercial_property/reported_losses").group_by(month).agg(losses.sum())
    monthly = settings.excess.monthly
    cutoff = pl.col("premium") * (monthly.normal_loss_ratio if monthly else 0)
    has_cutoff = ~IN_GROUP_2 & pl.lit(monthly is not None)
    return (
        book.earned(["segment"], months=1)
        .filter(~IN_GROUP_1)
        .join(reported, on=month, how="left")
        .with_columns(losses.fill_null(0).round(2).clip(lower_bound=0), earned_premiums="premium")
        .with_columns(normal_losses=pl.when(has_cutoff).then(pl.min_horizontal(losses, cutoff)))
    )


@derives("excess_history")
def excess_history_from_records(
    monthly_experience: pl.DataFrame,
    hurricane_replacements: pl.DataFrame,
    earlier_excess_history: pl.DataFrame,
    development_factors: pl.DataFrame,
    settings: PropertySettings,
) -> pl.DataFrame:
    """The months' sums, after any `earlier_excess_history`.

    Basic Group II has average losses in place of hurricane months, and is developed. A year before
    the experience is left out if it earns under two thirds of the next year's premiums.
    """
    premiums, losses, normal = pl.col("earned_premiums"), pl.col("losses"), pl.col("normal_losses")
    late = in_experience(earlier_excess_history, settings)
    cause, mend = "the records give the years of the experience", "Remove the row."
    if problems := list(faulty_rows("earlier_excess_history", late, YEAR, "year", cause, mend)):
        raise InputError(*problems)
    replaced = hurricane_replacements.select(
        "year", segment=pl.lit(GROUP_2), losses="incurred_losses"
    )
    years = (
        pl.concat([monthly_experience, replaced], how="diagonal")
        .group_by(YEAR)
        .agg(premiums.sum(), losses.sum(), pl.when(normal.count() > 0).then(normal.sum()))
        .filter(premiums > 0)
        .sort(YEAR)
    )
    is_whole = premiums >= WHOLE_YEAR * premiums.shift(-1).over("segment")
    years = pl.concat([in_experience(years, settings), years.filter(is_whole)]).unique(YEAR)
    developed = with_to_ultimate(years.filter(IN_GROUP_2), development_factors, settings)
    return pl.concat(
        [
            earlier_excess_history,
            developed.with_columns(losses * pl.col("to_ultimate")).select(years.columns),
            years.filter(~IN_GROUP_2),
        ]
    ).unique(YEAR, keep="first")
