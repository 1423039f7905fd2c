"""Commercial property records, rated at the present level and matched to each other."""

import polars as pl

from ratemaking_assets.graph import Driver, Input, Records, exhibit, record_book, warning
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_2, YEAR
from ratemaking_assets.lines.commercial_property.records import SQL
from ratemaking_assets.lines.commercial_property.records import plans as rating_tables
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.records.deductibles import peril_factors
from ratemaking_assets.lines.common.records.rating_factors import (
    factors_by_profile,
    rated_policies,
)
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.records.book import Book
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.schemas.commercial_property import records as schemas
from ratemaking_assets.schemas.commercial_property.keys import SEGMENTS
from ratemaking_assets.schemas.commercial_property.records import ExposureEdit
from ratemaking_assets.schemas.common.records import DeductibleFactors

POLICIES = rated_policies(schemas.Policies, SQL)
CLAIMS = Records("claims", schemas.Claims)
CLASS_LOSS_COSTS = Input("class_loss_costs", schemas.ClassLossCosts, optional=True)
LIMIT_FACTORS = Input("limit_factors", schemas.LimitFactors, optional=True)
OFF_BALANCES = Input("limit_off_balance_factors", schemas.LimitOffBalanceFactors, optional=True)
DEDUCTIBLE_FACTORS = Input("deductible_factors", DeductibleFactors, optional=True)
HURRICANES = Input("hurricanes", schemas.Hurricanes, Driver.EXCESS, optional=True)

# A policy row's annual amounts, named as their earned sums are.
AMOUNTS = ("unadjusted_loss_costs", "manual_loss_costs", "non_hurricane_loss_costs")
EARNED = ("earned_risks", "earned_premiums", *AMOUNTS)
MANY_FAILED = 0.1


@record_book
def book(
    policies: RecordFiles,
    claims: RecordFiles,
    classes: pl.DataFrame,
    class_codes: pl.DataFrame,
    class_loss_costs: pl.DataFrame,
    present_loss_costs: pl.DataFrame,
    territories: pl.DataFrame,
    rating_factors: pl.DataFrame,
    limit_factors: pl.DataFrame,
    limit_off_balance_factors: pl.DataFrame,
    deductible_factors: pl.DataFrame,
    peril_deductible_factors: pl.DataFrame,
    package_factors: pl.DataFrame,
    level_history: pl.DataFrame,
    class_level_history: pl.DataFrame,
    hurricanes: pl.DataFrame,
    rate_changes: pl.DataFrame,
    settings: PropertySettings,
) -> Book:
    """The policies rated at the present level, and the claims matched to them.

    Each policy row is rated, and each claim is matched to the row that covered its day. Excluded
    are rows with a `program`, a `subline` outside `rating.sublines` or a deductible from
    `rating.large_deductible` up, terrorism claims, and Basic Group II claims in the month of a
    hurricane. The review stops if the `rejected_share` of either kind of record adds to over
    `records.maximum_rejected_share`.
    """
    rating = settings.rating
    plans = rating_tables.rating_plans(classes, class_loss_costs, territories, present_loss_costs)
    eras = rating_tables.eras_of([level_history, class_level_history], settings)
    weighted = [name for name in SEGMENTS if settings.experience.year_weights.get(name)]
    plans = plans.filter(pl.col("segment").is_in(weighted))
    first_years = settings.years(plans).group_by("segment").agg(pl.col("year").min())
    tables = {
        "known_codes": _known_codes(plans, package_factors, settings),
        "class_codes": class_codes,
        "plans": plans.with_columns(
            base_deductible=rating.base_deductible.column(plans).cast(pl.Float64)
        ),
        "eras": eras,
        "levels": rating_tables.on_level_table(
            plans, eras, level_history, class_level_history, classes
        ),
        "limit_lines": rating_tables.limit_lines(limit_factors),
        "off_balances": limit_off_balance_factors,
        "peril_factors": peril_factors(peril_deductible_factors, deductible_factors, ["all"]),
        "hurricane_months": hurricane_months(hurricanes, present_loss_costs),
    }
    return Book(
        policies,
        claims,
        settings,
        rating=SQL / "rating.sql",
        coding=SQL / "coding.sql",
        first_year=dict(first_years.iter_rows()),
        rate_changes=rate_changes,
        keys=["segment", "rated_territory", "policy_type", "class", "coverage", "basis"],
        amounts=AMOUNTS,
        carried=["premium", "amount_of_insurance"],
        tables=tables,
        plan=factors_by_profile(policies, rating_factors, SEGMENTS),
        buildings_category=rating.buildings_category,
        least_edit=rating.exposure_edit[0],
        greatest_edit=rating.exposure_edit[1],
        large_deductible=rating.large_deductible,
        sublines=[code for segment in SEGMENTS for code in rating.sublines_of(segment)],
        models_hurricanes=present_loss_costs["modeled_hurricane_loss_cost"].ne_missing(0).any(),
    )


