"""A table as an exhibit sees it: Python decides which rows exist, and columns are formulas."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import polars as pl

from ratemaking_assets.formulas.nodes import (
    Formula,
    Operand,
    Reference,
    lifted,
    references,
)
from ratemaking_assets.formulas.sheets import Comparison, Definition, Sheet, View, gathered
from ratemaking_assets.formulas.to_polars import Computation, is_own_row
from ratemaking_assets.formulas.words import in_words, noun, plural
from ratemaking_assets.problems import suggestion
from ratemaking_assets.schemas.fields import TOTAL


class Rows:
    """`rows.name` is a column to use in a formula, and `rows.name = formula` computes one.

    Write `rows["name"]` where the name is a keyword, or one of the methods here.
    """

    view: View[Formula]

    def __init__(self, view: View[Formula]) -> None:
        object.__setattr__(self, "view", view)

    def __getattr__(self, column: str) -> Formula:
        if column.startswith("_"):
            raise AttributeError(column)
        return self[column]

    def __setattr__(self, column: str, formula: Operand) -> None:
        self[column] = formula

    def __getitem__(self, column: str) -> Formula:
        sheet = self.view.sheet
        # A column that is still to be assigned may read its own earlier or later rows.
        if column not in sheet.columns and (sheet.name or not self.view.comparison):
            hint = suggestion(column, sheet.columns)
            raise AttributeError(f"{sheet.name or 'the exhibit'} has no column {column}. {hint}")
        return Reference(self.view, column)

    def __setitem__(self, column: str, operand: Operand) -> None:
        sheet, rows, formula = self.view.sheet, self.view.rows(), lifted(operand)
        if sheet.name:
            raise TypeError(f"{sheet.name} cannot be changed: start from rows_of({sheet.name})")
        own = [
            read.view
            for read in references(formula)
            if read.column == column and read.view and read.view.sheet is sheet
        ]
        if any(is_own_row(view, sheet, self.view) for view in own):
            raise TypeError(f"{column} cannot be computed from itself: read its source instead")
        definition = Definition(formula, frozenset(rows), self.view)
        computation = Computation(sheet, rows, definition.trace, self.view)
        is_chained = any(view.comparison for view in own)
        if is_chained:
            sheet.store(column, rows, pl.Series([None] * len(rows), dtype=pl.Float64))
        # A column that reads its own next or previous row gains at least one row in each pass.
        for _ in range(len(rows) + 1 if is_chained else 1):
            before = sheet.columns.get(column)
            sheet.store(column, rows, computation.series(formula))
            if is_chained and before is not None and sheet.columns[column].equals(before):
                break
        sheet.definitions.setdefault(column, []).append(definition)

    def __len__(self) -> int:
        return len(self.view.rows())

    @property
    def frame(self) -> pl.DataFrame:
        """The values, for deciding which rows exist and for refusing bad input."""
        frame, rows = self.view.sheet.frame(), self.view.rows()
        return frame if len(rows) == len(frame) else frame[rows]

    def distinct(self, *columns: str) -> pl.DataFrame:
        sheet, first = self.view.sheet, dict[tuple[object, ...], int]()
        values = [sheet.values(column) for column in columns]
        for row in self.view.rows():
            first.setdefault(tuple([column[row] for column in values]), row)
        return pl.DataFrame([gathered(sheet.columns[name], [*first.values()]) for name in columns])

    @property
    def all(self) -> "Rows":
        """With the total rows, which are otherwise not assigned to, aggregated or copied."""
        return Rows(replace(self.view, with_totals=True))

    @property
    def total(self) -> "Rows":
        """The total rows."""
        totalled = self.view.sheet.totalled
        rows = [row for row in self.all.view.rows() if totalled[row]]
        free = frozenset.intersection(*(totalled[row] for row in rows)) if rows else frozenset()
        return self._narrowed(rows, TOTAL, free=self.view.free | free, with_totals=True)

    def where(self, *tests: pl.Expr, called: str = "", **values: object) -> "Rows":
        """The rows that pass, named in footnotes as `called`. A key may be given a list of values.

        Which rows pass is fixed in a workbook, so test keys here, and figures with `when`.
        """
        view, sheet = self.view, self.view.sheet
        rows, words = self.all.view.rows(), []
        if tests:
            passes = sheet.frame().with_columns(_=pl.all_horizontal(tests))["_"].to_list()
            rows = [row for row in rows if passes[row]]
        free, with_totals = set(view.free), view.with_totals
        for column, value in values.items():
            is_list = isinstance(value, Collection) and not isinstance(value, str)
            allowed = list(value) if is_list and isinstance(value, Collection) else [value]
            own = sheet.values(column)
            rows = [row for row in rows if own[row] in allowed]
            with_totals |= any(column in sheet.totalled[row] for row in rows)
            if not is_list:
                free.add(column)
            words.append(" or ".join(_in_words(column, item) for item in allowed))
        return self._narrowed(
            rows, called or ", ".join(words), free=frozenset(free), with_totals=with_totals
        )

    def at(self, **keys: Operand) -> "Rows":
        """Looks up by these formulas of the reading row, in place of its columns of those names."""
        at = {**self.view.at, **{key: lifted(operand) for key, operand in keys.items()}}
        return Rows(replace(self.view, at=at))

    def next(self, key: str) -> "Rows":
        return self._ordered(key, ">", slice(1), "next {}")

    def previous(self, key: str, back: int = 1) -> "Rows":
        words = "previous {}" if back == 1 else f"{{}} {back} back"
        return self._ordered(key, "<", slice(-back, 1 - back or None), words)

    def onward(self, key: str) -> "Rows":
        """From the reading row's key on."""
        return self._ordered(key, ">=", None, "this {} and later")

    def so_far(self, key: str) -> "Rows":
        """Up to and including the reading row's key."""
        return self._ordered(key, "<=", None, "this {} and earlier")

    def as_of(self, key: str) -> "Rows":
        """The last row at or before the reading row's key."""
        return self._ordered(key, "<=", slice(-1, None), "this {} or the last before it")

    def earliest(self, key: str) -> "Rows":
        return self._ordered(key, None, slice(1), "first {}")

    def latest(self, key: str, count: int | Formula = 1) -> "Rows":
        """The last rows by that key. Where a formula gives no count, all of them."""
        if isinstance(count, Formula):
            return self._ordered(key, None, count, "")
        words = "latest {}" if count == 1 else f"latest {count} {plural(key)}"
        return self._ordered(key, None, slice(-count, None), words)

    def carry(self, source: "Rows", *columns: str) -> None:
        """Shows those columns of another table here, under their own names."""
        for column in columns:
            self[column] = source[column]

    def label(self, **columns: pl.Expr | str | float | date) -> None:
        """Adds columns that only describe or place a row, and that lookups then match on."""
        sheet, rows = self.view.sheet, self.view.rows()
        if sheet.name:
            raise TypeError(f"{sheet.name} cannot be changed: start from rows_of({sheet.name})")
        for column, value in columns.items():
            expression = value if isinstance(value, pl.Expr) else pl.lit(value)
            sheet.store(column, rows, self.frame.with_columns(_=expression)["_"])
            sheet.definitions.pop(column, None)
            sheet.labels.add(column)

    def add_total(self, *over: str, name: str = TOTAL) -> None:
        """Adds a total over those keys, for each combination of the others in these rows."""
        sheet, details = self.view.sheet, self.frame
        kept = [key for key in sheet.keys if key not in over]
        marks = {key: pl.lit(name if details.schema[key] == pl.String else None) for key in over}
        totals = details.select(sheet.keys).with_columns(**marks).unique(maintain_order=True)
        sheet.append(totals.select(*kept, *over), frozenset(over))

    def _narrowed(self, rows: Sequence[int], words: str, **changes: Any) -> "Rows":
        all_words = (*self.view.words, words) if words else self.view.words
        return Rows(replace(self.view, positions=frozenset(rows), words=all_words, **changes))

    def _ordered(
        self, key: str, comparison: Comparison | None, take: slice | Formula | None, words: str
    ) -> "Rows":
        view = self.view
        said = (*view.words, words.format(noun(key))) if words else view.words
        comparison = comparison or (view.comparison if view.order == key else None)
        return Rows(replace(view, order=key, comparison=comparison, take=take, words=said))


