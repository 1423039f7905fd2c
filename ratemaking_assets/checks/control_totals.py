"""Totals that the user supplies from an independent source, against the data."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from ratemaking_assets.checks.places import located, shown
from ratemaking_assets.checks.results import Check, ReviewWarning, Scan
from ratemaking_assets.graph import Review
from ratemaking_assets.problems import InputError, Problem, described, suggestion
from ratemaking_assets.records.database import Database
from ratemaking_assets.schemas.common.inputs import ControlTotals
from ratemaking_assets.schemas.fields import Kind

CONTROL_TOTALS, ROWS = "control_totals", "rows"
TOLERANCE = 0.0001
YEAR_DATES = ("accident_date", "effective_date")  # of a record, the first that it has


def _missed_totals(check: Check, scan: Scan) -> Iterator[ReviewWarning]:
    review, details = scan.review, {}
    for control in scan.rows(CONTROL_TOTALS):
        table = control["table"]
        where = {key: control[key] for key in ControlTotals.key_names()}
        own = located(review, Problem("", table=CONTROL_TOTALS, where=where))
        try:
            if table not in review.line.nodes:
                fix = suggestion(table, review.line.nodes)
                raise InputError(Problem(f"there is no table named {table}", fix))
            if not review.has_computed([table]):
                continue
            if table not in details:
                details[table] = _details(review, table)
            total = _total(details[table], control)
        except InputError as error:
            cause, fix = error.problems[0].cause, error.problems[0].mend
            problem = Problem(f"it cannot be checked: {cause}", fix, CONTROL_TOTALS, where=where)
            yield ReviewWarning(check, located(review, problem))
            continue
        share = TOLERANCE if control["tolerance"] is None else control["tolerance"]
        if abs(total - control["total"]) > max(share * abs(control["total"]), 0.005):
            yield ReviewWarning(check, _missed(review, control, total, own))


def _missed(review: Review, control: dict[str, Any], total: float, own: Problem) -> Problem:
    column, expected = control["column"], control["total"]
    where = {key: control[key] for key in ("segment", "year") if control[key] is not None}
    source = Problem("", table=own.file.name if own.file else own.table, rows=own.rows).place
    cause = (
        f"the {'count of rows' if column == ROWS else 'total'} is {shown(round(total, 2))}, but "
        f"the control total{f' of {described(where)}' if where else ''} is {shown(expected)} in "
        f"{source}: a difference of {shown(round(total - expected, 2))}"
    )
    fix = "Look for rows that are missing, repeated or miskeyed."
    problem = Problem(cause, fix, control["table"], None if column == ROWS else column, where)
    return located(review, problem)


def _details(review: Review, table: str) -> pl.DataFrame:
    """The table's numbers without its total rows, with any `segment` and `year`, and `rows`."""
    schema = review.line.nodes[table].schema
    if table in review.line.records:
        return _record_sums(review, table)
    frame = schema.details(review.table(table))
    years = [column.name for column in schema.columns() if column.key and column.kind is Kind.YEAR]
    frame = frame.with_columns(year=years[0]) if years else frame
    return frame if ROWS in frame.columns else frame.with_columns(pl.lit(1).alias(ROWS))


def _record_sums(review: Review, table: str) -> pl.DataFrame:
    """Of every record as it was read, whether or not it is used."""
    records, database = review.records(table), Database()
    columns = records.schema.columns()
    amounts = [column.name for column in columns if column.is_number and not column.is_code]
    records.attach(database)
    dates = [column.name for column in columns if column.kind is Kind.DATE]
    if not records.files or not (dated := [name for name in YEAR_DATES if name in dates]):
        raise InputError(Problem(f"there are no dated records in {table}", "Remove the row."))
    database.set(summed=amounts, dated=dated[0])
    month = review.folder.review_date.month
    return database.frame("records/files/control_totals", records=table, last_month=month)


def _total(details: pl.DataFrame, control: dict[str, Any]) -> float:
    table, column = control["table"], control["column"]
    numbers = [name for name, dtype in details.schema.items() if dtype.is_numeric()]
    if column not in numbers:
        raise InputError(
            Problem(f"{table} has no numbers named {column}", suggestion(column, numbers))
        )
    for key in ("segment", "year"):
        if control[key] is not None:
            if key not in details.columns:
                raise InputError(Problem(f"{table} has no {key}", f"Leave the {key} blank."))
            details = details.filter(pl.col(key) == control[key])
    return float(details[column].sum())


MISSED_TOTALS = Check(
    CONTROL_TOTALS,
    "control_total_differs",
    "A column's total, or a count of rows, differs from its control total.",
    (CONTROL_TOTALS,),
    _missed_totals,
)
