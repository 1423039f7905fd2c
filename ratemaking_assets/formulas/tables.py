"""A review's finished tables, each with the formulas that computed it."""

from collections.abc import Sequence

import polars as pl

from ratemaking_assets.formulas.nodes import Formula, Opaque
from ratemaking_assets.formulas.rows import Rows, rows_of
from ratemaking_assets.formulas.sheets import Definition, Sheet, View
from ratemaking_assets.schemas.table import Table


def finished(
    name: str,
    frame: pl.DataFrame,
    schema: type[Table],
    working: Rows | None,
    reads: Sequence[str] | None,
) -> Rows:
    """The validated frame, as later exhibits and the renderings read it.

    A computed table has `reads` and, unless its step returned a frame, `working` rows.
    """
    totalled: list[frozenset[str]] = [frozenset()] * len(frame)
    for column in schema.columns():
        marks = column.totals if column.is_text else (None,)
        for row, value in enumerate(frame[column.name] if column.totals else ()):
            if value in marks:
                totalled[row] |= {column.name}
    sheet: Sheet[Formula] = Sheet(frame, schema.key_names(), totalled, name)
    if reads is not None:
        if working is None:
            working = rows_of(frame, keys=sheet.keys)
        elif working.view.sheet.name:
            working = rows_of(working.all)
        sheet.working = working.view.sheet
        _mark_opaque(sheet.working, schema, reads)
    return Rows(View(sheet))


def _mark_opaque(sheet: Sheet[Formula], schema: type[Table], reads: Sequence[str]) -> None:
    """A figure that came from a frame may depend on anything that its step reads."""
    for column in schema.columns():
        name = column.name
        if not column.is_number or name in sheet.labels or name not in sheet.columns:
            continue
        definitions = sheet.definitions.get(name, [])
        covered = frozenset().union(*(definition.rows for definition in definitions))
        if len(covered) == len(sheet):
            continue
        values = enumerate(sheet.values(name))
        if plain := {row: of for row, of in values if of is not None and row not in covered}:
            node: Formula = Opaque(None, "computed as described", tables=tuple(reads))
            definition = Definition(node, frozenset(plain), trace={(id(node), sheet): plain})
            sheet.definitions[name] = [definition, *definitions]
