"""What several of the rate review's exhibits are built with."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import polars as pl

from ratemaking_assets.formulas import Formula, Rows, opaque, setting
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.methods.periods import month_count, year_middle
from ratemaking_assets.problems import InputError, Problem, listed
from ratemaking_assets.schemas.rate_review.keys import PAID, REPORTED
from ratemaking_assets.settings.selections import ADDRESS, Selection, address

YEAR = ["segment", "year"]
PART = ["segment", "component"]
TRIANGLE = [*PART, "measure"]
IS_LOSSES = pl.col("measure").is_in([REPORTED, PAID])
HAS_REPORTED = (pl.col("measure") == REPORTED).any().over(PART)
# The losses that the indication rests on: reported, or paid where there are no others.
IS_PRIMARY = IS_LOSSES & ((pl.col("measure") == REPORTED) == HAS_REPORTED)


@dataclass(frozen=True, kw_only=True)
class LossSelection(Selection):
    """Its key leaves out a blank component and the measure `reported`: `15`, or `paid|15`."""

    @property
    def row_key(self) -> pl.Expr:
        parts = [pl.col(key).cast(pl.String).replace(REPORTED, None) for key in self.key]
        return pl.concat_str(parts, separator="|", ignore_nulls=True).replace("", None)


def refuse(problems: Iterable[Problem]) -> None:
    if found := list(problems):
        raise InputError(*found)


def unknown_components(name: str, table: Rows, chain_ladder: Rows) -> Iterator[Problem]:
    """Rows that would be passed over, since the losses have no such component."""
    if not len(table):
        return
    known = chain_ladder.frame.filter(IS_LOSSES).select(PART).unique().sort(PART)
    strays = table.distinct(*PART).join(known, PART, "anti", nulls_equal=True)
    for stray in strays.sort(PART).iter_rows(named=True):
        own = known.filter(segment=stray["segment"])["component"].drop_nulls()
        fix = f"Use one of: {listed(own)}." if len(own) else "Leave it blank."
        yield Problem("the segment's losses have no such component", fix, name, "component", stray)


def among(
    rows: Rows, others: Rows | pl.DataFrame, keys: Sequence[str] = ("segment",), called: str = ""
) -> Rows:
    """The rows whose keys occur in another table. A footnote names any segments that they pick."""
    frame = others if isinstance(others, pl.DataFrame) else others.frame
    wanted, own = set(frame.select(keys).iter_rows()), rows.frame.select(keys).rows()
    if wanted.issuperset(own):
        return rows
    passes = [key in wanted for key in rows.view.sheet.frame().select(keys).iter_rows()]
    segments = dict.fromkeys(key[0] for key in own if key in wanted)
    if not called and len(segments) < len({key[0] for key in own}):
        called = " or ".join(segments).replace("_", " ")
    return rows.where(pl.lit(pl.Series(passes, dtype=pl.Boolean)), called=called)


def of_segments(rows: Rows, segments: Iterable[str]) -> Rows:
    return among(rows, pl.DataFrame({"segment": list(segments)}, {"segment": pl.String}))


def segments_of(table: Rows) -> list[str]:
    return list(dict.fromkeys(table.frame["segment"]))


def unselected(rows: pl.DataFrame, selections: pl.DataFrame, *names: str) -> pl.DataFrame:
    """The rows of the segments that select none of those."""
    chosen = selections.filter(pl.col("name").is_in(names)).select(ADDRESS)["address"]
    return rows.filter(~address(pl.col("segment"), pl.lit(None, pl.String)).is_in(chosen.implode()))


def complete(table: Rows, column: str) -> pl.DataFrame:
    """The table's rows, in the segments that have that column in all of theirs."""
    return table.frame.filter(pl.col(column).is_not_null().all().over("segment"))


def times(value: Formula, rows: Rows, *factors: str) -> Formula:
    """The value times those columns of the rows. One that is blank throughout is left out."""
    for name in factors:
        if (blanks := rows.frame[name].null_count()) < len(rows):
            value *= rows[name].or_else(1) if blanks else rows[name]
    return value


def accident_date(year: pl.Expr, settings: RateReviewSettings) -> pl.Expr:
    """The average accident date of a year of experience, in months."""
    lag = settings.policy_months / 2 if settings.by_policy_year else 0
    return year_middle(year, settings.review_date) + lag


def years_to_future(
    start: pl.Expr | float, called: str, settings: RateReviewSettings, *, accidents: bool = True
) -> Formula:
    """From `start`, in months, to the new rates' average accident date or writing date."""
    lead = month_count(settings.effective_date) - start
    months = opaque(lead, f"the months from {called} to the effective date")
    months += setting(settings, "in_force_months") / 2
    return (months + setting(settings, "policy_months") / 2 if accidents else months) / 12
