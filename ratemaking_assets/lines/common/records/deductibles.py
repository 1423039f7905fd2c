"""The loss elimination factors that bring losses to the base deductible."""

from collections.abc import Iterator, Sequence

import polars as pl

from ratemaking_assets.graph import Input
from ratemaking_assets.lines.common.inputs.rules import faulty_rows
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.rating.levels import number_of
from ratemaking_assets.records.book import LEAST_DEDUCTIBLE
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.schemas.common.rating import PerilDeductibleFactors
from ratemaking_assets.settings.model import BySegment

TABLE, KEYS = "deductible_factors", ["segment", "deductible"]
DEDUCTIBLE, FACTOR, BASE = map(pl.col, ["deductible", "factor", "base"])
BY_PERIL = Input("peril_deductible_factors", PerilDeductibleFactors, optional=True)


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
    fix = f"Give dollars here. A percentage goes in {BY_PERIL.name}, and in a column of its own."
    yield from faulty_rows(TABLE, small, KEYS, "deductible", "it is too small for dollars", fix)
    fix = "Give losses at the base over losses at this deductible: about 1 / its relativity."
    for is_reversed, cause in (
        ((DEDUCTIBLE > BASE) & (FACTOR < 1), "below 1 above"),
        ((DEDUCTIBLE < BASE) & (FACTOR > 1) & below_base, "above 1 below"),
    ):
        rows, why = factors.filter(is_reversed), f"it cannot be {cause} the base deductible"
        yield from faulty_rows(TABLE, rows, KEYS, "factor", why, fix)


def peril_factors(
    by_peril: pl.DataFrame, all_perils: pl.DataFrame, perils: Sequence[str]
) -> pl.DataFrame:
    """The `factor` of each `segment`, `peril` and `deductible`, which below 1 is a share.

    A peril's own row comes first, then one for any peril, and then that of `all_perils`.
    """
    numbers = pl.Series([number_of(text) for text in by_peril["deductible"]], dtype=pl.Float64)
    rows, number = by_peril.with_columns(number=numbers.round(6)), pl.col("number")
    is_share = number.is_between(0, 1, closed="none")
    is_dollars = ~DEDUCTIBLE.str.ends_with("%") & ((number == 0) | (number >= LEAST_DEDUCTIBLE))
    problems = [
        problem
        for is_faulty, column, cause, fix in (
            (~pl.col("peril").is_in(perils), "peril", "it is not a peril of this line", None),
            (
                ~(is_share | is_dollars).fill_null(False),
                "deductible",
                "it is neither a percentage nor dollars",
                "Write it as 2% or as 2500.",
            ),
            (
                pl.struct("segment", "peril", number).is_duplicated() & number.is_not_null(),
                "deductible",
                "another row has the same deductible",
                "Keep one of them.",
            ),
            (
                is_share & (FACTOR < 1),
                "factor",
                "it cannot be below 1",
                "Give losses at the base over losses at this deductible: about 1 / its relativity.",
            ),
        )
        for problem in faulty_rows(
            BY_PERIL.name,
            rows.filter(is_faulty),
            PerilDeductibleFactors.key_names(),
            column,
            cause,
            fix or f"Leave it blank, or use one of: {', '.join(perils)}.",
        )
    ]
    if problems:
        raise InputError(*problems)
    rows, each = rows.with_columns(deductible=number), pl.DataFrame({"peril": perils})
    choices = (
        rows.drop_nulls("peril"),
        rows.filter(pl.col("peril").is_null()).drop("peril").join(each, how="cross"),
        all_perils.join(each, how="cross"),
    )
    keys = ["segment", "peril", "deductible"]
    return pl.concat(
        of.select("segment", "peril", DEDUCTIBLE.cast(pl.Float64), FACTOR) for of in choices
    ).unique(keys, keep="first", maintain_order=True)
