"""Actuarial methods on plain Polars frames: no files, no Dagster, no state or line."""

# The public modules, which later releases keep. The others are internal.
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
    """An argument or data that a method cannot use. The message says why."""
