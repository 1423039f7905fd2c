"""How a rate review carries into the next."""

from functools import partial
from typing import Any, cast

import polars as pl

from ratemaking_assets.lines.common.roll_forward import (
    Carried,
    Plan,
    Roll,
    continued,
    expenses,
    kept,
    long_history,
    overlapping,
    renewed,
    triangles,
    with_filed,
)
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.schemas.rate_review.indication import Summary

SETTLED = ("earned_premium", "exposure", "exposure_change", "modification")


def _settings(roll: Roll) -> RateReviewSettings:
    return cast(RateReviewSettings, roll.last.settings)


def experience(roll: Roll, table: str) -> Carried:
    """A policy year goes on earning, so only calendar years keep their premium."""
    last = roll.last.table(table)
    used = [column.name for column in last.drop("segment", "year") if column.count()]
    settled = [name for name in SETTLED if name in used and not _settings(roll).by_policy_year]
    carried = overlapping(roll, table, settled) if settled else renewed(roll, table)
    return Carried(carried.rows, f"{carried.note} The last review gave {', '.join(used)}.")


def rate_changes(roll: Roll, table: str) -> Carried:
    filed = Summary.details(roll.last.table("summary")).select(
        "segment", effective_date=pl.lit(roll.last.settings.effective_date), change="filed_change"
    )
    rows = pl.concat([roll.last.table(table), filed.filter(pl.col("change") != 0)], how="diagonal")
    note = "Kept, with the last review's filed changes. Correct them to what took effect."
    return Carried(rows, note)


def large_losses(roll: Roll, table: str) -> Carried:
    rows = roll.last.table(table).with_columns(pl.when(False).then(pl.col("losses", "paid_losses")))
    note = "Fill in each claim at the new evaluation date, and add new claims."
    return Carried(rows, f"{note} Check their years." if roll.recuts_years else note)


def catastrophe_losses(roll: Roll, table: str) -> Carried:
    """Those in the experience are removed from it, so they must be valued at the same date."""
    is_open = pl.col("year") > roll.review_date.year - roll.experience_years
    rows = roll.last.table(table).with_columns(
        pl.when(~is_open).then(pl.col("losses", "paid_losses"))
    )
    return Carried(rows, "Kept. Fill in the years of experience anew, and add new catastrophes.")


def proposed(roll: Roll, table: str, exhibit: str, **columns: str) -> Carried:
    """The last review's proposed plan is the present one."""
    return with_filed(roll, kept(roll, table), table, roll.last.table(exhibit), **columns)


def moved_settings(roll: Roll) -> dict[str, Any]:
    years = [year + roll.years for year in _settings(roll).development.expected_years]
    return {"development.expected_years": years} if years else {}


PLAN = Plan(
    {
        "experience": experience,
        "rate_changes": rate_changes,
        "provisions": partial(kept, note="Bring the ratios up to date."),
        "paid_triangles": triangles,
        "alae_triangles": triangles,
        "claim_triangles": triangles,
        "supplied_link_ratios": partial(kept, note="Add the latest link ratios."),
        "trend_data": continued,
        "benefit_changes": partial(kept, note="Add the changes since."),
        "large_losses": large_losses,
        "catastrophe_losses": catastrophe_losses,
        "catastrophe_history": long_history,
        "underwriting_expenses": expenses,
        "base_rates": partial(
            proposed,
            exhibit="proposed_base_rates",
            base_rate="proposed_base_rate",
            fee="proposed_fee",
            minimum_premium="proposed_minimum",
        ),
        "rating_factors": partial(proposed, exhibit="proposed_factors", factor="proposed_factor"),
        "discounts": partial(proposed, exhibit="proposed_discounts", discount="proposed_discount"),
        "charges": partial(proposed, exhibit="proposed_charges", charge="proposed_charge"),
        "rating_steps": kept,
    },
    settings=moved_settings,
    usual=("experience", "triangles", "rate_changes", "provisions", "selections"),
)
