"""Cross-checks between personal auto tables, and the likely ranges of the settings."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.checks import Amount, Likely, likely_settings, tie
from ratemaking_assets.lines.common.inputs.ties import Sides, mean_on
from ratemaking_assets.lines.personal_auto.inputs.tables import YEAR, with_diagonal
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.periods import month_end
from ratemaking_assets.schemas.personal_auto import keys as k

EXPERIENCE, BY_TERRITORY, LEVEL = "experience", "territory_experience", "present_level"
SEGMENT = ["segment"]
IS_LATEST = pl.col("year") == pl.col("year").max()


@tie(EXPERIENCE, by=YEAR, tolerance=0.1)
def losses_tie_to_triangles(
    experience: pl.DataFrame, triangles: pl.DataFrame, settings: PersonalAutoSettings
) -> Sides:
    """Each year's losses are those on the triangle's diagonal, within 10%."""
    years = with_diagonal(experience.select(YEAR), triangles, settings)
    cells = triangles.with_columns(year="accident_year").join(years, on=YEAR, maintain_order="left")
    cells = cells.filter(pl.col("losses") == pl.col("diagonal_losses"))
    diagonal = cells.unique(YEAR, keep="last", maintain_order=True)
    return (
        Amount(EXPERIENCE, "losses", experience),
        Amount("triangles", "losses", diagonal, label="the diagonal"),
    )


@tie(EXPERIENCE, by=["year"], tolerance=1e-6)
def comprehensive_losses_tie(experience: pl.DataFrame, excess_history: pl.DataFrame) -> Sides:
    """Any comprehensive losses in the experience are the excess history's, which are used."""
    return (
        Amount(EXPERIENCE, "losses", experience.filter(segment=k.COMPREHENSIVE)),
        Amount("excess_history", "paid_losses", excess_history),
    )


@tie(EXPERIENCE, by=SEGMENT)
def territory_exposures_tie(experience: pl.DataFrame, territory_experience: pl.DataFrame) -> Sides:
    """The latest year's exposures are the territories', within 0.5%."""
    return _exposures(experience), Amount(BY_TERRITORY, "exposures", territory_experience)


@tie(EXPERIENCE, by=SEGMENT)
def tier_exposures_tie(experience: pl.DataFrame, tier_exposures: pl.DataFrame) -> Sides:
    """The latest year's uninsured motorists exposures are the tiers', within 0.5%."""
    return _exposures(experience), Amount("tier_exposures", "exposures", tier_exposures)


@tie(EXPERIENCE, by=SEGMENT)
def first_party_exposures_tie(
    experience: pl.DataFrame, first_party_experience: pl.DataFrame
) -> Sides:
    """The latest year's first party exposures are those at total limits, within 0.5%."""
    layer = first_party_experience.filter(policies=k.ALL, layer=k.TOTAL_LIMITS)
    rows = layer.with_columns(segment=pl.lit(k.FIRST_PARTY))
    return _exposures(experience), Amount("first_party_experience", "exposures", rows)


@tie(BY_TERRITORY, by=SEGMENT, tolerance=0.01)
def provisions_tie(territory_experience: pl.DataFrame, present_level: pl.DataFrame) -> Sides:
    """The territories' mean provision is the state's at basic limits, within 1%."""
    rows, mean = territory_experience, mean_on("exposures")
    return (
        Amount(BY_TERRITORY, "provision", rows, mean, "the mean provision"),
        Amount(LEVEL, "provision", present_level.filter(basis=k.BASIC_LIMITS)),
    )


@tie("deductibles", by=SEGMENT, ratios=(0.85, 1.03))
def deductible_loss_costs_tie(
    deductibles: pl.DataFrame, territory_experience: pl.DataFrame
) -> Sides:
    """The loss costs by deductible are near the territories' exposures times their provisions."""
    rows, label = territory_experience, "provision times exposures"
    return (
        Amount("deductibles", "aggregate_loss_costs", deductibles),
        Amount(BY_TERRITORY, "provision", rows, pl.col("exposures"), label),
    )


