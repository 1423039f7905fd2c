"""A first look at a file of records: which columns it has, and a mapping for its other headings."""

import csv
import io
import re
from collections.abc import Collection
from itertools import islice
from pathlib import Path

from ratemaking_assets.folders.file_errors import unopened
from ratemaking_assets.folders.names import letters
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.readers import limits
from ratemaking_assets.readers.formats.partitions import partition_values
from ratemaking_assets.readers.header import heading_reader
from ratemaking_assets.readers.mapping import ColumnMapping
from ratemaking_assets.readers.mapping_proposal import proposed_columns
from ratemaking_assets.readers.sources import table_grid
from ratemaking_assets.schemas.common.records import MAPPING, MappingRows
from ratemaking_assets.schemas.fields import Column


def first_look(
    file: Path, records: str, columns: Collection[Column], mapping: ColumnMapping
) -> tuple[set[str], list[str]]:
    """The columns that the file has, and its headings that neither name one nor are mapped."""
    try:
        grid = table_grid(file, records, columns, whole=False, mapping=mapping)
        head = [cells[: limits.COLUMNS] for _, cells in islice(grid.rows, limits.TITLE_ROWS + 1)]
    except OSError as error:
        raise InputError(unopened(file, error, records)) from None
    names_of = heading_reader(columns, mapping)
    header = max(head, key=lambda cells: sum(bool(names_of(cell)) for cell in cells), default=[])
    named = {name for heading in header for name in names_of(heading)}
    if not named:  # no delimiter could be told either
        split = [re.split(r"[;\t|]", cells[0]) if len(cells) == 1 else cells for cells in head]
        header = max(split, key=lambda cells: sum(map(bool, cells)), default=[])
    unknown = [
        heading.strip()
        for heading in header
        if heading.strip() and not names_of(heading) and letters(heading) not in mapping.columns
    ]
    folders, _ = partition_values(file, records, [column.name for column in columns])
    return {*named, *folders, *mapping.constants}, unknown


def mapping_proposal(
    file: Path, records: str, headings: Collection[str], columns: Collection[str]
) -> Problem | None:
    """Rows for `mapping`, if any of those headings looks like one of those columns."""
    proposal = proposed_columns(headings, columns)
    if not any(proposal.values()):
        return None
    text = io.StringIO()
    rows = ([records, heading, column, None, None] for heading, column in proposal.items())
    csv.writer(text, lineterminator="\n").writerows([MappingRows.names(), *rows])
    fix = f"These are guesses: check each, and put them in {MAPPING}.csv.\n{text.getvalue()}"
    return Problem("some headings need a mapping", fix.rstrip(), records, file=file)
