"""The series that loss trend is fitted to, and their rules."""

from collections.abc import Iterator, Sequence

import polars as pl

from ratemaking_assets.graph import Driver, Input, rule, warning
from ratemaking_assets.lines.common.inputs.rules import broken_quarters, faulty_rows, missing_rows
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, coverages, every
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.periods import latest_quarters
from ratemaking_assets.problems import Problem, suggestion
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.inputs import RegionalTrendData, TrendData

TREND_DATA = Input("trend_data", TrendData, Driver.TREND)
REGIONAL_TREND_DATA = Input(
    "regional_trend_data", RegionalTrendData, Driver.TREND, optional=True, multistate=True
)
QUARTER = ["segment", "period_end"]
# Storms distort comprehensive severity, so it uses collision's trend.
FITTED = {
    k.BODILY_INJURY: (k.BODILY_INJURY, k.CLAIM_COST),
    k.PROPERTY_DAMAGE: (k.PROPERTY_DAMAGE, k.CLAIM_COST),
    k.FIRST_PARTY: (k.FIRST_PARTY, k.PURE_PREMIUM),
    k.FIRST_PARTY_TOTAL: (k.FIRST_PARTY_TOTAL, k.PURE_PREMIUM),
    k.COMPREHENSIVE: (k.COLLISION, k.CLAIM_COST),
    k.COLLISION: (k.COLLISION, k.CLAIM_COST),
}


def trended_series(segments: Sequence[str], settings: PersonalAutoSettings) -> pl.DataFrame:
    """The `series` and the `measure` whose fit trends each `segment`."""
    trended = [*segments, *([k.FIRST_PARTY_TOTAL] if settings.first_party_benefits else [])]
    rows = [(segment, *fitted) for segment, fitted in FITTED.items() if segment in trended]
    return pl.DataFrame(rows, schema=["segment", "series", "measure"], orient="row")


def regional_rows(
    regional_trend_data: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    return regional_trend_data.filter(pl.col("region").eq_missing(settings.trend.region))


@rule
def trend_data_cover_the_fit(
    trend_data: pl.DataFrame, experience: pl.DataFrame, settings: PersonalAutoSettings
) -> Iterator[Problem]:
    """Each series that is used has the fitted quarters, up to the table's latest."""
    used = trended_series(coverages(experience, settings), settings)["series"]
    yield from _series_problems("trend_data", trend_data, used, settings)


@rule
def regional_trend_data_cover_the_fit(
    regional_trend_data: pl.DataFrame, settings: PersonalAutoSettings
) -> Iterator[Problem]:
    """The state's region is in the table, and its series cover the same quarters as the state's."""
    region, regions = settings.trend.region, regional_trend_data["region"].unique().sort()
    if region is None:
        return
    if region not in regions:
        cause = f"trend.region names {region}, which regional_trend_data lacks"
        yield Problem(cause, suggestion(region, regions), "settings")
        return
    rows = regional_rows(regional_trend_data, settings)
    series = trended_series(k.REVIEWED, settings)["series"]
    used = series.filter(series.is_in(rows["segment"].implode()) & (series != k.FIRST_PARTY_TOTAL))
    yield from _series_problems("regional_trend_data", rows, used, settings)


@warning("trend_data")
def quarter_without_claims(
    trend_data: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """A quarter of the fit has no claims, so the fit leaves it out."""
    is_fitted = pl.col("period_end").rank("dense", descending=True) <= settings.trend.fit_quarters
    is_empty = pl.any_horizontal(pl.col(k.CLAIM_COST, k.FREQUENCY, "claims") == 0)
    return trend_data.filter(is_fitted, is_empty).select(QUARTER)


def _series_problems(
    table: str, data: pl.DataFrame, used: pl.Series, settings: PersonalAutoSettings
) -> Iterator[Problem]:
    if problems := list(broken_quarters(table, data, ["segment"])):
        yield from problems
        return
    latest = data.select(pl.col("period_end").max()).item()
    quarters = latest_quarters(latest, settings.trend.fit_quarters)
    expected = every(segment=used.unique(maintain_order=True), period_end=quarters)
    because = f"trend.fit_quarters calls for {len(quarters)} quarters up to {latest}"
    yield from missing_rows(table, data, expected, because)
    is_used = SEGMENT.is_in(used.implode())
    is_fitted = is_used & (pl.col("period_end") >= quarters[0])
    keys = [key for key in ("region", *QUARTER) if key in data.columns]
    has_claims = pl.col(k.FREQUENCY).ne_missing(0) & pl.col("claims").ne_missing(0)
    fix = "Fill it in. A quarter without claims has frequency 0."
    for column, needed in {
        k.CLAIM_COST: is_fitted & has_claims,
        k.FREQUENCY: is_fitted & (SEGMENT == k.FIRST_PARTY),
        "claims": is_used & (pl.col("period_end") == latest) & (SEGMENT != k.FIRST_PARTY_TOTAL),
    }.items():
        blank = data.filter(needed, pl.col(column).is_null())
        yield from faulty_rows(table, blank, keys, column, "the trend needs it", fix)
