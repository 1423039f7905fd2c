"""A draft that nobody has edited yet is incomplete by design, so it raises no alert."""

import hashlib
from pathlib import Path

from ratemaking_assets.folders.files import all_files
from ratemaking_assets.folders.fingerprints import remembered_sha256
from ratemaking_assets.problems import InputError

MARKER = ".draft"


def mark_draft(folder: Path) -> None:
    (folder / MARKER).write_text(_digest(folder), encoding="ascii")


def is_new_draft(folder: Path) -> bool:
    """Whether the folder is still as `ratemaking new` wrote it."""
    try:
        return (folder / MARKER).read_bytes().strip() == _digest(folder).encode()
    except (OSError, InputError):
        return False


def _digest(folder: Path) -> str:
    files = [(f.relative_to(folder).as_posix(), remembered_sha256(f)) for f in all_files(folder)]
    return hashlib.sha256(ascii(files).encode()).hexdigest()
