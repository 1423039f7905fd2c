"""The sums of the homeowners records, and the statewide tables that they stand in for."""

import polars as pl

from ratemaking_assets.graph import Driver, Input, derives, exhibit
from ratemaking_assets.lines.common.inputs.rules import missing_rows
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.lines.homeowners.inputs.tables import TERRITORY, YEAR
from ratemaking_assets.lines.homeowners.records import SQL
from ratemaking_assets.lines.homeowners.records.rating import AMOUNTS
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import InputError
from ratemaking_assets.records.book import Book
from ratemaking_assets.schemas.homeowners.records import PriorLossCosts, RecordExperience

PRIOR_LOSS_COSTS = Input("prior_loss_costs", PriorLossCosts, Driver.JUDGMENT, optional=True)
LOSSES = ("losses", "wind_losses", "water_losses")
CLASSIFICATION_FACTOR = pl.col("aggregate_loss_costs") / pl.col("base_loss_costs")


@exhibit(
    RecordExperience,
    stage=STAGE,
    title="Experience from the records",
    headline=pl.col("losses").sum(),
)
def record_experience(book: Book, territories: pl.DataFrame) -> pl.DataFrame:
    """Exposure earned by day and losses at the evaluation date, by territory and year.

    `aggregate_loss_costs` = house years × the present base class loss cost × the key, form,
    families and protection-construction factors, policy by policy.
    `hurricane_losses` = `amount_of_insurance` × the damage ratios of the ZIP code and
    construction, weighted by coverage.
    `losses` = property losses less what the base deductible adds to a lower one, or × the factor
    of a higher one, and liability losses as reported.
    A blank `territory` holds claims from before the experience that have no policy.
    """
    losses = book.query(SQL / "losses.sql").with_columns(pl.col(pl.Float64).round(2))
    return (
        book.earned(TERRITORY, AMOUNTS)
        .rename({"exposure": "house_years"})
        .join(territories, on=TERRITORY)
        .with_columns(base_loss_costs=pl.col("house_years") * pl.col("present_loss_cost"))
        .join(losses, on=[*TERRITORY, "year"], how="full", coalesce=True)
        .with_columns(pl.col(pl.Float64, pl.Int64).fill_null(0))
    )


@derives("triangles")
def triangles_from_records(book: Book) -> pl.DataFrame:
    """Incurred losses as reported, from the transactions booked by each age."""
    return book.triangles()


@derives("experience")
def experience_from_records(
    record_experience: pl.DataFrame,
    territories: pl.DataFrame,
    settings: HomeownersSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The territories' sums in each year of experience.

    `classification_factor` = aggregate loss costs / base loss costs, to 3 places.
    `amount_relativity` = the mean key factor on house years, to 3 places.
    """
    years = in_experience(record_experience, settings)
    reviewed = settings.years(territories).select(YEAR)
    because = "policies must give it exposure, unless experience is supplied"
    if problems := list(missing_rows("record_experience", years, reviewed, because)):
        raise InputError(*problems)
    return (
        years.group_by(YEAR)
        .agg(pl.exclude("territory").sum())
        .with_columns(
            classification_factor=rounding(CLASSIFICATION_FACTOR, 3),
            amount_relativity=rounding(pl.col("key_factor_years") / pl.col("house_years"), 3),
        )
    )


@derives("segments")
def segments_from_records(
    record_experience: pl.DataFrame, prior_loss_costs: pl.DataFrame, settings: HomeownersSettings
) -> pl.DataFrame:
    """The claims of the experience period, beside the last review's loss costs."""
    counts = (
        in_experience(record_experience, settings)
        .filter(settings.is_weighted(record_experience))
        .group_by("segment", maintain_order=True)
        .agg(pl.col("claims", "liability_claims").sum().name.prefix("five_year_"))
    )
    reviewed, because = counts.select("segment"), "records cannot give it"
    if problems := list(missing_rows("prior_loss_costs", prior_loss_costs, reviewed, because)):
        raise InputError(*problems)
    return counts.join(prior_loss_costs, on="segment")


@derives("excess_history")
def excess_history_from_records(
    record_experience: pl.DataFrame, settings: HomeownersSettings
) -> pl.DataFrame:
    """The smoothed segments' reported losses, in every year that has claims."""
    smoothed = pl.col("segment").is_in(settings.excess.segments)
    return (
        record_experience.filter(smoothed, pl.col("claims") > 0)
        .group_by(YEAR)
        .agg(pl.col(f"reported_{column}").sum().alias(column) for column in LOSSES)
    )


def in_experience(record_experience: pl.DataFrame, settings: HomeownersSettings) -> pl.DataFrame:
    """The rows of the weighted years that have exposure."""
    exposed = record_experience.filter(pl.col("house_years") > 0)
    return exposed.join(settings.years(exposed), on=YEAR, how="semi", maintain_order="left")
