"""A review's present and proposed rating plans, and its policies rated by them.

A step that calls one of these functions declares the tables that it reads as its `spans`.
"""

import polars as pl

from ratemaking_assets.graph import Review
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.rating.impact import Impact
from ratemaking_assets.rating.in_force import Caps, InForce
from ratemaking_assets.rating.plan import TABLES, Plan
from ratemaking_assets.settings.rating import RateSettings

PLAN = ("base_rates", *TABLES.values(), "rating_steps")
IN_FORCE = (*PLAN, "in_force", "policies", "settings")
PROPOSED_TABLES = ("proposed_factors", "proposed_discounts", "proposed_charges")
IMPACT = (*IN_FORCE, *PROPOSED_TABLES, "proposed_base_rates")


def present_plan(review: Review) -> Plan:
    """Reads `PLAN`."""
    return Plan.of(**review.tables(PLAN))


def policies_in_force(review: Review) -> InForce | None:
    """Reads `IN_FORCE`: `in_force` where it is supplied, and otherwise any policy records."""
    records, has_rates = review.records("in_force"), not review.table("base_rates").is_empty()
    if records.rows and not has_rates:
        fix = "Supply it, with the columns segment and base_rate."
        raise InputError(Problem("it is missing, and in_force is rated by it", fix, "base_rates"))
    records = records if records.rows else review.records("policies")
    if not records.rows or not has_rates:
        return None
    return InForce.of(records, present_plan(review), review.settings.review_date)


def proposed_plan(review: Review, base_rates: pl.DataFrame) -> Plan:
    """Reads `PLAN` and `PROPOSED_TABLES`, with rows of `proposed_base_rates`."""
    factors, discounts, charges = review.tables(PROPOSED_TABLES).values()
    keys = ["segment", "variable", "level"]
    return Plan.of(
        base_rates.select(
            "segment",
            base_rate="proposed_base_rate",
            fee="proposed_fee",
            minimum_premium="proposed_minimum",
        ),
        review.table("rating_factors")
        .join(factors, on=keys)
        .with_columns(factor="proposed_factor"),
        discounts.with_columns(discount="proposed_discount"),
        charges.with_columns(charge="proposed_charge"),
        review.table("rating_steps"),
    )


def caps_of(review: Review) -> Caps:
    settings = review.settings
    assert isinstance(settings, RateSettings)
    return Caps(settings.impact.maximum_increase, settings.impact.maximum_decrease)


def proposed_impact(review: Review) -> Impact | None:
    """Reads `IMPACT`."""
    if (book := policies_in_force(review)) is None:
        return None
    return Impact(book, proposed_plan(review, review.table("proposed_base_rates")), caps_of(review))
