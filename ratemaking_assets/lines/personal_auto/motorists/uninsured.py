"""Uninsured motorists loss costs at the basic limit, by tier."""

import polars as pl

from ratemaking_assets.graph import exhibit, warning
from ratemaking_assets.lines.common.exhibits.changes import LARGE_CHANGE
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.credibility import credibility_weighted, stepped_credibility
from ratemaking_assets.methods.means import weighted_mean, with_totals
from ratemaking_assets.methods.rounding import Rounding, round_half_away
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.motorists import MultiCarOffsets, UninsuredTiers

STAGE = "motorists"


@exhibit(
    MultiCarOffsets,
    stage=STAGE,
    title="Multi-car offsets",
    printed_as="D4A",
    headline=pl.col("offset_factor").first(),
)
def multi_car_offsets(
    tiers: pl.DataFrame, settings: PersonalAutoSettings, rounding: Rounding
) -> pl.DataFrame:
    """How far the multi-car discount lowers each tier's mean loss cost.

    `average_discount_factor` = `single_car_share` + the rest × `uninsured.multi_car_factor`.
    `offset_factor` = 1 / `average_discount_factor`. Each is to 3 places.
    """
    share = pl.col("single_car_share")
    average = rounding(share + (1 - share) * settings.uninsured.multi_car_factor, 3)
    return tiers.with_columns(
        average_discount_factor=average, offset_factor=rounding(1 / average, 3)
    )


@exhibit(
    UninsuredTiers,
    stage=STAGE,
    title="Uninsured motorists loss costs by tier",
    printed_as="D1B",
    headline=pl.col("filed_provision").last(),
)
def uninsured_tiers(
    tiers: pl.DataFrame,
    tier_exposures: pl.DataFrame,
    multi_car_offsets: pl.DataFrame,
    present_level: pl.DataFrame,
    statewide_indications: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The statewide change in uninsured motorists, spread over the tiers.

    `discount_factor` = `average_discount_factor` × `uninsured.defensive_driver_factor`.
    `single_car_loss_cost` = `experience_loss_cost` / `discount_factor`.
    `weighted_loss_cost` = `credibility` × `single_car_loss_cost` + (1 − `credibility`) × the
    state's × `present_relativity`.
    `filed_provision` = the state's × `relativity`. The state's is its basic limit provision × (1 +
    its `filed_change`) / its `discount_factor`; its other loss costs are means on `exposures`.
    `change` = `filed_provision` / `single_car_provision` − 1, to 4 places.
    `filed_loss_cost` = `present_loss_cost` × (1 + `change`).
    Loss costs are to the cent, and factors to 3 places.
    """

    def state(column: str) -> pl.Expr:
        return rounding(weighted_mean(column, "exposures"), 2)

    def relative(column: str) -> pl.Expr:
        return rounding(pl.col(column) / state(column), 3)

    rules = settings.credibility
    uninsured = tier_exposures.filter(segment=k.UNINSURED)
    rows = tiers.join(uninsured.group_by("tier").agg(pl.col("exposures").sum()), on="tier").join(
        multi_car_offsets.select("tier", "average_discount_factor"), on="tier"
    )
    if rows.select(state("experience_loss_cost")).item() == 0:
        cause = "no tier has both exposures and losses"
        raise InputError(Problem(cause, "Relativities need some experience: fill it in.", "tiers"))
    provision = present_level.filter(segment=k.UNINSURED, basis=k.BASIC_LIMITS)["provision"].item()
    change = statewide_indications.filter(segment=k.UNINSURED)["filed_change"].item()
    discount = pl.col("average_discount_factor") * settings.uninsured.defensive_driver_factor
    state_discount = rounding(state("experience_loss_cost") / state("single_car_loss_cost"), 3)
    state_filed = rounding(provision * (1 + change) / state_discount, 2)
    weighted = credibility_weighted(
        pl.col("single_car_loss_cost"),
        state("single_car_loss_cost") * pl.col("present_relativity"),
        pl.col("credibility"),
    )
    move = pl.col("filed_provision") / pl.col("single_car_provision")
    rows = (
        rows.sort("tier")
        .with_columns(discount_factor=rounding(discount, 3))
        .with_columns(
            single_car_loss_cost=rounding(
                pl.col("experience_loss_cost") / pl.col("discount_factor"), 2
            ),
            credibility=stepped_credibility(pl.col("claims"), rules.claims_standard, rules.step),
            present_relativity=relative("single_car_provision"),
        )
        .with_columns(
            experience_relativity=relative("single_car_loss_cost"),
            weighted_loss_cost=rounding(weighted, 2),
        )
        .with_columns(relativity=relative("weighted_loss_cost"))
        .with_columns(filed_provision=rounding(state_filed * pl.col("relativity"), 2))
        .with_columns(change=rounding.change(move, 4))
        .with_columns(
            filed_loss_cost=round_half_away(pl.col("present_loss_cost") * (1 + pl.col("change")), 2)
        )
    )
    means = [
        "experience_loss_cost",
        "single_car_loss_cost",
        "single_car_provision",
        "weighted_loss_cost",
    ]
    return with_totals(
        rows,
        pl.col("exposures", "claims").sum(),
        *map(state, means),
        state_discount.alias("discount_factor"),
        state_filed.alias("filed_provision"),
        over="tier",
    )


@warning("uninsured_tiers")
def large_tier_change(uninsured_tiers: pl.DataFrame) -> pl.DataFrame:
    """A tier's loss cost moves by more than 25%."""
    return uninsured_tiers.filter(pl.col("change").abs() > LARGE_CHANGE).select("tier", "change")
