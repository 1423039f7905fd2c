"""Warnings: figures that may be true, but are more likely to be a mistake."""

from ratemaking_assets.checks.results import Check, ReviewWarning, warning_table
from ratemaking_assets.checks.running import review_warnings, warning_checks
from ratemaking_assets.checks.settings import Likely, likely_settings
from ratemaking_assets.checks.ties import Amount, tie

__all__ = [
    "Amount",
    "Check",
    "Likely",
    "ReviewWarning",
    "likely_settings",
    "review_warnings",
    "tie",
    "warning_checks",
    "warning_table",
]
