"""The Basic Group I large loss procedure."""

import polars as pl

from ratemaking_assets.graph import Chart, Driver, Input, derives, exhibit
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_1
from ratemaking_assets.lines.commercial_property.records.severity import (
    amount_bands,
    first_years,
    trended_losses,
    with_severity,
)
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.inputs.rules import missing_rows
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.methods import trend
from ratemaking_assets.methods.excess import smoothed_excess
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.records.book import Book
from ratemaking_assets.schemas.commercial_property import records as schemas
from ratemaking_assets.schemas.commercial_property.keys import GROUP_1
from ratemaking_assets.schemas.commercial_property.records import COMBINED, LargeLossFactors

LARGE_LOSS_FACTORS = Input(
    "large_loss_factors", LargeLossFactors, Driver.EXCESS, optional=True, multistate=True
)
GROUP = ["construction", "protection"]
BAND = [*GROUP, "amount_from"]


@exhibit(schemas.LargeLossLimits, stage=STAGE, headline=pl.col("breakpoint").first())
def large_loss_limits(
    book: Book,
    current_cost_factors: pl.DataFrame,
    loss_projection_factors: pl.DataFrame,
    loss_trend_adjustments: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The Basic Group I large loss breakpoint and maximum, at the future cost level.

    `trend_factor` = the year's cost factor × the projection factor × (1 + `severity_change`) ^ the
    years from its middle to the future accident date, with buildings and contents weighted by
    `trend.buildings_weight`, to 3 places. It multiplies the two amounts of the settings.
    Of an occurrence L above the `breakpoint` b, the normal part is m − (m − b)² / (L + m − 2b),
    where m is `maximum_normal`.
    """
    segments = first_years(book, settings).filter(IN_GROUP_1)
    if segments.is_empty():
        return segments
    if (large := settings.excess.large_loss) is None:
        cause = f"the records of {GROUP_1} need excess.large_loss"
        fix = "Add it, with cost_level_year, breakpoint and maximum_normal."
        raise InputError(Problem(cause, fix, "settings"))
    costs = current_cost_factors.filter(pl.col("year") == large.cost_level_year)
    parts = (
        with_severity(segments, loss_trend_adjustments, settings)
        .filter(pl.col("coverage") == COMBINED)
        .join(costs.select(part="index", cost="factor"), on="part", how="left")
        .join(loss_projection_factors.select(part="index", projection="factor"), on="part")
    )
    if parts["cost"].has_nulls():
        cause = f"excess.large_loss.cost_level_year is {large.cost_level_year}, which indices lacks"
        fix = "Add that year's averages, or state the two amounts at a later year's costs."
        raise InputError(Problem(cause, fix, "settings"))
    months = settings.future_accident_date - (12 * large.cost_level_year + 6)
    adjustment = trend.projection_factor(pl.col("severity_change"), months)
    factor = rounding((pl.col("cost") * pl.col("projection") * adjustment).dot("weight"), 3)
    return parts.select(
        cost_level_year=large.cost_level_year,
        trend_factor=factor,
        breakpoint=rounding(factor * large.breakpoint, 0),
        maximum_normal=rounding(factor * large.maximum_normal, 0),
    )


@exhibit(
    schemas.LargeLossExperience,
    stage=STAGE,
    title="Large loss factors from the records",
    printed_as="Table 29",
    headline=pl.col("trended_losses").sum() / pl.col("normal_losses").sum().clip(lower_bound=1),
    chart=Chart("fit", x="band", y=("indicated_factor", "factor"), by=tuple(GROUP)),
)
def large_loss_experience(
    book: Book,
    accident_cost_factors: pl.DataFrame,
    large_loss_limits: pl.DataFrame,
    loss_trend_adjustments: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Excess factors by construction, protection and amount, over `excess.large_loss.years`.

    `indicated_factor` = `trended_losses` / `normal_losses`.
    `factor` = 1 + `base_excess` × `growth` ^ `band`, to 3 places.
    `base_excess` balances the factors to the losses of their construction and protection.
    `growth` is the one, from 1 to 4, that also keeps the mean `band` of all excess losses.
    """
    if large_loss_limits.is_empty():
        return large_loss_limits
    losses = trended_losses(
        book, accident_cost_factors, large_loss_limits, loss_trend_adjustments, settings, GROUP_1
    )
    trended, normal = pl.col("trended_losses"), pl.col("normal_losses")
    curve = pl.col("base_excess") * pl.col("growth") ** pl.col("band")
    places = {amount: place for place, amount in enumerate(amount_bands(settings))}
    return (
        losses.group_by(BAND, maintain_order=True)
        .agg(pl.col("trended_losses", "normal_losses").sum())
        .filter(normal > 0)
        .with_columns(
            band=pl.col("amount_from").replace_strict(places),
            indicated_factor=trended / normal,
            excess_losses=(trended - normal).round(2).clip(lower_bound=0),
        )
        .pipe(smoothed_excess, GROUP)
        .with_columns(factor=rounding(1 + curve, 3))
    )


@derives("large_loss_factors")
def large_loss_factors_from_records(large_loss_experience: pl.DataFrame) -> pl.DataFrame:
    """The state's own smoothed and balanced factors."""
    return large_loss_experience


def with_smoothed_losses(losses: pl.DataFrame, large_loss_factors: pl.DataFrame) -> pl.DataFrame:
    """Adds `smoothed_losses`: the normal ones times their band's factor."""
    normal = pl.col("normal_losses")
    needed, because = losses.filter(normal > 0).select(BAND), "the records have such losses"
    if problems := list(missing_rows("large_loss_factors", large_loss_factors, needed, because)):
        raise InputError(*problems)
    return losses.join(large_loss_factors, on=BAND, how="left", maintain_order="left").with_columns(
        smoothed_losses=normal * pl.col("factor").fill_null(1)
    )
