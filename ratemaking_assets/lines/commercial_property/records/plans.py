"""The rating tables, laid out so that a policy row finds each of its factors by equality."""

from collections.abc import Sequence
from datetime import timedelta

import polars as pl

from ratemaking_assets.lines.commercial_property.inputs.tables import COVERAGE, IN_GROUP_1
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.schemas.commercial_property.inputs import CLASS_RATED, RATING_METHODS
from ratemaking_assets.schemas.commercial_property.keys import (
    ALL_COVERAGES,
    BUILDINGS,
    CONTENTS,
    COVERAGES,
    GROUP_1,
    GROUP_2,
)
from ratemaking_assets.schemas.commercial_property.records import COMBINED, POLICY_COVERAGES

# What a past change may be limited to, in order of precedence.
DETAILS = ("class", "territory", "coverage", "rating_method")
GREATEST_AMOUNT, DOUBLINGS = 2.0**40, 64


def rating_plans(
    classes: pl.DataFrame,
    class_loss_costs: pl.DataFrame,
    territories: pl.DataFrame,
    present_loss_costs: pl.DataFrame,
) -> pl.DataFrame:
    """A numbered `plan` for each segment, territory, class, coverage and rating method.

    It has its manual `loss_cost`, if there is one, and that cost's `non_hurricane_share`.
    """
    coverages = pl.DataFrame({"coverage": POLICY_COVERAGES})
    multipliers = territories.with_columns(segment=pl.lit(GROUP_1))
    classed = (
        classes.join(coverages, how="cross")
        .join(class_loss_costs, on=["segment", "class", "coverage"], how="left")
        .join(multipliers, on="segment", how="left")
        .select(
            *COVERAGE,
            "territory",
            "class",
            loss_cost=pl.col("present_loss_cost") * pl.col("multiplier").fill_null(1),
            non_hurricane_share=1.0,
        )
    )
    symbol = ["territory", "symbol"]
    share = pl.col("non_hurricane_loss_cost") / pl.col("present_loss_cost")
    by_symbol = (
        present_loss_costs.select(symbol)
        .unique(maintain_order=True)
        .join(coverages, how="cross", maintain_order="left_right")
        .join(present_loss_costs, on=[*symbol, "coverage"], how="left", maintain_order="left")
        .select(
            pl.lit(GROUP_2).alias("segment"),
            "coverage",
            "territory",
            pl.col("symbol").alias("class"),
            loss_cost="present_loss_cost",
            # A coverage without a loss cost takes the share of buildings, which come first.
            non_hurricane_share=share.fill_null(share.drop_nulls().first().over(symbol)),
        )
    )
    is_manual = pl.col("rating_method") == CLASS_RATED
    return (
        pl.concat([classed, by_symbol])
        .join(pl.DataFrame({"rating_method": RATING_METHODS}), how="cross")
        .with_columns(loss_cost=pl.when(is_manual | ~IN_GROUP_1).then("loss_cost"))
        .with_row_index("plan")
    )


def eras_of(histories: Sequence[pl.DataFrame], settings: PropertySettings) -> pl.DataFrame:
    """Each `day` from before the first change to the review, with its `era`: the changes so far."""
    changed = pl.concat(history["effective_date"] for history in histories).unique().sort()
    first, last = (of(changed, default=settings.review_date) for of in (min, max))
    days = pl.date_range(
        first - timedelta(days=1), max(last, settings.review_date), eager=True
    ).alias("day")
    return days.to_frame().with_columns(
        era=changed.search_sorted(days, side="right").cast(pl.Int32)
    )


