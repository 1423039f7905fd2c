"""A blocking check for each table's schema and rules, and a warning check for each warning."""

import json
import warnings
from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import asdict
from pathlib import Path
from typing import Any, cast

import dagster as dg

from ratemaking_assets.graph import Line, Review
from ratemaking_assets.graph.declarations import WarningCheck
from ratemaking_assets.orchestration.metadata import Metadata, preview
from ratemaking_assets.orchestration.partitions import partitions_of
from ratemaking_assets.problems import Problem

SCHEMA = "schema"
PROBLEMS = "problems"
MOST_PROBLEMS, PROBLEMS_SHOWN = 100, 10  # in one event, and as its text


def check_specs(line: Line) -> list[dg.AssetCheckSpec]:
    sound = "Types, keys and ranges hold, as do the line's rules. If not, nothing is stored."
    checks = [(table, SCHEMA, sound) for table in line.nodes]
    checks += [(warning.table, warning.name, warning.description) for warning in line.warnings]
    with warnings.catch_warnings(action="ignore", category=dg.PreviewWarning):
        return [
            dg.AssetCheckSpec(
                name,
                asset=[line.name, table],
                description=description,
                blocking=name == SCHEMA,
                partitions_def=partitions_of(line.name),
            )
            for table, name, description in checks
        ]


def check_results(
    review: Review, table: str, selected: Set[dg.AssetCheckKey]
) -> Iterator[dg.AssetCheckResult]:
    """Of the selected checks on a table, those that the review got far enough to make."""
    key = dg.AssetKey([review.line.name, table])
    failures = review.failures.get(table)
    if dg.AssetCheckKey(key, SCHEMA) in selected and (failures or not review.problems([table])):
        yield dg.AssetCheckResult(
            asset_key=key,
            check_name=SCHEMA,
            passed=not failures,
            metadata=_described(failures) if failures else {},
        )
    for warning in review.line.warnings:
        wanted = warning.table == table and dg.AssetCheckKey(key, warning.name) in selected
        if wanted and not review.problems(warning.reads):
            yield _warning(review, key, warning)


def _warning(review: Review, key: dg.AssetKey, warning: WarningCheck) -> dg.AssetCheckResult:
    rows = review.flagged(warning)
    metadata: Metadata = {"rows": rows.height}
    if rows.height:
        metadata["look_at"] = preview(rows, review.line.nodes[warning.table].schema)
    return dg.AssetCheckResult(
        asset_key=key,
        check_name=warning.name,
        passed=rows.is_empty(),
        severity=dg.AssetCheckSeverity.WARN,
        metadata=metadata,
    )


def failure(problems: Sequence[Problem]) -> dg.Failure:
    metadata = _described(problems)
    return dg.Failure(metadata["what_to_mend"], metadata, allow_retries=False)


def _described(problems: Sequence[Problem]) -> Metadata:
    """The problems for people, and as JSON from which `problems_in` gets them back."""
    first = problems[:MOST_PROBLEMS]
    fields = json.loads(json.dumps(list(map(asdict, first)), default=str))
    return {
        "problem_count": len(problems),
        "what_to_mend": "\n".join(map(str, first[:PROBLEMS_SHOWN])),
        PROBLEMS: dg.MetadataValue.json(fields),
    }


def problems_in(events: Iterable[dg.DagsterEvent], otherwise: str) -> list[Problem]:
    """Why a run failed, from its steps' failures."""
    problems: list[Problem] = []
    for event in events:
        if not event.is_step_failure:
            continue
        data = event.step_failure_data
        metadata = data.user_failure_data.metadata if data.user_failure_data else {}
        if PROBLEMS in metadata:
            problems += map(_problem, cast(list[dict[str, Any]], metadata[PROBLEMS].value))
        elif error := data.error:
            problems.append(Problem((error.cause or error).message.strip()))
    return problems or [Problem(otherwise)]


def _problem(fields: dict[str, Any]) -> Problem:
    file = fields["file"] and Path(fields["file"])
    return Problem(**{**fields, "file": file, "rows": tuple(fields["rows"])})
