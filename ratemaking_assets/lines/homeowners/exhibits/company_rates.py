"""The company's rate pages, where its provisions are supplied."""

from ratemaking_assets.lines.common.exhibits.multipliers import company_rates
from ratemaking_assets.schemas.homeowners.exhibits import company_rates as schemas

FILED_RATES = company_rates(
    "filed_rates", schemas.FiledRates, "filed_loss_costs", "Company base class rates"
)
WATER_BACKUP_RATES = company_rates(
    "water_backup_rates",
    schemas.WaterBackupRates,
    "water_backup_loss_costs",
    "Company water back-up rates, at the owners multiplier",
    "owners",
)
