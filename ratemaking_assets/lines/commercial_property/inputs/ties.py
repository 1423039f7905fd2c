"""Amounts that two commercial property tables both state, and the settings' likely ranges."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.checks import Amount, Likely, likely_settings, tie
from ratemaking_assets.graph import warning
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_1, YEAR
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.inputs.ties import LOSS_RATIOS, Sides, latest_diagonal
from ratemaking_assets.methods.periods import month_end
from ratemaking_assets.schemas.commercial_property.keys import GROUP_2

EXPERIENCE, CELLS = "experience", "cell_experience"
SEGMENT = ["segment"]
IS_LATEST = pl.col("year") == pl.col("year").max()
PERIOD = pl.coalesce("period_loss_costs", "implied_period_loss_costs")


@tie(CELLS, by=SEGMENT)
def latest_loss_costs_tie(cell_experience: pl.DataFrame, experience: pl.DataFrame) -> Sides:
    """The cells' loss costs of the latest year equal the statewide total, within 0.5%."""
    return (
        Amount(CELLS, "latest_loss_costs", cell_experience),
        Amount(EXPERIENCE, "loss_costs", experience.filter(IS_LATEST)),
    )


@tie(CELLS, by=SEGMENT)
def period_loss_costs_tie(cell_experience: pl.DataFrame, experience: pl.DataFrame) -> Sides:
    """The cells' loss costs of the whole period equal the statewide total, within 0.5%."""
    return (
        Amount(CELLS, "period_loss_costs", cell_experience.with_columns(PERIOD)),
        Amount(EXPERIENCE, "loss_costs", experience),
    )


@tie(CELLS, by=SEGMENT, ratios=(0.6, 1.8))
def cell_losses_are_likely(cell_experience: pl.DataFrame, experience: pl.DataFrame) -> Sides:
    """The cells' losses, which include development and LAE, are near the statewide total."""
    years = experience.with_columns(trended_losses=pl.coalesce("smoothed_losses", "trended_losses"))
    return (
        Amount(CELLS, "experience_ratio", cell_experience, PERIOD, "the ratios times loss costs"),
        Amount(
            EXPERIENCE, "trended_losses", years, label="the total of trended or smoothed losses"
        ),
    )


@tie(EXPERIENCE, by=YEAR, ratios=LOSS_RATIOS)
def losses_tie_to_history(experience: pl.DataFrame, excess_history: pl.DataFrame) -> Sides:
    """Each year's reported losses are near those of the excess history."""
    return (
        Amount(EXPERIENCE, "incurred_losses", experience),
        Amount("excess_history", "losses", excess_history),
    )


@tie(EXPERIENCE, by=YEAR, ratios=LOSS_RATIOS, if_usual_by="segment")
def losses_tie_to_triangles(experience: pl.DataFrame, triangles: pl.DataFrame) -> Sides:
    """Each year's reported losses are near the triangle's latest, if that is the state's own."""
    return Amount(EXPERIENCE, "incurred_losses", experience), latest_diagonal(triangles)


@tie("present_loss_costs", by=SEGMENT, ratios=(0.6, 1.3))
def symbol_loss_costs_tie(present_loss_costs: pl.DataFrame, experience: pl.DataFrame) -> Sides:
    """Basic Group II's loss costs by symbol are near the state's of the latest year."""
    rows = present_loss_costs.with_columns(segment=pl.lit(GROUP_2))
    return (
        Amount("present_loss_costs", "latest_loss_costs", rows),
        Amount(EXPERIENCE, "loss_costs", experience.filter(IS_LATEST)),
    )


@warning("territories")
def territory_without_exposure(
    territories: pl.DataFrame, cell_experience: pl.DataFrame
) -> pl.DataFrame:
    """A territory has no exposure in the latest year, so it takes about the average change."""
    exposed = cell_experience.filter(IN_GROUP_1, pl.col("latest_loss_costs") > 0)
    return territories.join(exposed, on="territory", how="anti").select("territory")


@likely_settings
def unlikely_setting(settings: PropertySettings) -> Iterator[Likely]:
    """A setting is outside its usual range, or a date of the trend study is far from the review."""
    day = settings.review_date
    basis = f"the review date is {day}"
    yield Likely("trend.study.latest_quarter_end", month_end(day, -15), month_end(day, 12), basis)
    yield Likely("trend.study.effective_date", day, month_end(day, 24), basis)
    yield Likely("trend.study.severity_tempering", 0.1, 1)
    yield Likely("trend.buildings_weight", 0.2, 1)
    yield Likely("excess.normal_loss_ratio", 0.2, 3)
    yield Likely("credibility.claims_standard", 1_000, 150_000)
    yield Likely("credibility.severity_factor", 1, 50)
    yield Likely("credibility.probability", 0.8, 0.999)
    yield Likely("credibility.tolerance", 0.01, 0.2)
