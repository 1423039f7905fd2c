"""Commits a review whole, and reads it back.

A commit writes its files in a new folder, then that folder's manifest, and last a copy of the
manifest as `current.json`. Readers start from a manifest, so they never see a partial version.
"""

import io
import re
import secrets
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import polars as pl

from ratemaking_assets.checks import ReviewWarning, review_warnings
from ratemaking_assets.folders.home import store_location
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.declarations import SELECTIONS
from ratemaking_assets.store.code import code_fingerprint
from ratemaking_assets.store.snapshot import Snapshot
from ratemaking_assets.store.storage import StoreError, open_storage
from ratemaking_assets.store.version import (
    PARQUET,
    WARNINGS_FILE,
    DamagedError,
    NamedReview,
    StoredFile,
    Version,
    review_key,
)
from ratemaking_assets.store.warnings import WARNING_LIST, StoredWarning, stored_warnings

CURRENT, MANIFEST = "current.json", "manifest.json"
IS_TOTAL = "is_total"
TIME_FORMAT = "%Y%m%dT%H%M%SZ"
VERSION_NAME = re.compile(r"\d{8}T\d{6}Z-[0-9a-f]{12}-[0-9a-f]{6}")
ABANDONED_AFTER = timedelta(days=1)


class Store:
    """The store at a folder or an `s3://` address: by default, where the environment says."""

    def __init__(self, location: str | None = None) -> None:
        self.location = store_location(location).rstrip("/")
        self._storage = open_storage(self.location)

    def commit(
        self,
        snapshot: Snapshot,
        review: Review,
        attachments: Mapping[str, bytes] | None = None,
        run_id: str | None = None,
        warnings: Sequence[ReviewWarning] | None = None,
    ) -> Version:
        """Stores every table of the review as its current version, or else changes nothing."""
        folder, now = snapshot.folder, datetime.now(UTC)
        files = {**_parquet_files(review), **(attachments or {})}
        warnings = review_warnings(review) if warnings is None else warnings
        files[WARNINGS_FILE] = WARNING_LIST.dump_json(stored_warnings(warnings))
        version = Version(
            line=folder.line,
            kind=folder.kind,
            state=folder.state,
            review_date=folder.review_date,
            version=f"{now:{TIME_FORMAT}}-{snapshot.fingerprint[:12]}-{secrets.token_hex(3)}",
            stored_at=now,
            fingerprint=snapshot.fingerprint,
            code_fingerprint=code_fingerprint(folder.kind),
            run_id=run_id,
            folder=str(folder.path).encode(errors="replace").decode(),
            inputs=list(snapshot.inputs),
            record_rows={name: review.records(name).rows for name in review.line.records},
            selections=review.table(SELECTIONS).to_dicts(),
            files={name: StoredFile.of(contents) for name, contents in files.items()},
        )
        manifest = version.model_dump_json(indent=1).encode()
        with suppress(DamagedError):
            self.current(folder)  # refuses to write over a newer format
        self._sweep(review_key(folder), before=now - ABANDONED_AFTER)
        try:
            self._storage.write({f"{version.key}/{name}": data for name, data in files.items()})
            # As late as possible, so that a slow run cannot replace one with newer inputs.
            snapshot.confirm()
            self._storage.replace(f"{version.key}/{MANIFEST}", manifest)
        except BaseException:
            with suppress(StoreError):
                self._storage.remove(version.key)
            raise
        self._storage.replace(f"{review_key(folder)}/{CURRENT}", manifest)
        return version

    def current(self, review: NamedReview) -> Version | None:
        return next(iter(self._manifests([f"{review_key(review)}/{CURRENT}"])), None)

    def unchanged(self, snapshot: Snapshot) -> Version | None:
        """The current version, if it came from these inputs and this code and is all there."""
        with suppress(DamagedError):
            version = self.current(snapshot.folder)
            if version and version.fingerprint == snapshot.fingerprint:
                sizes = self._storage.sizes(version.key)
                if all(sizes.get(name) == file.size for name, file in version.files.items()):
                    return version
        return None

    def version(self, key: str) -> Version | None:
        """The version whose `key` this is. The key may come from a web address."""
        *review, name = key.split("/")
        is_plain = all(re.fullmatch(r"\w[\w -]*", part) for part in review)
        if len(review) != 3 or not is_plain or not VERSION_NAME.fullmatch(name):
            return None
        return next(iter(self._manifests([f"{key}/{MANIFEST}"])), None)

    def lines(self) -> list[str]:
        return self._storage.folders("")

    def reviews(self, line: str | None = None) -> list[Version]:
        """The current version of each review of a line, or of all lines."""
        return self._manifests([f"{key}/{CURRENT}" for key in self._review_keys(line)])

    def reviews_besides(self, others: Iterable[NamedReview]) -> list[Version]:
        known = set(map(review_key, others))
        keys = [key for key in self._review_keys(None) if key not in known]
        return self._manifests([f"{key}/{CURRENT}" for key in keys])

    def history(self, line: str) -> list[Version]:
        """Every whole version of each review of a line, oldest first."""
        keys = [key for review in self._review_keys(line) for key in self._below(review)]
        versions = self._manifests([f"{key}/{MANIFEST}" for key in keys])
        return sorted(versions, key=lambda version: version.stored_at)

    def table(self, version: Version, name: str) -> pl.DataFrame:
        """An input or exhibit, as it was computed."""
        return self.tables([version], name)[0].drop(IS_TOTAL)

    def tables(self, versions: Sequence[Version], name: str) -> list[pl.DataFrame]:
        """One table from each of many versions, with the column `is_total`."""
        return [pl.read_parquet(contents) for contents in self._read(versions, name + PARQUET)]

    def warnings(self, versions: Sequence[Version]) -> list[list[StoredWarning] | None]:
        """Those of each version: None for one from a release that did not store them."""
        having = [version for version in versions if WARNINGS_FILE in version.files]
        lists = map(WARNING_LIST.validate_json, self._read(having, WARNINGS_FILE))
        return [next(lists) if WARNINGS_FILE in version.files else None for version in versions]

    def attachment(self, version: Version, name: str) -> bytes:
        return self._read([version], name)[0]

    def address(self, version: Version, name: str = "") -> str:
        """Where a version, or one of its files, is: a path or an `s3://` address."""
        return f"{self.location}/{version.key}/{name}".rstrip("/")

    def _read(self, versions: Sequence[Version], name: str) -> list[bytes]:
        for version in versions:
            if name not in version.files:
                raise StoreError(f"{self.address(version)} has no {name}")
        found = self._storage.read([f"{version.key}/{name}" for version in versions])
        for version, contents in zip(versions, found, strict=True):
            if contents is None or StoredFile.of(contents) != version.files[name]:
                raise DamagedError(self.address(version, name))
        return [contents for contents in found if contents is not None]

    def _manifests(self, keys: Sequence[str]) -> list[Version]:
        return [
            Version.parse(manifest, f"{self.location}/{key}")
            for key, manifest in zip(keys, self._storage.read(keys), strict=True)
            if manifest is not None
        ]

    def _review_keys(self, line: str | None) -> list[str]:
        states = [
            state for name in ([line] if line else self.lines()) for state in self._below(name)
        ]
        return [key for state in states for key in self._below(state)]

    def _below(self, key: str) -> list[str]:
        return [f"{key}/{name}" for name in self._storage.folders(key)]

    def _sweep(self, review: str, before: datetime) -> None:
        """Removes what killed runs left: old folders that never got their manifest."""
        with suppress(StoreError):
            for name in filter(VERSION_NAME.fullmatch, self._storage.folders(review)):
                key = f"{review}/{name}"
                if name < f"{before:{TIME_FORMAT}}" and MANIFEST not in self._storage.sizes(key):
                    self._storage.remove(key)


def _parquet_files(review: Review) -> dict[str, bytes]:
    """Each input and exhibit. Records stay in their own files, which the manifest fingerprints."""
    files = {}
    for name, frame in review.tables().items():
        if name not in review.line.records:
            buffer = io.BytesIO()
            marked = frame.with_columns(review.line.nodes[name].schema.is_total())
            marked.rechunk().write_parquet(buffer)  # so that equal tables give equal bytes
            files[name + PARQUET] = buffer.getvalue()
    return files
