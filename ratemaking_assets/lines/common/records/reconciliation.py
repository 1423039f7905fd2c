"""What every line does with its records: check them, and account for each one."""

from collections.abc import Callable, Iterator
from pathlib import Path

import polars as pl

from ratemaking_assets.checks.unread import unread_record_files
from ratemaking_assets.graph import Review, Span, exhibit, rule, warning
from ratemaking_assets.graph.declarations import RECORDS
from ratemaking_assets.problems import Problem
from ratemaking_assets.records.book import Book
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.schemas.common.records import READ, RecordReconciliation, RejectedRecords

STAGE = RECORDS
IS_READ = pl.col("outcome") == READ
FULL_SHEET = 2**20 - 1  # the rows that Excel keeps below a header


@exhibit(
    RecordReconciliation,
    stage=STAGE,
    title="Reconciliation of the records",
    headline=pl.col("rows").filter(IS_READ).sum(),
    spans=[Span.BOOK],
)
def record_reconciliation(book: Book) -> pl.DataFrame:
    """Every record that was read, by its outcome.

    The review stops if the `rejected_share` of either kind of record adds to over
    `records.maximum_rejected_share`.
    """
    return book.reconciliation


@rule
def policy_rows_do_not_overlap(policies: RecordFiles) -> Iterator[Problem]:
    """No day of a policy's unit and segment is covered twice."""
    if policies.rows:
        # Imported here so that a review without records does not wait for NumPy.
        from ratemaking_assets.records.overlaps import overlapping_rows

        yield from overlapping_rows(policies)


@rule
def every_record_is_accounted_for(record_reconciliation: pl.DataFrame) -> Iterator[Problem]:
    """The rows and losses of all outcomes add up to those that were read."""
    for (records,), outcomes in record_reconciliation.group_by("records", maintain_order=True):
        read, parts = outcomes.filter(IS_READ), outcomes.filter(~IS_READ)
        # Each claim's losses are rounded to the cent.
        for column, slack in (("rows", 0.0), ("losses", 1 + 0.005 * float(read["claims"].sum()))):
            whole, found = float(read[column].sum()), float(parts[column].sum())
            if abs(whole - found) > slack:
                cause = f"the {records} have {whole:,.0f} {column}, and their outcomes {found:,.0f}"
                fix = "Look for a code that appears twice in a rating table, spelled in two ways."
                yield Problem(cause, fix, "record_reconciliation")


@warning("record_reconciliation")
def records_are_rejected(record_reconciliation: pl.DataFrame) -> pl.DataFrame:
    """Some records are rejected: rejected_records lists them."""
    rejected = record_reconciliation.drop_nulls("rejected_share")
    return rejected.select("records", "outcome", "detail", "rows", "rejected_share")


@warning("record_reconciliation")
def records_are_not_read(review: Review) -> pl.DataFrame:
    """Some files or sheets look like more records, and are not read."""
    schema = dict.fromkeys(["records", "file", "sheet"], pl.String)
    return pl.DataFrame(unread_record_files(review), schema, orient="row")


@warning("record_reconciliation")
def columns_are_not_read(policies: RecordFiles, claims: RecordFiles) -> pl.DataFrame:
    """Some columns of the records are not read, because the format has no such heading."""
    return _files_with(RecordFiles.unread, policies, claims)


@warning("record_reconciliation")
def files_lack_columns(policies: RecordFiles, claims: RecordFiles) -> pl.DataFrame:
    """Some files of records lack a column that others have, so it is blank in all their rows."""
    return _files_with(RecordFiles.lacking, policies, claims)


@warning("record_reconciliation")
def files_fill_a_sheet(policies: RecordFiles, claims: RecordFiles) -> pl.DataFrame:
    """Some files of records have just as many rows as Excel holds, so it may have cut them off."""
    full = [
        (records.name, label, rows)
        for records in (policies, claims)
        for label, rows in zip(records.labels, records.file_rows, strict=True)
        if rows == FULL_SHEET
    ]
    schema = {"records": pl.String, "file": pl.String, "rows": pl.Int64}
    return pl.DataFrame(full, schema, orient="row")


@exhibit(RejectedRecords, stage=STAGE, headline=pl.len())
def rejected_records(book: Book) -> pl.DataFrame:
    """The records that could not be used, each with its place and its fault.

    It lists the first policy rows and the largest claims, `records.rejected_rows` of each.
    """
    return book.rejected()


def unrated_codes(book: Book, unrated: pl.DataFrame) -> pl.DataFrame:
    """Those of the `unrated` segments and columns in which policies differ, with how many codes."""
    keys = ["segment", "column"]
    counts = book.claims_by_code().group_by(keys).agg(codes=pl.col("code").count())
    return unrated.join(counts, on=keys).filter(pl.col("codes") > 1).sort(keys)


def _files_with(
    headings: Callable[[RecordFiles, Path], list[str]], *kinds: RecordFiles
) -> pl.DataFrame:
    rows = [
        (records.name, label, ", ".join(found))
        for records in kinds
        for file, label in zip(records.files, records.labels, strict=True)
        if (found := headings(records, file))
    ]
    schema = dict.fromkeys(["records", "file", "headings"], pl.String)
    # The parts of one export have the same headings, so only the first of them is named.
    return pl.DataFrame(rows, schema, orient="row").unique(
        ["records", "headings"], keep="first", maintain_order=True
    )
