"""Homeowners: a pure premium review by policy form, with territory relativities."""

from ratemaking_assets.folders.folder import EXAMPLES
from ratemaking_assets.graph import Line
from ratemaking_assets.lines.common import modules_of
from ratemaking_assets.lines.homeowners.records import SQL
from ratemaking_assets.lines.homeowners.settings import FORMS, HomeownersSettings

LINE = Line(
    "homeowners",
    settings=HomeownersSettings,
    order=FORMS,
    sql=SQL,
    example=EXAMPLES / "homeowners",
    sample=f"{__name__}.sample:sample",
    roll_forward=f"{__name__}.roll_forward:PLAN",
    presentation=f"{__name__}.presentation:PRESENTATION",
    modules=modules_of(
        __name__,
        "inputs.tables",
        "inputs.ties",
        "common.inputs.experience",
        "records.hurricane",
        "common.records.rating_factors",
        "common.inputs.rating_factors",
        "common.records.deductibles",
        "records.rating",
        "common.records.reconciliation",
        "common.records.exports",
        "common.records.policy_terms",
        "common.records.claim_exports",
        "common.records.claim_amounts",
        "records.warnings",
        "records.sums",
        "records.pure_premiums",
        "common.records.on_level",
        "common.exhibits.changes",
        "common.inputs.expenses",
        "common.exhibits.expenses",
        "common.inputs.triangles",
        "common.exhibits.development",
        "common.inputs.indices",
        "common.exhibits.cost_indices",
        "exhibits.development",
        "exhibits.excess",
        "exhibits.trend",
        "exhibits.projection",
        "exhibits.territory_projection",
        "records.territories",
        "exhibits.statewide",
        "exhibits.territories",
        "exhibits.water_backup",
        "common.exhibits.multipliers",
        "exhibits.company_rates",
    ),
)
