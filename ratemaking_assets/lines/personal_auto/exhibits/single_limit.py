"""Single limit liability, priced from bodily injury and property damage."""

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    greater,
    lesser,
    rows_of,
    setting,
    sum_of,
    when,
    worded,
)
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.personal_auto.exhibits.deductibles import STAGE
from ratemaking_assets.lines.personal_auto.inputs.limits import LIMIT, SINGLE_LIMIT_PARTS
from ratemaking_assets.lines.personal_auto.inputs.tables import every
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.limits import as_split
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits.statewide import SingleLimitProvisions

LEVELS = ("present", "indicated", "filed")


@exhibit(
    SingleLimitProvisions,
    stage=STAGE,
    printed_as="B1, C13",
    headline=pl.col("filed_provision").last(),
)
def single_limit_provisions(
    statewide_indications: Rows,
    increased_limits: Rows,
    settings: PersonalAutoSettings,
    rounded: Rounded,
) -> Rows:
    """The single limit loss cost per car year at the present, indicated and filed levels."""
    return _provisions(statewide_indications, increased_limits, settings, rounded)


def combined_provisions(
    indications: Rows, increased_limits: Rows, settings: PersonalAutoSettings, rounded: Rounded
) -> list[Formula]:
    """The present, indicated and filed totals of `single_limit_provisions`, which comes later."""
    total = _provisions(indications, increased_limits, settings, rounded).total
    return [
        worded(
            total[f"{level}_provision"], f"the total {level} provision of the single limit exhibit"
        )
        for level in LEVELS
    ]


def single_limit_factors(increased_limits: Rows, settings: PersonalAutoSettings) -> Rows:
    """Each coverage's factors at the single limit."""
    limit = as_split(pl.lit(str(settings.single_limit.limit)))
    return increased_limits.where(as_split(LIMIT) == limit, called="single limit")


def combined(injury: Formula, damage: Formula, settings: PersonalAutoSettings) -> Formula:
    """The two components together, with the lower one discounted."""
    discount = setting(settings, "single_limit.discount_factor")
    return worded(
        greater(injury, damage) + lesser(injury, damage) * discount,
        "the higher of {injury} and {damage}, plus the lower × {discount}",
        injury=injury,
        damage=damage,
        discount=discount,
    )


def _provisions(
    indications: Rows, increased_limits: Rows, settings: PersonalAutoSettings, rounded: Rounded
) -> Rows:
    rows = rows_of(every(segment=SINGLE_LIMIT_PARTS))
    rows.add_total("segment")
    injury, damage = rows.where(segment=k.BODILY_INJURY), rows.where(segment=k.PROPERTY_DAMAGE)
    rows.carry(single_limit_factors(increased_limits, settings), "present_factor", "filed_factor")
    rows.present_basic = indications.present_provision
    rows.indicated_basic = rounded(rows.present_basic * (1 + indications.indicated_change), 2)
    rows.filed_basic = rounded(rows.present_basic * (1 + indications.filed_change), 2)

    discount = setting(settings, "single_limit.discount_factor")
    factors_used = (rows.present_factor, rows.filed_factor, rows.filed_factor)
    for level, factor in zip(LEVELS, factors_used, strict=True):
        at_limit, provision = f"{level}_at_limit", f"{level}_provision"
        rows[at_limit] = rounded(rows[f"{level}_basic"] * factor, 2)
        own, is_injury = rows[at_limit], rows.segment == k.BODILY_INJURY
        is_lower = when(is_injury, own <= damage[at_limit], own < injury[at_limit])
        wording = "{own}, with the lower of the two × {discount}"
        discounted = worded(
            when(is_lower, own * discount, own), wording, own=own, discount=discount
        )
        rows[provision] = rounded(discounted, 2)
        rows.total[provision] = rounded(sum_of(rows[provision]), 2)
    rows.present_share = rounded(rows.present_provision / rows.total.present_provision, 2)
    return rows
