"""Opens Parquet. Its values pass as text through the same rules as all others."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import polars as pl
import pyarrow as pa  # type: ignore[import-untyped]
import pyarrow.parquet as pq  # type: ignore[import-untyped]

from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.review.reader import limits
from ratemaking_assets.review.reader.grid import THREE_DECIMALS, Grid


def open_parquet(file: Path) -> Grid:
    """Only the header, as row 0: see `parquet_batches` for the rows."""
    with _opened(file) as parquet:
        return Grid(file, iter([(0, list(parquet.schema_arrow.names))]))


def hold_table_to_limits(file: Path) -> None:
    """From the footer alone: a small file can unpack to any size."""
    with _opened(file) as parquet:
        footer = parquet.metadata
        limits.hold_to(limits.TABLE_ROWS, footer.num_rows, "rows", file)
        limits.hold_to(limits.GRID_CELLS, footer.num_rows * footer.num_columns, "cells", file)
        unpacked = sum(footer.row_group(n).total_byte_size for n in range(footer.num_row_groups))
        limits.hold_to(limits.WORKBOOK_BYTES, unpacked, "bytes when unpacked", file)


def parquet_head(file: Path, rows: int) -> pl.DataFrame:
    with _opened(file) as parquet:
        return pl.DataFrame(next(parquet.iter_batches(rows), parquet.schema_arrow.empty_table()))


def parquet_batches(file: Path, positions: list[int]) -> Iterator[pl.DataFrame]:
    """The columns at these positions, in their own types."""
    with _opened(file) as parquet:
        fields = [parquet.schema_arrow.field(position) for position in positions]
        names = [field.name for field in fields]
    # As dictionaries, so that one long text repeated in every row is held once.
    with _opened(file, [field.name for field in fields if "string" in str(field.type)]) as parquet:
        for batch in parquet.iter_batches(limits.BATCH_CELLS // len(names), columns=names):
            yield pl.DataFrame(batch).select(names)


def parquet_texts(values: pl.Series, file: Path, *, as_shown: bool = False) -> pl.Series:
    if values.dtype.is_nested() or values.dtype in (pl.Binary, pl.Duration):
        cause = f"it holds values of the type {values.dtype}"
        mend = "Store text, numbers or dates."
        raise InputError(Problem(cause, mend, column=values.name, file=file))
    if values.dtype == pl.Datetime:
        values = values.dt.date()
    texts = values.cast(pl.String)
    if values.dtype.is_float():
        texts = texts.str.strip_suffix(".0")  # pandas stores whole numbers so, beside a blank
    if values.dtype.is_numeric() and not as_shown:
        return texts.str.replace(THREE_DECIMALS, "${1}0")
    return texts


@contextmanager
def _opened(file: Path, dictionaries: list[str] | None = None) -> Iterator[pq.ParquetFile]:
    try:
        with pq.ParquetFile(file, read_dictionary=dictionaries) as parquet:
            yield parquet
    except (pa.ArrowException, pl.exceptions.PolarsError, OSError, UnicodeError) as error:
        cause = f"it is not a whole Parquet file ({str(error).strip().rstrip('.')})"
        raise InputError(Problem(cause, "Export it again.", file=file)) from None
