"""The company's rate pages, where its provisions are supplied."""

from ratemaking_assets.lines.common.exhibits.multipliers import company_rates
from ratemaking_assets.schemas.personal_auto.exhibits import company_rates as schemas
from ratemaking_assets.schemas.personal_auto.keys import FIRST_PARTY

FILED_RATES = company_rates(
    "filed_rates", schemas.FiledRates, "filed_loss_costs", "Company base class rates"
)
MODEL_YEAR_RATES = company_rates(
    "model_year_rates",
    schemas.ModelYearRates,
    "model_year_loss_costs",
    "Company physical damage rates by model year",
)
ADDED_MEDICAL_RATES = company_rates(
    "added_medical_rates",
    schemas.AddedMedicalRates,
    "added_medical_loss_costs",
    "Company added medical rates",
    FIRST_PARTY,
)
ADDED_BENEFIT_RATES = company_rates(
    "added_benefit_rates",
    schemas.AddedBenefitRates,
    "added_benefit_loss_costs",
    "Company added benefit rates",
    FIRST_PARTY,
)
MOTORIST_RATES = company_rates(
    "motorist_rates",
    schemas.MotoristRates,
    "motorist_loss_costs",
    "Company uninsured and underinsured motorists rates",
)