def rows_of(*sources: Rows | pl.DataFrame, keys: Sequence[str] | None = None) -> Rows:
    """New rows: those of the sources, one below the other.

    A table brings its keys, and its other columns as references to it. A frame's columns are keys,
    unless `keys` names them: then its other numbers are values that have no formula.
    """
    frames = [source if isinstance(source, pl.DataFrame) else source.frame for source in sources]
    if keys is None:
        own_keys = (
            source.columns if isinstance(source, pl.DataFrame) else source.view.sheet.keys
            for source in sources
        )
        keys = list(dict.fromkeys(key for names in own_keys for key in names))
    frame = frames[0] if len(frames) == 1 else pl.concat(frames, how="diagonal_relaxed")
    sheet: Sheet[Formula] = Sheet(frame, keys, [])
    for source, part in zip(sources, frames, strict=True):
        if isinstance(source, pl.DataFrame):
            sheet.totalled += _totalled(part, keys)
            continue
        origin, start = source.view.sheet, len(sheet)
        pinned = dict(enumerate(source.view.rows(), start))
        sheet.totalled += [origin.totalled[row] for row in pinned.values()]
        view, found = View(origin, pinned=pinned), {row: (at,) for row, at in pinned.items()}
        sheet.labels |= origin.labels
        for column in part.columns:
            if column not in sheet.labels:
                reference: Formula = Reference(view, column)
                definition = Definition(reference, frozenset(pinned))
                definition.trace[id(reference), sheet] = found
                sheet.definitions.setdefault(column, []).append(definition)
    return Rows(View(sheet))


