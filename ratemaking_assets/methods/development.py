"""Link ratios, their averages, and factors to ultimate."""

import math
from collections.abc import Callable
from typing import Annotated, Literal, get_args

import polars as pl

from ratemaking_assets.methods import MethodError
from ratemaking_assets.methods.arguments import (
    NUMBER,
    REQUIRED,
    ColumnCheck,
    Number,
    as_given,
    checked,
    columns,
    filled,
    one_of,
)
from ratemaking_assets.methods.rounding import FILING, Rounding

Average = Literal["simple", "volume"]
COLUMN = ["segment", "age"]
CELL = ["segment", "accident_year", "age"]


def _origin_periods(values: pl.Series, name: str) -> pl.Series:
    """Numbers, dates, or labels that sort in time order, such as `2024Q1`."""
    filled(values, name)
    if values.dtype.is_temporal() or values.dtype == pl.Enum:
        return values
    if values.dtype in (pl.String, pl.Categorical):
        labels = values.cast(pl.String)
        shapes = labels.str.replace_all(r"\d", "0")
        if shapes.n_unique() == 1 and shapes.str.contains(r"^\D*0000").all():
            return labels
    return REQUIRED(values, name)


AGES: dict[str, ColumnCheck] = {"segment": filled, "age": REQUIRED}
CELLS: dict[str, ColumnCheck] = {**AGES, "accident_year": _origin_periods, "losses": NUMBER}


@checked
def link_ratios(triangles: pl.DataFrame, rounding: Rounding = FILING) -> pl.DataFrame:
    """Each cell of `segment, accident_year, age, losses` with its link ratio to the next age.

    A link from losses of 0 or less has a blank `link_ratio`. A blank or absent cell has no link.
    """
    cells = columns(triangles, CELLS, unique=CELL).drop("next_age", "next_losses", strict=False)
    steps = (
        cells.select(COLUMN)
        .unique()
        .sort(COLUMN)
        .with_columns(next_age=pl.col("age").shift(-1).over("segment"))
    )
    cells = cells.drop_nulls("losses")
    later = cells.select("segment", "accident_year", next_age="age", next_losses="losses")
    ratio = pl.when(pl.col("losses") > 0).then(pl.col("next_losses") / pl.col("losses"))
    return (
        cells.join(steps, on=COLUMN)
        .join(later, on=["segment", "accident_year", "next_age"])
        .with_columns(link_ratio=rounding(ratio, 3))
        .sort(CELL)
    )


@checked
def average_link_ratios(
    links: pl.DataFrame,
    average: Annotated[Average | pl.Expr, as_given] = "simple",
    years: Annotated[int | pl.Expr | None, as_given] = None,
    exclude_high_low: Annotated[bool | pl.Expr, as_given] = False,
    rounding: Rounding = FILING,
) -> pl.DataFrame:
    """The `simple` or `volume` weighted `average` at each `segment` and `age`.

    It takes the latest `years` links, less the highest and the lowest if asked and there are at
    least three. A simple average leaves out links from no losses, and its `note` says so. An age
    without a usable link has a blank average. An option given as an expression may vary by segment.
    """
    links = columns(links, {**CELLS, "next_losses": NUMBER, "link_ratio": NUMBER}, unique=CELL)
    ages = _linked_ages(links)
    links = (
        _with_options(links, average, years, exclude_high_low)
        .drop_nulls(["losses", "next_losses"])
        .sort(*COLUMN, "accident_year")
    )
    by_volume = pl.col("average") == "volume"
    losses, next_losses = pl.col("losses"), pl.col("next_losses")
    from_no_losses = (losses <= 0) & ((losses != 0) | (next_losses != 0))
    usable = pl.col("link_ratio").is_not_null() | (by_volume & from_no_losses)
    back = pl.col("accident_year").rank("ordinal", descending=True).over(COLUMN)
    # Growth from no losses ranks highest, and a fall from them lowest.
    extreme_link = pl.when(next_losses >= losses).then(math.inf).otherwise(-math.inf)
    size = pl.when(losses > 0).then(next_losses / losses).otherwise(extreme_link)
    rank = size.rank("ordinal").over(COLUMN)
    count = pl.len().over(COLUMN)
    extreme = pl.col("exclude_high_low") & (count >= 3) & ((rank == 1) | (rank == count))
    mean = (
        pl.when(~by_volume.first())
        .then(pl.col("link_ratio").mean())
        .when(losses.sum() > 0)
        .then(next_losses.sum() / losses.sum())
    )
    averages = (
        links.filter(usable)
        .filter((back <= pl.col("years")).fill_null(True))
        .filter(~extreme)
        .group_by(COLUMN)
        .agg(average=rounding(mean, 3))
    )
    left_out = pl.col("accident_year").filter(~usable).cast(pl.String).str.join(", ")
    note = pl.when((~usable).any()).then("Left out, as links from no losses: " + left_out)
    return (
        ages.join(averages, on=COLUMN, how="left")
        .join(links.group_by(COLUMN).agg(note=note), on=COLUMN, how="left")
        .sort(COLUMN)
    )


