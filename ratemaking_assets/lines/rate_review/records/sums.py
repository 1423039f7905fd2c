"""The experience, triangles, large losses and catastrophes that the records give."""

import polars as pl

from ratemaking_assets.graph import derives, exhibit
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.lines.rate_review.records import SQL
from ratemaking_assets.lines.rate_review.records.book import EXPOSURE
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.methods.on_level import policy_factors
from ratemaking_assets.methods.periods import latest_quarters, period_end_count
from ratemaking_assets.records.book import CELL, Book, whole_triangles
from ratemaking_assets.schemas.rate_review import inputs
from ratemaking_assets.schemas.rate_review.records import RecordExperience
from ratemaking_assets.schemas.table import Table

YEAR, POINT = ["segment", "year"], ["segment", "period_end"]
IS_CATASTROPHE = pl.col("peril").is_not_null()


@exhibit(
    RecordExperience,
    stage=STAGE,
    title="Experience from the records",
    headline=pl.col("losses").sum(),
)
def record_experience(book: Book, settings: RateReviewSettings) -> pl.DataFrame:
    """Premium and exposure earned by day, and losses at the evaluation date, by accident year."""
    earned = book.earned(["segment"], [EXPOSURE]).select(
        *YEAR, earned_premium=pl.col("premium").round(2), exposure=EXPOSURE
    )
    losses = (
        book.query(SQL / "losses.sql")
        .sort(*YEAR, "peril")
        .group_by(YEAR)
        .agg(
            pl.col("claims").filter(~IS_CATASTROPHE).sum(),
            pl.col("losses", "paid_losses", "alae").sum().round(2),
            catastrophe_losses=pl.col("losses").filter(IS_CATASTROPHE).sum().round(2),
        )
    )
    span = pl.int_range(pl.col("year").min(), settings.review_date.year + 1)
    years = pl.concat([earned.select(YEAR), losses.select(YEAR)], how="vertical_relaxed")
    amounts = pl.col("claims", "losses", "paid_losses", "catastrophe_losses")
    return (
        years.group_by("segment")
        .agg(year=span)
        .explode("year")
        .join(earned, YEAR, "left")
        .join(losses, YEAR, "left")
        .with_columns(
            pl.when(bool(book.claims.files)).then(amounts.fill_null(0)),
            pl.when((pl.col("alae") != 0).any().over("segment")).then(pl.col("alae").fill_null(0)),
        )
    )


@derives("experience")
def experience_from_records(
    record_experience: pl.DataFrame, settings: RateReviewSettings
) -> pl.DataFrame:
    """The latest `experience.years` that have premium."""
    years = _in_experience(record_experience, settings).filter(pl.col("earned_premium") > 0)
    return _as(inputs.Experience, years)


@derives("triangles")
def triangles_from_records(book: Book, settings: RateReviewSettings) -> pl.DataFrame:
    """Reported losses at each age, capped and without catastrophes."""
    return _triangles(book, settings, "reported", inputs.Triangles)


@derives("paid_triangles")
def paid_triangles_from_records(book: Book, settings: RateReviewSettings) -> pl.DataFrame:
    """Paid losses net of recoveries, capped and without catastrophes."""
    return _triangles(book, settings, "paid", inputs.PaidTriangles)


@derives("alae_triangles")
def alae_triangles_from_records(book: Book, settings: RateReviewSettings) -> pl.DataFrame:
    """The ALAE of all claims."""
    return _triangles(book, settings, "alae", inputs.AlaeTriangles)


@derives("claim_triangles")
def claim_triangles_from_records(book: Book, settings: RateReviewSettings) -> pl.DataFrame:
    """The claims that have losses at each age, without catastrophes."""
    return _triangles(book, settings, "claims", inputs.ClaimTriangles)


@derives("large_losses")
def large_losses_from_records(book: Book, settings: RateReviewSettings) -> pl.DataFrame:
    """The claims above `large_losses.cap`, without catastrophes."""
    return _as(inputs.LargeLosses, book.query(SQL / "large_losses.sql", _caps(book, settings)))


