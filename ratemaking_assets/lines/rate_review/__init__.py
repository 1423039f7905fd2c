"""The rate review: a company's rate indication, for a line of any name."""

from ratemaking_assets.folders.folder import EXAMPLES
from ratemaking_assets.graph import Driver, Line
from ratemaking_assets.lines.common import modules_of
from ratemaking_assets.lines.rate_review import rates
from ratemaking_assets.lines.rate_review.records import SQL
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings

DRIVEN_BY = {
    Driver.PREMIUM: "premium expected_modification",
    Driver.DEVELOPMENT: "paid_chain_ladder_weight bornhuetter_ferguson_weight benktander_weight "
    "paid_bornhuetter_ferguson_weight cape_cod_weight expected_loss_ratio "
    "expected_loss_ratio_trend",
    Driver.TREND: "in_force_months loss_trend prospective_loss_trend frequency_trend "
    "severity_trend premium_trend prospective_premium_trend exposure_trend",
    Driver.EXCESS: "large_losses catastrophes excess_load catastrophe_ratio",
    Driver.LAE: "alae_ratio",
    Driver.EXPENSES: "expenses.fixed_per provision expense_trend exposure_growth",
}

LINE = Line(
    "rate_review",
    settings=RateReviewSettings,
    example=EXAMPLES / "rate_review",
    sql=SQL,
    sample=f"{__name__}.sample:sample",
    roll_forward=f"{__name__}.roll_forward:PLAN",
    presentation=f"{__name__}.presentation:PRESENTATION",
    drivers={name: driver for driver, names in DRIVEN_BY.items() for name in names.split()},
    modules=modules_of(
        __name__,
        "common.inputs.expenses",
        "inputs.tables",
        "inputs.rules",
        "inputs.ties",
        "common.inputs.filing",
        "records.book",
        "common.records.reconciliation",
        "common.records.exports",
        "common.records.policy_terms",
        "common.records.claim_exports",
        "common.records.claim_amounts",
        "records.sums",
        "common.exhibits.changes",
        "exhibits.levels",
        "exhibits.links",
        "exhibits.tails",
        "exhibits.chain_ladder",
        "exhibits.ultimates",
        "exhibits.trend_fits",
        "exhibits.trends",
        "exhibits.expenses",
        "exhibits.projection",
        "exhibits.catastrophes",
        "exhibits.indication",
        "exhibits.mack",
        "exhibits.ranges",
        "exhibits.warnings",
        *rates.MODULES,
    ),
)
