"""The tables that a rate review starts from. All but experience and provisions are optional."""

from ratemaking_assets.graph import Driver, Input, replacement
from ratemaking_assets.lines.common.inputs import expenses
from ratemaking_assets.lines.common.inputs.triangles import triangle_checks
from ratemaking_assets.schemas.rate_review import inputs as schemas
from ratemaking_assets.schemas.rate_review.keys import ALAE, CLAIMS, PAID, REPORTED
from ratemaking_assets.schemas.table import Table

# Where each measure is stated: a column of the experience, or else a table of triangles.
EXPERIENCE_COLUMNS = {REPORTED: "losses", PAID: "paid_losses", ALAE: "alae", CLAIMS: "claims"}
TRIANGLE_TABLES = {
    REPORTED: "triangles",
    PAID: "paid_triangles",
    ALAE: "alae_triangles",
    CLAIMS: "claim_triangles",
}


def _optional(name: str, schema: type[Table], driver: Driver) -> Input:
    return Input(name, schema, driver, optional=True)


EXPERIENCE = Input("experience", schemas.Experience)
RATE_CHANGES = _optional("rate_changes", schemas.RateChanges, Driver.PREMIUM)
PROVISIONS = Input("provisions", schemas.Provisions, Driver.EXPENSES)

TRIANGLES = _optional("triangles", schemas.Triangles, Driver.DEVELOPMENT)
PAID_TRIANGLES = _optional("paid_triangles", schemas.PaidTriangles, Driver.DEVELOPMENT)
ALAE_TRIANGLES = _optional("alae_triangles", schemas.AlaeTriangles, Driver.LAE)
CLAIM_TRIANGLES = _optional("claim_triangles", schemas.ClaimTriangles, Driver.DEVELOPMENT)
REPORTED_RULE, REPORTED_WARNING = triangle_checks(TRIANGLES)
PAID_RULE, PAID_WARNING = triangle_checks(PAID_TRIANGLES)
ALAE_RULE, ALAE_WARNING = triangle_checks(ALAE_TRIANGLES)
CLAIM_RULE, CLAIM_WARNING = triangle_checks(CLAIM_TRIANGLES)
SUPPLIED_LINKS = _optional("supplied_link_ratios", schemas.SuppliedLinkRatios, Driver.DEVELOPMENT)
PRIOR_LINKS = _optional("prior_link_ratios", schemas.PriorLinkRatios, Driver.DEVELOPMENT)

TREND_DATA = _optional("trend_data", schemas.TrendData, Driver.TREND)
BENEFIT_CHANGES = _optional("benefit_changes", schemas.BenefitChanges, Driver.TREND)

LARGE_LOSSES = _optional("large_losses", schemas.LargeLosses, Driver.EXCESS)
CATASTROPHE_LOSSES = _optional("catastrophe_losses", schemas.CatastropheLosses, Driver.EXCESS)
CATASTROPHE_HISTORY = _optional("catastrophe_history", schemas.CatastropheHistory, Driver.EXCESS)
MODELED_LOSSES = _optional("modeled_losses", schemas.ModeledLosses, Driver.EXCESS)

EXPENSES = replacement(expenses.EXPENSES, optional=True)
UNDERWRITING_EXPENSES = Input(
    "underwriting_expenses",
    schemas.UnderwritingExpenses,
    Driver.EXPENSES,
    optional=True,
    multistate=True,
)
REINSURANCE = _optional("reinsurance", schemas.Reinsurance, Driver.EXPENSES)
