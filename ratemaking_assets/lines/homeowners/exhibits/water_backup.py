"""The water back-up endorsement, priced where the settings have a section for it."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    count_of,
    ln,
    r_squared,
    round_to,
    rows_of,
    selected,
    setting,
    sum_of,
    weighted_mean,
)
from ratemaking_assets.formulas.actuarial import (
    TIME_IN_YEARS,
    exponential_trend,
)
from ratemaking_assets.graph import Driver, Input, exhibit, rule
from ratemaking_assets.lines.common.inputs.rules import broken_quarters, faulty_rows, missing_rows
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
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
    is_default=True,
    segment=None,
    key=("limit",),
    low=0.1,
    high=20,
    step=0.05,
)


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
def water_backup_trends(water_backup_trend_series: Rows) -> Rows:
    """Exponential fits that support the trend already in the water back-up pure premiums."""
    series = water_backup_trend_series
    rows = rows_of(series.distinct("series"))
    rows.points = count_of(series.value)
    rows.annual_change = exponential_trend(series.value)
    rows.r_squared = r_squared(ln(series.value), TIME_IN_YEARS)
    return rows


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
    water_backup: Rows, settings: HomeownersSettings, selections: Selections, rounded: Rounded
) -> Rows:
    """Loss costs that keep the combined pure premium at the selected relativity of the options."""
    if settings.water_backup is None:
        return rows_of(WaterBackupLossCosts.no_rows())
    base = water_backup.where(limit=settings.water_backup.base_limit)
    cash, replacement = _options(base)
    rows = rows_of(water_backup)
    mean = weighted_mean(base.projected_pure_premium, base.house_years, over="contents_settlement")
    rows.mean_pure_premium = rounded(mean, 2)
    indicated = replacement.projected_pure_premium / cash.projected_pure_premium
    rows.indicated_relativity = rounded(indicated, 3)
    rows.relativity = selected(RELATIVITY, selections)
    balance = (cash.house_years + replacement.house_years) / (
        cash.house_years + rows.relativity * replacement.house_years
    )
    cash_rows, replacement_rows = _options(rows)
    cash_rows.base_loss_cost = rounded(rows.mean_pure_premium * balance, 2)
    replacement_rows.base_loss_cost = rounded(cash_rows.base_loss_cost * rows.relativity, 2)

    rows.present_limit_factor = rows.present_loss_cost / base.present_loss_cost
    rows.limit_factor = selected(LIMIT_FACTOR, selections)
    rows.indicated_loss_cost = rounded(rows.base_loss_cost * rows.limit_factor, 2)
    rows.indicated_change = rounded.change(rows.indicated_loss_cost / rows.present_loss_cost)
    ceiling = rows.present_loss_cost * (1 + setting(settings, "water_backup.maximum_change"))
    rows.filed_loss_cost = round_to(rows.indicated_loss_cost.at_most(ceiling), 2)
    rows.filed_change = rounded.change(rows.filed_loss_cost / rows.present_loss_cost)
    return rows


@exhibit(
    WaterBackupIndications,
    stage=STAGE,
    title="Water back-up change at the base limit",
    printed_as="E-2, E-4",
    headline=pl.col("filed_change").first(),
)
def water_backup_indications(
    water_backup: Rows,
    water_backup_loss_costs: Rows,
    settings: HomeownersSettings,
    rounded: Rounded,
) -> Rows:
    """The endorsement's overall change, and the relativity of the options after the cap."""
    if settings.water_backup is None:
        return rows_of(WaterBackupIndications.no_rows())
    charges, exposure = water_backup_loss_costs, water_backup.house_years
    cash, replacement = _options(charges)
    rows = rows_of(pl.DataFrame({"limit": [settings.water_backup.base_limit]}))
    rows.house_years = sum_of(exposure)
    rows.present_relativity = rounded(replacement.present_loss_cost / cash.present_loss_cost, 3)
    rows.selected_relativity = replacement.relativity
    rows.filed_relativity = rounded(replacement.filed_loss_cost / cash.filed_loss_cost, 3)
    filed = sum_of(charges.filed_loss_cost * exposure)
    rows.filed_change = rounded.change(filed / sum_of(charges.present_loss_cost * exposure))
    return rows


def _options(rows: Rows) -> tuple[Rows, Rows]:
    return rows.where(contents_settlement=CASH_VALUE), rows.where(contents_settlement=REPLACEMENT)