@checked
def to_ultimate(
    factors: pl.DataFrame,
    link: Annotated[str | pl.Expr, NUMBER.expression] = "average",
    rounding: Rounding = FILING,
    *,
    round_each_age: bool = False,
) -> pl.DataFrame:
    """Adds `to_ultimate`: the product of the `link` at this age and at all later ones."""
    factors = columns(factors, AGES, unique=COLUMN).sort(COLUMN).with_columns(to_ultimate=link)
    factors = columns(factors, {"to_ultimate": NUMBER}).cast({"to_ultimate": pl.Float64})
    product = pl.col("to_ultimate")
    for segment, age in factors.filter(product.is_null()).select(COLUMN).head(1).rows():
        raise MethodError(f"{segment} has no link ratio at age {age}, so no factor to ultimate")
    if not round_each_age:
        return factors.with_columns(rounding(product.cum_prod(reverse=True).over("segment"), 3))
    back = pl.col("age").rank("ordinal", descending=True).over("segment")
    for step in range(2, factors["age"].n_unique() + 1):
        carried = rounding(product * product.shift(-1).over("segment"), 3)
        factors = factors.with_columns(pl.when(back == step).then(carried).otherwise(product))
    return factors


@checked
def factors_at_ages(years: pl.DataFrame, factors: pl.DataFrame) -> pl.DataFrame:
    """Adds `to_ultimate` at each row's `segment` and `age`.

    The factor at a segment's last age is its tail factor, and applies at all later ages too.
    """
    factors = columns(factors, {**AGES, "to_ultimate": NUMBER}, unique=COLUMN)
    years = columns(years, AGES)
    age = pl.col("age").cast(pl.Float64)
    last = factors.group_by("segment").agg(last_age=age.max())
    found = (
        years.select(COLUMN)
        .join(last, on="segment", how="left", maintain_order="left")
        .with_columns(factor_age=pl.min_horizontal(age, "last_age"))
        .join(
            factors.select("segment", "to_ultimate", factor_age=age),
            on=["segment", "factor_age"],
            how="left",
            maintain_order="left",
        )
    )
    for segment, absent in found.filter(pl.col("to_ultimate").is_null()).select(COLUMN).rows():
        raise MethodError(
            f"the triangles have no factor for {segment} at age {absent}; "
            "their ages must match the evaluation date"
        )
    return years.with_columns(found["to_ultimate"])


def _linked_ages(links: pl.DataFrame) -> pl.DataFrame:
    """The ages that have links, and those between them: a gap must not pass for a factor of 1."""
    ages = links.select(COLUMN)
    if "next_age" in links.columns:
        ends = columns(links, {"next_age": NUMBER})
        within = ends.filter(pl.col("next_age") < pl.col("age").max().over("segment"))
        ages = pl.concat([ages, within.select("segment", age="next_age").cast(ages.schema)])
    return ages.unique()


def _with_options(
    links: pl.DataFrame, average: object, years: object, exclude_high_low: object
) -> pl.DataFrame:
    """The links with a column for each option, which has one valid value at each age."""
    options = {"average": average, "years": years, "exclude_high_low": exclude_high_low}
    count = Number(low=1, whole=True)
    checks: dict[str, Callable[[object], object]] = {
        "average": lambda value: one_of(get_args(Average), value, "average"),
        "years": lambda value: value if value is None else count.scalar(value, "years"),
        "exclude_high_low": lambda value: one_of((True, False), value, "exclude_high_low"),
    }
    expressions = []
    for name, option in options.items():
        if not isinstance(option, pl.Expr):
            expressions.append(pl.lit(checks[name](option)).alias(name))
            continue
        expressions.append(option.alias(name))
        values = links.select(*COLUMN, option=option).unique()
        if values.select(COLUMN).is_duplicated().any():
            raise MethodError(f"{name} must be the same for all links of a segment and age")
        for value in values["option"].unique():
            checks[name](value)
    return links.select(*CELL, "losses", "next_losses", "link_ratio", *expressions).cast(
        {"average": pl.String, "years": pl.Int64, "exclude_high_low": pl.Boolean}
    )
