"""Opens Parquet. Its values pass as text through the same rules as all others."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import polars as pl
import pyarrow as pa  # type: ignore[import-untyped]
import pyarrow.compute as pc  # type: ignore[import-untyped]
import pyarrow.parquet as pq  # type: ignore[import-untyped]

from ratemaking_assets.folders.file_errors import damaged_parquet
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.readers import limits
from ratemaking_assets.readers.grid import THREE_DECIMALS, Grid

# A page's header starts with three whole numbers, in Thrift. Its checksum, if any, is a fourth.
CHECKSUMMED_PAGE = re.compile(rb"PAR1(?:\x15[\x80-\xff]*[\x00-\x7f]){4}")


def open_parquet(file: Path) -> Grid:
    """Only the header, as row 0: see `parquet_batches` for the rows."""
    with _opened(file) as parquet:
        return Grid(file, iter([(0, list(parquet.schema_arrow.names))]))


def enforce_table_limits(file: Path) -> None:
    """From the footer alone: a small file can unpack to any size."""
    with _opened(file) as parquet:
        footer = parquet.metadata
        limits.enforce(limits.TABLE_ROWS, footer.num_rows, "rows", file)
        limits.enforce(limits.GRID_CELLS, footer.num_rows * footer.num_columns, "cells", file)
        unpacked = sum(footer.row_group(n).total_byte_size for n in range(footer.num_row_groups))
        limits.enforce(limits.UNPACKED_BYTES, unpacked, "bytes when unpacked", file)


def verify_checksums(file: Path) -> None:
    """DuckDB does not, and a changed byte may read as another amount. Spark writes checksums."""
    with _opened(file) as parquet, file.open("rb") as stream:
        if CHECKSUMMED_PAGE.match(stream.read(64)):
            for _ in parquet.iter_batches():
                pass


def parquet_rows(file: Path) -> int:
    with _opened(file) as parquet:
        return int(parquet.metadata.num_rows)


def parquet_dtypes(file: Path) -> list[pl.DataType]:
    with _opened(file) as parquet:
        return pl.DataFrame(parquet.schema_arrow.empty_table()).dtypes


def parquet_batches(file: Path, positions: list[int], rows: int) -> Iterator[pl.DataFrame]:
    """The columns at these positions, in their own types."""
    dtypes = parquet_dtypes(file)
    with _opened(file) as parquet:
        columns = {parquet.schema_arrow.names[position]: dtypes[position] for position in positions}
    for name, dtype in columns.items():
        if dtype.is_nested() or dtype in (pl.Binary, pl.Duration):
            cause, fix = f"it holds values of the type {dtype}", "Store text, numbers or dates."
            raise InputError(Problem(cause, fix, column=name, file=file))
    # As dictionaries, so that one long text in every row is measured before it is repeated.
    texts = [
        name for name, dtype in columns.items() if dtype in (pl.String, pl.Categorical, pl.Enum)
    ]
    with _opened(file, texts) as parquet:
        for batch in parquet.iter_batches(rows, columns=list(columns)):
            coded = [batch[name] for name in texts]
            lengths = [pc.binary_length(text.dictionary).take(text.indices) for text in coded]
            size = sum(pc.sum(length).as_py() or 0 for length in lengths)
            limits.enforce(limits.UNPACKED_BYTES, size, "bytes of text when unpacked", file)
            plain = {name: batch[name].dictionary_decode() for name in texts}
            yield pl.DataFrame({name: plain.get(name, batch[name]) for name in columns})


def parquet_texts(values: pl.Series, *, as_shown: bool = False) -> pl.Series:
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
        with pq.ParquetFile(
            file, read_dictionary=dictionaries, page_checksum_verification=True
        ) as parquet:
            yield parquet
    except (pa.ArrowException, pl.exceptions.PolarsError, OSError, UnicodeError) as error:
        raise InputError(damaged_parquet(file, error)) from None
