"""Loss trend beyond the cost index: the deductible's leverage, and judgment."""

import polars as pl

from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.common.exhibits.expenses import with_lae_factor
from ratemaking_assets.lines.homeowners.exhibits.excess import with_excess
from ratemaking_assets.lines.homeowners.exhibits.trend import FIRST_FACTOR, STAGE, with_cost_factor
from ratemaking_assets.lines.homeowners.inputs.tables import YEAR
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.methods import periods, trend
from ratemaking_assets.methods.means import weighted_mean
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.schemas.homeowners.exhibits import trend as schemas
from ratemaking_assets.settings.selections import Selection, Selections

LOSS_TREND_ADJUSTMENT = Selection(
    name="loss_trend_adjustment",
    description="Yearly loss trend beyond the cost index; 0 unless selected.",
    selected="loss_trend_adjustment",
    indicated=0,
    low=-0.25,
    high=0.25,
    step=0.005,
)


@exhibit(schemas.FirstDollarFactors, stage=STAGE, printed_as="C-10 to C-12", headline=FIRST_FACTOR)
def first_dollar_factors(
    segments: pl.DataFrame,
    developed_losses: pl.DataFrame,
    base_deductible_excess_losses: pl.DataFrame,
    excess_factors: pl.DataFrame,
    lae_factors: pl.DataFrame,
    current_cost_factors: pl.DataFrame,
    loss_projection_factors: pl.DataFrame,
    settings: HomeownersSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The added trend on losses net of a deductible, since costs grow from the first dollar.

    `loss_trend_factor` = `weighted_cost_factor` × `loss_projection_factor`, to 3 places.
    `eliminated_losses` = claims other than liability × `experience.base_deductible`.
    `losses_and_lae` = (developed losses − `excess_losses`) × the LAE and excess factors.
    `factor` = 1 + (`loss_trend_factor` − 1) × `eliminated_losses` /
    (`loss_trend_factor` × `losses_and_lae`), to 3 places.
    `annual_factor` = `factor` ^ (12 / `months`), to 3 places.
    """
    normal = (pl.col("developed_losses") - pl.col("excess_losses")).sum()
    load = (pl.col("lae_factor") * pl.col("excess_factor")).first()
    middle = weighted_mean(periods.year_middle(pl.col("year"), settings.review_date), "weight")
    property_claims = pl.col("five_year_claims") - pl.col("five_year_liability_claims")
    total_trend = pl.col("loss_trend_factor")
    added = (
        (total_trend - 1) * pl.col("eliminated_losses") / (total_trend * pl.col("losses_and_lae"))
    )
    return (
        developed_losses.join(settings.years(developed_losses), on=YEAR)
        .pipe(with_excess, base_deductible_excess_losses, excess_factors)
        .pipe(with_lae_factor, lae_factors, settings)
        .pipe(with_cost_factor, current_cost_factors, settings)
        .sort(YEAR)
        .group_by("segment", "index")
        .agg(
            pl.col("excess_losses").sum(),
            weighted_cost_factor=weighted_mean("current_cost_factor", "weight"),
            losses_and_lae=rounding(normal * load, 0),
            months=settings.future_accident_date - middle,
        )
        .join(loss_projection_factors.select("index", loss_projection_factor="factor"), on="index")
        .join(segments, on="segment")
        .with_columns(
            loss_trend_factor=rounding(
                pl.col("weighted_cost_factor") * pl.col("loss_projection_factor"), 3
            ),
            eliminated_losses=property_claims
            * settings.experience.base_deductible.column(segments),
        )
        .with_columns(factor=rounding(1 + added, 3))
        .with_columns(annual_factor=rounding(pl.col("factor") ** (12 / pl.col("months")), 3))
    )


@exhibit(
    schemas.CompositeProjectionFactors,
    stage=STAGE,
    printed_as="C-10 to C-12",
    selects=[LOSS_TREND_ADJUSTMENT],
    headline=FIRST_FACTOR,
)
def composite_projection_factors(
    first_dollar_factors: pl.DataFrame,
    loss_projection_factors: pl.DataFrame,
    settings: HomeownersSettings,
    selections: Selections,
    rounding: Rounding,
) -> pl.DataFrame:
    """All loss trend beyond the current cost level: index, deductible and judgment.

    `adjustment_factor` = (1 + `loss_trend_adjustment`) ^ (`months` / 12), to 3 places.
    `factor` = `loss_projection_factor` × `first_dollar_factor` × `adjustment_factor`, unrounded.
    `hurricane_factor` is the same over `hurricane_months`.
    `external_annual_change` = (1 + the index's change) × the annual first dollar factor − 1.
    `annual_change` = (1 + `external_annual_change`) × (1 + `loss_trend_adjustment`) − 1.
    """
    latest_middle = periods.month_count(settings.review_date) - 6
    hurricane_months = settings.future_accident_date - latest_middle
    adjustment, annual = pl.col("loss_trend_adjustment"), pl.col("annual_factor")
    projection = pl.col("loss_projection_factor")
    return (
        first_dollar_factors.rename({"factor": "first_dollar_factor"})
        .with_columns(index=settings.trend.index.column(first_dollar_factors))
        .join(loss_projection_factors.select("index", index_change="annual_change"), on="index")
        .pipe(selections.apply, LOSS_TREND_ADJUSTMENT)
        .with_columns(
            hurricane_months=hurricane_months,
            adjustment_factor=rounding(trend.projection_factor(adjustment, pl.col("months")), 3),
            hurricane_adjustment_factor=rounding(
                trend.projection_factor(adjustment, hurricane_months), 3
            ),
            hurricane_first_dollar_factor=rounding(annual ** (hurricane_months / 12), 3),
            external_annual_change=rounding.change((1 + pl.col("index_change")) * annual),
        )
        .with_columns(
            factor=projection * pl.col("first_dollar_factor") * pl.col("adjustment_factor"),
            hurricane_factor=projection
            * pl.col("hurricane_first_dollar_factor")
            * pl.col("hurricane_adjustment_factor"),
            annual_change=rounding.change(
                (1 + pl.col("external_annual_change")) * (1 + adjustment)
            ),
        )
    )
