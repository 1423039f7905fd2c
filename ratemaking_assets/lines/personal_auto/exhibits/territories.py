"""Territory relativities."""

import polars as pl

from ratemaking_assets.graph import exhibit, warning
from ratemaking_assets.lines.personal_auto.inputs.tables import TERRITORY
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.bounds import held_to_bounds
from ratemaking_assets.methods.credibility import credibility_weighted, stepped_credibility
from ratemaking_assets.methods.means import weighted_mean, with_totals
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.schemas.personal_auto.exhibits.territories import Relativities

STAGE = "territories"


@exhibit(
    Relativities,
    stage=STAGE,
    title="Territory relativities",
    printed_as="B4",
    headline=pl.col("relativity").max(),
)
def relativities(
    territory_experience: pl.DataFrame, settings: PersonalAutoSettings, rounding: Rounding
) -> pl.DataFrame:
    """How each territory's loss cost should move against the state's.

    `experience_ratio` = `experience_loss_cost` / `provision`; the state's two are means on
    `exposures`, to the cent.
    `credibility` = √(`claims` / `credibility.claims_standard`), down to a step.
    `weighted_ratio` = `credibility` × `experience_ratio` + (1 − `credibility`) × the state's; its
    total is the mean on `exposures` × `provision`.
    `indicated_relativity` = `weighted_ratio` / that total.
    `relativity` is held to `territories.minimum_relativity` and `territories.maximum_relativity`,
    and the others are scaled to keep the same mean. Each ratio is to 3 places.
    """
    rules, bounds = settings.credibility, settings.territories
    loss_costs, ratio = pl.col("exposures") * pl.col("provision"), pl.col("experience_ratio")
    state_cost = rounding(weighted_mean("experience_loss_cost", "exposures"), 2)
    state_provision = rounding(weighted_mean("provision", "exposures"), 2)
    state_ratio = rounding(state_cost / state_provision, 3)
    state_weighted = rounding(weighted_mean("weighted_ratio", loss_costs), 3)
    weighted = credibility_weighted(ratio, state_ratio.over("segment"), pl.col("credibility"))
    indicated = rounding(pl.col("weighted_ratio") / state_weighted.over("segment"), 3)
    rows = (
        territory_experience.with_columns(
            experience_ratio=rounding(pl.col("experience_loss_cost") / pl.col("provision"), 3),
            credibility=stepped_credibility(pl.col("claims"), rules.claims_standard, rules.step),
        )
        .with_columns(weighted_ratio=rounding(weighted, 3))
        .with_columns(indicated_relativity=indicated, relativity=indicated)
        .pipe(
            held_to_bounds,
            "relativity",
            loss_costs,
            bounds.minimum_relativity,
            bounds.maximum_relativity,
            by=["segment"],
        )
        .with_columns(rounding(pl.col("relativity"), 3))
    )
    return with_totals(
        rows,
        pl.col("exposures", "claims").sum(),
        state_cost,
        state_provision,
        state_ratio.alias("experience_ratio"),
        state_weighted,
        over="territory",
        by=["segment"],
    )


@warning("relativities")
def territory_reaches_a_bound(
    relativities: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """A territory is held to a bound, so the others make up the difference."""
    low, high = settings.territories.minimum_relativity, settings.territories.maximum_relativity
    return relativities.filter(~pl.col("indicated_relativity").is_between(low, high)).select(
        *TERRITORY, "indicated_relativity", "relativity"
    )
