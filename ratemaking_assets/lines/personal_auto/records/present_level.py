"""The liability provisions and aggregate loss costs, from the latest year's mix of business."""

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, rows_of
from ratemaking_assets.graph import derives
from ratemaking_assets.lines.personal_auto.exhibits.added_benefits import benefit_options
from ratemaking_assets.lines.personal_auto.exhibits.loss_costs import PRESENT
from ratemaking_assets.lines.personal_auto.exhibits.single_limit import (
    combined,
    single_limit_factors,
)
from ratemaking_assets.lines.personal_auto.inputs.limits import SINGLE_LIMIT_PARTS
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, every
from ratemaking_assets.lines.personal_auto.motorists.pages import CELL, present_prices
from ratemaking_assets.lines.personal_auto.records.mix import EXPOSURES, LOSS_COSTS, WRITTEN
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.means import weighted_mean
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.schemas.personal_auto import keys as k


@derives("present_level")
def present_level_from_records(
    record_mix: pl.DataFrame,
    record_experience: pl.DataFrame,
    increased_limits: Rows,
    present_uninsured_loss_costs: Rows,
    present_underinsured_loss_costs: Rows,
    added_benefits: Rows,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The latest year's liability exposure, rated at the present level.

    A provision = loss costs / earned car years, to the cent. The single limit takes its policies'
    components at that limit, with the lower discounted. First party excess is the added benefits'
    charges, and total limits add those and added medical to the basic loss costs. A motorist limit
    that is not priced takes the average of those that are.
    """
    mix, terms = record_mix.filter(EXPOSURES > 0), 12 / settings.policy_months
    provision = rounding(LOSS_COSTS.sum() / EXPOSURES.sum(), 2)
    is_single = WRITTEN == k.SINGLE
    basic = (
        mix.filter(SEGMENT.is_in(k.DEVELOPED))
        .group_by("segment", maintain_order=True)
        .agg(
            provision=provision,
            aggregate_loss_costs=LOSS_COSTS.filter(~is_single).sum(),
            single=LOSS_COSTS.filter(is_single).sum(),
        )
    )
    all_years = (
        record_experience.filter(
            pl.col("year") >= settings.first_territory_year, segment=k.UNINSURED
        )
        .group_by("segment")
        .agg(provision=provision)
    )
    prices = present_prices(
        present_uninsured_loss_costs,
        increased_limits,
        present_underinsured_loss_costs,
        settings,
        Rounded(rounding.carried),
    ).frame.select(*CELL, "stacking", "cars", PRESENT)
    price = (PRESENT * pl.col("tort_factor")).alias("price")
    is_priced = PRESENT.is_not_null()
    mean_price = weighted_mean(price.filter(is_priced), EXPOSURES.filter(is_priced))
    motorists = (
        mix.with_columns(limit=WRITTEN)
        .join(settings.tort_options(k.MOTORISTS), on=["segment", "tort"], maintain_order="left")
        .join(prices, on=[*CELL, "stacking", "cars"], how="left", maintain_order="left")
        .group_by("segment")
        .agg(aggregate_loss_costs=terms * mean_price * EXPOSURES.sum())
    )
    charges = terms * _benefit_charges(mix, added_benefits, settings)
    first_party = mix.filter(segment=k.FIRST_PARTY).group_by("segment")
    medical = (LOSS_COSTS + pl.col("added_medical_loss_costs")).sum()
    parts = [
        (k.BASIC_LIMITS, basic),
        (k.BASIC_LIMITS, _single_limit_aggregate(basic, increased_limits, settings)),
        (k.BASIC_LIMITS_ALL_YEARS, all_years),
        (k.TOTAL_LIMITS, motorists),
        (k.TOTAL_LIMITS, first_party.agg(aggregate_loss_costs=medical + charges)),
    ]
    if settings.first_party_benefits:
        parts.append((k.EXCESS, first_party.agg(provision=rounding(charges / EXPOSURES.sum(), 2))))
    return pl.concat(
        (rows.with_columns(basis=pl.lit(basis)) for basis, rows in parts), how="diagonal"
    ).with_columns(rounding(pl.col("aggregate_loss_costs"), 0))


def _single_limit_aggregate(
    basic: pl.DataFrame, increased_limits: Rows, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """The single limit policies' loss costs, from their `single` loss costs at basic limits."""
    parts, row = rows_of(basic, keys=["segment"]), rows_of(every(segment=[k.SINGLE_LIMIT]))
    factors = single_limit_factors(increased_limits, settings)
    injury, damage = (
        parts.where(segment=part).single.or_else(0) * factors.where(segment=part).present_factor
        for part in SINGLE_LIMIT_PARTS
    )
    row.aggregate_loss_costs = combined(injury, damage, settings)
    return row.frame


def _benefit_charges(
    mix: pl.DataFrame, added_benefits: Rows, settings: PersonalAutoSettings
) -> float:
    """A term's charges for the added benefits that were written."""
    if not settings.first_party_benefits:
        return 0
    charged = (
        benefit_options(added_benefits, settings)
        .frame.rename({"benefit": "segment", "limit": "option"})
        .join(mix, on=["segment", "option", "tort", "cars"], maintain_order="right")
    )
    charge = PRESENT * pl.col("tort_factor") * pl.col("cars_factor")
    return float(charged.select(EXPOSURES.dot(charge)).item())
