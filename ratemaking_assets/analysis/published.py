"""Reads printed results, to reconcile against. No calculation uses them."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path

import polars as pl

from ratemaking_assets.folders import files
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.folders.names import resembled, snake_case
from ratemaking_assets.problems import InputError, Problem, suggestion
from ratemaking_assets.readers import limits, read_file
from ratemaking_assets.readers.cells.numbers import read_number
from ratemaking_assets.readers.cells.values import trimmed
from ratemaking_assets.readers.conversion import Conversion
from ratemaking_assets.readers.sources import ROW, Source, open_source
from ratemaking_assets.readers.tables import all_texts, hold_to_limits, only_file
from ratemaking_assets.schemas.common.inputs import KnownDifferences
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.table import Table

KNOWN_DIFFERENCES = "known_differences"
MOST_PLACES = 12
FIGURES = {"key": pl.String, "column": pl.String, "printed_value": pl.Float64, "places": pl.UInt32}


def published_files(folder: ReviewFolder, exhibits: Collection[str]) -> dict[str, Path]:
    """The file of each exhibit that has printed figures."""
    found = {
        name: only_file(supplying, name)
        for name in [*exhibits, KNOWN_DIFFERENCES]
        if (supplying := files.table_files(folder.published, name))
    }
    unknown = [
        Problem("no exhibit has this name", suggestion(name, exhibits), file=file, sheet=sheet)
        for name, file, sheet in files.stray_tables(folder.published, found)
        if file not in found.values() or resembled(name, exhibits)
    ]
    if unknown:
        raise InputError(*unknown)
    return {name: file for name, file in found.items() if name != KNOWN_DIFFERENCES}


def row_key(schema: type[Table]) -> pl.Expr:
    """A row's keys as one text, joined by bars."""
    return pl.concat_str(pl.col(schema.key_names()).cast(pl.String).fill_null(""), separator="|")


def read_published(file: Path, schema: type[Table], exhibit: str | None = None) -> pl.DataFrame:
    """A row for each printed figure: `key`, `column`, `printed_value` and its `places`."""
    hold_to_limits(file)
    name = exhibit or files.stem(file.name)
    source = open_source(file, name, schema.columns(), required=schema.key_names(), as_shown=True)
    dtypes = {**schema.polars_schema(), **dict.fromkeys(_figures(schema), pl.Float64())}
    conversion = Conversion(source, dtypes)
    texts = all_texts(source)
    rows = conversion.convert(texts)
    totals = [column.name for column in schema.columns() if column.totals and not column.is_text]
    rows = rows.with_columns(pl.col(totals).cast(pl.String).fill_null(TOTAL))
    rows = rows.select(ROW, key=row_key(schema))
    problems = [*_unknown_columns(source), *conversion.problems]
    if problems := problems or list(_duplicates(rows)):
        raise InputError(
            *(replace(fault, file=file, sheet=source.grid.sheet) for fault in problems)
        )
    figures = []
    for column in [name for name in _figures(schema) if name in texts.columns]:
        for key, text in zip(rows["key"], texts[column], strict=True):
            if text and (text := trimmed(text)):
                number = read_number(text, source.columns[column], conversion.conventions.mark)
                places = min(max(-int(number.as_tuple().exponent), 0), MOST_PLACES)
                figures.append((key, column, float(number), places))
    return pl.DataFrame(figures, schema=FIGURES, orient="row")


def read_known_differences(path: Path) -> pl.DataFrame:
    """That file, or else the table of that name in its folder, if there is one."""
    found = [path] if path.is_file() else files.table_files(path.parent, path.name)
    if not found:
        return KnownDifferences.no_rows()
    known = read_file(only_file(found, KNOWN_DIFFERENCES), KNOWN_DIFFERENCES, KnownDifferences)
    rows = known.frame.with_columns(pl.Series(ROW, known.rows, dtype=pl.Int64))
    faults = [
        Problem("it is blank", "Fill it in.", column=column.name, rows=(row,))
        for column in KnownDifferences.columns()
        if not column.optional
        for row in rows.filter(pl.col(column.name).is_null())[ROW]
    ]
    faults += _duplicates(rows.select(ROW, key=row_key(KnownDifferences)))
    if faults:
        raise InputError(*(replace(fault, file=known.file, sheet=known.sheet) for fault in faults))
    return known.frame


def _figures(schema: type[Table]) -> list[str]:
    return [column.name for column in schema.columns() if column.is_number and not column.key]


def _unknown_columns(source: Source) -> Iterator[Problem]:
    """Figures that are skipped would count as reconciled."""
    for position in source.header.ignored:
        heading = source.header.headings[position]
        if position in source.figures_ignored or source.is_parquet:
            fix = suggestion(snake_case(heading), source.columns)
            yield source.grid.problem("the exhibit has no such column", fix, column=heading)


def _duplicates(rows: pl.DataFrame) -> Iterator[Problem]:
    groups = rows.group_by("key", maintain_order=True).agg(ROW).filter(pl.col(ROW).list.len() > 1)
    for key, numbers in groups.head(limits.FAULTS_SHOWN).iter_rows():
        yield Problem(f"these rows have the same keys, {key}", "Keep one.", rows=tuple(numbers))
