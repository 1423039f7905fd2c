"""The state's own trend data, from its records."""

import polars as pl

from ratemaking_assets.graph import derives
from ratemaking_assets.lines.homeowners.records import SQL
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.methods.periods import latest_quarters
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.records.book import Book

QUARTER = ["segment", "period_end"]


@derives("pure_premiums")
def pure_premiums_from_records(
    book: Book,
    developed_losses: pl.DataFrame,
    settings: HomeownersSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Losses without wind per house year, in each year of the experience that ends on a quarter.

    `pure_premium` = losses at the base deductible × the factor to ultimate / house years, to the
    cent. Between the ends of two accident years, the factor's gap from 1 shrinks geometrically,
    or linearly where it reaches 1.
    A series starts after its last year without losses, or with a quarter that has no exposure.
    """
    factors = developed_losses.select(
        "segment",
        "to_ultimate",
        period_end=pl.date("year", settings.review_date.month, settings.review_date.day),
    )
    quarters = latest_quarters(settings.review_date, 4 * developed_losses["year"].n_unique())
    exposure, pure_premium = pl.col("exposure"), pl.col("pure_premium")
    is_exposed = exposure.rolling_min(4) > 0
    developed = pl.col("losses").rolling_sum(4) * _interpolated(pl.col("to_ultimate"))
    per_house_year = pl.when(is_exposed).then(rounding(developed / exposure.rolling_sum(4), 2))
    # An exponential fit takes only an unbroken run of positive points.
    is_fitted = (pure_premium > 0).fill_null(False).cum_min(reverse=True)
    return (
        developed_losses.select(pl.col("segment").unique())
        .join(pl.DataFrame({"period_end": quarters}), how="cross")
        .join(book.earned(["segment"], months=3), on=QUARTER, how="left")
        .join(book.query(SQL / "non_wind_losses.sql"), on=QUARTER, how="left")
        .join(factors, on=QUARTER, how="left")
        .with_columns(pl.col("exposure", "losses").fill_null(0))
        .sort(QUARTER)
        .with_columns(pure_premium=per_house_year.over("segment"))
        .filter(is_fitted.over("segment"))
    )


def _interpolated(factor: pl.Expr) -> pl.Expr:
    """Development slows with age, so a straight line would overstate the quarters in between."""
    gap = factor - 1
    geometric = gap.abs().log().interpolate().exp() * gap.forward_fill().sign()
    is_one_sided = gap.forward_fill() * gap.backward_fill() > 0
    return 1 + pl.when(is_one_sided).then(geometric).otherwise(gap.interpolate())
