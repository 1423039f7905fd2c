"""Commercial property: a loss ratio review by subline, with relativities fitted together."""

from ratemaking_assets.folders.folder import EXAMPLES
from ratemaking_assets.graph import Driver, Line
from ratemaking_assets.lines.commercial_property.records import SQL
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common import modules_of
from ratemaking_assets.schemas.commercial_property.keys import COVERAGES, SEGMENTS

LINE = Line(
    "commercial_property",
    settings=PropertySettings,
    order=(*SEGMENTS, *COVERAGES),
    sql=SQL,
    example=EXAMPLES / "commercial_property",
    sample=f"{__name__}.sample:sample",
    roll_forward=f"{__name__}.roll_forward:PLAN",
    presentation=f"{__name__}.presentation:PRESENTATION",
    drivers={"hurricane": Driver.EXCESS},
    modules=modules_of(
        __name__,
        "inputs.tables",
        "inputs.ties",
        "common.inputs.experience",
        "inputs.cell_rules",
        "inputs.supplements",
        "records.rating",
        "records.segments",
        "common.records.reconciliation",
        "common.records.exports",
        "common.records.policy_terms",
        "common.records.claim_exports",
        "common.records.claim_amounts",
        "records.warnings",
        "common.records.on_level",
        "common.exhibits.changes",
        "records.large_losses",
        "records.sums",
        "records.renewals",
        "records.histories",
        "records.cell_sums",
        "common.inputs.expenses",
        "common.exhibits.expenses",
        "common.inputs.triangles",
        "common.exhibits.development",
        "exhibits.development",
        "common.inputs.indices",
        "common.exhibits.cost_indices",
        "exhibits.trend",
        "exhibits.study",
        "exhibits.amounts",
        "exhibits.excess",
        "exhibits.hurricanes",
        "exhibits.statewide",
        "exhibits.pools",
        "exhibits.cells",
        "exhibits.caps",
        "exhibits.relativities",
        "exhibits.group_2",
        "exhibits.changes",
        "exhibits.loss_costs",
        "exhibits.summary",
    ),
)
