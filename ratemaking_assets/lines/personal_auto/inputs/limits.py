"""Increased limits factors, and their rules."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import Input, rule
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, missing_rows
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, every
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.lines.personal_auto.vehicles.inputs import SHARE_TOLERANCE
from ratemaking_assets.methods.limits import as_split, is_limit, per_accident, per_person
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.inputs import IncreasedLimits

INCREASED_LIMITS = Input("increased_limits", IncreasedLimits)
TABLE, KEYS = INCREASED_LIMITS.name, IncreasedLimits.key_names()
LIMIT = pl.col("limit")
SINGLE_LIMIT_PARTS = (k.BODILY_INJURY, k.PROPERTY_DAMAGE)


def stacked_limits(settings: PersonalAutoSettings) -> pl.DataFrame:
    """Each priced `limit` and `car_count`, with the `stacked_limit` that the cars have together."""
    return (
        settings.uninsured.limits()
        .join(settings.car_counts, how="cross", maintain_order="left_right")
        .with_columns(stacked_limit=as_split(LIMIT, pl.col("car_count")))
    )


def misspelled_limits(table: str, frame: pl.DataFrame, keys: list[str]) -> Iterator[Problem]:
    """Limits that cannot be read, and those that appear twice in different forms."""
    fix = "Write a split limit in thousands, as 15/30, and a single one in dollars, as 35000."
    unread = frame.filter(~is_limit(LIMIT))
    yield from faulty_rows(table, unread, keys, "limit", "it is not a limit", fix)
    same = pl.struct(*(key for key in keys if key != "limit"), as_split(LIMIT)).is_duplicated()
    cause, fix = "a single limit is the same as its equal split", "Keep one of the two."
    yield from faulty_rows(table, frame.filter(is_limit(LIMIT), same), keys, "limit", cause, fix)


@rule
def limit_factors_rise(increased_limits: pl.DataFrame) -> Iterator[Problem]:
    """Each limit appears once, and its factors are at least those of every lower limit."""
    yield from misspelled_limits(TABLE, increased_limits, KEYS)
    sized = increased_limits.with_columns(person=per_person(LIMIT), accident=per_accident(LIMIT))
    pairs = sized.join(sized, on="segment", suffix="_within", maintain_order="left").filter(
        pl.col("person_within") <= pl.col("person"), pl.col("accident_within") <= pl.col("accident")
    )
    for column in ("present_factor", "filed_factor"):
        falling = pairs.filter(pl.col(column) < pl.col(f"{column}_within"))
        for (lower,), rows in falling.unique(KEYS, maintain_order=True).group_by(
            "limit_within", maintain_order=True
        ):
            cause = f"it is below the factor of the lower limit {lower}"
            yield from faulty_rows(TABLE, rows, KEYS, column, cause, "Correct one of the two.")


@rule
def priced_limits_have_factors(
    increased_limits: pl.DataFrame, settings: PersonalAutoSettings
) -> Iterator[Problem]:
    """The single limit and each uninsured motorists limit, stacked too, have both factors."""
    single = every(segment=SINGLE_LIMIT_PARTS, limit=[str(settings.single_limit.limit)])
    uninsured = every(segment=[k.UNINSURED], limit=stacked_limits(settings)["stacked_limit"])
    listed = increased_limits.with_columns(split=as_split(LIMIT))
    for rows, because in (
        (single, "single_limit.limit calls for it"),
        (uninsured, "the uninsured limits, alone or stacked, require it"),
    ):
        wanted = rows.with_columns(split=as_split(LIMIT))
        absent = wanted.join(listed, on=["segment", "split"], how="anti", maintain_order="left")
        yield from missing_rows(TABLE, listed, absent.select(KEYS), because)
        blank = listed.join(wanted, on=["segment", "split"], how="semi", maintain_order="left")
        blank = blank.filter(pl.col("present_factor").is_null())
        yield from faulty_rows(TABLE, blank, KEYS, "present_factor", because, "Fill it in.")
    basic = as_split(pl.lit(settings.uninsured.split_limits[0]))
    for column in ("present_factor", "filed_factor"):
        off = listed.filter(SEGMENT == k.UNINSURED, pl.col("split") == basic, pl.col(column) != 1)
        cause = "the first of uninsured.split_limits is basic, so its factor must be 1"
        yield from faulty_rows(TABLE, off, KEYS, column, cause, "Correct one of the two.")


@rule
def claim_shares_add_to_one(increased_limits: pl.DataFrame) -> Iterator[Problem]:
    """The at-fault drivers' shares are on bodily injury rows, and add to 1."""
    share, is_injury = pl.col("claim_share"), SEGMENT == k.BODILY_INJURY
    stray = increased_limits.filter(~is_injury, share.is_not_null())
    cause = f"only {k.BODILY_INJURY} rows have one"
    yield from faulty_rows(TABLE, stray, KEYS, "claim_share", cause, "Leave it blank.")
    total = increased_limits.select(share.filter(is_injury).sum()).item()
    if abs(total - 1) > SHARE_TOLERANCE:
        cause = f"the shares of {k.BODILY_INJURY} add to {total:g}"
        yield Problem(cause, "Make them add to 1.", TABLE, "claim_share")
