"""Personal auto: a pure premium review by coverage, with territory and motorist rate pages."""

from ratemaking_assets.graph import Line
from ratemaking_assets.lines.common import claim_exports, on_level
from ratemaking_assets.lines.common import development as common_development
from ratemaking_assets.lines.common import expenses as common_expenses
from ratemaking_assets.lines.common import records as common_records
from ratemaking_assets.lines.personal_auto import (
    development,
    excess,
    expenses,
    first_party,
    inputs,
    limits,
    loss_costs,
    model_years,
    motorist_changes,
    motorist_inputs,
    motorist_pages,
    rating,
    record_cautions,
    record_mix,
    records,
    single_limit,
    statewide,
    summary,
    symbols,
    territories,
    territory_projection,
    trend,
    trend_inputs,
    underinsured,
    uninsured,
)
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.schemas.personal_auto import keys as k

LINE = Line(
    "personal_auto",
    settings=PersonalAutoSettings,
    order=[
        k.SINGLE_LIMIT,
        k.BODILY_INJURY,
        k.PROPERTY_DAMAGE,
        k.FIRST_PARTY,
        k.FIRST_PARTY_TOTAL,
        *k.MOTORISTS,
        k.LIABILITY_TOTAL,
        *k.PHYSICAL_DAMAGE,
        k.PHYSICAL_DAMAGE_TOTAL,
    ],
    modules=[
        inputs,
        trend_inputs,
        limits,
        motorist_inputs,
        rating,
        common_records,
        claim_exports,
        record_cautions,
        records,
        record_mix,
        on_level,
        common_expenses,
        expenses,
        common_development,
        development,
        trend,
        excess,
        symbols,
        model_years,
        territory_projection,
        statewide,
        single_limit,
        first_party,
        territories,
        loss_costs,
        uninsured,
        underinsured,
        motorist_pages,
        motorist_changes,
        summary,
    ],
)
