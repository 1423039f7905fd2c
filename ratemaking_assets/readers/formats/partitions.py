"""Hive-style partitioning moves a column out of the files and into folder names: `cause=hail/`."""

from collections.abc import Collection
from pathlib import Path
from urllib.parse import unquote

from ratemaking_assets.folders.files import stem
from ratemaking_assets.folders.names import letters, spelled

BLANKS = ("", "__HIVE_DEFAULT_PARTITION__", "NULL")


def partition_values(
    file: Path, table: str, columns: Collection[str]
) -> tuple[dict[str, str | None], list[str]]:
    """What the folders below the table's own say of those columns, and their other headings."""
    values: dict[str, str | None] = {}
    ignored: list[str] = []
    for folder in file.parents:
        if letters(stem(folder.name)) == letters(table):
            return values, ignored
        heading, equals, text = map(unquote, folder.name.partition("="))
        if equals and (column := spelled(heading, columns)):
            values.setdefault(column, None if text in BLANKS else text)
        elif equals and heading not in ignored:
            ignored.insert(0, heading)
    return {}, []
