"""What `deductible_factors` must hold to bring losses to the base deductible."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.lines.common.inputs.rules import faulty_rows
from ratemaking_assets.problems import Problem
from ratemaking_assets.records.book import LEAST_DEDUCTIBLE
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.settings.model import BySegment

TABLE, KEYS = "deductible_factors", ["segment", "deductible"]
DEDUCTIBLE, FACTOR, BASE = map(pl.col, ["deductible", "factor", "base"])


def impossible_deductibles(
    factors: pl.DataFrame, policies: RecordFiles, base: BySegment[float], *, below_base: bool
) -> Iterator[Problem]:
    """Percentages, and factors by which a higher deductible would leave more losses.

    Only the rows that rate a policy count: those `below_base` too, if the line reads them.
    """
    if not policies.files:
        return
    factors = factors.join(
        policies.profile_codes(KEYS),
        left_on=["segment", DEDUCTIBLE.cast(pl.Float64)],
        right_on=KEYS,
        how="semi",
        maintain_order="left",
    ).with_columns(base=base.column_or(None))
    small = factors.filter(DEDUCTIBLE > 0, DEDUCTIBLE < LEAST_DEDUCTIBLE)
    fix = "Give a percentage or a code as its dollars, here and in the policies."
    yield from faulty_rows(TABLE, small, KEYS, "deductible", "it is too small for dollars", fix)
    fix = "Give losses at the base over losses at this deductible: about 1 / its relativity."
    for is_reversed, cause in (
        ((DEDUCTIBLE > BASE) & (FACTOR < 1), "below 1 above"),
        ((DEDUCTIBLE < BASE) & (FACTOR > 1) & below_base, "above 1 below"),
    ):
        rows, why = factors.filter(is_reversed), f"it cannot be {cause} the base deductible"
        yield from faulty_rows(TABLE, rows, KEYS, "factor", why, fix)
