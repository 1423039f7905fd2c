"""How a figure came about: the cells that it reads, and the cells that those read."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import polars as pl

from ratemaking_assets.analysis.display import exported
from ratemaking_assets.formulas.cells import (
    Apply,
    Cell,
    Each,
    Fixed,
    SelectionCell,
    SettingCell,
    Term,
    cell,
)
from ratemaking_assets.graph import Review
from ratemaking_assets.problems import InputError, Problem, listed, suggestion
from ratemaking_assets.schemas.table import Table
from ratemaking_assets.settings.selections import address

LONG_LIST = 5  # the figures of a longer sum or mean are followed last


@dataclass
class Trace:
    """All that some figures really read. Each collection has the nearest first."""

    review: Review
    figures: list[Cell]
    steps: dict[Cell, Term] = field(default_factory=dict)  # the computed cells
    depths: dict[Cell, int] = field(default_factory=dict)  # how many exhibits upstream
    inputs: dict[Cell, None] = field(default_factory=dict)
    whole_tables: dict[str, None] = field(default_factory=dict)  # inputs behind opaque values
    settings: dict[SettingCell, None] = field(default_factory=dict)
    selections: dict[SelectionCell, None] = field(default_factory=dict)  # those that are made


def trace(review: Review, name: str, keys: Sequence[str] = (), column: str | None = None) -> Trace:
    """That of one column, or of all, in the table's rows with those keys."""
    frame, schema = review.table(name), review.line.nodes[name].schema
    columns = [each.name for each in schema.columns() if each.is_number and not each.key]
    if column and column not in columns:
        raise InputError(Problem(f"it has no figure {column}", suggestion(column, columns), name))
    rows = keyed_rows(frame.with_row_index("_row"), schema, keys, name)["_row"]
    table = review.rows(name)
    figures = [cell(table, row, each) for row in rows for each in ([column] if column else columns)]
    found = Trace(review, [figure for figure in figures if figure.value is not None])
    near, far = deque((figure, 0) for figure in found.figures), deque[tuple[Cell, int]]()
    while near or far:
        own, depth = (near or far).popleft()
        if own in found.depths or own.column in own.sheet.keys:
            continue
        found.depths[own] = depth
        if (term := own.term) is None:
            if review.step(own.table) is None:
                found.inputs[own] = None
            continue
        found.steps[own] = term
        for leaf, is_listed in _read(term):
            if isinstance(leaf, Cell):
                upstream = (leaf, depth + (leaf.table != own.table))
                if isinstance(term, Cell):
                    near.appendleft(upstream)  # a copy is no step away
                else:
                    (far if is_listed else near).append(upstream)
            elif isinstance(leaf, SettingCell):
                found.settings[leaf] = None
            elif isinstance(leaf, SelectionCell):
                found.selections[leaf] = None
            elif not found.whole_tables.keys() >= set(leaf.tables):
                found.whole_tables |= dict.fromkeys(_upstream(review, leaf.tables))
    return found


def keyed_rows(
    frame: pl.DataFrame, schema: type[Table], keys: Sequence[str], table: str
) -> pl.DataFrame:
    """The rows that have each key: a value of the first key that can take it, or `column=value`."""
    unused = schema.key_names()
    for key in keys:
        column, _, value = key.rpartition("=")
        texts = exported(frame, schema)
        wanted = address(pl.lit(""), pl.lit(value))
        candidates = [name for name in unused if column in ("", name)]
        for name in candidates:
            matches = texts.select(address(pl.lit(""), pl.col(name).cast(pl.String)) == wanted)
            if matches.to_series().any():
                frame = frame.filter(matches.to_series())
                unused.remove(name)
                break
        else:
            known = {name: texts[name].drop_nulls() for name in candidates or unused}
            choices = "; ".join(
                f"{name} is one of {listed(values.unique(maintain_order=True), most=25)}"
                for name, values in known.items()
            )
            fix = f"Here {choices}." if choices else "Give fewer keys."
            raise InputError(Problem(f"no row has the key {key}", fix, table))
    return frame


def _read(
    term: Term, is_listed: bool = False
) -> Iterator[tuple[Cell | SettingCell | SelectionCell | Fixed, bool]]:
    """The leaves that bear on the value, each with whether it is in a long list.

    A selection that is made hides its indication.
    """
    match term:
        case Apply("selected", (SelectionCell(value=value) as selection, indicated)):
            yield from _read(indicated if value is None else selection, is_listed)
        case Apply(operands=parts):
            for part in parts:
                yield from _read(part, is_listed)
        case Each(terms=parts) | Fixed(reads=parts):
            if isinstance(term, Fixed):
                yield term, is_listed
            for part in parts:
                yield from _read(part, is_listed or len(parts) > LONG_LIST)
        case Cell() | SettingCell() | SelectionCell():
            yield term, is_listed


def _upstream(review: Review, tables: Sequence[str]) -> list[str]:
    found = list(tables)
    for name in found:
        step = review.step(name)
        found += [read for read in (step.reads if step else ()) if read not in found]
    return found
