"""The sums of the personal auto records, and the statewide tables derived from them."""

import polars as pl

from ratemaking_assets.graph import derives, exhibit
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, TERRITORY, YEAR
from ratemaking_assets.lines.personal_auto.inputs.trend_data import FITTED, QUARTER
from ratemaking_assets.lines.personal_auto.records import SQL
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.periods import latest_quarters
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.records.book import Book
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.records import (
    RecordExperience,
    RecordPayments,
)

NON_WIND_LOSSES = (pl.col("losses") - pl.col("wind_losses")).round(2)
# Payments lag accidents, so the first year of the records has too few to fit a trend to.
RUN_IN_QUARTERS = 4


@exhibit(
    RecordPayments,
    stage=STAGE,
    title="Payments from the records",
    headline=pl.col("paid_losses").sum(),
)
def record_payments(book: Book) -> pl.DataFrame:
    """Payments net of recoveries, by calendar quarter and territory, without expense.

    `paid_losses` = the quarter's increase in a claim's cumulative payments, capped at the basic
    limits per person and per accident, or converted to the base deductible.
    A blank `territory` holds claims from before the experience that have no policy.
    """
    return book.query(SQL / "payments.sql").with_columns(pl.col(pl.Float64).round(2))


@exhibit(
    RecordExperience,
    stage=STAGE,
    title="Experience from the records",
    headline=pl.col("losses").sum(),
)
def record_experience(book: Book, record_payments: pl.DataFrame) -> pl.DataFrame:
    """Exposure earned by day and losses, by territory and year.

    `loss_costs` = `exposures` × a year's present loss cost of the tort option × the factors of the
    class, or of the multi-car and defensive driver discounts; for physical damage, also those of
    the symbol and the car's age.
    Liability `losses` are those of the accident year at the evaluation date, capped at the basic
    limits per person and per accident, plus allocated expense. Physical damage `losses` are those
    paid in the year, at the base deductible.
    A blank `territory` holds claims from before the experience that have no policy.
    """
    keys, is_wind = [*TERRITORY, "year"], pl.col("is_wind")
    paid = (
        record_payments.filter(SEGMENT.is_in(k.PHYSICAL_DAMAGE))
        .rename({"paid_losses": "losses"})
        .group_by(keys)
        .agg(
            pl.col("claims", "losses").sum(),
            pl.col("claims", "losses").filter(is_wind).sum().name.prefix("wind_"),
        )
    )
    losses = pl.concat([book.query(SQL / "losses.sql"), paid], how="diagonal")
    return (
        book.exposures.filter(SEGMENT.is_in(k.REVIEWED))
        .group_by(keys)
        .agg(pl.col("loss_costs").sum(), exposures=pl.col("exposure").sum())
        .join(losses.with_columns(pl.col(pl.Float64).round(2)), on=keys, how="full", coalesce=True)
        .with_columns(pl.col(pl.Float64, pl.Int64).fill_null(0))
    )


@derives("triangles")
def triangles_from_records(book: Book) -> pl.DataFrame:
    """Liability losses with allocated expense, capped at basic limits at each age."""
    return book.triangles(SQL / "triangles.sql")


@derives("experience")
def experience_from_records(
    record_experience: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """The territories' sums in each year of experience."""
    first = pl.when(SEGMENT == k.UNINSURED).then(settings.first_territory_year)
    return (
        record_experience.filter(pl.col("year") >= first.otherwise(settings.years[0]))
        .group_by(YEAR)
        .agg(pl.col("exposures", "losses", "claims").sum())
        .filter(pl.col("exposures") > 0)
        .with_columns(pl.when(SEGMENT != k.COMPREHENSIVE).then("losses"))
    )


@derives("excess_history")
def excess_history_from_records(record_experience: pl.DataFrame) -> pl.DataFrame:
    """Comprehensive's paid losses, in the latest consecutive years that have non-wind losses."""
    year = pl.col("year")
    return (
        record_experience.filter(segment=k.COMPREHENSIVE)
        .group_by("year")
        .agg(pl.col("losses", "wind_losses").sum())
        .filter(NON_WIND_LOSSES > 0)
        .filter(year.max() - year == year.rank(descending=True) - 1)
        .select(
            "year",
            wind_and_water_losses=pl.col("wind_losses").clip(lower_bound=0),
            paid_losses="losses",
        )
    )


@derives("trend_data")
def trend_data_from_records(
    record_payments: pl.DataFrame, book: Book, settings: PersonalAutoSettings, rounding: Rounding
) -> pl.DataFrame:
    """Paid claim costs and frequencies for years ending each quarter, up to the review date.

    `claim_cost` = paid losses / paid claims, to the dollar.
    `frequency` = 100 × paid claims / earned car years, to 4 places.
    The records' first year is left out, since payments on earlier accidents are missing from it.
    """
    count = max([settings.trend.fit_quarters, *settings.trend.shown_quarters])
    quarters = latest_quarters(settings.review_date, count + 3)
    amounts = pl.col("exposure", "claims", "paid_losses", "total_paid_losses")
    trended = list({series for series, _ in FITTED.values()})
    earned = book.exposures.filter(SEGMENT.is_in(trended), pl.col("exposure") > 0)
    rows = pl.concat(
        [earned, record_payments.filter(SEGMENT.is_in(trended))], how="diagonal_relaxed"
    )
    end, claims = pl.col("period_end"), pl.col("claims")
    first = end.min().over("segment").dt.offset_by(f"{3 * RUN_IN_QUARTERS}mo").dt.month_end()
    years = (
        rows.filter(end >= first, end >= quarters[0])
        .group_by(QUARTER)
        .agg(amounts.sum())
        .filter(pl.col("exposure") > 0)
        .sort(QUARTER)
        .with_columns(amounts.rolling_sum(4).over("segment"))
        .drop_nulls()
    )

    def per_claim(losses: str) -> pl.Expr:
        # Net recoveries give no severity to fit, like a year without claims.
        return pl.when(claims > 0).then(rounding(pl.col(losses) / claims, 0).clip(lower_bound=0))

    basic = years.with_columns(
        claim_cost=per_claim("paid_losses"),
        frequency=rounding(100 * claims / pl.col("exposure"), 4),
    )
    total_limits = years.filter(segment=k.FIRST_PARTY).select(
        end,
        pl.when(claims == 0).then(claims),
        segment=pl.lit(k.FIRST_PARTY_TOTAL),
        claim_cost=per_claim("total_paid_losses"),
    )
    return pl.concat([basic, total_limits], how="diagonal")