@exhibit(
    ExposureEdit,
    stage=STAGE,
    title="Extended and on-leveled loss costs",
    headline=pl.col("manual_loss_costs").sum(),
)
def exposure_edit(book: Book, settings: PropertySettings) -> pl.DataFrame:
    """How the loss costs of the experience period were brought to the present level.

    A row's extended loss cost = its amount of insurance / 100 × its manual loss cost × its
    territory, construction, protection and limit factors.
    Its on-leveled one = its premium / its loss cost multiplier / its modifications × every change
    since its effective date × its deductible's factor.
    The extended one is used where on-leveled / extended is within `rating.exposure_edit`.
    """
    manual = pl.col("manual_loss_costs")
    return (
        in_experience(exposures(book), settings)
        .group_by("segment", "basis", maintain_order=True)
        .agg(pl.col(EARNED).sum())
        .with_columns(share=manual / manual.sum().over("segment"))
    )


@warning("exposure_edit")
def many_records_fail_the_edit(exposure_edit: pl.DataFrame) -> pl.DataFrame:
    """Over a tenth of a segment's loss costs are of policies whose premium and amount disagree."""
    failed = exposure_edit.filter(pl.col("basis") == "failed_edit", pl.col("share") > MANY_FAILED)
    return failed.select("segment", "earned_risks", "share")


def exposures(book: Book) -> pl.DataFrame:
    """What the used policy rows earned, in every year."""
    names = {
        "rated_territory": "territory",
        "exposure": "earned_risks",
        "premium": "earned_premiums",
    }
    return book.exposures.rename(names).filter(pl.col("manual_loss_costs") > 0)


def in_experience(rows: pl.DataFrame, settings: PropertySettings) -> pl.DataFrame:
    return rows.join(settings.years(rows), on=YEAR, how="semi", maintain_order="left")


def hurricane_months(hurricanes: pl.DataFrame, present_loss_costs: pl.DataFrame) -> pl.DataFrame:
    """Each `territory` and `period_end` of a month in which a hurricane struck it."""
    rated, struck = present_loss_costs.select("territory"), pl.col("struck")
    return (
        hurricanes.select(period_end=pl.col("hurricane_date").dt.month_end(), struck="territory")
        .join(rated, how="cross")
        .filter(struck.is_null() | (struck == pl.col("territory")))
        .select("territory", "period_end")
        .unique()
    )


def _known_codes(
    plans: pl.DataFrame,
    package_factors: pl.DataFrame,
    settings: PropertySettings,
) -> pl.DataFrame:
    """Each segment's codes of each `kind`, and the `variable`s that it is rated by."""
    segments = plans["segment"].unique()
    monoline = settings.relativities.monoline_policy_type
    # A sole territory of Basic Group II is the whole state, whatever a policy says.
    is_split = ~IN_GROUP_2 | (pl.col("territory").n_unique().over("segment") > 1)
    placed = plans.filter(is_split).drop_nulls("territory")
    rows = [
        *((name, "policy_type", monoline) for name in segments),
        *(
            (name, "subline", code)
            for name in segments
            for code in settings.rating.sublines_of(name)
        ),
    ]
    codes = pl.concat(
        [
            pl.DataFrame(rows, dict.fromkeys(["segment", "kind", "code"], pl.String), orient="row"),
            package_factors.select("segment", kind=pl.lit("policy_type"), code="policy_type"),
            placed.select("segment", kind=pl.lit("territory"), code="territory"),
        ]
    ).filter(pl.col("segment").is_in(segments.implode()))
    return pl.concat([codes, codes.with_columns(kind=pl.lit("variable"), code="kind")]).unique()
