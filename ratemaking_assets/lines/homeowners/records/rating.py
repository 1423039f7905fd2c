"""Homeowners records, rated at the present level and matched to each other."""

from collections.abc import Iterator
from math import gcd

import polars as pl

from ratemaking_assets.graph import Input, Records, record_book, rule
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, missing_rows
from ratemaking_assets.lines.common.records.deductibles import impossible_deductibles, peril_factors
from ratemaking_assets.lines.common.records.rating_factors import (
    factors_by_profile,
    rated_policies,
)
from ratemaking_assets.lines.homeowners.records import SQL
from ratemaking_assets.lines.homeowners.records.hurricane import combined_damage_ratios
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.problems import Problem
from ratemaking_assets.records.book import Book
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.schemas.common.records import DeductibleFactors
from ratemaking_assets.schemas.homeowners import records as schemas

POLICIES = rated_policies(schemas.Policies, SQL)
CLAIMS = Records("claims", schemas.Claims)
DEDUCTIBLE_FACTORS = Input("deductible_factors", DeductibleFactors, optional=True)

# What a year of a policy row's cover is worth, by the names that its earned sums take.
AMOUNTS = (
    "aggregate_loss_costs",
    "key_factor_years",
    "amount_of_insurance",
    "hurricane_losses",
)
BY_PERIL = ("wind", "hurricane")  # the perils that may have a deductible of their own
PERILS = {
    "wind": ["wind", "hail", "hurricane"],
    "water": ["water", "freezing"],
    "liability": ["liability", "medical_payments"],
    "other": ["fire", "lightning", "theft", "vandalism", "other"],
}


@rule
def rating_tables_cover_the_territories(
    key_factors: pl.DataFrame,
    protection_construction_factors: pl.DataFrame,
    territory_definitions: pl.DataFrame,
    territories: pl.DataFrame,
    policies: RecordFiles,
) -> Iterator[Problem]:
    """With policies, each territory is defined, and has key and protection factors."""
    if not policies.files:
        return
    for table, frame, keys in (
        ("key_factors", key_factors, ["segment"]),
        (
            "protection_construction_factors",
            protection_construction_factors,
            ["segment", "protection_group"],
        ),
        ("territory_definitions", territory_definitions, ["territory"]),
    ):
        yield from missing_rows(table, frame, territories.select(keys), "policies are rated by it")
    top = key_factors.filter(pl.col("amount") == pl.col("amount").max().over("segment"))
    column, keys = "each_additional_thousand", ["segment", "amount"]
    cause, fix = "the top amount needs it", "Fill it in; 0 holds the factor level."
    yield from faulty_rows(
        "key_factors", top.filter(pl.col(column).is_null()), keys, column, cause, fix
    )


@rule
def deductible_factors_eliminate_losses(
    deductible_factors: pl.DataFrame, policies: RecordFiles, settings: HomeownersSettings
) -> Iterator[Problem]:
    """With policies, deductibles are in dollars, and a higher one leaves fewer losses."""
    base = settings.experience.base_deductible
    yield from impossible_deductibles(deductible_factors, policies, base, below_base=False)


@record_book
def book(
    policies: RecordFiles,
    claims: RecordFiles,
    territories: pl.DataFrame,
    territory_definitions: pl.DataFrame,
    key_factors: pl.DataFrame,
    class_factors: pl.DataFrame,
    protection_construction_factors: pl.DataFrame,
    deductible_factors: pl.DataFrame,
    peril_deductible_factors: pl.DataFrame,
    damage_ratios: pl.DataFrame,
    territory_coverage_weights: pl.DataFrame,
    rating_factors: pl.DataFrame,
    rate_changes: pl.DataFrame,
    settings: HomeownersSettings,
) -> Book:
    """The policies rated at the present level, and the claims matched to them.

    Each policy row is rated, and each claim is matched to the row that covered its day.
    Hurricane claims are excluded where `damage_ratios` stands in for them. The review stops if
    the `rejected_share` of either kind of record adds to over `records.maximum_rejected_share`.
    """
    step = gcd(*key_factors["amount"]) or 1
    last_step = max(key_factors["amount"], default=0) // step
    first_years = settings.years(territories).group_by("segment").agg(pl.col("year").min())
    tables = {
        "places": territory_definitions.with_columns(pl.col("county", "city").str.to_lowercase()),
        "territories": territories.with_columns(
            base_deductible=settings.experience.base_deductible.column(territories)
        ),
        "key_factor_lines": key_factor_lines(key_factors, step, last_step),
        "perils": pl.DataFrame({"peril": PERILS.keys(), "cause": PERILS.values()}).explode("cause"),
        "protection_construction_factors": protection_construction_factors,
        "deductible_factors": deductible_factors,
        "damage_ratios": combined_damage_ratios(
            damage_ratios, territory_coverage_weights, settings
        ),
        "peril_factors": peril_factors(peril_deductible_factors, deductible_factors, BY_PERIL),
    }
    return Book(
        policies,
        claims,
        settings,
        rating=SQL / "rating.sql",
        coding=SQL / "coding.sql",
        first_year=dict(first_years.rows()),
        keys=["segment", "territory"],
        amounts=AMOUNTS,
        months=3,
        rate_changes=rate_changes,
        tables=tables,
        carried=["amount_of_insurance"],
        plan=factors_by_profile(policies, rating_factors, first_years["segment"], class_factors),
        step=step,
        last_step=last_step,
        models_hurricanes=not damage_ratios.is_empty(),
    )


def key_factor_lines(key_factors: pl.DataFrame, step: int, last_step: int) -> pl.DataFrame:
    """The key factor as `intercept` + `slope` × amount, within each `step` of the amount.

    It is linear between the table's amounts, level below them, and goes on by each additional
    thousand above. With even steps, a policy's `line` is its segment's first plus its step.
    """
    amount, factor = pl.col("amount"), pl.col("factor")
    between = ((factor.shift(-1) - factor) / (amount.shift(-1) - amount)).over("segment")
    lines = key_factors.sort("segment", "amount").with_columns(
        slope=pl.coalesce(between, pl.col("each_additional_thousand") / 1000)
    )
    return (
        lines.select(pl.col("segment").unique())
        .join(pl.select(step=pl.int_range(last_step + 1)), how="cross")
        .with_columns(amount=pl.col("step") * step)
        .join(lines, on=["segment", "amount"], how="left")
        .sort("segment", "step")
        .select(
            "segment",
            "step",
            intercept=pl.coalesce(
                (factor - pl.col("slope") * amount).forward_fill(), factor.backward_fill()
            ).over("segment"),
            slope=pl.col("slope").forward_fill().over("segment").fill_null(0),
        )
        .with_columns(line=pl.int_range(pl.len(), dtype=pl.Int32))
    )
