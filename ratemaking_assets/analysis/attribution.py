"""Why a change moved from one review to another.

The old review becomes the new one a driver at a time, in the order of `Driver`, and each step
is credited with the move that it makes. So the steps add up to the whole.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import TypeVar

import polars as pl
from pydantic import ValidationError

from ratemaking_assets.analysis.comparison import Difference, setting_driver
from ratemaking_assets.graph import Driver, Review
from ratemaking_assets.graph.declarations import SELECTIONS, SUMMARY
from ratemaking_assets.settings.model import Section

S = TypeVar("S", bound=Section)


@dataclass(frozen=True)
class Move:
    """One step: the drivers swapped in it, and each segment's indicated change after it."""

    drivers: tuple[Driver, ...]
    changes: pl.DataFrame


def indicated_changes(review: Review) -> pl.DataFrame:
    return review.table(SUMMARY).select("segment", "indicated_change")


def attribution(old: Review, new: Review, differences: Sequence[Difference]) -> pl.DataFrame:
    """For each `segment` of both reviews, the `change` of each `step`, from `old` to `new`.

    The first and last steps are the two indicated changes; those between are moves.
    """
    segments = indicated_changes(new).join(
        indicated_changes(old), on="segment", how="semi", maintain_order="left"
    )["segment"]

    def levels(changes: pl.DataFrame) -> pl.Series:
        return segments.replace_strict(
            changes["segment"], changes["indicated_change"], default=None
        )

    def step(name: str, inputs: str | None, change: pl.Series) -> pl.DataFrame:
        # Rounding this far down clears the noise of the subtraction and nothing else.
        return pl.DataFrame({"segment": segments, "change": change.round(12)}).select(
            "segment",
            pl.lit(name).alias("step"),
            pl.lit(inputs, pl.String).alias("inputs"),
            "change",
        )

    before = levels(indicated_changes(old))
    steps = [step("old", None, before)]
    for move in _moves(old, new, differences):
        after = levels(move.changes)
        names = dict.fromkeys(each.name for each in differences if each.driver in move.drivers)
        steps.append(step(" and ".join(move.drivers), ", ".join(names), after - before))
        before = after
    steps.append(step("new", None, levels(indicated_changes(new))))
    position = pl.col("segment").cast(pl.Enum(segments))
    return pl.concat(steps).sort(position, maintain_order=True)


def _moves(old: Review, new: Review, differences: Sequence[Difference]) -> Iterator[Move]:
    """At each step, the fewest and earliest drivers that leave a review that can be computed."""
    pending = [driver for driver in Driver if any(each.driver is driver for each in differences)]
    while pending:
        groups = (group for n in range(1, len(pending)) for group in combinations(pending, n))
        for drivers in groups:
            still_old = set(pending) - set(drivers)
            if (between := _between(old, new, differences, still_old)) is not None:
                break
        else:
            drivers, between = tuple(pending), new
        yield Move(drivers, indicated_changes(between))
        pending = [driver for driver in pending if driver not in drivers]


def _between(
    old: Review, new: Review, differences: Sequence[Difference], still_old: set[Driver]
) -> Review | None:
    """The review with those drivers' inputs from `old` and the rest from `new`, if it is valid."""
    # Records stay in their folder, so the review that owns the experience is the one to start from.
    base, other = (old, new) if Driver.EXPERIENCE in still_old else (new, old)
    taken = still_old if other is old else set(Driver) - still_old
    line, swapped = new.line, [each for each in differences if each.driver in taken]
    tables = other.tables({each.table for each in swapped} & set(line.inputs))
    if SELECTIONS in tables:
        is_taken = pl.col("name").is_in([of.name for of in swapped if of.table == SELECTIONS])
        kept = base.table(SELECTIONS).filter(~is_taken)
        tables[SELECTIONS] = pl.concat([kept, tables[SELECTIONS].filter(is_taken)])
    try:
        settings = _mixed(
            base.settings, other.settings, lambda name: setting_driver(line, name) in taken
        )
    except ValidationError:
        return None
    between = base.replacing(tables, settings)
    if between.problems([SUMMARY]):
        return None
    shared = set(indicated_changes(old)["segment"]) & set(indicated_changes(new)["segment"])
    return between if shared <= set(indicated_changes(between)["segment"]) else None


def _mixed(base: S, other: S, is_taken: Callable[[str], bool], prefix: str = "") -> S:
    values = dict(base)
    for name, value in other:
        if isinstance(value, Section) and isinstance(values[name], Section):
            values[name] = _mixed(values[name], value, is_taken, f"{prefix}{name}.")
        elif is_taken(prefix + name):
            values[name] = value
    stated = base.model_fields_set | other.model_fields_set
    return type(base).model_validate({name: of for name, of in values.items() if name in stated})
