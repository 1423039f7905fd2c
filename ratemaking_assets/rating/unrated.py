"""Names the rows that a plan cannot rate, each with its cause."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from ratemaking_assets.problems import ROWS_SHOWN, InputError, Problem
from ratemaking_assets.rating.coding import Coding
from ratemaking_assets.rating.compiler import Compiler
from ratemaking_assets.rating.plan import Plan
from ratemaking_assets.rating.variables import column_name
from ratemaking_assets.records.database import Sql
from ratemaking_assets.records.record_files import RecordFiles

NEGATIVE = Problem("its discounts and credits exceed its premium", "Correct them.")


def require_columns(records: RecordFiles, plan: Plan, optional: Collection[str] = ()) -> None:
    """A missing column would read as blank, which a `blank` level would then rate."""
    read = {name for headings in records.headings.values() for name in headings.read}
    tables = {name: lookup.table for lookup in plan.lookups for name in lookup.columns}
    problems = [
        Problem(
            f"no such column, and {table} rates by it",
            f"Add it, or correct the variable in {table}.",
            records.name,
            name,
            file=records.files[0],
        )
        for name, table in tables.items()
        if records.files and column_name(records.schema, name) not in {*read, *optional}
    ]
    if problems:
        raise InputError(*problems)


def unrated_rows(records: RecordFiles, coding: Coding, compiler: Compiler) -> Iterator[Problem]:
    """The first few, and a count of the rest. `coded` must carry each row's id and place."""
    is_negative = f"{compiler.by_segment(compiler.cents)} < 0"
    view = f"CREATE OR REPLACE VIEW unrated AS FROM coded WHERE {compiler.is_unrated()} OR "
    coding.database.run(Sql(view + is_negative))
    rows = coding.database.frame("rating/unrated_rows", most=ROWS_SHOWN)
    for row in rows.iter_rows(named=True):
        for fault in list(coding.faults(row)) or [NEGATIVE]:
            problem = replace(fault, where={"policy_id": row["policy_id"]})
            yield records.located(problem, row["file_index"], row["file_row"])
    if len(rows) and (more := rows["found"][0] - len(rows)):
        yield Problem(f"{more:,} more rows cannot be rated", table=records.name)
