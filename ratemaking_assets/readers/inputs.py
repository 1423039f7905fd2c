"""The tables of one review together: what one of them shows about how to read another."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import polars as pl

from ratemaking_assets.folders import files
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.folders.names import resembled, spelled
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.readers.header import is_triangle
from ratemaking_assets.readers.sources import SAVE_AGAIN
from ratemaking_assets.readers.tables import Supplied, read_table
from ratemaking_assets.readers.triangles import TriangleLayout
from ratemaking_assets.schemas.fields import Column, Kind
from ratemaking_assets.schemas.table import Table


class SuppliedTables:
    """Reads each table once. `records` are only named, and `names` are the line's own words."""

    def __init__(
        self,
        folder: ReviewFolder,
        schemas: Mapping[str, type[Table]],
        records: Sequence[str] = (),
        names: Sequence[str] = (),
        layout_of: Callable[[str], TriangleLayout] | None = None,
    ) -> None:
        self.folder = folder
        self._schemas = {name: schema for name, schema in schemas.items() if name not in records}
        self._tables = list(schemas)
        self._names = names
        self._layout_of = layout_of
        self._read: dict[str, Supplied | None] = {}

    def read(self, table: str) -> Supplied | None:
        """The table, with its codes and names spelled as in the rest of the review."""
        if (supplied := self._as_written(table)) is None:
            return None
        frame = supplied.frame
        for column in self._schemas[table].columns():
            texts = set(frame[column.name].drop_nulls()) if column.is_text else set()
            if column.kind is Kind.NAME:
                spellings = {text: spelled(text, self._names) for text in texts}
            elif texts and (column.key or column.kind is Kind.CODE):
                usual = self._usual_spellings(column)
                spellings = {text: usual[_canonical(text, column)] for text in texts}
            else:
                continue
            if changed := {old: new for old, new in spellings.items() if new not in (None, old)}:
                frame = frame.with_columns(pl.col(column.name).replace(changed))
        return replace(supplied, frame=frame)

    def has_rows(self, table: str) -> bool:
        """A header alone, as `new` writes it, supplies nothing. An unreadable file may."""
        try:
            supplied = self._as_written(table)
        except InputError:
            return True
        return supplied is not None and not supplied.frame.is_empty()

    def refuse_misnamed(self, table: str) -> None:
        """A table is not taken for absent, or from the folder above, while a file may be it."""
        found = self.folder.files_of(table)
        for folder in (self.folder.path, self.folder.path.parent):
            if any(folder in file.parents for file in found):
                return
            if problems := list(self._misnamed(table, folder)):
                raise InputError(*problems)

    def _misnamed(self, table: str, folder: Path) -> Iterator[Problem]:
        for name, file, sheet in files.stray_tables(folder, self._tables):
            if resembled(name, [table]) and resembled(name, self._tables) == table:
                cause = f"no table has this name, and {table} is not supplied beside it"
                fix = f"Rename it to {table}, or move it out of the folder."
                yield Problem(cause, fix, table, file=file, sheet=sheet)
            elif file.suffix.lower() in files.XML_WORKBOOK and files.sheet_names(file) is None:
                cause = "it cannot be opened as a workbook, and may hold tables"
                yield Problem(cause, f"{SAVE_AGAIN} Or move it out of the folder.", file=file)

    def _is_header_alone(self, table: str) -> bool:
        with suppress(InputError):
            supplied = read_table(self.folder, table, self._schemas[table])
            return supplied is None or supplied.frame.is_empty()
        return False

    def _as_written(self, table: str) -> Supplied | None:
        if table not in self._read:
            schema, layout = self._schemas[table], None
            if self._layout_of and is_triangle(schema.columns()) and self.folder.files_of(table):
                try:
                    layout = self._layout_of(table)
                except InputError:
                    # A header alone, as `new` writes it, can be read without the settings.
                    if not self._is_header_alone(table):
                        raise
            self._read[table] = read_table(self.folder, table, schema, layout)
        return self._read[table]

    def _usual_spellings(self, column: Column) -> dict[str, str]:
        """In all tables, each code's commonest spelling, or that with most of its zeros."""
        counts: Counter[str] = Counter()
        for table, schema in self._schemas.items():
            if column.name in schema.names() and schema.column_named(column.name).is_text:
                with suppress(InputError):  # reported when that table is asked for
                    supplied = self._as_written(table)
                    counts.update(supplied.frame[column.name].drop_nulls() if supplied else ())
        ranked = sorted(counts, key=lambda text: (text.isdigit() * -len(text), -counts[text], text))
        return {_canonical(text, column): text for text in reversed(ranked)}


def _canonical(code: str, column: Column) -> str:
    """What is left of a code when Excel has dropped its zeros, or it is typed in another case."""
    return code.lstrip("0") if column.width and code.isdigit() else code.casefold().rstrip(".")
