"""Each policy's premiums under a review's present and proposed rates."""

import os
from functools import partial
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


def write_premiums(impact: Impact, out: Path, review: Review) -> None:
    """A file of that name is replaced only by a complete one."""
    for name in review.line.inputs:
        if out.exists() and any(map(out.samefile, review.folder.files_of(name))):
            raise InputError(Problem(f"it holds the review's {name}", "Choose another.", file=out))
    write = impact.write_parquet if out.suffix.lower() in PARQUET else partial(_write_csv, impact)
    if out.exists() and not out.is_file():  # a pipe or a device, which cannot be replaced
        write(out)
        return
    out.parent.mkdir(parents=True, exist_ok=True)
    unfinished = out.with_name(f".{out.name}.{os.getpid()}")
    try:
        write(unfinished)
        unfinished.replace(out)
    finally:
        unfinished.unlink(missing_ok=True)


def _write_csv(impact: Impact, file: Path) -> None:
    """An id that a spreadsheet would take for a formula gets a leading apostrophe."""
    text = pl.col("policy_id")
    is_formula = text.str.contains(FORMULA_START) & text.cast(pl.Float64, strict=False).is_null()
    with file.open("wb") as stream:
        for number, batch in enumerate(impact.policies()):
            if batch["policy_id"].str.contains(FORMULA_START).any():
                batch = batch.with_columns(
                    policy_id=pl.when(is_formula).then("'" + text).otherwise(text)
                )
            batch.write_csv(stream, include_header=number == 0)
