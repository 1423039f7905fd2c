"""Record files, which may be of any size: the same reader, a batch at a time."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import polars as pl
import pyarrow as pa  # type: ignore[import-untyped]
import pyarrow.csv  # type: ignore[import-untyped]
import pyarrow.parquet as pq  # type: ignore[import-untyped]

from ratemaking_assets.folders.files import PARQUET, stem
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.problems import InputError
from ratemaking_assets.readers import limits
from ratemaking_assets.readers.cells.values import Conventions, typed
from ratemaking_assets.readers.conversion import Conversion
from ratemaking_assets.readers.formats.encodings import UTF8
from ratemaking_assets.readers.formats.parquet_files import parquet_dtypes
from ratemaking_assets.readers.mapping import NO_MAPPING, ColumnMapping
from ratemaking_assets.readers.sources import ROW, Headings, Source, open_source
from ratemaking_assets.readers.tables import only_file
from ratemaking_assets.schemas.fields import Column
from ratemaking_assets.schemas.table import Table

__all__ = ["ROW", "is_tidy", "plain_headings", "record_files", "write_tidy"]

BLOCK_BYTES = 16 << 20


class _IrregularError(Exception):
    """Rows that only the row-by-row reader can place or explain."""


def record_files(folder: ReviewFolder, name: str) -> list[Path]:
    """One file, or the files of one folder."""
    found = folder.files_of(name)
    if found:
        above = folder.path if folder.path in found[0].parents else folder.path.parent
        only_file(sorted({above / file.relative_to(above).parts[0] for file in found}), name)
    parts: dict[Path, list[Path]] = {}
    for file in found:
        parts.setdefault(file.with_name(stem(file.name)), []).append(file)
    return [only_file(formats, stem(formats[0].name)) for formats in parts.values()]


def plain_headings(
    file: Path, name: str, schema: type[Table], mapping: ColumnMapping
) -> Headings | None:
    """Those of Parquet with only the schema's names and types, and none from a folder.

    Any other file has to be copied, and gives None.
    """
    if file.suffix.lower() not in PARQUET or mapping != NO_MAPPING:
        return None
    source = open_source(file, name, schema.columns(), whole=False)
    if source.from_folders:
        return None
    header, dtypes = source.header, schema.polars_schema()
    stored = list(zip(header.headings, parquet_dtypes(file), strict=True))
    if any(heading not in dtypes or dtypes[heading] != dtype for heading, dtype in stored):
        return None
    return source.headings


def is_tidy(values: pl.Series, column: Column) -> bool:
    """Whether the reader would leave these values as they are."""
    if not column.is_text:
        return True
    texts = values.cast(pl.String)
    return typed(texts, column, pl.String(), Conventions())[0].equals(texts)


def write_tidy(
    file: Path, name: str, schema: type[Table], target: Path, mapping: ColumnMapping = NO_MAPPING
) -> Headings:
    """Writes the file as Parquet with the schema's columns and `ROW`, or raises `InputError`."""
    source = open_source(file, name, schema.columns(), mapping=mapping)
    try:
        _write(source, _regular_batches(source), name, schema, target)
    except _IrregularError:
        _write(source, source.batches(), name, schema, target)
    return source.headings


def _write(
    source: Source, batches: Iterator[pl.DataFrame], name: str, schema: type[Table], target: Path
) -> None:
    conversion = Conversion(source, schema.polars_schema())
    layout = schema.no_rows().with_columns(pl.lit(0, pl.Int64).alias(ROW)).to_arrow().schema
    # The copy is read at once and thrown away, so it is written for speed and not for size.
    with pq.ParquetWriter(target, layout, use_dictionary=False, write_statistics=False) as writer:
        for texts in batches:
            writer.write_table(conversion.convert(texts).to_arrow())
            if len(conversion.problems) > limits.FAULTS_SHOWN:
                break
    if problems := conversion.problems:
        raise InputError(*(replace(problem, table=name) for problem in problems))


def _regular_batches(source: Source) -> Iterator[pl.DataFrame]:
    """As `Source.batches`, many times as fast, for text in which each line is one whole row."""
    grid, header = source.grid, source.header
    if not grid.delimiter or not all(map(str.strip, header.headings)) or _ends_in_quote(grid.file):
        raise _IrregularError
    names = [str(position) for position in range(len(header.headings))]
    used = [str(position) for position in source.positions]
    start = header.row + 1
    try:
        with pyarrow.csv.open_csv(
            grid.file,
            pyarrow.csv.ReadOptions(
                block_size=BLOCK_BYTES,
                skip_rows=header.row,
                column_names=names,
                encoding="utf8" if grid.encoding == UTF8 else grid.encoding,
            ),
            pyarrow.csv.ParseOptions(delimiter=grid.delimiter, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(used, pa.string()),
                include_columns=used,
                null_values=[""],
                strings_can_be_null=True,
            ),
        ) as blocks:
            for block in blocks:
                texts = pl.DataFrame(block)
                rows = pl.int_range(start, start + len(texts), eager=True)
                start += len(texts)
                first = pl.col(used[0]).str.strip_chars()
                is_odd = (first == "") | (first == header.headings[source.positions[0]].strip())
                is_odd |= pl.any_horizontal(pl.all().str.starts_with(' "'))
                if texts.select(is_odd.any()).item():
                    raise _IrregularError
                is_filled = pl.any_horizontal(pl.col(list(header.positions)).is_not_null())
                yield source.named(texts, rows).filter(is_filled)
    except pa.ArrowException:
        raise _IrregularError from None


def _ends_in_quote(file: Path) -> bool:
    """Arrow would take a last cell that is cut short inside its quotes."""
    with file.open("rb") as stream:
        stream.seek(max(file.stat().st_size - limits.CELL_LENGTH, 0))
        return stream.read().rstrip().rpartition(b"\n")[2].count(b'"') % 2 == 1
