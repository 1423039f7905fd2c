"""Moved to `excess`."""

from ratemaking_assets.methods.excess import smoothed_excess

__all__ = ["smoothed_excess"]
