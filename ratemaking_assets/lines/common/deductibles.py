"""What `deductible_factors` must hold to bring losses to the base deductible."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.lines.common.rules import faulty_rows
from ratemaking_assets.problems import Problem
from ratemaking_assets.review.book import LEAST_DEDUCTIBLE
from ratemaking_assets.review.settings import BySegment

TABLE, KEYS = "deductible_factors", ["segment", "deductible"]
DEDUCTIBLE, FACTOR, BASE = map(pl.col, ["deductible", "factor", "base"])


def impossible_deductibles(factors: pl.DataFrame, base: BySegment[float]) -> Iterator[Problem]:
    """Percentages, and factors by which a higher deductible would leave more losses."""
    factors = factors.with_columns(base=base.column_or(None))
    small = factors.filter(DEDUCTIBLE > 0, DEDUCTIBLE < LEAST_DEDUCTIBLE)
    mend = "Give a percentage or a code as its dollars, here and in the policies."
    yield from faulty_rows(TABLE, small, KEYS, "deductible", "it is too small for dollars", mend)
    mend = "Give losses at the base over losses at this deductible: about 1 / its relativity."
    for is_reversed, cause in (
        ((DEDUCTIBLE > BASE) & (FACTOR < 1), "it cannot be below 1 above the base deductible"),
        ((DEDUCTIBLE < BASE) & (FACTOR > 1), "it cannot be above 1 below the base deductible"),
    ):
        yield from faulty_rows(TABLE, factors.filter(is_reversed), KEYS, "factor", cause, mend)
