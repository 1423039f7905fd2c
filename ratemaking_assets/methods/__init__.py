"""Actuarial methods on plain Polars frames: no files, no Dagster, no state or line."""

# The modules for use from a notebook, which later releases keep. The others are internal.
__all__ = [
    "credibility",
    "development",
    "lae",
    "on_level",
    "periods",
    "relativities",
    "rounding",
    "trend",
]


class MethodError(ValueError):
    """Data that a method cannot work on. The message says why."""
