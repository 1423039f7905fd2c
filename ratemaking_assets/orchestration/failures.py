"""A review's problems, carried through Dagster's events and back."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, cast

import dagster as dg

from ratemaking_assets.orchestration.internals import (
    DagsterUserCodeProcessError,
    SerializableErrorInfo,
)
from ratemaking_assets.problems import Problem

PROBLEMS = "problems"
MOST_PROBLEMS, PROBLEMS_SHOWN = 100, 10  # in one event, and in its text


class ReviewFailedError(DagsterUserCodeProcessError, dg.Failure):
    """A failure with no stack trace: Dagster shows the error that this base class carries."""

    def __init__(self, review: object, problems: Sequence[Problem]) -> None:
        text = problem_text(review, problems)
        super().__init__(  # type: ignore[no-untyped-call]
            text,
            metadata=problem_metadata(problems),
            allow_retries=False,
            user_code_process_error_infos=[SerializableErrorInfo(text, [], None)],
        )


def problem_text(review: object, problems: Sequence[Problem]) -> str:
    lines = [f"{review}: {problem}" for problem in problems[:PROBLEMS_SHOWN]]
    if rest := len(problems) - len(lines):
        lines.append(f"And {rest:,} more: `ratemaking check` lists them all.")
    return "\n".join(lines)


def problem_metadata(problems: Sequence[Problem]) -> dict[str, Any]:
    """`problems_in` reads the problems back from this."""
    fields = json.loads(json.dumps(list(map(asdict, problems[:MOST_PROBLEMS])), default=str))
    return {"problem_count": len(problems), PROBLEMS: dg.MetadataValue.json(fields)}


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
