"""Limits of size, far above real use, so that a wrong or hostile file cannot exhaust memory."""

from pathlib import Path

from ratemaking_assets.problems import InputError, Problem

MEGABYTE = 1_000_000
SETTINGS_BYTES = 100_000
SETTINGS_LINE_LENGTH = 2_000
SETTINGS_REPAIRS = 100  # lines that are not TOML as written
TABLE_BYTES = 20 * MEGABYTE
TABLE_ROWS = 200_000  # records have no such limit
TABLE_LINES = 1_100_000  # empty ones too: Excel may save a whole sheet of them
COLUMNS = 1_000
CELL_LENGTH = 10_000
LINE_LENGTH = 1_000_000
TITLE_ROWS = 50  # filled rows above the header
UNPACKED_BYTES = 100 * MEGABYTE  # of a workbook or of Parquet
WORKBOOK_STYLE_BYTES = 10 * MEGABYTE
UNNAMED_SHEETS = 20  # searched for a table that no sheet is named after
GRID_CELLS = 5_000_000  # of a sheet, or of a table in Parquet; blank ones too
BATCH_CELLS, BATCH_ROWS = 500_000, 50_000  # held as text at one time
FAULTS_SOUGHT = 1_000  # in one column; the table is refused by then
FAULTS_SHOWN = 20  # of one kind in one column; the rest are counted


def enforce(limit: int, size: int, unit: str, file: Path, sheet: str | None = None) -> None:
    if size > limit:
        cause = f"it is too large: it has more than {limit:,} {unit}"
        fix = "Check that it is the right file, and remove what the table does not need."
        raise InputError(Problem(cause, fix, file=file, sheet=sheet))
