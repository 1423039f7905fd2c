"""From the indication to rates: relativities, the manual pages, and the impact on policyholders."""

MODULES = (
    "rates.inputs",
    "common.inputs.rating_factors",
    "rates.cells",
    "rates.one_way",
    "rates.multivariate",
    "rates.relativities",
    "rates.manual",
    "rates.impact",
)
