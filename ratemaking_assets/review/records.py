"""Policy and claim records, which stay in their files: DuckDB reads them in place."""

from dataclasses import dataclass
from pathlib import Path

from ratemaking_assets.review.folder import ReviewFolder
from ratemaking_assets.schemas.table import Table


@dataclass(frozen=True)
class RecordFiles:
    name: str
    schema: type[Table]
    files: tuple[Path, ...]


def open_records(folder: ReviewFolder, name: str, schema: type[Table]) -> RecordFiles:
    return RecordFiles(name, schema, tuple(folder.files_of(name)))
