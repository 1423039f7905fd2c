"""Reads one table from its file into the types of its schema."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import polars as pl

from ratemaking_assets.folders import files
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.folders.names import letters
from ratemaking_assets.problems import InputError, Problem, listed
from ratemaking_assets.readers import limits
from ratemaking_assets.readers.cells.values import trimmed
from ratemaking_assets.readers.conversion import Conversion
from ratemaking_assets.readers.grid import quoted
from ratemaking_assets.readers.header import is_triangle
from ratemaking_assets.readers.sources import ROW, Source, open_source
from ratemaking_assets.readers.triangles import TriangleLayout, cumulative, with_ages
from ratemaking_assets.schemas.fields import Kind
from ratemaking_assets.schemas.table import Table


@dataclass(frozen=True)
class Supplied:
    """A table as a user supplied it: typed, in the file's order, and not yet validated."""

    frame: pl.DataFrame
    file: Path
    rows: list[int]  # the file row of each row of the frame, counted from 1
    sheet: str | None = None
    ignored: list[str] = field(default_factory=list)  # headings that the schema does not have
    spellings: dict[str, str] = field(default_factory=dict)  # names as written, by their `letters`


class PartlyReadError(InputError):
    """A table with unreadable cells. `readable` has its other rows, to be checked further."""

    readable: Supplied


def read_table(
    folder: ReviewFolder, name: str, schema: type[Table], layout: TriangleLayout | None = None
) -> Supplied | None:
    """The table, or None where the folder does not supply it."""
    found = folder.files_of(name)
    layout = layout or TriangleLayout(folder.review_date)
    return read_file(only_file(found, name), name, schema, layout) if found else None


def only_file(found: list[Path], name: str) -> Path:
    first, *others = found
    if others:
        cause = f"{name} is also in {listed(file.name for file in others)}"
        fix = "Keep one file or sheet for a table, and move the others out of the folder."
        raise InputError(Problem(cause, fix, name, file=first))
    return first


def read_file(
    file: Path, name: str, schema: type[Table], layout: TriangleLayout | None = None
) -> Supplied:
    hold_to_limits(file)
    layout, triangle = layout or TriangleLayout(), is_triangle(schema.columns())
    source = open_source(file, name, schema.columns(), thousands=triangle and layout.thousands)
    texts = all_texts(source)
    conversion = Conversion(source, schema.polars_schema())
    frame = conversion.convert(with_ages(texts, source, layout) if triangle else texts)
    problems = conversion.problems
    frame = frame.filter(~pl.col(ROW).is_in([row for fault in problems for row in fault.rows]))
    if triangle and not problems:
        frame = cumulative(frame, source, layout)
    rows, spellings = frame[ROW].to_list(), _spellings(texts, source)
    supplied = Supplied(frame.drop(ROW), file, rows, source.grid.sheet, source.ignored, spellings)
    if problems := [*_unplaced_figures(source), *problems]:
        error = PartlyReadError(*(replace(problem, table=name) for problem in problems))
        # Cells that are only counted would be reported again, as blanks.
        is_listed = all(problem.rows for problem in problems)
        error.readable = supplied if is_listed else replace(supplied, frame=schema.no_rows())
        raise error
    return supplied


def hold_to_limits(file: Path) -> None:
    if file.is_file() and not files.is_workbook(file.name):
        limits.enforce(limits.TABLE_BYTES, file.stat().st_size, "bytes", file)
        if file.suffix.lower() in files.PARQUET:
            from ratemaking_assets.readers.formats.parquet_files import enforce_table_limits

            enforce_table_limits(file)
        else:
            with suppress(OSError):  # explained when the file is opened
                lines = max(map(file.read_bytes().count, (b"\n", b"\r")))
                limits.enforce(limits.TABLE_LINES, lines, "lines", file)


def all_texts(source: Source) -> pl.DataFrame:
    """In one batch, so that all rows decide how numbers and dates are written."""
    batches: list[pl.DataFrame] = []
    for batch in source.batches():
        batches.append(batch)
        count = sum(map(len, batches)) + source.misshapen
        limits.enforce(limits.TABLE_ROWS, count, "rows", source.grid.file, source.grid.sheet)
    return pl.concat(batches) if batches else pl.DataFrame(schema={ROW: pl.Int64})


def _spellings(texts: pl.DataFrame, source: Source) -> dict[str, str]:
    names = [name for name, column in source.columns.items() if column.kind is Kind.NAME]
    written = (texts[name].drop_nulls().unique().sort() for name in names if name in texts.columns)
    return {letters(text): text for column in written for text in map(trimmed, column)}


def _unplaced_figures(source: Source) -> list[Problem]:
    """A column of figures under an unknown heading may be one that the table then lacks."""
    header = source.header
    absent = [
        name
        for name, column in source.columns.items()
        if column.is_number and column.optional and not column.seldom_given
        if name not in header.positions
    ]
    return [
        source.grid.problem(
            f"{quoted(header.headings[position])} is not a column, and {listed(absent)} not given",
            "Rename it if it is meant as such. Else remove it, or add empty columns so named.",
            header.row,
        )
        for position in sorted(source.figures_ignored)
        if absent
    ]
