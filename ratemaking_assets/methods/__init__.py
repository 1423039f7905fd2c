"""Actuarial methods on plain Polars frames: no files, no Dagster, no state or line."""


class MethodError(ValueError):
    """Data that a method cannot work on. The message says why."""
