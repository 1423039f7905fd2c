"""Warnings: figures that may be true, but are more likely to be a mistake."""

from ratemaking_assets.checks.results import Check, ReviewWarning, warning_table
from ratemaking_assets.checks.running import review_warnings, warning_checks

__all__ = ["Check", "ReviewWarning", "review_warnings", "warning_checks", "warning_table"]
