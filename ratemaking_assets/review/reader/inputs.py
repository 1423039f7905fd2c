"""The tables of one review together: what one of them shows about how to read another."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import polars as pl

from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.review import files
from ratemaking_assets.review.folder import ReviewFolder
from ratemaking_assets.review.names import resembled, spelled
from ratemaking_assets.review.reader.sources import SAVE_AGAIN
from ratemaking_assets.review.reader.tables import Supplied, read_table
from ratemaking_assets.schemas.fields import Kind
from ratemaking_assets.schemas.table import Table


class SuppliedTables:
    """Reads each table once. `records` are only named, and `names` are the line's own words."""

    def __init__(
        self,
        folder: ReviewFolder,
        schemas: Mapping[str, type[Table]],
        records: Sequence[str] = (),
        names: Sequence[str] = (),
    ) -> None:
        self.folder = folder
        self._schemas = {name: schema for name, schema in schemas.items() if name not in records}
        self._tables = list(schemas)
        self._names = names
        self._read: dict[str, Supplied | None] = {}

    def read(self, table: str) -> Supplied | None:
        """The table, with its codes and names spelled as in the rest of the review."""
        if (supplied := self._as_written(table)) is None:
            return None
        frame = supplied.frame
        for column in self._schemas[table].columns():
            if not (column.width or column.kind is Kind.NAME):
                continue
            padded = self._padded(column.name) if column.width else {}
            spellings = {
                text: padded.get(text.lstrip("0")) if column.width else spelled(text, self._names)
                for text in set(frame[column.name].drop_nulls())
            }
            if changed := {old: new for old, new in spellings.items() if new not in (None, old)}:
                frame = frame.with_columns(pl.col(column.name).replace(changed))
        return replace(supplied, frame=frame)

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
                mend = f"Rename it to {table}, or move it out of the folder."
                yield Problem(cause, mend, table, file=file, sheet=sheet)
            elif files.is_workbook(file.name) and files.sheet_names(file) is None:
                cause = "it cannot be opened as a workbook, and may hold tables"
                yield Problem(cause, f"{SAVE_AGAIN} Or move it out of the folder.", file=file)

    def _as_written(self, table: str) -> Supplied | None:
        if table not in self._read:
            self._read[table] = read_table(self.folder, table, self._schemas[table])
        return self._read[table]

    def _padded(self, name: str) -> dict[str, str]:
        """Each code's longest spelling in any table: Excel may have dropped its zeros in some."""
        codes: set[str] = set()
        for table, schema in self._schemas.items():
            with suppress(InputError):  # reported when that table is asked for
                if name in schema.names() and (supplied := self._as_written(table)):
                    codes.update(supplied.frame[name].cast(pl.String).drop_nulls())
        return {code.lstrip("0"): code for code in sorted(codes, key=len) if code.isdigit()}
