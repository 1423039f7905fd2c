"""A review's warnings, as they are stored beside its tables."""

from collections.abc import Iterable, Sequence
from typing import Any

from pydantic import BaseModel, TypeAdapter

from ratemaking_assets.checks import ReviewWarning, warning_table

DETAIL_ROWS = 20


class StoredWarning(BaseModel):
    asset: str  # the table whose check raised it
    check: str
    text: str
    reason: str | None  # why it is acknowledged
    columns: dict[str, str | float | None]  # its row of `store.warnings`
    details: list[dict[str, Any]] = []  # the first of the rows that the check flagged
    flagged_rows: int = 1


WARNING_LIST = TypeAdapter(list[StoredWarning])


def stored_warnings(warnings: Sequence[ReviewWarning]) -> list[StoredWarning]:
    stored = []
    for warning, columns in zip(warnings, warning_table(warnings).to_dicts(), strict=True):
        rows = warning.details
        stored.append(
            StoredWarning(
                asset=warning.check.table,
                check=warning.check.name,
                text=str(warning),
                reason=warning.reason,
                columns=columns,
                details=[] if rows is None else rows.head(DETAIL_ROWS).to_dicts(),
                flagged_rows=1 if rows is None else len(rows),
            )
        )
    return stored


def unacknowledged(warnings: Iterable[StoredWarning]) -> list[StoredWarning]:
    return [warning for warning in warnings if warning.reason is None]
