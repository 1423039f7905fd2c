"""Finds the table in a file of any format, and yields its cells in batches."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import polars as pl

from ratemaking_assets.folders import files
from ratemaking_assets.folders.file_errors import unopened
from ratemaking_assets.folders.names import letters
from ratemaking_assets.problems import InputError, Problem, listed
from ratemaking_assets.readers import limits
from ratemaking_assets.readers.formats.partitions import partition_values
from ratemaking_assets.readers.formats.text_files import open_text
from ratemaking_assets.readers.grid import Grid, Row, quoted
from ratemaking_assets.readers.header import Header, find_header, wide_columns
from ratemaking_assets.readers.mapping import NO_MAPPING, ColumnMapping
from ratemaking_assets.schemas.fields import Column

ROW = "source_row"
SAVE_AGAIN = "Save it as .xlsx or .csv, without a password."


@dataclass(frozen=True)
class Headings:
    read: list[str]  # by the schema's names, with those that a folder gives
    ignored: list[str]  # as they are written
    of_folders: list[str]  # ignored too: `state` of `state=NY/`


@dataclass
class Source:
    """A table in a file. Reading its rows adds to `faults` those of the wrong shape."""

    grid: Grid
    header: Header
    rows: Iterator[Row]
    columns: dict[str, Column]
    as_shown: bool = False
    from_folders: dict[str, str | None] = field(default_factory=dict)  # columns that it lacks
    folders_ignored: list[str] = field(default_factory=list)  # headings
    mapping: ColumnMapping = NO_MAPPING
    faults: list[Problem] = field(default_factory=list)
    misshapen: int = 0
    figures_ignored: set[int] = field(default_factory=set)  # positions

    @property
    def is_parquet(self) -> bool:
        return self.grid.file.suffix.lower() in files.PARQUET

    @property
    def ignored(self) -> list[str]:
        """The headings that name no column."""
        return [self.header.headings[position].strip() for position in self.header.ignored]

    @property
    def headings(self) -> Headings:
        read = [*self.header.positions, *self.from_folders]
        return Headings(read, self.ignored, self.folders_ignored)

    def batches(self) -> Iterator[pl.DataFrame]:
        """The text of the schema's columns that the file has, null where blank, and `ROW`."""
        if self.is_parquet:
            yield from self._parquet_batches()
            return
        size = min(limits.BATCH_CELLS // len(self.header.headings), limits.BATCH_ROWS)
        while rows := list(islice(self.rows, size)):
            for _, cells in rows[: limits.TITLE_ROWS] if self.header.ignored else ():
                self._note_figures(cells)
            rows = [row for row in rows if self._fits(*row)]
            texts = {
                str(position): [cells[position] or None for _, cells in rows]
                for position in self.positions
            }
            frame = pl.DataFrame(texts, schema=dict.fromkeys(texts, pl.String))
            yield self.named(frame, pl.Series([number for number, _ in rows], dtype=pl.Int64))

    @property
    def positions(self) -> list[int]:
        return [*dict.fromkeys(self.header.positions.values()), *self.header.across]

    def named(self, texts: pl.DataFrame, rows: pl.Series) -> pl.DataFrame:
        """Columns that go by their positions, under the schema's names and laid out long."""
        names = {name: pl.col(str(position)) for name, position in self.header.positions.items()}
        fixed = {name: pl.lit(text, pl.String) for name, text in self.from_folders.items()}
        texts = texts.select(*map(str, self.header.across), rows.alias(ROW), **names, **fixed)
        texts = self.mapping.translated(texts)
        if not (self.header.across and (wide := wide_columns(self.columns.values()))):
            return texts
        key, value = (column.name for column in wide)
        ages = {str(position): age for position, age in self.header.across.items()}
        index = [*names, *fixed, ROW]
        long = texts.unpivot(list(ages), index=index, variable_name=key, value_name=value)
        long = long.filter(pl.col(value).str.strip_chars() != "").sort(ROW, maintain_order=True)
        return long.with_columns(pl.col(key).replace_strict(ages))

    def _parquet_batches(self) -> Iterator[pl.DataFrame]:
        from ratemaking_assets.readers.formats.parquet_files import parquet_batches, parquet_texts

        start, size = 1, limits.BATCH_CELLS // len(self.positions)
        for batch in parquet_batches(self.grid.file, self.positions, size):
            texts = pl.DataFrame(
                parquet_texts(values, as_shown=self.as_shown).alias(str(position))
                for position, values in zip(self.positions, batch, strict=True)
            )
            yield self.named(texts, pl.int_range(start, start + len(batch), eager=True))
            start += len(batch)

    def _note_figures(self, cells: list[str]) -> None:
        self.figures_ignored.update(
            position
            for position in self.header.ignored
            if re.fullmatch(r"[-+($ ]*[0-9][0-9.,]*[%) ]*", "".join(cells[position : position + 1]))
        )

    def _fits(self, number: int, cells: list[str]) -> bool:
        """Pads the row to the header's length, or records why it cannot be read."""
        headings = self.header.headings
        width, length = len(headings), len(cells)
        if cells[:width] == headings:  # repeated, where files or pages were joined
            return False
        if length == width and "" not in headings:
            return True
        limits.enforce(limits.COLUMNS, length, "columns", self.grid.file, self.grid.sheet)
        cells += [""] * (width - length)
        lost = [cell for at, cell in enumerate(cells) if not "".join(headings[at : at + 1]).strip()]
        lost = [cell for cell in lost if cell.strip()]
        unreached = [heading for heading in headings[length:] if heading.strip()]
        is_text = self.grid.delimiter is not None
        if is_text and (length > width) and (lost or self._may_end_blank()):
            cause = f"the row has {length} cells, and the header {width}"
            fix = f"Put quotes around a number or a text that holds {self.grid.delimiter!r}."
        elif is_text and unreached and not self.header.across:
            cause = f"the row ends before {listed(unreached)}, after {quoted(cells[length - 1])}"
            fix = "Give it a cell for each column, and check that the file is not truncated."
        elif lost:
            cause = f"{quoted(lost[0])} is in a column without a heading"
            fix = "Give the column a heading, such as notes, or clear the cell."
        else:
            return True
        self.misshapen += 1
        if len(self.faults) <= limits.FAULTS_SHOWN:
            last = len(self.faults) == limits.FAULTS_SHOWN
            more = " Later rows of the wrong shape are not listed." if last else ""
            self.faults.append(self.grid.problem(cause, fix + more, number))
        return False

    def _may_end_blank(self) -> bool:
        """Then an unquoted 1,234 could push the row over by a blank cell, unnoticed."""
        last = len(self.header.headings) - 1
        names = [name for name, position in self.header.positions.items() if position == last]
        return not names or self.columns[names[0]].optional


def open_source(
    file: Path,
    table: str,
    columns: Collection[Column],
    *,
    required: Collection[str] | None = None,
    as_shown: bool = False,
    whole: bool = True,
    thousands: bool = False,
    mapping: ColumnMapping = NO_MAPPING,
) -> Source:
    """Refuses a header that does not fit. Without `whole`, only the first rows may be read."""
    if required is None:
        required = [column.name for column in columns if not column.optional]
    try:
        grid = table_grid(file, table, columns, as_shown=as_shown, whole=whole, mapping=mapping)
    except OSError as error:
        raise InputError(unopened(file, error, table)) from None
    by_name = {column.name: column for column in columns}
    fixed, folders_ignored = partition_values(file, table, by_name)
    fixed |= {name: text for name, text in mapping.constants.items() if name in by_name}
    required = [name for name in required if name not in fixed]
    header, rows = find_header(grid, columns, required, thousands=thousands, mapping=mapping)
    if header.faults:
        raise InputError(*header.faults)
    fixed = {name: text for name, text in fixed.items() if name not in header.positions}
    return Source(grid, header, rows, by_name, as_shown, fixed, folders_ignored, mapping)


def open_grid(file: Path, columns: Collection[Column], sheet: str | None = None) -> Grid:
    """A file or one of its sheets, whatever it is named, for a look at its first rows."""
    if sheet is None:
        return table_grid(file, "", columns, whole=False)
    return _open_sheet(file, sheet)


def _open_sheet(file: Path, sheet: str, *, as_shown: bool = False) -> Grid:
    if file.suffix.lower() in files.BINARY_WORKBOOK:
        from ratemaking_assets.readers.formats.binary_workbooks import open_binary_sheet

        return open_binary_sheet(file, sheet)
    from ratemaking_assets.readers.formats.workbooks import open_sheet

    return open_sheet(file, sheet, as_shown=as_shown)


def table_grid(
    file: Path,
    table: str,
    columns: Collection[Column],
    *,
    whole: bool,
    as_shown: bool = False,
    mapping: ColumnMapping = NO_MAPPING,
) -> Grid:
    # Each format's library is imported only for it, which keeps a preview of CSV files quick.
    suffix = file.suffix.lower()
    if file.exists() and not file.is_file():
        raise InputError(Problem("it is not an ordinary file", SAVE_AGAIN, file=file))
    if suffix in files.UNREAD:
        raise InputError(Problem(f"{suffix} files are not read", SAVE_AGAIN, file=file))
    if suffix in files.PARQUET:
        from ratemaking_assets.readers.formats.parquet_files import open_parquet

        return open_parquet(file)
    if suffix in files.WORKBOOK:
        return _sheet(file, table, columns, as_shown)
    return open_text(file, [*(column.name for column in columns), *mapping.columns], whole=whole)


def _sheet(file: Path, table: str, columns: Collection[Column], as_shown: bool) -> Grid:
    """The sheet that is named after the table, or else the one that has its columns."""
    if not (sheets := files.sheet_names(file)):
        cause = "it is not a workbook, or it is damaged or encrypted"
        raise InputError(Problem(cause, SAVE_AGAIN, file=file))
    named = [sheet for sheet in sheets if files.is_sheet_of(sheet, table)]
    if not named and len(sheets) > 1:
        limits.enforce(limits.UNNAMED_SHEETS, len(sheets), f"sheets, and none is {table}", file)
        wanted = {letters(column.name) for column in columns}
        for sheet in sheets:
            head = islice(_open_sheet(file, sheet).rows, limits.TITLE_ROWS + 1)
            if any(len(wanted.intersection(map(letters, cells))) > 1 for _, cells in head):
                named.append(sheet)
    if len(named) > 1:
        cause = f"the sheets {listed(named)} could each be {table}"
        raise InputError(Problem(cause, f"Name one of them, and only one, {table}.", file=file))
    return _open_sheet(file, (named or list(sheets))[0], as_shown=as_shown)
