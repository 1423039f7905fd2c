"""The common exhibits of expense and development, under this line's table numbers."""

from dataclasses import replace

from ratemaking_assets.lines.common.exhibits import development, expenses

lae_ratios = replace(expenses.lae_ratios, printed_as="Table 41")
lae_factors = replace(expenses.lae_factors, printed_as="Table 41")
link_ratios = replace(development.link_ratios, printed_as="Table 28")
development_factors = replace(development.development_factors, printed_as="Table 28")
