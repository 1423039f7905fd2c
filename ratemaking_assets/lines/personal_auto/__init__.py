"""Personal auto: a pure premium review by coverage, with territory and motorist rate pages."""

from ratemaking_assets.folders.folder import EXAMPLES
from ratemaking_assets.graph import Line
from ratemaking_assets.lines.common import modules_of
from ratemaking_assets.lines.personal_auto.records import SQL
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
    sql=SQL,
    example=EXAMPLES / "personal_auto",
    sample=f"{__name__}.sample:sample",
    roll_forward=f"{__name__}.roll_forward:PLAN",
    modules=modules_of(
        __name__,
        "inputs.tables",
        "inputs.ties",
        "inputs.trend_data",
        "inputs.limits",
        "motorists.inputs",
        "records.rating",
        "common.records.reconciliation",
        "common.records.exports",
        "common.records.policy_terms",
        "common.records.claim_exports",
        "common.records.claim_amounts",
        "records.warnings",
        "records.sums",
        "records.mix",
        "common.records.on_level",
        "common.exhibits.changes",
        "common.inputs.expenses",
        "common.exhibits.expenses",
        "exhibits.expenses",
        "common.inputs.triangles",
        "common.exhibits.development",
        "exhibits.development",
        "exhibits.trend",
        "exhibits.excess",
        "vehicles.symbols",
        "vehicles.model_years",
        "records.territory_projection",
        "exhibits.statewide",
        "exhibits.single_limit",
        "exhibits.first_party",
        "exhibits.territories",
        "exhibits.loss_costs",
        "motorists.uninsured",
        "motorists.underinsured",
        "motorists.pages",
        "motorists.changes",
        "exhibits.summary",
    ),
)
