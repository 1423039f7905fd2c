"""From the indication to rates: relativities, the manual pages, and the impact on policyholders."""

MODULES = (
    "rates.inputs",
    "rates.one_way",
    "rates.multivariate",
    "rates.relativities",
    "rates.manual",
    "rates.impact",
)