@derives("catastrophe_losses")
def catastrophe_losses_from_records(book: Book) -> pl.DataFrame:
    """The claims with a catastrophe code or a modeled cause. The peril is the cause."""
    return _as(inputs.CatastropheLosses, book.query(SQL / "losses.sql").filter(IS_CATASTROPHE))


@derives("catastrophe_history")
def catastrophe_history_from_records(
    record_experience: pl.DataFrame, catastrophe_losses: pl.DataFrame
) -> pl.DataFrame:
    """Every year of the claims, in the segments that have catastrophes."""
    other = (pl.col("losses") - pl.col("catastrophe_losses")).round(2)
    years = (
        record_experience.join(catastrophe_losses, "segment", "semi", maintain_order="left")
        .with_columns(non_catastrophe_losses=other)
        .filter((pl.col("losses") > 0).cum_max().over("segment"))
    )
    return _as(inputs.CatastropheHistory, years)


@derives("trend_data")
def trend_data_from_records(
    book: Book, rate_changes: pl.DataFrame, settings: RateReviewSettings
) -> pl.DataFrame:
    """Years ending each quarter of the experience.

    Losses are capped, without catastrophes, and valued at the latest year's age. Written premium
    is brought to current rates policy by policy.
    """
    earned = book.exposures.select(*POINT, exposure=EXPOSURE)
    if earned.is_empty():
        return inputs.TrendData.no_rows()
    first = min(map(settings.first_year, set(earned["segment"])))
    ends = latest_quarters(settings.review_date, 4 * (settings.review_date.year - first) + 1)
    periods = pl.DataFrame({"period_end": ends})

    def by_period(frame: pl.DataFrame, day: str, *amounts: str) -> pl.DataFrame:
        back = period_end_count(pl.col("period_end")) - period_end_count(pl.col("day"))
        days = frame.rename({day: "day"}).sort("segment", "day").join(periods, how="cross")
        return days.filter(back.is_between(0, 11)).group_by(POINT).agg(pl.sum(*amounts).round(6))

    written = policy_factors(book.query(SQL / "writings.sql"), rate_changes, ["segment"])
    written = written.with_columns(pl.col("written_premium") * pl.col("on_level_factor"))
    written = by_period(written, "effective_date", "written_premium", "written_exposure")
    losses = book.query(
        SQL / "trend_losses.sql", {"trend_periods": periods, **_caps(book, settings)}
    )
    points = (
        by_period(earned, "period_end", "exposure")
        .filter(pl.col("exposure") > 0)
        .join(written.filter(pl.col("written_exposure") > 0), POINT, "left")
        .join(losses, POINT, "left")
        .with_columns(
            pl.when(bool(book.claims.files)).then(pl.col("claims", "losses").fill_null(0))
        )
    )
    return _as(inputs.TrendData, points)


def _in_experience(years: pl.DataFrame, settings: RateReviewSettings) -> pl.DataFrame:
    first = {segment: settings.first_year(segment) for segment in years["segment"]}
    start = pl.col("segment").replace_strict(first, return_dtype=pl.Int64)
    return years.filter(pl.col("year") >= start)


def _caps(book: Book, settings: RateReviewSettings) -> dict[str, pl.DataFrame]:
    segments = book.query(SQL / "losses.sql").select(pl.col("segment").unique().sort())
    cap = settings.large_losses.cap.column_or(None).cast(pl.Float64)
    return {"caps": segments.with_columns(cap=cap).filter(pl.col("cap") > 0)}


def _triangles(
    book: Book, settings: RateReviewSettings, measure: str, schema: type[Table]
) -> pl.DataFrame:
    cells = book.query(SQL / "triangles.sql", _caps(book, settings)).select(*CELL, losses=measure)
    cells = cells.filter(pl.col("losses") != 0)
    whole = whole_triangles(cells, book.query("records/claims/triangle_cells"))
    return _as(schema, whole.rename({"losses": schema.names()[-1]}))


def _as(schema: type[Table], frame: pl.DataFrame) -> pl.DataFrame:
    """With the schema's other columns blank."""
    return frame.with_columns(**dict.fromkeys(set(schema.names()).difference(frame.columns)))
