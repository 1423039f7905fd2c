"""Each policy's premiums under a review's present and proposed rates."""

import os
from collections.abc import Iterable
from pathlib import Path

import polars as pl

from ratemaking_assets.analysis.display import FORMULA_START
from ratemaking_assets.folders.files import PARQUET
from ratemaking_assets.graph import Review
from ratemaking_assets.lines.common.rates import IMPACT, proposed_impact
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.rating.impact import Impact
from ratemaking_assets.schemas.common.rating import PolicySteps


def impact_of(review: Review) -> Impact:
    if "in_force" not in review.line.inputs:
        cause = f"{review.line.name} files loss costs, and has no rating plan"
        fix = 'Rate policies in a review with kind = "rate_review".'
        raise InputError(Problem(cause, fix, file=review.folder.path))
    review.tables(IMPACT)
    if (impact := proposed_impact(review)) is None:
        fix = "Supply base_rates, rating_factors and in_force."
        raise InputError(Problem("there are no policies to rate", fix, file=review.folder.path))
    return impact


def policy_steps(impact: Impact, policy_id: str) -> pl.DataFrame:
    """The steps of each of the policy's rows, and then its total before and after the caps."""
    if (premiums := impact.premiums_of(policy_id)).is_empty():
        raise InputError(Problem(f"no policy in force has the id {policy_id!r}", "Check the id."))
    totals = (
        premiums.select("present_premium", item=pl.lit(item), proposed_premium=column)
        for item, column in (
            ("Policy total", "uncapped_premium"),
            ("Policy total after caps", "proposed_premium"),
        )
    )
    steps = pl.concat([impact.calculation(policy_id), *totals], how="diagonal_relaxed")
    steps = steps.select(PolicySteps.names())
    return steps.drop("unit") if steps["unit"].is_null().all() else steps


def write_premiums(impact: Impact, out: Path, review: Review) -> int:
    """Returns the number of policies. A file of that name is replaced only by a complete one."""
    for name in review.line.inputs:
        if out.exists() and any(map(out.samefile, review.folder.files_of(name))):
            raise InputError(Problem(f"it holds the review's {name}", "Choose another.", file=out))
    write = _write_parquet if out.suffix.lower() in PARQUET else _write_csv
    if out.exists() and not out.is_file():  # a pipe or a device, which cannot be replaced
        return write(impact.policies(), out)
    out.parent.mkdir(parents=True, exist_ok=True)
    partial = out.with_name(f".{out.name}.{os.getpid()}")
    try:
        count = write(impact.policies(), partial)
        partial.replace(out)
    finally:
        partial.unlink(missing_ok=True)
    return count


def _write_csv(batches: Iterable[pl.DataFrame], file: Path) -> int:
    """An id that a spreadsheet would take for a formula gets a leading apostrophe."""
    count, text = 0, pl.col("policy_id")
    is_formula = text.str.contains(FORMULA_START) & text.cast(pl.Float64, strict=False).is_null()
    with file.open("wb") as stream:
        for batch in batches:
            if batch["policy_id"].str.contains(FORMULA_START).any():
                batch = batch.with_columns(
                    policy_id=pl.when(is_formula).then("'" + text).otherwise(text)
                )
            batch.write_csv(stream, include_header=not count)
            count += len(batch)
    return count


def _write_parquet(batches: Iterable[pl.DataFrame], file: Path) -> int:
    premiums = pl.concat(batches, rechunk=False)
    with file.open("wb") as stream:
        premiums.write_parquet(stream, compression="snappy", statistics=False)
    return len(premiums)
