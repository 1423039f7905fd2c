"""Claim snapshots and premium transactions, turned into the layouts that the SQL reads."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path

import pyarrow.parquet as pq  # type: ignore[import-untyped]

from ratemaking_assets.problems import ROWS_SHOWN, InputError, Problem
from ratemaking_assets.readers.sources import ROW
from ratemaking_assets.records.database import Database
from ratemaking_assets.records.record_files import Layout, RecordFiles
from ratemaking_assets.schemas.common import exports
from ratemaking_assets.schemas.table import Table

PRO_RATA = 0.02  # a return within this share of the unearned premium is a cancellation


def layouts_of(schema: type[Table]) -> dict[Layout, type[Table]]:
    """The schema of each layout in which such records may come."""
    names, layouts = set(schema.names()), {Layout.STANDARD: schema}
    if "reserve_change" in names:
        layouts[Layout.SNAPSHOTS] = exports.claim_snapshots(schema)
    elif names.issuperset(exports.STRETCH_COLUMNS):
        layouts[Layout.TRANSACTIONS] = exports.premium_transactions(schema)
    return layouts


def layout_with(columns: Collection[str]) -> Layout:
    """The layout of a file that has those columns."""
    found = set(columns)
    if "valuation_date" in found and "transaction_date" not in found:
        return Layout.SNAPSHOTS
    if "written_premium" in found and found.isdisjoint(exports.STRETCH_COLUMNS):
        return Layout.TRANSACTIONS if "transaction_date" in found else Layout.STANDARD
    return Layout.STANDARD


def in_standard_layout(records: RecordFiles, schema: type[Table], folder: Path) -> RecordFiles:
    """Copies of the records in `folder`, a row for each row, with the columns of `schema`."""
    database = Database()
    replace(records, name="exported").attach(database)
    if records.layout is Layout.SNAPSHOTS:
        renamed = {exports.to_date(name): name for name in exports.amounts_of(schema)}
        _convert_snapshots(records, renamed, database)
    else:
        renamed = {}
        records = _convert_transactions(records, database)
    parquet = tuple(folder / f"converted_{index}.parquet" for index in range(len(records.files)))
    for index, file in enumerate(parquet):
        _write(database, index, schema, renamed, file)
    return replace(records, schema=schema, parquet=parquet)


def _convert_snapshots(records: RecordFiles, amounts: Collection[str], database: Database) -> None:
    facts = [name for name in records.schema.names() if name not in (*amounts, "valuation_date")]
    database.set(facts=facts, amounts=list(amounts))
    duplicates = database.frame("records/exports/claim_snapshots", most=ROWS_SHOWN)
    problems = [
        records.located(
            Problem(
                f"the claim is valued on {day} in row {other_row} of {records.labels[other]} too",
                "Supply one row for each claim and valuation date.",
                where={"claim_id": claim},
            ),
            index,
            row,
        )
        for claim, day, index, row, other, other_row in duplicates.iter_rows()
    ]
    if problems:
        raise InputError(*problems)


def _convert_transactions(records: RecordFiles, database: Database) -> RecordFiles:
    doubtful = database.frame(
        "records/exports/premium_transactions", pro_rata=PRO_RATA, most=ROWS_SHOWN
    )
    problem = Problem(
        "it returns premium but not the unearned premium, so cover may or may not have ended",
        "Say whether it is a cancellation or an endorsement.",
        column="transaction_type",
    )
    problems = [
        records.located(replace(problem, where={"policy_id": policy}), index, row)
        for policy, index, row in doubtful.iter_rows()
    ]
    if problems:
        raise InputError(*problems)
    return replace(records, written=database.frame("records/exports/written_premium"))


def _write(
    database: Database, index: int, schema: type[Table], renamed: Mapping[str, str], file: Path
) -> None:
    sources = {name: source for source, name in renamed.items()}
    columns = [sources.get(name, name) for name in schema.names()]
    empty = schema.no_rows().with_columns(**{ROW: 0}).cast({ROW: int})
    with pq.ParquetWriter(file, empty.to_arrow().schema) as writer:
        for rows in database.batches(
            "records/exports/converted_file", columns=columns, index=index
        ):
            writer.write_table(
                rows.rename(renamed).select(empty.columns).cast(empty.schema).to_arrow()
            )
