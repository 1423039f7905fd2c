"""Opens CSV and other delimited text."""

import csv
from collections.abc import Collection, Generator, Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path

from ratemaking_assets.folders.names import letters
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.readers import limits
from ratemaking_assets.readers.formats.encodings import encoding_of
from ratemaking_assets.readers.grid import Grid, Row

DELIMITERS = ",;\t|"
LINES_SAMPLED = 200


def open_text(file: Path, columns: Collection[str], *, whole: bool = True) -> Grid:
    encoding = encoding_of(file, whole=whole)
    with closing(_lines(file, encoding)) as lines:
        delimiter = _delimiter(islice(lines, LINES_SAMPLED), set(map(letters, columns)))
    return Grid(file, _rows(file, encoding, delimiter), delimiter=delimiter, encoding=encoding)


def _delimiter(lines: Iterator[str], columns: set[str]) -> str:
    """The one that separates the most column names on some line."""
    best, most = DELIMITERS[0], 0
    for line in lines:
        for delimiter in filter(line.__contains__, DELIMITERS):
            cells = line[: limits.CELL_LENGTH].split(delimiter)
            if (named := len(columns.intersection(map(letters, cells)))) > most:
                best, most = delimiter, named
        if most > max(len(columns) / 2, 1):
            break
    return best


def _lines(file: Path, encoding: str) -> Generator[str, None, None]:
    with file.open(encoding=encoding, errors="replace", newline="") as stream:
        while line := stream.readline(limits.LINE_LENGTH + 1):
            limits.enforce(limits.LINE_LENGTH, len(line), "characters on one line", file)
            yield line


def _rows(file: Path, encoding: str, delimiter: str) -> Iterator[Row]:
    number = 0
    rows = csv.reader(
        _lines(file, encoding), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    try:
        for number, cells in enumerate(rows, 1):
            if cells:
                yield number, cells
    except csv.Error as error:
        cause = f"a quote is not closed where its cell ends, or the file is cut short ({error})"
        fix = 'Put quotes around the whole cell, and write a quote inside it as "".'
        raise InputError(Problem(cause, fix, file=file, rows=(number + 1,))) from None
