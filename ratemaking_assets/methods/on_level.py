"""On-level premium, from a history of rate changes: `effective_date` and `change`."""

import calendar
from datetime import date
from typing import Literal

import polars as pl

from ratemaking_assets.methods.arguments import (
    ColumnCheck,
    Names,
    Number,
    Term,
    checked,
    columns,
    keys,
    required_dates,
)
from ratemaking_assets.methods.periods import MonthEnd, month_end

Grain = Literal["month", "day"]
RATE_CHANGES: dict[str, ColumnCheck] = {
    "effective_date": required_dates,
    "change": Number(above=-1, required=True),
}


@checked
def policy_factors(policies: pl.DataFrame, changes: pl.DataFrame, by: Names = ()) -> pl.DataFrame:
    """Adds `on_level_factor`: the product of the changes after each row's `effective_date`.

    A change applies to the policies that take effect on its own date. Two on one date compound.
    """
    policies = columns(policies, {**keys(by), "effective_date": required_dates})
    product = (1.0 + pl.col("change")).cum_prod(reverse=True)
    later = (
        columns(changes, {**keys(by), **RATE_CHANGES})
        .group_by(*by, "effective_date")
        .agg(change=(1.0 + pl.col("change")).product() - 1)
        .sort("effective_date")
        .select(*by, "effective_date", on_level_factor=product.over(by) if by else product)
    )
    return (
        policies.drop("on_level_factor", strict=False)
        .sort("effective_date", maintain_order=True)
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


@checked
def parallelogram_factor(
    changes: pl.DataFrame, year_end: MonthEnd, policy_months: Term = 12, grain: Grain = "month"
) -> float:
    """The current rate level / the average level earned in the twelve months to `year_end`.

    Policies are assumed to be written evenly. By `month`, all months are equally long. By `day`,
    time is counted in days, and a term is its share of this year's 365 or 366.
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
        """What policies written evenly from time 0 have earned by then."""
        return (max(time, 0) ** 2 - max(time - term, 0) ** 2) / (2 * term)

    history = columns(changes, RATE_CHANGES).select(*RATE_CHANGES).sort("effective_date")
    level = mean_level = 1.0
    for day, change in history.rows():
        mean_level += level * change * (earned_by(1 - position(day)) - earned_by(-position(day)))
        level *= 1 + change
    return level / mean_level
