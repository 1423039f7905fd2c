"""Which columns each column is computed from."""

from ratemaking_assets.formulas.footnotes import ColumnName, SettingName, TableName, footnotes
from ratemaking_assets.formulas.rows import Rows

SETTINGS = "settings"


def column_lineage(table: Rows) -> dict[str, list[tuple[str, str | None]]]:
    """For each computed column, the tables and columns that its footnote names.

    A setting is a column of `settings`. The column is none where a table is read as a whole.
    """
    own = table.view.sheet.name
    lineage = {}
    for column, cases in footnotes(table, in_full=True).items():
        sources: dict[tuple[str, str | None], None] = {}
        for piece in (piece for case in cases for piece in case.pieces):
            match piece:
                case ColumnName():
                    sources[piece.table or own, piece.column] = None
                case SettingName():
                    sources[SETTINGS, piece.name] = None
                case TableName():
                    sources[piece.table, None] = None
        lineage[column] = [source for source in sources if source != (own, column)]
    return lineage
