"""The excess history, from the records."""

import polars as pl

from ratemaking_assets.formulas import Rows, rows_of
from ratemaking_assets.graph import Driver, Input, derives, exhibit
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_2, YEAR
from ratemaking_assets.lines.commercial_property.records import SQL
from ratemaking_assets.lines.commercial_property.records.rating import exposures, in_experience
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.exhibits.development import (
    age_at_evaluation,
    development_factor,
)
from ratemaking_assets.lines.common.inputs.rules import faulty_rows
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.problems import InputError
from ratemaking_assets.records.book import Book
from ratemaking_assets.schemas.commercial_property.keys import GROUP_2, SPECIAL_CAUSES
from ratemaking_assets.schemas.commercial_property.records import (
    EarlierExcessHistory,
    MonthlyExperience,
)

EARLIER_EXCESS_HISTORY = Input(
    "earlier_excess_history", EarlierExcessHistory, Driver.EXCESS, optional=True
)
# The first year of the records is only partly earned, but would get a full year's weight.
COMPLETE_YEAR = 2 / 3


@exhibit(
    MonthlyExperience,
    stage=STAGE,
    title="Special causes by month",
    headline=pl.col("losses").sum(),
)
def monthly_experience(book: Book, settings: PropertySettings) -> pl.DataFrame:
    """Special causes premiums and losses by month, for the excess history.

    `normal_losses` = the lesser of `losses` and `excess.monthly.normal_loss_ratio` ×
    `earned_premiums`.
    """
    month, losses = ["segment", "period_end"], pl.col("losses")
    reported = book.query(SQL / "reported_losses.sql").group_by(month).agg(losses.sum())
    months = (
        book.query(SQL / "monthly_premiums.sql", segment=SPECIAL_CAUSES)
        .join(reported, on=month, how="left")
        .with_columns(losses.fill_null(0).round(2).clip(lower_bound=0))
    )
    if (monthly := settings.excess.monthly) is None:
        return months.with_columns(normal_losses=None)
    threshold = monthly.normal_loss_ratio * pl.col("earned_premiums")
    return months.with_columns(normal_losses=pl.min_horizontal(losses, threshold))


@derives("excess_history")
def excess_history_from_records(
    book: Book,
    monthly_experience: pl.DataFrame,
    hurricane_replacements: pl.DataFrame,
    earlier_excess_history: pl.DataFrame,
    development_factors: Rows,
    settings: PropertySettings,
) -> pl.DataFrame:
    """Each year's collected premiums and reported losses, after any `earlier_excess_history`.

    Basic Group II has average losses in place of hurricane months, and is developed. A year before
    the experience is left out if it earns under two thirds of the next year's premiums.
    """
    premiums, losses, normal = pl.col("earned_premiums"), pl.col("losses"), pl.col("normal_losses")
    late = in_experience(earlier_excess_history, settings)
    cause, fix = "the records give the years of the experience", "Remove the row."
    if problems := list(faulty_rows("earlier_excess_history", late, YEAR, "year", cause, fix)):
        raise InputError(*problems)
    replaced = hurricane_replacements.select(
        "year", segment=pl.lit(GROUP_2), losses="incurred_losses"
    )
    wind = [
        rows.filter(IN_GROUP_2)
        for rows in (exposures(book), book.query(SQL / "reported_losses.sql"))
    ]
    years = (
        pl.concat([monthly_experience, replaced, *wind], how="diagonal")
        .group_by(YEAR)
        .agg(
            premiums.sum(),
            losses.sum().round(2).clip(lower_bound=0),
            pl.when(normal.count() > 0).then(normal.sum().round(2)),
        )
        .filter(premiums > 0)
        .sort(YEAR)
    )
    is_complete = premiums >= COMPLETE_YEAR * premiums.shift(-1).over("segment")
    years = pl.concat([in_experience(years, settings), years.filter(is_complete)]).unique(YEAR)
    developed = rows_of(years.filter(IN_GROUP_2), keys=YEAR)
    developed.age = age_at_evaluation(settings)
    developed.to_ultimate = development_factor(developed, development_factors)
    return pl.concat(
        [
            earlier_excess_history,
            developed.frame.with_columns(losses * pl.col("to_ultimate")).select(years.columns),
            years.filter(~IN_GROUP_2),
        ]
    ).unique(YEAR, keep="first")
