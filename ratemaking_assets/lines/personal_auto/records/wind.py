"""Each territory's long-term wind and water provision, from its records."""

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    round_to,
    rows_of,
    sum_of,
    when,
    worded,
)
from ratemaking_assets.graph import Driver, Input, derives, exhibit
from ratemaking_assets.lines.common.exhibits.wind import share_of_expected
from ratemaking_assets.lines.common.inputs.rules import missing_rows
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.lines.personal_auto.inputs.tables import TERRITORY
from ratemaking_assets.lines.personal_auto.records.mix import EXPOSURES
from ratemaking_assets.lines.personal_auto.records.sums import NON_WIND_LOSSES
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.problems import InputError
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto import records as schemas

TERRITORY_WIND_RATIOS = Input(
    "territory_wind_ratios", schemas.TerritoryWindRatios, Driver.EXCESS, optional=True
)


@derives("territory_wind_ratios")
def wind_ratios_from_records(
    record_experience: pl.DataFrame, excess_factors: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """The average of a territory's annual ratios of wind and water to other losses, each capped.

    The cap is `excess.cap_multiple` × the median of the state's annual ratios, or ×
    `excess.minimum_median` if that is more. A year of wind alone is at the cap, a year without
    losses has no ratio, and a territory without any ratio takes the state's long-term ratio.
    """
    rules, long_term = (
        settings.excess,
        excess_factors.filter(pl.col("year").is_null())["wind_ratio"][0],
    )
    median = excess_factors.drop_nulls("year").select(pl.col("wind_ratio").median()).item()
    cap = rules.cap_multiple * max(median, rules.minimum_median)
    wind, other = pl.col("wind_losses").clip(lower_bound=0), NON_WIND_LOSSES.clip(lower_bound=0)
    ratio = pl.when(wind + other > 0).then((wind / other).clip(upper_bound=cap))
    return (
        record_experience.filter(segment=k.COMPREHENSIVE)
        .drop_nulls("territory")
        .group_by("territory")
        .agg(wind_ratio=ratio.mean().fill_null(long_term))
    )


@exhibit(
    schemas.TerritoryWindProvisions,
    stage=STAGE,
    title="Wind and water provisions by territory",
    printed_as="C6-3",
    headline=pl.col("wind_provision").sum(),
)
def territory_wind_provisions(
    record_experience: Rows,
    territory_wind_ratios: Rows,
    excess_factors: Rows,
    settings: PersonalAutoSettings,
    rounded: Rounded,
) -> Rows:
    """Each territory's share of the state's long-term wind and water losses, in place of its own.

    A territory without wind and water losses takes the statewide severity.
    """
    years = territory_years(record_experience, settings).where(segment=k.COMPREHENSIVE)
    rated, ratios = years.distinct("territory"), territory_wind_ratios.frame
    if problems := list(missing_rows("territory_wind_ratios", ratios, rated, "it has records")):
        raise InputError(*problems)
    rows = rows_of(rated)
    rows.wind_ratio = territory_wind_ratios.wind_ratio
    rows.non_wind_losses = round_to(sum_of(years.losses) - sum_of(years.wind_losses), 2)
    rows.wind_share = share_of_expected(rows.wind_ratio * rows.non_wind_losses.at_least(0))
    statewide = sum_of(rows.non_wind_losses, over="territory").at_least(0)
    provision = rows.wind_share * (excess_factors.total.wind_ratio * statewide)
    rows.wind_provision = rounded(provision, 0)
    rows.exposures = sum_of(years.exposures)
    rows.loss_cost = rounded((rows.non_wind_losses + rows.wind_provision) / rows.exposures, 2)

    def severity(*over: str) -> Formula:
        losses, claims = sum_of(years.wind_losses, over), sum_of(years.wind_claims, over)
        ratio = losses / claims
        return worded(when((losses > 0) & (claims > 0), ratio), "{ratio}", ratio=ratio)

    rows.wind_claim_cost = severity().or_else(severity("territory"))
    rows.non_wind_claims = sum_of(years.claims) - sum_of(years.wind_claims)
    wind_claims = rounded(rows.wind_provision / rows.wind_claim_cost, 0)
    rows.claims = rows.non_wind_claims + wind_claims.or_else(0)
    return rows


def territory_years(record_experience: Rows, settings: PersonalAutoSettings) -> Rows:
    """The experience period, for the territories that have exposure in it."""
    is_recent = pl.col("year") >= settings.first_territory_year
    return record_experience.where(is_recent, EXPOSURES.filter(is_recent).sum().over(TERRITORY) > 0)
