"""A cheap sign that a review's files are changing: their names, sizes and times."""

import hashlib
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

from ratemaking_assets.folders.files import is_hidden
from ratemaking_assets.folders.folder import ReviewFolder, walk


def stamps(folders: Collection[ReviewFolder]) -> dict[ReviewFolder, str]:
    """Each covers the state's folder, and the shared files beside it."""
    states = {folder.path for folder in folders}
    shared = {dated: _stamp(dated, states) for dated in {path.parent for path in states}}
    return {folder: _stamp(folder.path, states) + shared[folder.path.parent] for folder in folders}


def _stamp(folder: Path, skipped: Collection[Path]) -> str:
    return hashlib.sha256(ascii(sorted(_files(folder, skipped))).encode()).hexdigest()[:12]


def _files(folder: Path, skipped: Collection[Path]) -> Iterator[tuple[str, int, int, int]]:
    for parent, subfolders, names in walk(folder):
        subfolders[:] = [name for name in subfolders if Path(parent, name) not in skipped]
        for name in names:
            if not is_hidden(name):
                with suppress(OSError):  # deleted meanwhile
                    status = (file := Path(parent, name)).stat()
                    yield str(file), status.st_size, status.st_mtime_ns, status.st_ctime_ns
