"""Judgment: what may be selected, and how a selection replaces an indicated value."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import polars as pl

from ratemaking_assets.problems import InputError, Problem, described, listed, suggestion
from ratemaking_assets.schemas.common.inputs import SelectionRows


@dataclass(frozen=True, kw_only=True)
class Selection:
    """A value that an actuary may select. The names in it are columns of its exhibit."""

    name: str
    description: str
    selected: str  # takes the selected value, or else the indicated one
    indicated: str | float | None  # a column, a constant, or None where nothing is indicated
    segment: str | None = "segment"  # matched by a selection's `segment`
    key: tuple[str, ...] = ()  # matched by a selection's `key`, joined by bars
    low: float
    high: float
    step: float  # a move that matters: the unit of sensitivity and of "far from its indication"
    whole: bool = False
    required: bool = False  # a row with no indicated value must have a selection
    # The rows on which the `indicated` column only holds a default, such as the present factor.
    is_default: bool | pl.Expr = field(default=False, compare=False)
    if_supplied: str = ""  # why it has little effect on a review from tables

    @property
    def indication(self) -> pl.Expr:
        if isinstance(self.indicated, str):
            return pl.col(self.indicated)
        return pl.lit(self.indicated, dtype=pl.Float64)

    @property
    def row_segment(self) -> pl.Expr:
        """The `segment` that a selection for an exhibit's row would have."""
        return pl.col(self.segment) if self.segment else pl.lit(None, dtype=pl.String)

    @property
    def row_key(self) -> pl.Expr:
        """The `key` that a selection for an exhibit's row would have."""
        if not self.key:
            return pl.lit(None, dtype=pl.String)
        return pl.concat_str(self.key, separator="|")

    @property
    def row_address(self) -> pl.Expr:
        return address(self.row_segment, self.row_key)


def address(segment: pl.Expr, key: pl.Expr) -> pl.Expr:
    """What a selection and its row are matched on, blind to case, spacing and leading zeros."""
    text = pl.concat_str(segment.fill_null(""), key.fill_null(""), separator="|")
    # A hyphen counts in the band 1-4, the tier A- and the number -5.
    banded = text.str.replace_all(r"(\d)\s*-\s*(\d)|(\|)-(\d)|-\s*(\||$)", "${1}${3}~${2}${4}${5}")
    spelled = banded.str.to_lowercase().str.replace_all(r"[\s_-]+", "")
    return spelled.str.replace_all(r"\|0+(\d)", "|${1}").alias("address")


def spelled(segment: str | None, key: str | None) -> str:
    """The `address` of one selection."""
    return str(pl.select(address(pl.lit(segment, pl.String), pl.lit(key, pl.String))).item())


ADDRESS = address(pl.col("segment"), pl.col("key"))


@dataclass(frozen=True)
class Selections:
    """The rows of `selections.csv`, as one exhibit sees them."""

    rows: pl.DataFrame
    declared: Sequence[Selection]

    def apply(self, frame: pl.DataFrame, selection: Selection) -> pl.DataFrame:
        """Adds the selection's `selected` column. A selection that matches no row is refused."""
        if selection not in self.declared:
            raise LookupError(f"the exhibit does not declare the selection {selection.name}")
        chosen = self.rows.filter(pl.col("name") == selection.name).with_columns(ADDRESS)
        value = selection.indication
        if not chosen.is_empty():
            if problems := list(_unmatched(chosen, frame, selection)):
                raise InputError(*problems)
            picked = selection.row_address.replace_strict(
                chosen["address"], chosen["value"], default=None
            )
            value = pl.coalesce(picked, value)
        frame = frame.with_columns(value.cast(pl.Float64).alias(selection.selected))
        if selection.required and frame[selection.selected].has_nulls():
            raise InputError(*_wanted(frame, selection))
        return frame


def selection_problems(rows: pl.DataFrame, known: Sequence[Selection]) -> Iterator[Problem]:
    """Unknown names, values out of range, and two spellings of one selection."""
    by_name = {selection.name: selection for selection in known}
    twice = pl.struct("name", ADDRESS).is_duplicated()
    for row in rows.with_columns(twice=twice).iter_rows(named=True):
        name, value = row["name"], row["value"]
        if (selection := by_name.get(name)) is None:
            yield _problem(row, "name", f"{name} is not a selection", suggestion(name, by_name))
        elif not selection.low <= value <= selection.high:
            cause = f"{value:g} is outside the range {selection.low:g} to {selection.high:g}"
            as_fraction = selection.high <= 5 and selection.low <= value / 100 <= selection.high
            fix = f"For {value:g}%, write {value / 100:g}." if as_fraction else "Correct it."
            yield _problem(row, "value", cause, fix)
        elif selection.whole and value != int(value):
            yield _problem(row, "value", f"{value:g} is not a whole number", "Correct it.")
        elif row["twice"]:
            yield _problem(row, "key", "the same value is selected twice", "Keep one row.")


def _unmatched(
    chosen: pl.DataFrame, frame: pl.DataFrame, selection: Selection
) -> Iterator[Problem]:
    places = frame.with_columns(
        selection.row_address, segment=selection.row_segment, key=selection.row_key
    )
    for row in chosen.join(places, on="address", how="anti").iter_rows(named=True):
        in_segment = places.filter(pl.col("segment").eq_missing(row["segment"]))
        column, near = ("segment", places) if in_segment.is_empty() else ("key", in_segment)
        choices = near[column].drop_nulls().unique(maintain_order=True)
        if places.is_empty():
            fix = "This review has no such figure: remove the row."
        elif choices.is_empty():
            fix = f"Leave its {column} blank."
        else:
            fix = f"Its {column} must be one of: {listed(choices, most=20)}."
        yield _problem(row, column, "the selection matches nothing", fix)


def _wanted(frame: pl.DataFrame, selection: Selection) -> Iterator[Problem]:
    blank = frame.filter(pl.col(selection.selected).is_null())
    places = blank.with_columns(segment=selection.row_segment, key=selection.row_key)
    for place in places.select("segment", "key").unique(maintain_order=True).iter_rows(named=True):
        cause = f"nothing indicates a {selection.name} for {described(place) or 'this review'}"
        yield Problem(cause, "Add a row that selects one.", table="selections")


def _problem(row: dict[str, object], column: str, cause: str, fix: str) -> Problem:
    where = {key: row[key] for key in SelectionRows.key_names()}
    return Problem(cause, fix, "selections", column, where)
