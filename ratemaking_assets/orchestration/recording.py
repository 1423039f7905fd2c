"""Keeps Dagster's record of a partition equal to the store.

A commit replaces every table of a review, whichever assets the run selected. Dagster marks only
an asset's direct readers as stale, and only on the page of one partition. So a run also records
each unselected table that its commit changed, or that table would still show its old figures.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import cast

import dagster as dg

from ratemaking_assets.graph import Line, Review
from ratemaking_assets.orchestration import internals
from ratemaking_assets.orchestration.checks import SCHEMA, stored_results
from ratemaking_assets.orchestration.metadata import tables
from ratemaking_assets.orchestration.metadata.exhibits import chart_metadata, formula_metadata
from ratemaking_assets.orchestration.metadata.markdown import Metadata
from ratemaking_assets.orchestration.partitions import PARTITION_TAG
from ratemaking_assets.store import Store, Version
from ratemaking_assets.store.warnings import StoredWarning

STORED_REVIEW, REPORT = "stored_review", "report"
NO_REVIEW = "no review"
DATA_VERSION, CODE_VERSION = "dagster/data_version", "dagster/code_version"
INPUT_VERSION, INPUT_POINTER = "dagster/input_data_version", "dagster/input_event_pointer"
IS_FROM_CONTENT = "dagster/data_version_is_user_provided"
Check = dg.AssetCheckResult | dg.AssetCheckEvaluation
Event = dg.MaterializeResult[None] | dg.AssetMaterialization | Check


def data_version(version: Version | None, asset: str) -> str:
    """From a table's content. The whole review and its report go by all inputs and the code."""
    if version is None:
        return NO_REVIEW
    is_table = asset not in (STORED_REVIEW, REPORT)
    return (version.checksum(asset) if is_table else version.fingerprint)[:16]


@dataclass(frozen=True)
class Partition:
    """What the store holds for one partition: a version of its review, or none."""

    line: Line
    store: Store
    version: Version | None
    review: Review | None = None  # the version's folder, if it is known to be unchanged
    absence: str = NO_REVIEW

    @cached_property
    def warnings(self) -> list[StoredWarning]:
        return (self.version and self.store.warnings([self.version])[0]) or []

    def has(self, asset: str) -> bool:
        if self.version is None or asset == STORED_REVIEW or asset in self.line.records:
            return True
        return bool(self.version.attachments) if asset == REPORT else asset in self.version.tables

    def metadata(self, asset: str) -> Metadata:
        if (version := self.version) is None:
            return {"status": self.absence}
        if asset == REPORT:
            shown = tables.report_metadata(self.store, version)
        elif asset == STORED_REVIEW:
            shown = tables.review_metadata(self.store, version, self.warnings)
        elif asset in self.line.records:
            shown = tables.records_metadata(version, asset)
        else:
            review = self.review
            is_computed = review is not None and review.has_computed([asset])
            frame = (
                review.table(asset) if review and is_computed else self.store.table(version, asset)
            )
            shown = tables.table_metadata(version, self.line.nodes[asset], frame)
            if review and asset in self.line.exhibits and not frame.is_empty():
                shown |= formula_metadata(review, asset) | chart_metadata(review, asset)
        return {"review": str(version), **shown, "stored_version": version.version}

    def checks(self, asset: str) -> Iterator[dg.AssetCheckResult]:
        if asset in self.line.nodes:
            note = None if self.version else f"Nothing to check: {self.absence}."
            yield from stored_results(self.line, asset, self.version, self.warnings, note)


@dataclass(frozen=True)
class Recorded:
    """A materialization in the event log."""

    storage_id: int
    run_id: str
    timestamp: float
    partition: str | None
    data_version: str | None
    code_version: str | None