def crossed(rows: Rows, options: pl.DataFrame) -> Rows:
    """Each of the rows once for each option, among those that agree on any columns they share.

    The options' columns become keys.
    """
    origin, numbers = rows.view.sheet, rows.view.rows()
    shared = [column for column in options.columns if column in origin.labels]
    left = rows.frame.select(*shared, _row=pl.Series(numbers, dtype=pl.Int64))
    if shared:
        pairs = left.join(options, on=shared, maintain_order="left_right")
    else:
        pairs = left.join(options, how="cross", maintain_order="left_right")
    pinned = dict(enumerate(pairs["_row"]))
    added = [column for column in options.columns if column not in origin.keys]
    labels = [
        gathered(values, list(pinned.values()))
        for column, values in origin.columns.items()
        if column in origin.labels and column not in added
    ]
    frame = pl.DataFrame([*labels, *pairs.select(added)])
    sheet: Sheet[Formula] = Sheet(
        frame, [*origin.keys, *added], [origin.totalled[row] for row in pinned.values()]
    )
    result = Rows(View(sheet))
    others = [column for column in origin.columns if column not in frame.columns]
    result.all.carry(Rows(View(origin, pinned=pinned)), *others)
    return result


def _totalled(frame: pl.DataFrame, keys: Sequence[str]) -> list[frozenset[str]]:
    texts = {key: frame[key].to_list() for key in keys if frame.schema.get(key) == pl.String}
    marked = {key: values for key, values in texts.items() if TOTAL in values}
    return [
        frozenset(key for key, values in marked.items() if values[row] == TOTAL)
        for row in range(len(frame))
    ]


def _in_words(column: str, value: object) -> str:
    if isinstance(value, str) and not value.isdigit():
        return in_words(value)
    if isinstance(value, int) and not column.endswith("year"):
        return f"{noun(column)} {value:,}"
    return f"{noun(column)} {TOTAL if value is None else value}"
