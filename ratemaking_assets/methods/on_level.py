"""Premiums at the present level, from a history of changes: `effective_date` and `change`."""

import calendar
from collections.abc import Sequence
from datetime import date
from typing import Literal

import polars as pl

from ratemaking_assets.methods.periods import month_end

Grain = Literal["month", "day"]


def policy_factors(
    policies: pl.DataFrame, changes: pl.DataFrame, by: Sequence[str] = ()
) -> pl.DataFrame:
    """Adds `on_level_factor`: the product of the changes after each row's `effective_date`.

    A change applies to the policies that take effect on its own day.
    """
    product = (1 + pl.col("change")).cum_prod(reverse=True)
    later = (
        changes.group_by(*by, "effective_date")
        .agg(change=(1 + pl.col("change")).product() - 1)
        .sort("effective_date")
        .select(*by, "effective_date", on_level_factor=product.over(by) if by else product)
    )
    return (
        policies.sort("effective_date")
        .join_asof(
            later,
            on="effective_date",
            by=by or None,
            strategy="forward",
            allow_exact_matches=False,
            check_sortedness=False,
        )
        .with_columns(pl.col("on_level_factor").fill_null(1))
    )


def parallelogram_factor(
    changes: pl.DataFrame, year_end: date, policy_months: int = 12, grain: Grain = "month"
) -> float:
    """The latest level over the mean level earned in the twelve months to `year_end`.

    Policies are taken to be written evenly. By `month`, all months are equally long. By `day`,
    time runs in days, and a term is its share of this year's 365 or 366.
    """
    first_day = date.fromordinal(month_end(year_end, -12).toordinal() + 1)
    term = policy_months / 12

    def position(day: date) -> float:
        """In years from the start of the twelve months."""
        if grain == "day":
            return (day - first_day).days / ((year_end - first_day).days + 1)
        months = 12 * (day.year - first_day.year) + day.month - first_day.month
        return (months + (day.day - 1) / calendar.monthrange(day.year, day.month)[1]) / 12

    def earned_by(time: float) -> float:
        """What even writings from time 0 have earned by then: a ramp over one term, then level."""
        return (max(time, 0) ** 2 - max(time - term, 0) ** 2) / (2 * term)

    level = mean_level = 1.0
    for day, change in changes.sort("effective_date").select("effective_date", "change").rows():
        mean_level += level * change * (earned_by(1 - position(day)) - earned_by(-position(day)))
        level *= 1 + change
    return level / mean_level
