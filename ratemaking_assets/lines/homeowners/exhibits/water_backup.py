"""The water back-up endorsement, priced where the settings have a section for it."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import Driver, Input, exhibit, rule
from ratemaking_assets.lines.common.inputs.rules import broken_quarters, faulty_rows, missing_rows
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.methods import trend
from ratemaking_assets.methods.means import weighted_mean
from ratemaking_assets.methods.rounding import Rounding, round_half_away
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.homeowners.exhibits.water_backup import (
    WaterBackupIndications,
    WaterBackupLossCosts,
    WaterBackupTrends,
)
from ratemaking_assets.schemas.homeowners.inputs import (
    CASH_VALUE,
    REPLACEMENT,
    SETTLEMENTS,
    WaterBackup,
    WaterBackupTrendSeries,
)
from ratemaking_assets.settings.selections import Selection, Selections

STAGE = "water_backup"
WATER_BACKUP = Input("water_backup", WaterBackup, optional=True, multistate=True)
TREND_SERIES = Input(
    "water_backup_trend_series",
    WaterBackupTrendSeries,
    Driver.TREND,
    optional=True,
    multistate=True,
)
RELATIVITY = Selection(
    name="water_backup_relativity",
    description="Replaces the indicated relativity of replacement cost to cash value.",
    selected="relativity",
    indicated="indicated_relativity",
    segment=None,
    low=0.2,
    high=10,
    step=0.1,
)
LIMIT_FACTOR = Selection(
    name="water_backup_limit_factor",
    description="Replaces the present scale of charges at a limit.",
    selected="limit_factor",
    indicated="present_limit_factor",
    segment=None,
    key=("limit",),
    low=0.1,
    high=20,
    step=0.05,
)
SETTLEMENT = pl.col("contents_settlement")


@rule
def water_backup_has_its_base_limit(
    water_backup: pl.DataFrame, settings: HomeownersSettings
) -> Iterator[Problem]:
    """Both options have every limit, and experience at the base limit."""
    if settings.water_backup is None:
        return
    base_limit = settings.water_backup.base_limit
    limits = pl.DataFrame({"limit": sorted({base_limit, *water_backup["limit"]})})
    expected = pl.DataFrame({"contents_settlement": SETTLEMENTS}).join(limits, how="cross")
    because = "with [water_backup] in the settings, both options need every limit"
    yield from missing_rows("water_backup", water_backup, expected, because)
    for column in ("house_years", "projected_pure_premium"):
        blank = water_backup.filter(pl.col("limit") == base_limit, pl.col(column).is_null())
        cause = "the base limit needs it"
        yield from faulty_rows(
            "water_backup", blank, WaterBackup.key_names(), column, cause, "Add it."
        )


@rule
def water_backup_series_run_on(water_backup_trend_series: pl.DataFrame) -> Iterator[Problem]:
    """A series has every quarter from its first to its last."""
    yield from broken_quarters("water_backup_trend_series", water_backup_trend_series, ["series"])


@exhibit(
    WaterBackupTrends,
    stage=STAGE,
    title="Water back-up trends",
    printed_as="E-5",
    headline=pl.col("annual_change").mean(),
)
def water_backup_trends(water_backup_trend_series: pl.DataFrame) -> pl.DataFrame:
    """Support for the trend that the water back-up pure premiums already hold.

    `annual_change` is that of an exponential curve through all points.
    """
    return trend.exponential_fit(water_backup_trend_series, trend.years_of(), "value", ["series"])


@exhibit(
    WaterBackupLossCosts,
    stage=STAGE,
    title="Present and filed water back-up loss costs",
    printed_as="E-4, E-16",
    selects=[RELATIVITY, LIMIT_FACTOR],
    headline=pl.col("filed_loss_cost").first(),
    rates=("present_loss_cost", "filed_loss_cost", "filed_change"),
)
def water_backup_loss_costs(
    water_backup: pl.DataFrame,
    settings: HomeownersSettings,
    selections: Selections,
    rounding: Rounding,
) -> pl.DataFrame:
    """Charges that keep the combined pure premium at the selected relativity of the options.

    For cash value, `base_loss_cost` = `mean_pure_premium` × all house years / (cash value house
    years + `relativity` × replacement cost house years); for replacement cost it is that ×
    `relativity`.
    `indicated_loss_cost` = `base_loss_cost` × `limit_factor`.
    `filed_loss_cost` is at most `present_loss_cost` × (1 + `water_backup.maximum_change`).
    Each is to the cent.
    """
    if settings.water_backup is None:
        return WaterBackupLossCosts.no_rows()
    at_base = pl.col("limit") == settings.water_backup.base_limit

    def base(column: str, settlement: str) -> pl.Expr:
        return pl.col(column).filter(at_base & SETTLEMENT.eq(settlement)).first()

    pure_premium, relativity = "projected_pure_premium", pl.col("relativity")
    present, indicated = pl.col("present_loss_cost"), pl.col("indicated_loss_cost")
    mean = weighted_mean(
        pl.col(pure_premium).filter(at_base), pl.col("house_years").filter(at_base)
    )
    cash_years, replacement_years = (
        base("house_years", CASH_VALUE),
        base("house_years", REPLACEMENT),
    )
    balance = (cash_years + replacement_years) / (cash_years + relativity * replacement_years)
    cash_cost = rounding(pl.col("mean_pure_premium") * balance, 2)
    ceiling = present * (1 + settings.water_backup.maximum_change)
    return (
        water_backup.with_columns(
            mean_pure_premium=rounding(mean, 2),
            indicated_relativity=rounding(
                base(pure_premium, REPLACEMENT) / base(pure_premium, CASH_VALUE), 3
            ),
            present_limit_factor=present / present.filter(at_base).first().over(SETTLEMENT),
        )
        .pipe(selections.apply, RELATIVITY)
        .pipe(selections.apply, LIMIT_FACTOR)
        .with_columns(
            base_loss_cost=pl.when(SETTLEMENT == CASH_VALUE)
            .then(cash_cost)
            .otherwise(rounding(cash_cost * relativity, 2))
        )
        .with_columns(
            indicated_loss_cost=rounding(pl.col("base_loss_cost") * pl.col("limit_factor"), 2)
        )
        .with_columns(filed_loss_cost=round_half_away(pl.min_horizontal(indicated, ceiling), 2))
        .with_columns(
            indicated_change=rounding.change(indicated / present),
            filed_change=rounding.change(pl.col("filed_loss_cost") / present),
        )
    )


@exhibit(
    WaterBackupIndications,
    stage=STAGE,
    title="Water back-up change at the base limit",
    printed_as="E-2, E-4",
    headline=pl.col("filed_change").first(),
)
def water_backup_indications(
    water_backup: pl.DataFrame,
    water_backup_loss_costs: pl.DataFrame,
    settings: HomeownersSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The endorsement's overall change, and the relativity that the cap leaves.

    A relativity is the replacement cost charge over the cash value one, to 3 places.
    `filed_change` = the mean filed charge / the mean present one − 1, on `house_years`.
    """
    if settings.water_backup is None:
        return WaterBackupIndications.no_rows()

    def relativity(column: str) -> pl.Expr:
        replacement, cash = (
            pl.col(column).filter(SETTLEMENT.eq(option)).first()
            for option in (REPLACEMENT, CASH_VALUE)
        )
        return rounding(replacement / cash, 3)

    keys = WaterBackup.key_names()
    filed, present = (
        weighted_mean(f"{of}_loss_cost", "house_years") for of in ("filed", "present")
    )
    return (
        water_backup_loss_costs.filter(pl.col("limit") == settings.water_backup.base_limit)
        .join(water_backup.select(*keys, "house_years"), on=keys)
        .group_by("limit")
        .agg(
            pl.col("house_years").sum(),
            present_relativity=relativity("present_loss_cost"),
            selected_relativity=pl.col("relativity").first(),
            filed_relativity=relativity("filed_loss_cost"),
            filed_change=rounding.change(filed / present),
        )
    )
