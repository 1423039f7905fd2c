"""Files in a folder or an S3 bucket, by keys such as `homeowners/PA/2014-09-30/current.json`."""

import os
import secrets
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Protocol

REPLACE_ATTEMPTS = 50


class StoreError(OSError):
    """The store cannot be read or written."""


class Storage(Protocol):
    def read(self, keys: Sequence[str]) -> list[bytes | None]:
        """Each file's contents, or None where there is no such file."""

    def sizes(self, key: str) -> dict[str, int]:
        """The size of each file directly under a key."""

    def folders(self, key: str) -> list[str]:
        """The names of the folders directly under a key."""

    def write(self, files: Mapping[str, bytes]) -> None:
        """Writes new files, durably. An interrupted write may leave a partial file."""

    def replace(self, key: str, contents: bytes) -> None:
        """Writes a file so that a reader finds the old contents or the new, whole."""

    def remove(self, key: str) -> None:
        """Removes the files directly under a key, and their folder."""


def open_storage(location: str) -> Storage:
    if location.startswith("s3://"):
        return Bucket(location.removeprefix("s3://").strip("/"))
    if "://" in location:
        scheme = location.partition("://")[0]
        raise StoreError(f"a store cannot be at {scheme}://. Give a folder or an s3:// address.")
    return Folder(Path(location))


class Folder:
    """A local or a shared folder. It needs no locks, which are unreliable on network drives."""

    def __init__(self, root: Path) -> None:
        self.root = root

    def read(self, keys: Sequence[str]) -> list[bytes | None]:
        return [self._read(key) for key in keys]

    def sizes(self, key: str) -> dict[str, int]:
        return {entry.name: entry.stat().st_size for entry in self._entries(key) if entry.is_file()}

    def folders(self, key: str) -> list[str]:
        return sorted(entry.name for entry in self._entries(key) if entry.is_dir())

    def write(self, files: Mapping[str, bytes]) -> None:
        folders = {(self.root / key).parent for key in files}
        with self._reported("write to"):
            for folder in folders:
                folder.mkdir(parents=True, exist_ok=True)
            for key, contents in files.items():
                with (self.root / key).open("xb") as stream:
                    stream.write(contents)
                    stream.flush()
                    os.fsync(stream.fileno())
        for folder in folders:
            _sync(folder)

    def replace(self, key: str, contents: bytes) -> None:
        draft = f"{key}.{secrets.token_hex(4)}.tmp"
        try:
            self.write({draft: contents})
            with self._reported("write to"):
                _move(self.root / draft, self.root / key)
        finally:
            with suppress(OSError):
                (self.root / draft).unlink()
        _sync((self.root / key).parent)

    def remove(self, key: str) -> None:
        with self._reported("write to"):
            for entry in self._entries(key):
                Path(entry).unlink()
            (self.root / key).rmdir()

    def _read(self, key: str) -> bytes | None:
        with self._reported("read"), suppress(FileNotFoundError):
            return (self.root / key).read_bytes()
        return None

    def _entries(self, key: str) -> list[os.DirEntry[str]]:
        with self._reported("read"), suppress(FileNotFoundError):
            return list(os.scandir(self.root / key))
        return []

    @contextmanager
    def _reported(self, action: str) -> Iterator[None]:
        try:
            yield
        except StoreError:
            raise
        except OSError as error:
            cause = error.strerror or error
            raise StoreError(f"cannot {action} the store at {self.root}: {cause}") from error


class Bucket:
    """S3, where each write is atomic. Keys and the endpoint come from AWS's usual settings."""

    def __init__(self, root: str) -> None:
        try:
            from s3fs import S3FileSystem  # type: ignore[import-untyped,import-not-found,unused-ignore]
        except ImportError:
            fix = 'In the project\'s folder, run: pip install ".[cluster]"'
            raise StoreError(f"a store on S3 needs the cluster extra. {fix}") from None
        self.root = root
        # A cached listing would hide what other machines have stored.
        self.s3: Any = S3FileSystem(use_listings_cache=False)

    def read(self, keys: Sequence[str]) -> list[bytes | None]:
        paths = [f"{self.root}/{key}" for key in keys]
        with self._reported("read"):
            found = self.s3.cat_ranges(paths, None, None, on_error="return")
            for result in found:
                if isinstance(result, Exception) and not _is_missing_key(result):
                    raise result
        return [None if isinstance(result, Exception) else result for result in found]

    def sizes(self, key: str) -> dict[str, int]:
        return {name: entry["size"] for name, entry in self._entries(key, "file").items()}

    def folders(self, key: str) -> list[str]:
        return sorted(self._entries(key, "directory"))

    def write(self, files: Mapping[str, bytes]) -> None:
        with self._reported("write to"):
            self.s3.pipe({f"{self.root}/{key}": contents for key, contents in files.items()})

    def replace(self, key: str, contents: bytes) -> None:
        self.write({key: contents})

    def remove(self, key: str) -> None:
        with self._reported("write to"):
            for name in self.sizes(key):
                self.s3.rm_file(f"{self.root}/{key}/{name}")

    def _entries(self, key: str, kind: str) -> dict[str, Any]:
        with self._reported("read"):
            try:
                entries = self.s3.ls(f"{self.root}/{key}", detail=True)
            except FileNotFoundError as error:
                if _is_missing_key(error):
                    return {}
                raise
        return {one["name"].rpartition("/")[2]: one for one in entries if one["type"] == kind}

    @contextmanager
    def _reported(self, action: str) -> Iterator[None]:
        try:
            yield
        except StoreError:
            raise
        except Exception as error:  # botocore's errors are not OSErrors
            cause = str(error)
            if _is_missing_bucket(error):
                bucket = self.root.partition("/")[0]
                cause = f"the bucket {bucket} does not exist. Create it, or correct the address."
            raise StoreError(f"cannot {action} the store at s3://{self.root}: {cause}") from error


def _is_missing_key(error: Exception) -> bool:
    return isinstance(error, FileNotFoundError) and not _is_missing_bucket(error)


def _is_missing_bucket(error: Exception) -> bool:
    """s3fs raises `FileNotFoundError` for a missing key too, and keeps S3's code in its cause."""
    return "NoSuchBucket" in f"{error} {error.__cause__}"


def _move(source: Path, target: Path) -> None:
    # Windows refuses to replace a file for as long as a reader has it open.
    for _ in range(REPLACE_ATTEMPTS):
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(0.02)
    source.replace(target)


def _sync(folder: Path) -> None:
    """Makes a folder's entries survive a power cut, on the systems that can."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
