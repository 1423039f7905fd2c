"""The common LAE and development exhibits, with this line's table numbers."""

from ratemaking_assets.graph import replacement
from ratemaking_assets.lines.common.exhibits import development, expenses

lae_ratios = replacement(expenses.lae_ratios, printed_as="Table 41")
lae_factors = replacement(expenses.lae_factors, printed_as="Table 41")
link_ratios = replacement(development.link_ratios, printed_as="Table 28")
development_factors = replacement(development.development_factors, printed_as="Table 28")
