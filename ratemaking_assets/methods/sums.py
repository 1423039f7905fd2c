"""Moved to `means`."""

from ratemaking_assets.methods.means import without_noise

__all__ = ["without_noise"]
