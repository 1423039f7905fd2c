"""All that is wrong with a review, and all that deserves a second look."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby

from ratemaking_assets.analysis.display import to_spreadsheet_digits
from ratemaking_assets.analysis.published import (
    KNOWN_DIFFERENCES,
    published_files,
    read_known_differences,
    read_published,
)
from ratemaking_assets.folders import files
from ratemaking_assets.folders.folder import PREVIOUS_SELECTIONS
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.declarations import BOOK, VIEWS
from ratemaking_assets.graph.unread import tables_have_unread_columns, unread_record_files
from ratemaking_assets.problems import InputError, Problem, described, listed

LISTED_SINGLY = 3  # the same fault in more rows of a column is one finding
CAUTIONED_ROWS = 5
COUNTED = "more values fail in the same way"


@dataclass(frozen=True)
class Findings:
    errors: list[Problem]
    warnings: list[Problem] = field(default_factory=list)


def findings(review: Review) -> Findings:
    errors = sorted(review.problems(), key=lambda problem: str(problem.file or "~"))
    blamed = {(problem.file, problem.sheet) for problem in errors}
    unread = [stray for stray in _unread(review) if (stray.file, stray.sheet) not in blamed]
    warnings = [*unread, *warnings_so_far(review), *_published(review)]
    return Findings(list(_condensed(errors)), warnings)


def warnings_so_far(review: Review) -> list[Problem]:
    """Those on the tables that have been read or computed. No other exhibit is worked out."""
    return [*_passed_over(review), *_warnings(review)]


def _condensed(problems: list[Problem]) -> Iterator[Problem]:
    for _, group in groupby(problems, lambda fault: (fault.file, fault.sheet, fault.column)):
        first, *others = group
        is_alike = all(fault.rows and fault.cause in (first.cause, COUNTED) for fault in others)
        if is_alike and len(others) >= LISTED_SINGLY:
            rows = sorted({row for fault in (first, *others) for row in fault.rows})
            yield replace(first, rows=tuple(rows), where={})
        else:
            yield from (first, *others)


def _unread(review: Review) -> Iterator[Problem]:
    above = review.folder.path.parent
    # The records' own warning names these, once the records have been read.
    records = unread_record_files(review) if review.has_computed([VIEWS[BOOK]]) else []
    named = {(above / file, sheet) for _, file, sheet in records}
    for folder in (review.folder.path, above):
        for _, file, sheet in files.stray_tables(folder, review.line.inputs):
            if (file, sheet) not in named:
                yield Problem("it is not read: no table has this name", file=file, sheet=sheet)
    if (previous := review.folder.path / PREVIOUS_SELECTIONS).exists():
        fix = "Copy those that still stand to selections, then delete the file."
        yield Problem("the last review's selections are not in force", fix, file=previous)


def _passed_over(review: Review) -> Iterator[Problem]:
    for name, supplied in review.supplied.items():
        causes = []
        if supplied.ignored:
            causes.append(f"no column has the name {listed(supplied.ignored)}, so it is not read")
        shared = files.table_files(review.folder.path.parent, name)
        if supplied.frame.is_empty() and shared and supplied.file not in shared:
            causes.append(f"it has no rows, and is read in place of the shared {shared[0].name}")
        for cause in causes:
            yield Problem(cause, table=name, file=supplied.file, sheet=supplied.sheet)


def _warnings(review: Review) -> Iterator[Problem]:
    for warning in review.line.warnings:
        if warning.name == tables_have_unread_columns.name:
            continue  # `_passed_over` names each table, even while others are unread or faulty
        if not review.has_computed(warning.reads) or (rows := review.flagged(warning)).is_empty():
            continue
        shown = [
            described(row) for row in to_spreadsheet_digits(rows.head(CAUTIONED_ROWS)).to_dicts()
        ]
        more = [f"and {len(rows) - len(shown):,} more"] if len(rows) > len(shown) else []
        cause = " ".join(warning.description.split())
        yield Problem(cause, f"See {'; '.join([*shown, *more])}.", warning.table)


def _published(review: Review) -> Iterator[Problem]:
    """Printed figures enter no result, so a fault in them stops only `reconcile`."""
    exhibits = review.line.exhibits
    try:
        for name, file in published_files(review.folder, exhibits).items():
            try:
                read_published(file, exhibits[name].schema, name)
            except InputError as error:
                yield from error.problems
        read_known_differences(review.folder.published / KNOWN_DIFFERENCES)
    except InputError as error:
        yield from error.problems
