"""Marks an asset as stale by comparing it with the store and with the review's folder.

Dagster compares an asset only with the last materializations of its direct inputs. That misses an
edited file, a run that died between its commit and its events, and a store that others write to.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property

import dagster as dg

from ratemaking_assets.folders.drafts import is_new_draft
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.folders.survey import Survey, reviews_root
from ratemaking_assets.graph import Line
from ratemaking_assets.lines import get_line, line_names
from ratemaking_assets.orchestration.internals import (
    CachingStaleStatusResolver,
    StaleCause,
    StaleCauseCategory,
    StaleStatus,
)
from ratemaking_assets.orchestration.partitions import partition_key
from ratemaking_assets.orchestration.portfolio import PORTFOLIO, portfolio_version
from ratemaking_assets.orchestration.recording import data_version, last_recorded
from ratemaking_assets.orchestration.resources import stored_at
from ratemaking_assets.problems import InputError
from ratemaking_assets.store import Store, StoreError, Version
from ratemaking_assets.store.snapshot import MEMORANDUM, changed_inputs


class Staleness:
    """Stands in for Dagster's resolver during one request."""

    def __init__(self, stock: CachingStaleStatusResolver, instance: dg.DagsterInstance) -> None:
        self._stock, self._instance = stock, instance
        self.get_stale_root_causes = self.get_stale_causes = cache(self._causes)
        self._stored, self._changed = cache(self._read_stored), cache(self._read_changed)

    def __getattr__(self, name: str) -> object:
        return getattr(self._stock, name)

    def get_status(self, asset: dg.AssetKey, key: str | None = None) -> StaleStatus:
        status = self._stock.get_status(asset, key)
        if status is StaleStatus.MISSING:
            return status
        return StaleStatus.STALE if self.get_stale_causes(asset, key) else StaleStatus.FRESH

    def _causes(self, asset: dg.AssetKey, key: str | None = None) -> Sequence[StaleCause]:
        """With no partition given, those of the latest: it is the one that the pages show."""
        record = last_recorded(self._instance, asset, key)
        if record is None or (asset != PORTFOLIO and asset.path[0] not in self._kinds):
            return self._stock.get_stale_root_causes(asset, key)
        key = record.partition
        try:
            found = list(self._differences(asset, key or "", record.data_version))
        except StoreError as error:
            found = [(asset, f"cannot be compared with the store: {error}")]
        causes = [StaleCause(source, StaleCauseCategory.DATA, why) for source, why in found]
        return causes or ([] if key is None else self._stock.get_stale_root_causes(asset, key))

    def _differences(
        self, asset: dg.AssetKey, key: str, recorded: str | None
    ) -> Iterator[tuple[dg.AssetKey, str]]:
        if asset == PORTFOLIO:
            if recorded != portfolio_version(Store().reviews()):
                yield asset, "is older than the store"
            return
        kind, name = asset.path
        version, folder = self._stored(kind, key), self._folders.get((kind, key))
        if recorded != data_version(version, name):
            yield asset, f"is not from the stored version of {version or key}"
        elif version is None:
            if folder and not is_new_draft(folder.path):
                yield asset, f"has a review that has not been run: {folder}"
        elif changed := self._changed(kind, key):
            line = get_line(kind)
            for table in sorted(changed & _sources(line, version, name)):
                source = dg.AssetKey([kind, table]) if table in line.nodes else asset
                yield source, f"has changed in the folder of {version}"

    @cached_property
    def _kinds(self) -> list[str]:
        return line_names()

    @cached_property
    def _folders(self) -> dict[tuple[str, str], ReviewFolder]:
        folders = Survey.of(reviews_root(), get_line).folders
        return {(folder.kind, partition_key(folder)): folder for folder in folders}

    def _read_stored(self, kind: str, key: str) -> Version | None:
        return stored_at(Store(), kind, key)

    def _read_changed(self, kind: str, key: str) -> set[str]:
        version = self._stored(kind, key)
        if version and (folder := self._folders.get((kind, key)) or version.last_folder()):
            with suppress(InputError, OSError):  # a file is being replaced: the next poll sees it
                return changed_inputs(version, folder)
        return set()


def _sources(line: Line, version: Version, asset: str) -> set[str]:
    """All that an asset is computed from. A supplied input does not read the records."""
    if asset not in line.nodes:
        return {*line.nodes, MEMORANDUM}
    supplied = {file.table for file in version.inputs}
    has_records = not supplied.isdisjoint(line.records)
    found, pending = set(), [asset]
    while pending:
        if (name := pending.pop()) not in found:
            found.add(name)
            if name in line.exhibits or (has_records and name not in supplied):
                pending += line.reads(name)
    return found