class Recorder:
    """Makes the events of one run. `specs` are all of the line's, each after its inputs."""

    def __init__(self, context: dg.AssetExecutionContext, specs: Sequence[dg.AssetSpec]) -> None:
        self.context, self.specs, self.key = context, specs, context.partition_key
        # An output costs several times what its event does, and only another step needs it.
        self.needs_outputs = len(context.job_def.nodes) > 1
        self._last: dict[dg.AssetKey, Recorded | None] = {}

    def record(self, partition: Partition, *, is_repeat: bool = False) -> Iterator[Event]:
        """The selected assets, and any other whose last record is out of date."""
        selected = set() if is_repeat else self.context.selected_asset_keys
        checks = set() if is_repeat else self.context.selected_asset_check_keys
        is_whole = len(selected) == len(self.specs)
        changed: set[dg.AssetKey] = set()
        self._last.clear()
        for spec in self.specs:
            if not partition.has(asset := spec.key.path[-1]):
                continue
            new, is_selected = data_version(partition.version, asset), spec.key in selected
            last = None if is_whole else self.last(spec.key)
            is_outdated = last is not None and (  # one that was never recorded stays missing
                (last.data_version, last.code_version) != (new, spec.code_version)
                or any(dep.asset_key in changed for dep in spec.deps)
            )
            if is_selected or is_outdated:
                yield from self._materialize(spec, new, partition.metadata(asset), is_selected)
                if last is None or last.data_version != new:
                    changed.add(spec.key)
            for result in partition.checks(asset):
                if _key(result) in checks:
                    yield result if self.needs_outputs else self._evaluation(result)
                elif is_outdated and not is_selected:
                    yield self._evaluation(result)

    def selected_checks(self, results: Iterable[dg.AssetCheckResult]) -> Iterator[Event]:
        selected = self.context.selected_asset_check_keys
        return (result for result in results if _key(result) in selected)

    def last(self, asset: dg.AssetKey) -> Recorded | None:
        if asset not in self._last:
            self._last[asset] = last_recorded(self.context.instance, asset, self.key)
        return self._last[asset]

    def _materialize(
        self, spec: dg.AssetSpec, new: str, metadata: Metadata, is_selected: bool
    ) -> Iterator[Event]:
        tags = provenance(spec, new, self.last)
        if is_selected and self.needs_outputs:
            # Metadata on the result itself would be written to the event log twice.
            self.context.add_asset_metadata(metadata, spec.key)
            version = dg.DataVersion(new)
            yield dg.MaterializeResult(asset_key=spec.key, data_version=version, tags=tags)
        else:
            dimensions = getattr(self.key, "keys_by_dimension", {})
            tags |= {f"{PARTITION_TAG}/{name}": key for name, key in dimensions.items()}
            yield dg.AssetMaterialization(spec.key, None, metadata, self.key, tags)
        run_id = self.context.run.run_id
        storage_id, timestamp = internals.newest_materialization(self.context.instance, run_id)
        recorded = Recorded(storage_id, run_id, timestamp, self.key, new, spec.code_version)
        self._last[spec.key] = recorded

    def _evaluation(self, result: dg.AssetCheckResult) -> dg.AssetCheckEvaluation:
        key, target = _key(result), None
        if last := self.last(key.asset_key):
            target = internals.AssetCheckEvaluationTargetMaterializationData(
                storage_id=last.storage_id, run_id=last.run_id, timestamp=last.timestamp
            )
        return dg.AssetCheckEvaluation(
            asset_key=key.asset_key,
            check_name=key.name,
            passed=result.passed,
            metadata=result.metadata,
            target_materialization_data=target,
            severity=result.severity,
            description=result.description,
            blocking=key.name == SCHEMA,
            partition=self.key,
        )


def provenance(
    spec: dg.AssetSpec, new: str, last: Callable[[dg.AssetKey], Recorded | None]
) -> dict[str, str]:
    """The tags by which Dagster tells whether a materialization is stale."""
    tags = {DATA_VERSION: new, CODE_VERSION: str(spec.code_version), IS_FROM_CONTENT: "true"}
    for dep in spec.deps:
        source, name = last(dep.asset_key), dep.asset_key.to_user_string()
        tags[f"{INPUT_VERSION}/{name}"] = (source and source.data_version) or "INITIAL"
        tags[f"{INPUT_POINTER}/{name}"] = str(source.storage_id) if source else "NULL"
    return tags


def last_recorded(
    instance: dg.DagsterInstance, asset: dg.AssetKey, key: str | None = None
) -> Recorded | None:
    """The asset's latest materialization in this partition, or in any."""
    wanted = dg.AssetRecordsFilter(asset, asset_partitions=[key] if key else None)
    for record in instance.fetch_materializations(wanted, limit=1).records:
        tags = record.event_log_entry.tags or {}
        place = record.storage_id, record.run_id, record.timestamp, record.partition_key
        return Recorded(*place, tags.get(DATA_VERSION), tags.get(CODE_VERSION))
    return None


def _key(result: dg.AssetCheckResult) -> dg.AssetCheckKey:
    return dg.AssetCheckKey(cast(dg.AssetKey, result.asset_key), str(result.check_name))