@tie(LEVEL, by=SEGMENT, ratios=(0.3, 7))
def aggregates_are_likely(present_level: pl.DataFrame, experience: pl.DataFrame) -> Sides:
    """A coverage's aggregate loss costs are comparable to its exposures times its provision."""
    basic = present_level.filter(basis=k.BASIC_LIMITS).select("segment", "provision")
    rows, label = _exposures(experience).rows.join(basic, on=SEGMENT), "exposures times provision"
    return (
        Amount(LEVEL, "aggregate_loss_costs", present_level),
        Amount(EXPERIENCE, "exposures", rows, pl.col("provision"), label),
    )


@tie(LEVEL, by=SEGMENT, ratios=(0.33, 3))
def uninsured_provisions_are_likely(present_level: pl.DataFrame) -> Sides:
    """The uninsured motorists provision of all years is near that of the latest."""
    all_years, latest = (
        present_level.filter(basis=basis) for basis in (k.BASIC_LIMITS_ALL_YEARS, k.BASIC_LIMITS)
    )
    return Amount(LEVEL, "provision", all_years), Amount(LEVEL, "provision", latest)


@tie(LEVEL, by=SEGMENT, ratios=(0.25, 4))
def excess_provision_is_likely(
    present_level: pl.DataFrame, first_party_experience: pl.DataFrame
) -> Sides:
    """The first party excess provision is comparable to the losses above added medical."""
    layers = first_party_experience.filter(pl.col("layer") != k.BASIC_MEDICAL, policies=k.ALL)
    sign = pl.when(layer=k.TOTAL_LIMITS).then(1).otherwise(-1)
    rows, label = layers.with_columns(segment=pl.lit(k.FIRST_PARTY)), "the excess per car year"
    return (
        Amount(LEVEL, "provision", present_level.filter(basis=k.EXCESS)),
        Amount("first_party_experience", "losses", rows, sign / pl.col("exposures"), label),
    )


@tie("trend_data", by=SEGMENT, ratios=(0.3, 3))
def trend_claims_are_likely(trend_data: pl.DataFrame, experience: pl.DataFrame) -> Sides:
    """The latest quarter's claims are near its frequency times the latest year's exposures."""
    latest = trend_data.filter(pl.col("period_end") == pl.col("period_end").max())
    rows = _exposures(experience).rows.join(latest.select("segment", "frequency"), on=SEGMENT)
    rate, label = pl.col("frequency") / 100, "exposures times frequency"
    return Amount("trend_data", "claims", latest), Amount(
        EXPERIENCE, "exposures", rows, rate, label
    )


@tie("written_limits", by=["segment", "tier", "tort"], ratios=(0.6, 1.6), if_usual_by="segment")
def written_car_months_tie(written_limits: pl.DataFrame, tier_exposures: pl.DataFrame) -> Sides:
    """The car months written are near those earned, if they are of a whole year."""
    return (
        Amount("written_limits", "car_months", written_limits),
        Amount("tier_exposures", "exposures", tier_exposures, 12, "12 times exposures"),
    )


@likely_settings
def unlikely_setting(settings: PersonalAutoSettings) -> Iterator[Likely]:
    """A setting is outside its usual range, or a base model year does not fit its date."""
    bases = {"present_base": "prior_effective_date", "filed_base": "effective_date"}
    for base, name in bases.items():
        day = getattr(settings, name)
        newest = settings.model_year.on(month_end(day, 6))
        basis = f"{newest} is the newest model year six months after {name}, {day}"
        yield Likely(f"model_year.{base}", newest, newest + 1, basis)
    yield Likely("credibility.claims_standard", 500, 20_000)
    yield Likely("credibility.trend_claims_standard", 1_080, 50_000)
    yield Likely("model_year.annual_factor", 1, 1.15)
    yield Likely("tort.limited_factor", 0.3, 1)
    for name in (
        "single_limit.discount_factor",
        "uninsured.multi_car_factor",
        "uninsured.defensive_driver_factor",
        "first_party_benefits.multi_car_factor",
    ):
        yield Likely(name, 0.5, 1)


def _exposures(experience: pl.DataFrame) -> Amount:
    return Amount(EXPERIENCE, "exposures", experience.filter(IS_LATEST))
