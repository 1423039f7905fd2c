"""Totals the records by outcome, and says when too many of them are rejected."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.problems import Problem, listed
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.schemas.common.records import CLAIMS, POLICIES, READ, REJECTED, USED

OUTCOME = pl.col("outcome")


def reconciled(spans: pl.DataFrame, files: RecordFiles, claims: pl.DataFrame) -> pl.DataFrame:
    """From the results of `earning.sql` and `claim_reconciliation.sql`."""
    written = None if files.written is None else files.written["written_premium"].sum()
    earned = [
        (pl.col(f"stop:{amount}") - pl.col(f"start:{amount}")).sum().abs().alias(amount)
        for amount in ("exposure", "premium")
    ]
    policies = pl.concat(
        [
            spans.group_by("outcome", "detail").agg(pl.col("rows").sum(), *earned),
            spans.select(
                *earned,
                outcome=pl.lit(READ),
                rows=files.rows,
                written_premium=pl.lit(written, pl.Float64),
            ),
        ],
        how="diagonal_relaxed",
    ).with_columns(records=pl.lit(POLICIES), size="rows")
    claims = claims.with_columns(
        pl.when(OUTCOME == READ).then(pl.col("claims").sum()).otherwise("claims").name.keep(),
        records=pl.lit(CLAIMS),
    )
    total_size = pl.col("size").filter(OUTCOME.is_in([USED, *REJECTED])).sum().over("records")
    share = pl.when(OUTCOME.is_in(REJECTED)).then(pl.col("size") / total_size).fill_nan(0)
    return pl.concat([policies, claims], how="diagonal_relaxed").with_columns(
        pl.col("exposure", "premium", "losses", "written_premium", "allocated_expense").round(2),
        rejected_share=share.round(10),
    )


def too_much_rejected(reconciliation: pl.DataFrame, most: float) -> Iterator[Problem]:
    rejected = reconciliation.drop_nulls("rejected_share").sort("size", descending=True)
    for records, what in ((POLICIES, "rows"), (CLAIMS, "losses")):
        own = rejected.filter(pl.col("records") == records)
        if (share := own["rejected_share"].sum()) > most:
            reasons = [
                outcome.replace("_", " ") + (f" in {detail}" if detail else "")
                for outcome, detail in own.select("outcome", "detail").iter_rows()
            ]
            cause = (
                f"{share:.2%} of the {what} are rejected ({listed(reasons)}), "
                f"and records.maximum_rejected_share is {most:g}"
            )
            fix = "Preview rejected_records to see them. Correct them, or raise the setting."
            yield Problem(cause, fix, records)
