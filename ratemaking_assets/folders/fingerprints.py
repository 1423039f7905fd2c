"""Fingerprints of the files that a review is computed from."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ratemaking_assets.folders.file_errors import unopened
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.problems import InputError


@dataclass(frozen=True)
class Fingerprint:
    table: str
    file: str  # from the review date's folder, so that it is the same on every machine
    sha256: str


def input_files(folder: ReviewFolder, tables: Iterable[str]) -> list[tuple[str, Path]]:
    """The settings file, and each file that supplies one of the tables."""
    supplied = [(table, file) for table in tables for file in folder.files_of(table)]
    return [("settings", folder.settings_file), *supplied]


def fingerprints(folder: ReviewFolder, tables: Iterable[str]) -> list[Fingerprint]:
    files = input_files(folder, tables)
    digests = {file: _sha256(file) for file in {file for _, file in files}}
    return [
        Fingerprint(table, file.relative_to(folder.path.parent).as_posix(), digests[file])
        for table, file in files
    ]


def _sha256(file: Path) -> str:
    try:
        with file.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError as error:
        raise InputError(unopened(file, error)) from None
