"""Fingerprints of the files that a review is computed from."""

import hashlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from ratemaking_assets.folders.file_errors import unopened
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.problems import InputError


@dataclass(frozen=True)
class Fingerprint:
    table: str
    file: str  # relative to the review date's folder, so that it is the same on every machine
    sha256: str


def sha256(file: Path) -> str:
    try:
        with file.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError as error:
        raise InputError(unopened(file, error)) from None


def remembered_sha256(file: Path) -> str:
    """Reads the file again only if its size or times differ: for status displays, not for runs."""
    status = file.stat()
    return _remembered(file, (status.st_size, status.st_mtime_ns, status.st_ctime_ns))


@lru_cache(maxsize=65_536)
def _remembered(file: Path, _status: tuple[int, ...]) -> str:
    return sha256(file)


def input_files(folder: ReviewFolder, tables: Iterable[str]) -> list[tuple[str, Path]]:
    """The settings file, and each file that supplies one of the tables."""
    supplied = [(table, file) for table in tables for file in folder.files_of(table)]
    return [("settings", folder.settings_file), *supplied]


def fingerprints(folder: ReviewFolder, tables: Iterable[str]) -> list[Fingerprint]:
    return fingerprints_of(folder, input_files(folder, tables))


def fingerprints_of(
    folder: ReviewFolder, files: list[tuple[str, Path]], digest: Callable[[Path], str] = sha256
) -> list[Fingerprint]:
    digests = {file: digest(file) for file in {file for _, file in files}}
    return [
        Fingerprint(table, file.relative_to(folder.path.parent).as_posix(), digests[file])
        for table, file in files
    ]
