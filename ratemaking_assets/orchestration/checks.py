"""A blocking check for each table's schema and rules, and a warning check for each warning."""

import warnings
from collections.abc import Iterator, Sequence

import dagster as dg
import polars as pl

from ratemaking_assets.checks import Check, review_warnings, warning_checks
from ratemaking_assets.graph import Line, Review
from ratemaking_assets.orchestration.failures import PROBLEMS_SHOWN, problem_metadata, problem_text
from ratemaking_assets.orchestration.metadata.markdown import Metadata, paragraphs, preview
from ratemaking_assets.orchestration.partitions import review_partitions
from ratemaking_assets.store.warnings import StoredWarning, stored_warnings, unacknowledged

SCHEMA = "schema"


def check_specs(line: Line) -> list[dg.AssetCheckSpec]:
    valid = "Types, keys, ranges and the line's rules. If this check fails, nothing is stored."
    checks = [(table, SCHEMA, valid) for table in line.nodes]
    checks += [(check.table, check.name, check.description) for check in warning_checks(line)]
    with warnings.catch_warnings(action="ignore", category=dg.PreviewWarning):
        return [
            dg.AssetCheckSpec(
                name,
                asset=[line.name, table],
                description=description,
                blocking=name == SCHEMA,
                partitions_def=review_partitions(line.name),
            )
            for table, name, description in checks
        ]


def stored_results(
    line: Line, table: str, review: object, found: Sequence[StoredWarning], note: str | None = None
) -> Iterator[dg.AssetCheckResult]:
    """The checks on a table of a stored review. It was valid, or it would not be stored."""
    key = dg.AssetKey([line.name, table])
    yield dg.AssetCheckResult(asset_key=key, check_name=SCHEMA, passed=True, description=note)
    for check in warning_checks(line):
        if check.table == table:
            yield _warning_result(line, check, review, found, note)


def folder_results(review: Review) -> Iterator[dg.AssetCheckResult]:
    """The checks that a review got far enough to run, when it is not stored."""
    line = review.line
    for table in line.nodes:
        key = dg.AssetKey([line.name, table])
        if problems := review.failures.get(table):
            yield dg.AssetCheckResult(
                asset_key=key,
                check_name=SCHEMA,
                passed=False,
                description=paragraphs(problem_text(review.folder, problems).splitlines()),
                metadata=problem_metadata(problems),
            )
        elif review.has_computed([table]):
            yield dg.AssetCheckResult(asset_key=key, check_name=SCHEMA, passed=True)
    found = stored_warnings(review_warnings(review, effects=False))
    for check in warning_checks(line):
        if review.has_computed(check.reads):
            yield _warning_result(line, check, review.folder, found)


def _warning_result(
    line: Line,
    check: Check,
    review: object,
    found: Sequence[StoredWarning],
    note: str | None = None,
) -> dg.AssetCheckResult:
    """It passes if all of its warnings are acknowledged."""
    own = [one for one in found if (one.asset, one.check) == (check.table, check.name)]
    lines = [
        f"{review}: {one.text}" + (f" Acknowledged: {one.reason}" if one.reason else "")
        for one in own[:PROBLEMS_SHOWN]
    ]
    if rest := len(own) - len(lines):
        lines.append(f"And {rest:,} more: `ratemaking check` lists them all.")
    metadata: Metadata = {}
    if own:
        metadata["rows"] = sum(one.flagged_rows for one in own)
        metadata["warning_ids"] = ", ".join(str(one.columns["id"]) for one in own)
    if details := [row for one in own for row in one.details]:
        rows = pl.DataFrame(details, infer_schema_length=None)
        metadata["look_at"] = preview(rows, line.nodes[check.table].schema)
    return dg.AssetCheckResult(
        asset_key=dg.AssetKey([line.name, check.table]),
        check_name=check.name,
        passed=not unacknowledged(own),
        severity=dg.AssetCheckSeverity.WARN,
        description=paragraphs(lines) or note,
        metadata=metadata,
    )
