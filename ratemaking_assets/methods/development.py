"""Link ratios, their averages, and factors to ultimate."""

from typing import Literal

import polars as pl

from ratemaking_assets.methods import MethodError
from ratemaking_assets.methods.rounding import FILING, Rounding

Average = Literal["simple", "volume"]
COLUMN = ["segment", "age"]


def link_ratios(triangles: pl.DataFrame, rounding: Rounding = FILING) -> pl.DataFrame:
    """Each cell of `segment, accident_year, age, losses` with its growth to the next age.

    A link from no losses has a blank `link_ratio`.
    """
    cell = ["segment", "accident_year", "age"]
    if triangles.select(cell).is_duplicated().any():
        raise MethodError("a triangle has two rows for one accident year and age")
    steps = (
        triangles.select(COLUMN)
        .unique()
        .sort(COLUMN)
        .with_columns(next_age=pl.col("age").shift(-1).over("segment"))
    )
    later = triangles.select("segment", "accident_year", next_age="age", next_losses="losses")
    ratio = pl.when(pl.col("losses") != 0).then(pl.col("next_losses") / pl.col("losses"))
    return (
        triangles.join(steps, on=COLUMN)
        .join(later, on=["segment", "accident_year", "next_age"])
        .with_columns(link_ratio=rounding(ratio, 3))
        .sort(cell)
    )


def average_link_ratios(
    links: pl.DataFrame,
    average: Average | pl.Expr = "simple",
    years: int | pl.Expr | None = None,
    exclude_high_low: bool | pl.Expr = False,
    rounding: Rounding = FILING,
) -> pl.DataFrame:
    """The `average` at each `segment` and `age`, blank where no link can be used.

    It takes the latest `years` links, less one highest and one lowest where asked and at least
    three stand. A simple average passes over links from no losses, and its `note` says so.
    An option given as an expression may differ by segment.
    """
    by_volume = _expression(average) == "volume"
    has_ratio = pl.col("link_ratio").is_not_null()
    usable = has_ratio | (by_volume & (pl.col("next_losses") != 0))
    back = pl.col("accident_year").rank("ordinal", descending=True).over(COLUMN)
    # Growth from nothing is the highest link of all.
    rank = (pl.col("next_losses") / pl.col("losses")).rank("ordinal").over(COLUMN)
    count = pl.len().over(COLUMN)
    extreme = _expression(exclude_high_low) & (count >= 3) & ((rank == 1) | (rank == count))
    volume = pl.col("losses").sum()
    mean = (
        pl.when(~by_volume.first())
        .then(pl.col("link_ratio").mean())
        .when(volume != 0)
        .then(pl.col("next_losses").sum() / volume)
    )
    links = links.sort(*COLUMN, "accident_year")
    averages = (
        links.filter(usable)
        .filter((back <= _expression(years).cast(pl.Int64)).fill_null(True))
        .filter(~extreme)
        .group_by(COLUMN)
        .agg(average=rounding(mean, 3))
    )
    passed_over = pl.col("accident_year").filter(~usable).cast(pl.String).str.join(", ")
    note = pl.when((~usable).any()).then("Left out, as links from no losses: " + passed_over)
    notes = links.group_by(COLUMN).agg(note=note)
    return (
        notes.join(averages, on=COLUMN, how="left").select(*COLUMN, "average", "note").sort(COLUMN)
    )


def to_ultimate(
    factors: pl.DataFrame,
    link: str | pl.Expr = "average",
    rounding: Rounding = FILING,
    *,
    round_each_age: bool = False,
) -> pl.DataFrame:
    """Adds `to_ultimate`: the product of the `link` at this age and all later ones."""
    factors = factors.sort(COLUMN).with_columns(to_ultimate=link)
    product = pl.col("to_ultimate")
    if factors["to_ultimate"].has_nulls():
        raise MethodError("an age has no link ratio, so the ages before it have no ultimate")
    if not round_each_age:
        return factors.with_columns(rounding(product.cum_prod(reverse=True).over("segment"), 3))
    back = pl.col("age").rank("ordinal", descending=True).over("segment")
    for step in range(2, factors["age"].n_unique() + 1):
        carried = rounding(product * product.shift(-1).over("segment"), 3)
        factors = factors.with_columns(pl.when(back == step).then(carried).otherwise(product))
    return factors


def factors_at_ages(years: pl.DataFrame, factors: pl.DataFrame) -> pl.DataFrame:
    """Adds `to_ultimate` at each row's `segment` and `age`; past the last age, the last one's."""
    last = factors.group_by("segment").agg(last_age=pl.col("age").max())
    found = (
        years.join(last, on="segment", how="left", maintain_order="left")
        .with_columns(factor_age=pl.min_horizontal("age", "last_age"))
        .join(
            factors.select("segment", "to_ultimate", factor_age="age"),
            on=["segment", "factor_age"],
            how="left",
            maintain_order="left",
        )
    )
    for segment, age in found.filter(pl.col("to_ultimate").is_null()).select(COLUMN).iter_rows():
        raise MethodError(
            f"the triangles have no factor for {segment} at age {age}; "
            "their ages must be those that the evaluation date gives"
        )
    return found.drop("last_age", "factor_age")


def _expression(option: object) -> pl.Expr:
    return option if isinstance(option, pl.Expr) else pl.lit(option)
