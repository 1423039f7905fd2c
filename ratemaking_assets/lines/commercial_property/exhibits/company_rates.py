"""The company's rate pages, where its provisions are supplied."""

import polars as pl

from ratemaking_assets.lines.common.exhibits.multipliers import company_rates
from ratemaking_assets.schemas.commercial_property.exhibits import company_rates as schemas
from ratemaking_assets.schemas.commercial_property.keys import GROUP_2

FILED_CLASS_RATES = company_rates(
    "filed_class_rates", schemas.FiledClassRates, "filed_class_loss_costs", "Company class rates"
)
FILED_RATES = company_rates(
    "filed_rates",
    schemas.FiledRates,
    "filed_loss_costs",
    "Company Basic Group II rates",
    GROUP_2,
    ~pl.col("weighting_only"),
)
