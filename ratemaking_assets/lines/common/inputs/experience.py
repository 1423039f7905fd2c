"""The years of experience, and their weights."""

from collections.abc import Iterable, Iterator
from datetime import date

import polars as pl

from ratemaking_assets.graph import rule
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, missing_rows
from ratemaking_assets.problems import Problem
from ratemaking_assets.settings.model import BySegment


@rule
def segments_have_triangles(experience: pl.DataFrame, triangles: pl.DataFrame) -> Iterator[Problem]:
    """Every segment of the experience has a triangle."""
    reviewed = experience.select("segment")
    yield from missing_rows("triangles", triangles, reviewed, "it is in experience")


def weighted_years(
    segments: Iterable[str], weights: BySegment[list[float]], review_date: date
) -> pl.DataFrame:
    """The `weight` of each `segment` and `year`, the last year being the review's."""
    rows = [
        (segment, review_date.year - back, weight)
        for segment in dict.fromkeys(segments)
        for back, weight in enumerate(reversed(weights.of(segment)))
    ]
    schema = {"segment": pl.String, "year": pl.Int64, "weight": pl.Float64}
    return pl.DataFrame(rows, schema=schema, orient="row").sort("segment", "year")


def unweighted_years(
    experience: pl.DataFrame, weights: BySegment[list[float]], review_date: date
) -> Iterator[Problem]:
    """Years that have a weight and no experience, or experience and no weight."""
    keys = ["segment", "year"]
    expected = weighted_years(experience["segment"], weights, review_date).select(keys)
    yield from missing_rows("experience", experience, expected, "it has one of the year weights")
    extra = experience.join(expected, on=keys, how="anti", maintain_order="left")
    fix = f"Remove the row, or give it a weight: the weights end with {review_date.year}."
    yield from faulty_rows("experience", extra, keys, "year", "the year has no weight", fix)
