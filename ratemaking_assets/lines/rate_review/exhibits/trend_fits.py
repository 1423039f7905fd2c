"""The points that trends are fitted to, and their exponential fits."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    count_of,
    exp,
    forecast,
    ln,
    mean_of,
    r_squared,
    rows_of,
    sqrt,
    sum_of,
    when,
    worded,
)
from ratemaking_assets.formulas.actuarial import TIME_IN_YEARS, exponential_trend
from ratemaking_assets.graph import Chart, exhibit
from ratemaking_assets.lines.rate_review.exhibits.shared import IS_PRIMARY, among, complete
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.methods.periods import period_end_count
from ratemaking_assets.schemas.rate_review import premium as schemas
from ratemaking_assets.schemas.rate_review.keys import (
    AVERAGE_PREMIUM,
    CLAIMS,
    FREQUENCY,
    PURE_PREMIUM,
    SEVERITY,
)

STAGE = "trend"
SERIES = ["segment", "series"]
POINT = [*SERIES, "period_end"]
FEWEST_POINTS = 3
ANNUAL_WINDOWS, SHORTER_WINDOWS = (3, 5), (8, 12, 16, 20)
EXPOSURES = 1000  # that a frequency is stated for
BACK = pl.col("period_end").rank("ordinal", descending=True).over(SERIES)


@exhibit(
    schemas.TrendPoints,
    stage=STAGE,
    title="Trend points and fitted curves",
    headline=pl.col("value").last(),
    chart=Chart("fit", x="period_end", y=("value", "fitted_value"), by=tuple(SERIES)),
)
def trend_points(
    trend_data: Rows,
    experience: Rows,
    chain_ladder: Rows,
    benefit_factors: Rows,
    on_level_premiums: Rows,
    settings: RateReviewSettings,
) -> Rows:
    """Frequency, severity, pure premium and average premium at current rates.

    The points are the trend data where there are any, and otherwise the years of experience,
    developed by the chain ladder.
    """
    rows = rows_of(_points(trend_data.frame, experience, chain_ladder, settings), keys=POINT)
    if not len(rows):
        return rows
    rows.label(year=pl.col("period_end").dt.year())
    data, losses = trend_data, chain_ladder.where(IS_PRIMARY).ultimate
    if len(benefit_factors):
        losses *= benefit_factors.benefit_factor.or_else(1)
    losses, claims = sum_of(losses), sum_of(chain_ladder.where(measure=CLAIMS).ultimate)
    values = {
        ("trend_data", FREQUENCY): EXPOSURES * _per(data.claims, data.exposure),
        ("trend_data", SEVERITY): _per(data.losses, data.claims),
        ("trend_data", PURE_PREMIUM): _per(data.losses, data.exposure).or_else(
            when(data.pure_premium > 0, data.pure_premium)
        ),
        ("trend_data", AVERAGE_PREMIUM): _per(data.written_premium, data.written_exposure),
        ("experience", FREQUENCY): EXPOSURES * _per(claims, experience.exposure),
        ("experience", SEVERITY): _per(losses, claims),
        ("experience", PURE_PREMIUM): _per(losses, experience.exposure),
        ("experience", AVERAGE_PREMIUM): on_level_premiums.on_level_premium / experience.exposure,
    }
    for source, series in rows.distinct("source", "series").iter_rows():
        rows.where(source=source, series=series).value = values[source, series]
    is_fitted = (settings.trend.points.column_or(None) >= BACK).fill_null(True)
    has_enough = (is_fitted & pl.col("value").is_not_null()).sum().over(SERIES) >= FEWEST_POINTS
    fitted = rows.where(is_fitted & has_enough)
    curve = exp(forecast(TIME_IN_YEARS, ln(fitted.value), TIME_IN_YEARS, over="period_end"))
    wording = "the least squares exponential curve through {value}"
    fitted.fitted_value = worded(curve, wording, value=fitted.value)
    return rows


@exhibit(schemas.TrendFits, stage=STAGE, headline=pl.col("annual_change").last())
def trend_fits(trend_points: Rows, settings: RateReviewSettings, rounded: Rounded) -> Rows:
    """Exponential fits to the latest points of each series, over several windows."""
    schema = schemas.TrendFits.no_rows().select(*SERIES, "points", "used").schema
    windows = pl.DataFrame(list(_windows(trend_points.frame, settings)), schema, orient="row")
    rows = rows_of(windows, keys=[*SERIES, "points"])
    if len(rows):
        value = trend_points.latest("period_end", rows.points).value
        rows.annual_change = rounded(exponential_trend(value), 3)
        rows.r_squared = r_squared(ln(value), TIME_IN_YEARS)
        rows.standard_error = _slope_error(value, rows.r_squared)
    return rows


def _slope_error(value: Formula, explained: Formula) -> Formula:
    """From the variances of the logs and of time, and the share that the fit explains."""
    logs, time = ln(value), when(value > 0, TIME_IN_YEARS - 2000)
    spread = (mean_of(logs**2) - mean_of(logs) ** 2) / (mean_of(time**2) - mean_of(time) ** 2)
    error = sqrt(((1 - explained) * spread).at_least(0) / (count_of(value) - 2))
    return worded(error, "the standard error of the slope fitted to the logs of {of}", of=value)


def _per(amount: Formula, base: Formula) -> Formula:
    """Blank unless both are above 0, since an exponential curve cannot take such a point."""
    ratio = amount / base
    return worded(when((amount > 0) & (base > 0), ratio), "{ratio}", ratio=ratio)


def _points(
    data: pl.DataFrame, experience: Rows, chain_ladder: Rows, settings: RateReviewSettings
) -> pl.DataFrame:
    def has(*columns: str) -> pl.Expr:
        return pl.all_horizontal(pl.col(columns).is_not_null())

    supplied = {
        FREQUENCY: data.filter(has("claims", "exposure")),
        SEVERITY: data.filter(has("losses", "claims")),
        PURE_PREMIUM: data.filter(has("losses", "exposure") | has("pure_premium")),
        AVERAGE_PREMIUM: data.filter(has("written_premium", "written_exposure")),
    }
    with_losses = pl.concat(supplied[name] for name in (FREQUENCY, SEVERITY, PURE_PREMIUM))
    exposed = complete(experience, "exposure").filter(pl.len().over("segment") >= FEWEST_POINTS)
    years = exposed.join(with_losses, "segment", "anti")
    counted = among(experience, chain_ladder.where(measure=CLAIMS)).frame
    priced = complete(experience, "earned_premium").join(exposed, "segment", "semi")
    annual = {
        FREQUENCY: years.join(counted, "segment", "semi"),
        SEVERITY: years.join(counted, "segment", "semi"),
        PURE_PREMIUM: years,
        AVERAGE_PREMIUM: priced.join(supplied[AVERAGE_PREMIUM], "segment", "anti"),
    }
    end = settings.review_date
    ends = {"trend_data": pl.col("period_end"), "experience": pl.date("year", end.month, end.day)}
    return pl.concat(
        frame.select(
            "segment", series=pl.lit(series), period_end=ends[source], source=pl.lit(source)
        )
        for source, frames in (("trend_data", supplied), ("experience", annual))
        for series, frame in frames.items()
    ).sort(POINT)


def _windows(
    points: pl.DataFrame, settings: RateReviewSettings
) -> Iterator[tuple[str, str, int, bool]]:
    for (segment, series), own in points.group_by(SERIES, maintain_order=True):
        months = own.select(period_end_count(pl.col("period_end")).diff().min()).item()
        usual = ANNUAL_WINDOWS if (months or 12) >= 12 else SHORTER_WINDOWS
        used = min(settings.trend.points.get(segment) or len(own), len(own))
        for count in sorted({*(settings.trend.windows or usual), used, len(own)}):
            if count <= len(own) and own["value"].tail(count).count() >= FEWEST_POINTS:
                yield segment, series, count, count == used
