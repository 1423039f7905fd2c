"""Random policy terms, accidents and claim transactions, which each line's sample builds on."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

import numpy as np
import polars as pl
from numpy.random import Generator

CANCELLED, ENDORSED = 0.08, 0.05  # of terms
REOPENED, RECOVERED = 0.04, 0.05  # of claims
FIRST_RESERVE = 0.7  # of the final cost, on average, so that losses develop upward
START = pl.coalesce("start_date", "effective_date")
END = pl.coalesce("end_date", "expiration_date")


def pick(rng: Generator, count: int, shares: Mapping[Any, float] | Sequence[Any]) -> pl.Series:
    """Values drawn in proportion to their shares, or evenly from a list."""
    if not isinstance(shares, Mapping):
        return pl.Series(list(shares)).gather(rng.integers(len(shares), size=count))
    weights = np.array(list(shares.values()))
    drawn = rng.choice(len(shares), count, p=weights / weights.sum())
    return pl.Series(list(shares)).gather(drawn)


def policy_terms(
    rng: Generator, numbers: range, first_day: date, last_day: date, months: int = 12
) -> pl.DataFrame:
    """A policy row for each number, written evenly between the two days.

    Some terms are cancelled. Some have two rows, of which the second `is_endorsed`. `term` counts
    from 0: draw `len(numbers)` characteristics and gather them by it, so that a term's rows agree.
    """
    count = len(numbers)
    is_endorsed = (np.arange(count) % 2 == 1) & (rng.random(count) < 2 * ENDORSED)
    term = np.cumsum(~is_endorsed) - 1
    written = pl.Series(rng.integers((last_day - first_day).days + 1, size=count)[term])
    effective, expiration = pl.col("effective_date"), pl.col("expiration_date")
    days_in = (expiration - effective).dt.total_days() * pl.Series(rng.random(count)[term])
    change = _later(effective, days_in)
    endorsed = pl.col("is_endorsed")
    is_cut = endorsed.shift(-1, fill_value=False) | pl.Series(rng.random(count) < CANCELLED)
    return (
        pl.DataFrame({"term": term, "is_endorsed": is_endorsed})
        .with_columns(
            policy_id="SYN-" + (pl.col("term") + numbers.start).cast(pl.String).str.zfill(9),
            effective_date=_later(pl.lit(first_day), pl.lit(written)),
        )
        .with_columns(expiration_date=effective.dt.offset_by(f"{months}mo"))
        .with_columns(
            start_date=pl.when(endorsed).then(change),
            end_date=pl.when(is_cut & ~endorsed).then(change),
        )
    )


def accidents(rng: Generator, policies: pl.DataFrame, frequency: pl.Expr) -> pl.DataFrame:
    """A copy of a policy row for each of its accidents, with an `accident_date` in its cover.

    `frequency` is the expected number in a year.
    """
    days = (END - START).dt.total_days()
    expected = policies.select(frequency * days / 365.25).to_series().to_numpy()
    claimed = policies[np.repeat(np.arange(len(policies)), rng.poisson(expected))]
    return claimed.with_columns(
        accident_date=_later(START, days * pl.Series(rng.random(len(claimed))))
    )


def numbered(rows: pl.DataFrame, numbers: range, column: str = "claim_id") -> pl.DataFrame:
    """Gives each row an id that no other draw of the sample has."""
    return rows.with_columns(pl.format(f"SYN-{numbers.start}-{{}}", pl.row_index()).alias(column))


def transactions(
    rng: Generator,
    claims: pl.DataFrame,
    last_day: date,
    *,
    days_to_settle: float | pl.Expr = 150,
    paid_at_settlement: Sequence[str] = (),
) -> pl.DataFrame:
    """The transactions, up to `last_day`, that bring each claim to its final `losses`.

    A claim is reserved, then paid. Some are reopened and paid again, and some recover part of
    what was paid. The columns `paid_at_settlement` are further amounts, such as expense.
    """
    count = len(claims)

    def wait(mean: float | pl.Expr) -> pl.Expr:
        return pl.lit(pl.Series(rng.exponential(size=count).clip(max=5))) * mean

    def part(chance: float, share: float) -> pl.Expr:
        return (pl.col("losses") * pl.Series((rng.random(count) < chance) * share)).round(2)

    claims = claims.with_columns(
        pl.col("losses", *paid_at_settlement).round(2),
        _reserve=(pl.col("losses") * FIRST_RESERVE * pl.Series(rng.gamma(9, 1 / 9, count))).round(),
        _reopened=part(REOPENED, 0.4),
        _recovered=part(RECOVERED, 0.25),
        _reported=wait(20),
        _settled=wait(days_to_settle),
        _afterwards=wait(120),
    )
    reported, reserve = pl.col("_reported"), pl.col("_reserve")
    reopened, recovered = pl.col("_reopened"), pl.col("_recovered")
    settled = reported + pl.col("_settled")
    afterwards = settled + pl.col("_afterwards")
    settlement = {
        "paid": (pl.col("losses") - reopened + recovered).round(2),
        "reserve_change": -reserve,
        **{name: pl.col(name) for name in paid_at_settlement},
    }
    steps = [
        (claims, reported, {"reserve_change": reserve}),
        (claims, settled, settlement),
        (claims.filter(reopened > 0), afterwards, {"reserve_change": reopened}),
        (
            claims.filter(reopened > 0),
            afterwards + 45,
            {"paid": reopened, "reserve_change": -reopened},
        ),
        (claims.filter(recovered > 0), afterwards, {"recovered": recovered}),
    ]
    booked = [
        rows.select(
            pl.exclude("^_.*$", "losses", *paid_at_settlement),
            transaction_date=_later(pl.col("accident_date"), days),
            **amounts,
        )
        for rows, days, amounts in steps
    ]
    return (
        pl.concat(booked, how="diagonal")
        .filter(pl.col("transaction_date") <= last_day)
        .sort("transaction_date", maintain_order=True)
    )


def with_strays(rng: Generator, claims: pl.DataFrame, share: float = 0.0005) -> pl.DataFrame:
    """Adds claims with no matching policy, for the review to reject. True costs exclude them."""
    strays = claims.filter(pl.Series(rng.random(len(claims)) < share))
    # In a small sample, one such claim could be enough of the losses to stop the review.
    strays = strays.head(int(2 * share * len(claims)))
    return pl.concat([claims, strays.with_columns(policy_id=pl.lit("SYN-LOST"))])


def _later(day: pl.Expr, days: pl.Expr) -> pl.Expr:
    return (day.cast(pl.Int32) + days.cast(pl.Int32)).cast(pl.Date)
