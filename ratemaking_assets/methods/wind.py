"""Moved to `excess`."""

from ratemaking_assets.methods.excess import expected_share

__all__ = ["expected_share"]