def on_level_table(
    plans: pl.DataFrame,
    eras: pl.DataFrame,
    level_history: pl.DataFrame,
    class_level_history: pl.DataFrame,
    classes: pl.DataFrame,
) -> pl.DataFrame:
    """The `factor` of each `plan` and `era`: the product of all later changes.

    A day's change is the most detailed one that fits, or else the statewide one. A statewide
    change for one coverage comes on top. A plan's `level`s are numbered in the order of its eras.
    """
    starts = eras.group_by("era").agg(effective_date=pl.col("day").min())
    rows, dated = plans.join(starts, how="cross"), ["segment", "effective_date"]
    is_general = pl.col("coverage") == ALL_COVERAGES
    detailed = with_present_classes(class_level_history, classes).with_columns(
        given=pl.concat_list(pl.col(DETAILS).is_not_null())
    )
    patterns = sorted(detailed["given"].unique().to_list(), key=lambda p: (sum(p), p), reverse=True)
    sources = [
        (
            detailed.filter(pl.col("given") == pattern),
            [key for key, is_given in zip(DETAILS, pattern, strict=True) if is_given],
        )
        for pattern in patterns
    ]
    rows = rows.with_columns(found=pl.lit(None, pl.Float64))
    for changes, keys in [*sources, (level_history.filter(is_general), [])]:
        rows = rows.join(changes.select(*dated, *keys, "change"), on=[*dated, *keys], how="left")
        rows = rows.with_columns(pl.coalesce("found", "change")).drop("change")
    step = (1 + pl.col("found").fill_null(0)) * (1 + pl.col("change").fill_null(0))
    later = step.cum_prod(reverse=True).shift(-1, fill_value=1)
    return (
        rows.join(level_history, on=[*dated, "coverage"], how="left")
        .sort("plan", "era")
        .select("plan", level=pl.int_range(pl.len(), dtype=pl.Int32), factor=later.over("plan"))
    )


def with_present_classes(class_level_history: pl.DataFrame, classes: pl.DataFrame) -> pl.DataFrame:
    """The history, with a former category's change given to each category that came from it."""
    successors = classes.drop_nulls("old_category").select(
        "segment", ("old_" + pl.col("old_category")).alias("class"), successor="class"
    )
    return (
        class_level_history.join(successors, on=["segment", "class"], how="left")
        .sort(pl.col("successor").is_not_null())
        .with_columns(pl.coalesce("successor", "class").alias("class"))
        .unique(["segment", "effective_date", *DETAILS], keep="first", maintain_order=True)
        .drop("successor")
    )


def limit_lines(limit_factors: pl.DataFrame) -> pl.DataFrame:
    """Each curve as `intercept` + `slope` × amount: linear between amounts, and level beyond.

    A line has a row for each `doubling` of the amount that it touches. Its `line` is the curve's
    first plus that doubling, and is the lookup key.
    """
    amount, factor = pl.col("amount_from"), pl.col("factor")
    points = limit_factors.select(*COVERAGE, factor, amount_from=pl.col("amount").cast(pl.Float64))
    origins = points.group_by(COVERAGE).agg(factor.sort_by(amount).first(), amount_from=0.0)
    slope = ((factor.shift(-1) - factor) / (amount.shift(-1) - amount)).over(COVERAGE).fill_null(0)

    curve = pl.struct(COVERAGE).rle_id()

    def doubling(of: pl.Expr) -> pl.Expr:
        return of.clip(lower_bound=1).log(2).cast(pl.Int64)

    return (
        pl.concat([origins, points])
        .sort(*COVERAGE, amount)
        .with_columns(
            slope=slope,
            intercept=factor - slope * amount,
            amount_to=amount.shift(-1).over(COVERAGE).fill_null(GREATEST_AMOUNT),
        )
        # The margins keep an exact power of 2 inside, however its logarithm is rounded.
        .with_columns(
            doubling=pl.int_ranges(
                doubling(amount * 0.99), doubling(pl.col("amount_to") * 1.01) + 1
            )
        )
        .explode("doubling")
        .with_columns(line=(DOUBLINGS * curve + pl.col("doubling")).cast(pl.Int32))
    )


def coverage_parts(segments: pl.DataFrame, settings: PropertySettings) -> pl.DataFrame:
    """The `weight` of each `part` of a policy's `coverage`: a combined one has two."""
    pairs = [*((name, name) for name in COVERAGES), (COMBINED, BUILDINGS), (COMBINED, CONTENTS)]
    parts = pl.DataFrame(pairs, schema=["coverage", "part"], orient="row")
    buildings = settings.trend.buildings_weight.column(segments).cast(pl.Float64)
    split = pl.when(pl.col("part") == BUILDINGS).then(buildings).otherwise(1 - buildings)
    return (
        segments.select(pl.col("segment").unique())
        .join(parts, how="cross")
        .with_columns(weight=pl.when(pl.col("coverage") == COMBINED).then(split).otherwise(1))
        .filter(pl.col("weight") > 0)
    )


def by_part(rows: pl.DataFrame, amounts: Sequence[str], settings: PropertySettings) -> pl.DataFrame:
    """The rows, with a combined coverage's amounts shared between buildings and contents."""
    return (
        rows.join(coverage_parts(rows, settings), on=COVERAGE, maintain_order="left_right")
        .with_columns(pl.col(amounts) * pl.col("weight"), coverage="part")
        .drop("part", "weight")
    )
