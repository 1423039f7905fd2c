"""Spark and its kin move a column out of the files and into folder names: `cause=hail/`."""

from collections.abc import Collection
from pathlib import Path
from urllib.parse import unquote

from ratemaking_assets.review.files import stem
from ratemaking_assets.review.names import letters, spelled

BLANKS = ("", "__HIVE_DEFAULT_PARTITION__", "NULL")


def partition_values(file: Path, table: str, columns: Collection[str]) -> dict[str, str | None]:
    """What the folders between the table's own and this file say of those columns."""
    values: dict[str, str | None] = {}
    for folder in file.parents:
        if letters(stem(folder.name)) == letters(table):
            return values
        heading, equals, text = map(unquote, folder.name.partition("="))
        if equals and (column := spelled(heading, columns)):
            values.setdefault(column, None if text in BLANKS else text)
    return {}
