"""Spark and its kin move a column out of the files and into folder names: `cause=hail/`."""

from pathlib import Path
from urllib.parse import unquote

from ratemaking_assets.review.files import stem
from ratemaking_assets.review.names import letters

BLANKS = ("", "__HIVE_DEFAULT_PARTITION__", "NULL")


def partition_values(file: Path, table: str) -> dict[str, str | None]:
    """By heading, what the folders from this file up to the table's own say, in that order."""
    values: dict[str, str | None] = {}
    for folder in file.parents:
        if letters(stem(folder.name)) == letters(table):
            return values
        heading, equals, text = map(unquote, folder.name.partition("="))
        if equals:
            values.setdefault(heading, None if text in BLANKS else text)
    return {}
