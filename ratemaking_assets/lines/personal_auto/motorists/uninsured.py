"""Uninsured motorists loss costs at the basic limit, by tier."""

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    round_to,
    rows_of,
    setting,
    sum_of,
    weighted_mean,
)
from ratemaking_assets.formulas.actuarial import credibility_weighted
from ratemaking_assets.graph import exhibit, warning
from ratemaking_assets.lines.common.exhibits.changes import large_changes
from ratemaking_assets.lines.personal_auto.exhibits.statewide import claims_credibility
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits.motorists import (
    MultiCarOffsets,
    UninsuredTiers,
)

STAGE = "motorists"


@exhibit(
    MultiCarOffsets,
    stage=STAGE,
    title="Multi-car offsets",
    printed_as="D4A",
    headline=pl.col("offset_factor").first(),
)
def multi_car_offsets(tiers: Rows, settings: PersonalAutoSettings, rounded: Rounded) -> Rows:
    """The average multi-car discount in each tier, and the factor that offsets it."""
    rows = rows_of(tiers)
    share, discount = rows.single_car_share, setting(settings, "uninsured.multi_car_factor")
    rows.average_discount_factor = rounded(share + (1 - share) * discount, 3)
    rows.offset_factor = rounded(1 / rows.average_discount_factor, 3)
    return rows


@exhibit(
    UninsuredTiers,
    stage=STAGE,
    title="Uninsured motorists loss costs by tier",
    printed_as="D1B",
    headline=pl.col("filed_provision").last(),
)
def uninsured_tiers(
    tiers: Rows,
    tier_exposures: Rows,
    multi_car_offsets: Rows,
    present_level: Rows,
    statewide_indications: Rows,
    settings: PersonalAutoSettings,
    rounded: Rounded,
) -> Rows:
    """The statewide uninsured motorists change, distributed to the tiers."""
    rows = rows_of(tiers)
    rows.add_total("tier")
    state = rows.total

    def average(column: str) -> None:
        state[column] = rounded(weighted_mean(rows[column], rows.exposures), 2)

    rows.exposures = sum_of(tier_exposures.where(segment=k.UNINSURED).exposures)
    state.exposures, state.claims = sum_of(rows.exposures), sum_of(rows.claims)
    average("experience_loss_cost")
    if state.frame["experience_loss_cost"].item() <= 0:
        cause = "the tiers that have exposures have no losses in total"
        raise InputError(Problem(cause, "Relativities need some experience: fill it in.", "tiers"))

    defensive_driver = setting(settings, "uninsured.defensive_driver_factor")
    rows.discount_factor = rounded(multi_car_offsets.average_discount_factor * defensive_driver, 3)
    rows.single_car_loss_cost = rounded(rows.experience_loss_cost / rows.discount_factor, 2)
    average("single_car_loss_cost")
    state.discount_factor = rounded(rows.experience_loss_cost / rows.single_car_loss_cost, 3)
    rows.experience_relativity = rounded(rows.single_car_loss_cost / state.single_car_loss_cost, 3)

    average("single_car_provision")
    rows.present_relativity = rounded(rows.single_car_provision / state.single_car_provision, 3)
    rows.credibility = claims_credibility(rows.claims, settings)
    complement = state.single_car_loss_cost * rows.present_relativity
    rows.weighted_loss_cost = rounded(
        credibility_weighted(rows.single_car_loss_cost, complement, rows.credibility), 2
    )
    average("weighted_loss_cost")
    rows.relativity = rounded(rows.weighted_loss_cost / state.weighted_loss_cost, 3)

    provision = present_level.where(segment=k.UNINSURED, basis=k.BASIC_LIMITS).provision
    change = statewide_indications.where(segment=k.UNINSURED).filed_change
    state.filed_provision = rounded(provision * (1 + change) / rows.discount_factor, 2)
    rows.filed_provision = rounded(state.filed_provision * rows.relativity, 2)
    rows.change = rounded.change(rows.filed_provision / rows.single_car_provision, 4)
    rows.filed_loss_cost = round_to(rows.present_loss_cost * (1 + rows.change), 2)
    return rows


@warning("uninsured_tiers")
def large_tier_change(uninsured_tiers: pl.DataFrame) -> pl.DataFrame:
    """A tier's loss cost changes by more than 25%."""
    return large_changes(uninsured_tiers, "change", "tier")
