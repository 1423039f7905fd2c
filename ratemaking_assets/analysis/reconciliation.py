"""Compares a review's exhibits with the printed figures in its `published` folder."""

from dataclasses import dataclass
from pathlib import Path

import polars as pl

from ratemaking_assets.analysis.display import exported
from ratemaking_assets.analysis.published import (
    KNOWN_DIFFERENCES,
    published_files,
    read_known_differences,
    read_published,
    row_key,
)
from ratemaking_assets.graph import Review
from ratemaking_assets.methods.rounding import round_half_away
from ratemaking_assets.problems import InputError, Problem

FIGURE = ["exhibit", "key", "column"]


@dataclass(frozen=True)
class Reconciliation:
    """`figures` has a row for each printed figure: `printed`, `computed`, `cause` and `note`."""

    figures: pl.DataFrame

    @property
    def differences(self) -> pl.DataFrame:
        return self.figures.filter(~pl.col("exact")).drop("exact")

    @property
    def exact(self) -> int:
        return len(self.figures) - len(self.differences)

    @property
    def unexplained(self) -> int:
        return self.differences["cause"].null_count()


def reconcile(review: Review, known_differences: Path | None = None) -> Reconciliation:
    """A known difference explains a figure only while both of its values are unchanged."""
    files = published_files(review.folder, review.line.exhibits)
    if not files:
        fix = "Put each printed table there, named after its exhibit."
        raise InputError(Problem("nothing to reconcile", fix, file=review.folder.published))
    review.tables(files)
    figures = pl.concat(_compared(review, name, file) for name, file in files.items())
    known = read_known_differences(known_differences or review.folder.published / KNOWN_DIFFERENCES)
    printed, computed = pl.col("printed_value"), pl.col("computed_value")
    explanations = known.rename({"printed": "printed_value", "computed": "computed_value"})
    return Reconciliation(
        figures.with_columns(exact=printed.eq_missing(computed))
        .join(
            explanations,
            on=[*FIGURE, "printed_value", "computed_value"],
            how="left",
            nulls_equal=True,
            maintain_order="left",
        )
        .select(*FIGURE, "printed", "computed", "exact", "cause", "note")
    )


def _compared(review: Review, name: str, file: Path) -> pl.DataFrame:
    schema = review.line.exhibits[name].schema
    printed = read_published(file, schema, name)
    numbers = [column.name for column in schema.columns() if column.is_number and not column.key]
    computed = (
        exported(review.table(name), schema)
        .select(pl.col(numbers).cast(pl.Float64), key=row_key(schema))
        .unpivot(numbers, index="key", variable_name="column", value_name="computed_value")
    )
    figures = printed.join(computed, on=["key", "column"], how="left", maintain_order="left")
    at_printed_precision = pl.coalesce(
        pl.lit(None, dtype=pl.Float64),
        *(
            pl.when(pl.col("places") == places).then(
                round_half_away(pl.col("computed_value"), places)
            )
            for places in figures["places"].unique()
        ),
    )
    figures = figures.with_columns(computed_value=at_printed_precision)
    texts = {
        label: pl.Series(
            [
                None if value is None else f"{value:z.{places}f}"
                for value, places in figures.select(f"{label}_value", "places").iter_rows()
            ],
            dtype=pl.String,
        )
        for label in ("printed", "computed")
    }
    # Through the text, so that equal figures are equal floats.
    values = {f"{label}_value": text.cast(pl.Float64) for label, text in texts.items()}
    return figures.with_columns(exhibit=pl.lit(name), **texts, **values)
