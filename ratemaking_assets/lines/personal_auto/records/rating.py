"""Personal auto records, rated at the present level and matched to each other."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import Input, Records, record_book, rule
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, missing_rows, unknown_codes
from ratemaking_assets.lines.common.records.deductibles import peril_factors
from ratemaking_assets.lines.common.records.rating_factors import (
    factors_by_profile,
    rated_policies,
)
from ratemaking_assets.lines.personal_auto.exhibits.loss_costs import PRESENT, by_tort
from ratemaking_assets.lines.personal_auto.inputs.limits import LIMIT
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, TERRITORY, every
from ratemaking_assets.lines.personal_auto.records import SQL
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.lines.personal_auto.vehicles.inputs import SCHEDULE
from ratemaking_assets.lines.personal_auto.vehicles.relativities import with_relativity
from ratemaking_assets.lines.personal_auto.vehicles.symbols import with_schedule
from ratemaking_assets.methods import limits
from ratemaking_assets.methods.rounding import round_half_away
from ratemaking_assets.problems import InputError, Problem, listed
from ratemaking_assets.records.book import Book
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto import records as schemas

POLICIES = rated_policies(schemas.Policies, SQL)
CLAIMS = Records("claims", schemas.Claims)
PRESENT_LOSS_COSTS = Input("present_loss_costs", schemas.PresentLossCosts, optional=True)
PRESENT_UNINSURED_LOSS_COSTS = Input(
    "present_uninsured_loss_costs", schemas.PresentUninsuredLossCosts, optional=True
)
CLASS_FACTORS = Input("class_factors", schemas.ClassFactors, optional=True)
DEDUCTIBLE_FACTORS = Input("deductible_factors", schemas.DeductibleFactors, optional=True)

# How rating.sql rates each coverage. Any other segment is an added benefit.
KINDS = {
    **dict.fromkeys([k.BODILY_INJURY, k.PROPERTY_DAMAGE], "liability"),
    k.FIRST_PARTY: "medical",
    **dict.fromkeys(k.MOTORISTS, "motorists"),
    **dict.fromkeys(k.PHYSICAL_DAMAGE, "damage"),
}
WIND_AND_WATER = ["wind", "hail", "water", "flood"]
# The comprehensive causes that may have loss elimination factors of their own. Hail is wind.
BY_PERIL = ("wind", "water", "flood", "fire", "theft", "vandalism", "glass", "animal", "other")
IS_BASE = pl.col("relativity") == 1


@rule
def rating_tables_cover_the_territories(
    present_loss_costs: pl.DataFrame,
    present_uninsured_loss_costs: pl.DataFrame,
    deductible_factors: pl.DataFrame,
    territories: pl.DataFrame,
    policies: RecordFiles,
    settings: PersonalAutoSettings,
) -> Iterator[Problem]:
    """With policies, each territory and tier has its loss costs, and there is a base deductible."""
    if not policies.files:
        return
    because = "policies are rated by it"
    segments = [s for s in k.BY_TERRITORY if s != k.FIRST_PARTY or _has_first_party(settings)]
    rated = every(segment=segments, territory=territories["territory"])
    for table, frame, expected in (
        ("present_loss_costs", present_loss_costs, rated),
        ("present_uninsured_loss_costs", present_uninsured_loss_costs, territories.select("tier")),
    ):
        yield from missing_rows(table, frame, expected, because)
        yield from unknown_codes(table, frame, "territories", expected.select(pl.last()))
    if k.FIRST_PARTY in present_loss_costs["segment"] and k.FIRST_PARTY not in segments:
        cause = f"present_loss_costs has {k.FIRST_PARTY}, and basic_limits no basic_medical"
        yield Problem(cause, "Add it.", "settings")
    table, bases = "deductible_factors", deductible_factors.filter(IS_BASE)
    because = "one deductible, the base, must have relativity 1"
    yield from missing_rows(table, bases, every(segment=k.PHYSICAL_DAMAGE), because)
    twice, keys = bases.filter(SEGMENT.is_duplicated()), ["segment", "deductible"]
    cause = "only the base deductible may have relativity 1"
    yield from faulty_rows(table, twice, keys, "relativity", cause, "Correct the others.")


@record_book
def book(
    policies: RecordFiles,
    claims: RecordFiles,
    territories: pl.DataFrame,
    present_loss_costs: pl.DataFrame,
    present_uninsured_loss_costs: pl.DataFrame,
    class_factors: pl.DataFrame,
    deductible_factors: pl.DataFrame,
    peril_deductible_factors: pl.DataFrame,
    rating_factors: pl.DataFrame,
    symbols: pl.DataFrame,
    model_years: pl.DataFrame,
    added_benefits: pl.DataFrame,
    rate_changes: pl.DataFrame,
    settings: PersonalAutoSettings,
) -> Book:
    """The policies rated at the present level, and the claims matched to them.

    Each policy row is rated, and each claim is matched to the row that covered its day.
    Underinsured motorists claims are excluded, since a model prices that coverage. The review stops
    if the `rejected_share` of either kind of record adds to over `records.maximum_rejected_share`.
    """
    benefits = added_benefits.select(LIMIT, segment="benefit")
    benefits = benefits if settings.first_party_benefits else benefits.clear()
    caps = _claim_caps(benefits, settings)
    uninsured = territories.join(present_uninsured_loss_costs, on="tier").select(
        segment=pl.lit(k.UNINSURED), territory="territory", present_loss_cost=PRESENT
    )
    rates = (
        caps.select("segment", "coverage")
        .join(settings.tort_options(caps["coverage"]), left_on="coverage", right_on="segment")
        .join(territories.select("territory", "tier"), how="cross")
        .join(
            _yearly_costs(present_loss_costs, uninsured, settings),
            on=[*TERRITORY, "tort"],
            how="left",
        )
        .fill_null(0)
        .with_columns(kind=SEGMENT.replace_strict(KINDS, default="benefit"))
    )
    classes = class_factors.select(
        "segment", "factor", variable=pl.lit("rating_class"), level="rating_class"
    )
    eliminations = deductible_factors.with_columns(
        pl.col("factor").fill_null(1 / pl.col("relativity")),
        base_deductible=pl.col("deductible").filter(IS_BASE).first().over("segment"),
    )
    # Next year's models are on sale before the year starts.
    years = range(min(symbols["first_model_year"]), settings.review_date.year + 3)
    tables = {
        "rates": rates,
        "symbol_relativities": every(segment=k.PHYSICAL_DAMAGE, model_year=years)
        .pipe(with_schedule, symbols)
        .join(symbols, on=SCHEDULE),
        "deductible_factors": eliminations,
        "peril_factors": peril_factors(peril_deductible_factors, eliminations, BY_PERIL),
        "age_factors": _age_factors(model_years, settings),
        "claim_caps": caps,
    }
    layers = settings.basic_limits if settings.first_party_benefits else None
    return Book(
        policies,
        claims,
        settings,
        rating=SQL / "rating.sql",
        coding=SQL / "coding.sql",
        first_year=min(settings.first_territory_year, *settings.years),
        keys=TERRITORY,
        amounts=["loss_costs"],
        months=3,
        tables=tables,
        plan=factors_by_profile(policies, rating_factors, caps["segment"], classes),
        rate_changes=rate_changes,
        segments=caps["segment"].to_list(),
        territory_codes=territories["territory"].to_list(),
        with_tort=rates.filter(tort=k.LIMITED)["segment"].unique().to_list(),
        benefits=[list(row) for row in benefits["segment", "limit"].rows()],
        motorist_limits=settings.uninsured.limits()["limit"].to_list(),
        first_month=settings.model_year.first_month,
        rated_years=list(years),
        oldest_age=max(model_years["vehicle_age"]),
        added_medical=layers.added_medical if layers else None,
        multi_car_factor=float(settings.uninsured.multi_car_factor),
        defensive_driver_factor=float(settings.uninsured.defensive_driver_factor),
        wind_and_water=WIND_AND_WATER,
        stacks=settings.stacking is not None,
        any_limit=f"{limits.SPLIT_LIMIT}|{limits.SINGLE_LIMIT}",
    )


def _has_first_party(settings: PersonalAutoSettings) -> bool:
    return bool(settings.first_party_benefits or settings.basic_limits.basic_medical)


def _claim_caps(benefits: pl.DataFrame, settings: PersonalAutoSettings) -> pl.DataFrame:
    """Each `segment` that records may have, with its `coverage` and its basic limits."""
    basic = settings.basic_limits
    needed = [k.BODILY_INJURY, k.PROPERTY_DAMAGE]
    needed += [k.BASIC_MEDICAL, k.ADDED_MEDICAL] if settings.first_party_benefits else []
    if absent := [name for name in needed if getattr(basic, name) is None]:
        cause = f"records need {listed(f'basic_limits.{name}' for name in absent)}"
        raise InputError(Problem(cause, "Claims are capped at those limits.", "settings"))
    if clashes := benefits.filter(SEGMENT.is_in(list(KINDS)))["segment"].to_list():
        cause = f"the benefit {clashes[0]} has the name of a coverage"
        raise InputError(Problem(cause, "Rename it.", "added_benefits", "benefit"))
    by_limit = {
        k.BODILY_INJURY: basic.bodily_injury,
        k.PROPERTY_DAMAGE: str(basic.property_damage),
        k.FIRST_PARTY: str(basic.basic_medical),
        k.UNINSURED: settings.uninsured.split_limits[0],
    }
    coverages = [s for s in KINDS if s != k.FIRST_PARTY or _has_first_party(settings)]
    limit, is_benefit = SEGMENT.replace_strict(by_limit, default=None), ~SEGMENT.is_in(coverages)
    return every(segment=[*coverages, *benefits["segment"].unique()]).with_columns(
        coverage=pl.when(is_benefit).then(pl.lit(k.FIRST_PARTY)).otherwise(SEGMENT),
        is_benefit=is_benefit,
        is_paid=SEGMENT.is_in(k.PHYSICAL_DAMAGE),
        per_person=limits.per_person(limit),
        per_accident=pl.when(SEGMENT != k.FIRST_PARTY).then(limits.per_accident(limit)),
    )


def _yearly_costs(
    by_territory: pl.DataFrame, uninsured: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """The annual base class loss cost by tort option, and the increment for added medical."""
    options = settings.tort_options([k.UNINSURED])
    in_cents = uninsured.join(options, on="segment").with_columns(
        round_half_away(PRESENT * pl.col("tort_factor"), 2)
    )
    in_dollars = by_tort(by_territory.with_columns(filed_loss_cost=PRESENT), settings)
    layers = settings.first_party_benefits
    added = round_half_away(PRESENT * (layers.present_added_medical_factor if layers else 1), 0)
    full = PRESENT.filter(pl.col("tort") != k.LIMITED).first().over(TERRITORY)
    terms = 12 / settings.policy_months
    return pl.concat([in_dollars, in_cents], how="diagonal").select(
        *TERRITORY,
        "tort",
        base_loss_costs=terms * full,
        loss_costs=terms * PRESENT,
        added_medical_loss_costs=terms * (added - PRESENT),
    )


def _age_factors(model_years: pl.DataFrame, settings: PersonalAutoSettings) -> pl.DataFrame:
    """Converts a loss cost at the filed base year to each age, with the present base as age 1.

    `age` is a row number, for lookups in SQL.
    """
    rules = settings.model_year
    filed_base = every(segment=k.PHYSICAL_DAMAGE, model_year=[rules.filed_base])
    stated = with_relativity(filed_base, model_years, rules.present_base, settings)
    return (
        model_years.join(stated.select("segment", stated="relativity"), on="segment")
        .sort("segment", "vehicle_age")
        .select(
            "segment", age=pl.int_range(pl.len()), factor=pl.col("relativity") / pl.col("stated")
        )
    )
