"""Opens a review's records."""

import polars as pl

from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.readers.formats.delta_logs import delta_problems
from ratemaking_assets.readers.unread_records import unread_parts
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.schemas.table import Table


def folder_problems(folder: ReviewFolder, name: str, schema: type[Table]) -> list[Problem]:
    """Where the files that would be read are not the records that their folder holds."""
    return [*unread_parts(folder, name, schema), *delta_problems(folder, name)]


def open_records(
    folder: ReviewFolder, name: str, schema: type[Table], mapping: pl.DataFrame
) -> RecordFiles:
    """Checks every record. Raises `InputError` with the bad values that it finds."""
    if problems := folder_problems(folder, name, schema):
        raise InputError(*problems)
    if not folder.files_of(name):
        return RecordFiles(name, schema)
    # Imported here so that a review without records does not wait for pyarrow.
    from ratemaking_assets.records.loading import loaded_records

    return loaded_records(folder, name, schema, mapping)
