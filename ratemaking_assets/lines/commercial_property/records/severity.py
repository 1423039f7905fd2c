"""Losses trended for severity, claim by claim."""

from collections.abc import Iterator
from itertools import starmap

import polars as pl

from ratemaking_assets.graph import Chart, exhibit
from ratemaking_assets.lines.commercial_property.exhibits.trend import INDEX_PLACES
from ratemaking_assets.lines.commercial_property.inputs.tables import IN_GROUP_1
from ratemaking_assets.lines.commercial_property.records import SQL
from ratemaking_assets.lines.commercial_property.records.plans import coverage_parts
from ratemaking_assets.lines.commercial_property.records.rating import exposures
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.inputs.rules import missing_rows
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.methods import indices as index_methods
from ratemaking_assets.methods import periods, trend
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.records.book import Book
from ratemaking_assets.schemas.commercial_property import records as schemas
from ratemaking_assets.schemas.commercial_property.keys import COVERAGES, GROUP_1


@exhibit(
    schemas.AccidentCostFactors,
    stage=STAGE,
    title="Cost factors by accident date",
    headline=pl.col("buildings").first(),
    chart=Chart("line", x="period_end", y=COVERAGES),
)
def accident_cost_factors(
    book: Book,
    indices: pl.DataFrame,
    current_cost_factors: pl.DataFrame,
    loss_projection_factors: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The trend in each index from each month end to the future accident date.

    A factor = the latest quarter's index / that day's × the loss projection factor.
    The index grows evenly between the middles of its quarters or, before those, of its years.
    After the latest quarter's middle it grows by its `annual_change`. A loss takes the factor of
    its own day, between those of two month ends.
    """
    starts = first_years(book, settings)["first_year"]
    if starts.is_empty():
        return schemas.AccidentCostFactors.no_rows()
    count = 12 * (settings.review_date.year - min(starts) + 1)
    ends = [periods.month_end(settings.review_date, back) for back in range(-count, 1)]
    known = indices.filter(
        pl.col("months") == 3, pl.col("period_end") <= settings.trend.latest_quarter_end
    )
    quarters = index_methods.blend(known, settings.trend.index_weights, INDEX_PLACES, rounding)
    levels = index_methods.levels_on(pl.Series("period_end", ends), quarters, current_cost_factors)
    if problems := list(_missing_history(levels)):
        raise InputError(*problems)
    current = periods.quarter_middle(settings.trend.latest_quarter_end)
    beyond = (periods.period_end_count(pl.col("period_end")) - current).clip(lower_bound=0)
    latest = quarters.filter(pl.col("period_end") == settings.trend.latest_quarter_end)
    level = pl.col("level") * trend.projection_factor(pl.col("annual_change"), beyond)
    return (
        levels.join(latest.select("index", "value"), on="index")
        .join(loss_projection_factors, on="index")
        .with_columns(factor=pl.col("value") / level * pl.col("factor"))
        .pivot("index", index="period_end", values="factor")
    )


def trended_losses(
    book: Book,
    accident_cost_factors: pl.DataFrame,
    large_loss_limits: pl.DataFrame,
    loss_trend_adjustments: pl.DataFrame,
    settings: PropertySettings,
    segment: str | None = None,
) -> pl.DataFrame:
    """Reported, trended and normal losses by cell, coverage, year and large loss band.

    They are those of the experience period or, for one `segment`, of all its trended years.
    """
    starts = first_years(book, settings).sort("segment")
    parts = coverage_parts(starts, settings).join(starts, on="segment").sort(pl.all())
    book.prepare(SQL / "claim_parts.sql", {"coverage_parts": parts}, bands=amount_bands(settings))
    if segment:
        starts = starts.filter(pl.col("segment") == segment)
    factors = accident_cost_factors.unpivot(
        index="period_end", variable_name="coverage", value_name="end_factor"
    ).with_columns(start_factor=pl.col("end_factor").shift().over("coverage"))
    severities = (
        with_severity(starts, loss_trend_adjustments, settings)
        .select("segment", "severity_change", coverage="part")
        .unique()
        .sort(pl.all())
    )

    def trended(name: str, experience_year: int) -> pl.DataFrame:
        limits = large_loss_limits if name == GROUP_1 else large_loss_limits.clear()
        own = book.query(
            SQL / "trended_losses.sql",
            {
                "severities": severities.filter(segment=name).drop("segment"),
                "cost_factors": factors,
            },
            segment=name,
            is_smoothed=name == GROUP_1,
            future=settings.future_accident_date,
            breakpoint=float(limits["breakpoint"].sum()),
            maximum=float(limits["maximum_normal"].sum()),
        )
        return own if segment else own.filter(pl.col("year") >= experience_year)

    # A segment at a time, so that a what-if on one reuses the others' results.
    losses = pl.concat(starmap(trended, starts.select("segment", "experience_year").rows()))
    if (large := settings.excess.large_loss) is None:
        return losses
    groups = {"construction": large.construction_groups, "protection": large.protection_groups}
    return losses.with_columns(
        pl.col(key).replace({level: name for name, levels in of.items() for level in levels})
        for key, of in groups.items()
    )


def amount_bands(settings: PropertySettings) -> list[int]:
    large = settings.excess.large_loss
    return sorted({0, *(large.amount_bands if large else ())})


def first_years(book: Book, settings: PropertySettings) -> pl.DataFrame:
    """Each segment's first `experience_year`, and the `first_year` whose losses are trended."""
    exposed = exposures(book).group_by("segment").agg(exposed=pl.col("year").min())
    large, first = settings.excess.large_loss, pl.col("experience_year")
    reach = settings.review_date.year + 1 - (large.years if large else 1)
    wanted = pl.when(IN_GROUP_1).then(pl.min_horizontal(first, reach)).otherwise(first)
    return (
        settings.years(exposed)
        .group_by("segment")
        .agg(experience_year=pl.col("year").min())
        .join(exposed, on="segment")
        .with_columns(first_year=pl.max_horizontal(wanted, "exposed"))
    )


def with_severity(
    segments: pl.DataFrame, loss_trend_adjustments: pl.DataFrame, settings: PropertySettings
) -> pl.DataFrame:
    """The segments' coverage parts, each with its `severity_change`."""
    exposed, because = segments.select("segment"), "it has policies"
    if problems := list(missing_rows("coverage_losses", loss_trend_adjustments, exposed, because)):
        raise InputError(*problems)
    changes = loss_trend_adjustments.select("segment", "severity_change", part="coverage")
    parts = coverage_parts(segments, settings).join(changes, on=["segment", "part"])
    return parts.join(segments, on="segment")


def _missing_history(levels: pl.DataFrame) -> Iterator[Problem]:
    unknown = levels.filter(pl.col("level").is_null()).group_by("index", maintain_order=True)
    for index, day in unknown.agg(pl.col("period_end").min()).iter_rows():
        cause = f"the index {index} does not go back to {day}, and losses are trended from then"
        fix = "Add its yearly averages, or lower excess.large_loss.years."
        yield Problem(cause, fix, "indices")
