"""Individually trended losses, and the Basic Group I large loss procedure."""

from collections.abc import Iterator
from itertools import starmap

import polars as pl

from ratemaking_assets.graph import Chart, Driver, Input, derives, exhibit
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
from ratemaking_assets.methods.excess import smoothed_excess
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.records.book import Book
from ratemaking_assets.schemas.commercial_property import records as schemas
from ratemaking_assets.schemas.commercial_property.keys import COVERAGES, GROUP_1
from ratemaking_assets.schemas.commercial_property.records import COMBINED, LargeLossFactors

LARGE_LOSS_FACTORS = Input(
    "large_loss_factors", LargeLossFactors, Driver.EXCESS, optional=True, multistate=True
)
GROUP = ["construction", "protection"]
BAND = [*GROUP, "amount_from"]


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
    starts = _first_years(book, settings)["first_year"]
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


@exhibit(schemas.LargeLossLimits, stage=STAGE, headline=pl.col("breakpoint").first())
def large_loss_limits(
    book: Book,
    current_cost_factors: pl.DataFrame,
    loss_projection_factors: pl.DataFrame,
    loss_trend_adjustments: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The Basic Group I large loss breakpoint and maximum, at the future cost level.

    `trend_factor` = the year's cost factor × the projection factor × (1 + `severity_change`) ^ the
    years from its middle to the future accident date, with buildings and contents weighted by
    `trend.buildings_weight`, to 3 places. It multiplies the two amounts of the settings.
    Of an occurrence L above the `breakpoint` b, the normal part is m − (m − b)² / (L + m − 2b),
    where m is `maximum_normal`.
    """
    segments = _first_years(book, settings).filter(IN_GROUP_1)
    if segments.is_empty():
        return segments
    if (large := settings.excess.large_loss) is None:
        cause = f"the records of {GROUP_1} need excess.large_loss"
        fix = "Add it, with cost_level_year, breakpoint and maximum_normal."
        raise InputError(Problem(cause, fix, "settings"))
    costs = current_cost_factors.filter(pl.col("year") == large.cost_level_year)
    parts = (
        _with_severity(segments, loss_trend_adjustments, settings)
        .filter(pl.col("coverage") == COMBINED)
        .join(costs.select(part="index", cost="factor"), on="part", how="left")
        .join(loss_projection_factors.select(part="index", projection="factor"), on="part")
    )
    if parts["cost"].has_nulls():
        cause = f"excess.large_loss.cost_level_year is {large.cost_level_year}, which indices lacks"
        fix = "Add that year's averages, or state the two amounts at a later year's costs."
        raise InputError(Problem(cause, fix, "settings"))
    months = settings.future_accident_date - (12 * large.cost_level_year + 6)
    adjustment = trend.projection_factor(pl.col("severity_change"), months)
    factor = rounding((pl.col("cost") * pl.col("projection") * adjustment).dot("weight"), 3)
    return parts.select(
        cost_level_year=large.cost_level_year,
        trend_factor=factor,
        breakpoint=rounding(factor * large.breakpoint, 0),
        maximum_normal=rounding(factor * large.maximum_normal, 0),
    )


@exhibit(
    schemas.LargeLossExperience,
    stage=STAGE,
    title="Large loss factors from the records",
    printed_as="Table 29",
    headline=pl.col("trended_losses").sum() / pl.col("normal_losses").sum().clip(lower_bound=1),
    chart=Chart("fit", x="band", y=("indicated_factor", "factor"), by=tuple(GROUP)),
)
def large_loss_experience(
    book: Book,
    accident_cost_factors: pl.DataFrame,
    large_loss_limits: pl.DataFrame,
    loss_trend_adjustments: pl.DataFrame,
    settings: PropertySettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Excess factors by construction, protection and amount, over `excess.large_loss.years`.

    `indicated_factor` = `trended_losses` / `normal_losses`.
    `factor` = 1 + `base_excess` × `growth` ^ `band`, to 3 places.
    `base_excess` balances the factors to the losses of their construction and protection.
    `growth` is the one, from 1 to 4, that also keeps the mean `band` of all excess losses.
    """
    if large_loss_limits.is_empty():
        return large_loss_limits
    losses = trended_losses(
        book, accident_cost_factors, large_loss_limits, loss_trend_adjustments, settings, GROUP_1
    )
    trended, normal = pl.col("trended_losses"), pl.col("normal_losses")
    curve = pl.col("base_excess") * pl.col("growth") ** pl.col("band")
    places = {amount: place for place, amount in enumerate(_bands(settings))}
    return (
        losses.group_by(BAND, maintain_order=True)
        .agg(pl.col("trended_losses", "normal_losses").sum())
        .filter(normal > 0)
        .with_columns(
            band=pl.col("amount_from").replace_strict(places),
            indicated_factor=trended / normal,
            excess_losses=(trended - normal).round(2).clip(lower_bound=0),
        )
        .pipe(smoothed_excess, GROUP)
        .with_columns(factor=rounding(1 + curve, 3))
    )


@derives("large_loss_factors")
def large_loss_factors_from_records(large_loss_experience: pl.DataFrame) -> pl.DataFrame:
    """The state's own smoothed and balanced factors."""
    return large_loss_experience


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
    starts = _first_years(book, settings).sort("segment")
    parts = coverage_parts(starts, settings).join(starts, on="segment").sort(pl.all())
    book.prepare(SQL / "claim_parts.sql", {"coverage_parts": parts}, bands=_bands(settings))
    if segment:
        starts = starts.filter(pl.col("segment") == segment)
    factors = accident_cost_factors.unpivot(
        index="period_end", variable_name="coverage", value_name="end_factor"
    ).with_columns(start_factor=pl.col("end_factor").shift().over("coverage"))
    severities = (
        _with_severity(starts, loss_trend_adjustments, settings)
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


def with_smoothed_losses(losses: pl.DataFrame, large_loss_factors: pl.DataFrame) -> pl.DataFrame:
    """Adds `smoothed_losses`: the normal ones times their band's factor."""
    normal = pl.col("normal_losses")
    needed, because = losses.filter(normal > 0).select(BAND), "the records have such losses"
    if problems := list(missing_rows("large_loss_factors", large_loss_factors, needed, because)):
        raise InputError(*problems)
    return losses.join(large_loss_factors, on=BAND, how="left", maintain_order="left").with_columns(
        smoothed_losses=normal * pl.col("factor").fill_null(1)
    )


def _bands(settings: PropertySettings) -> list[int]:
    large = settings.excess.large_loss
    return sorted({0, *(large.amount_bands if large else ())})


def _first_years(book: Book, settings: PropertySettings) -> pl.DataFrame:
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


def _with_severity(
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
