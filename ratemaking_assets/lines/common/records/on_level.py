"""The records' own premiums at the present level."""

from datetime import date

import polars as pl

from ratemaking_assets.graph import Input, exhibit
from ratemaking_assets.lines.common.inputs.rules import unknown_codes
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.methods.on_level import parallelogram_factor, policy_factors
from ratemaking_assets.problems import InputError
from ratemaking_assets.records.book import Book
from ratemaking_assets.schemas.common.records import OnLevelPremiums, RateChanges
from ratemaking_assets.settings.records import SettingsWithRecords

RATE_CHANGES = Input("rate_changes", RateChanges, optional=True)


@exhibit(
    OnLevelPremiums,
    stage=STAGE,
    title="On-level premiums",
    headline=pl.col("on_level_premium").sum(),
)
def on_level_premiums(
    book: Book, rate_changes: pl.DataFrame, settings: SettingsWithRecords
) -> pl.DataFrame:
    """Charged premiums at the present level, by two methods. For information only.

    `on_level_premium` = each policy's earned premium × the changes after it took effect.
    `policy_factor` = `on_level_premium` / `earned_premium`.
    `parallelogram_factor` = the latest level / the year's mean level, had policies of
    `policy_months` been written evenly, with time counted by `records.parallelogram_grain`.
    """
    if rate_changes.is_empty():
        return OnLevelPremiums.no_rows()
    earned = book.premiums(rate_changes).with_columns(
        effective_date=pl.col("rate_level").fill_null(date.min)
    )
    known = earned.select("segment")
    if problems := list(unknown_codes("rate_changes", rate_changes, "policies", known)):
        raise InputError(*problems)
    years = (
        policy_factors(earned, rate_changes, by=["segment"])
        .group_by("segment", "year")
        .agg(
            earned_premium=pl.col("premium").sum().round(2),
            on_level_premium=pl.col("premium").dot("on_level_factor").round(2),
        )
    )
    factors = [
        parallelogram_factor(
            rate_changes.filter(pl.col("segment") == segment),
            settings.review_date.replace(year=year),
            settings.policy_months,
            settings.records.parallelogram_grain,
        )
        for segment, year in years.select("segment", "year").iter_rows()
    ]
    charged = pl.col("earned_premium")
    return years.with_columns(
        policy_factor=pl.when(charged > 0).then(pl.col("on_level_premium") / charged),
        parallelogram_factor=pl.Series(factors),
    )
