"""Homeowners: a pure premium review by policy form, with territory relativities."""

from ratemaking_assets.graph import Line
from ratemaking_assets.lines.common import (
    changes,
    claim_amounts,
    claim_exports,
    cost_indices,
    expenses,
    experience,
    on_level,
    policy_terms,
)
from ratemaking_assets.lines.common import development as common_development
from ratemaking_assets.lines.common import records as common_records
from ratemaking_assets.lines.homeowners import (
    development,
    excess,
    inputs,
    projection,
    pure_premiums,
    rating,
    record_cautions,
    records,
    statewide,
    territories,
    territory_projection,
    trend,
    water_backup,
)
from ratemaking_assets.lines.homeowners.settings import FORMS, HomeownersSettings

LINE = Line(
    "homeowners",
    settings=HomeownersSettings,
    order=FORMS,
    modules=[
        inputs,
        experience,
        rating,
        common_records,
        policy_terms,
        claim_exports,
        claim_amounts,
        record_cautions,
        records,
        pure_premiums,
        on_level,
        changes,
        expenses,
        common_development,
        cost_indices,
        development,
        excess,
        trend,
        projection,
        territory_projection,
        statewide,
        territories,
        water_backup,
    ],
)
