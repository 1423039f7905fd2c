"""Files, sheets and columns in a review's folder that are not read."""

from collections.abc import Iterator

from ratemaking_assets.checks.results import Check, ReviewWarning, Scan
from ratemaking_assets.folders import files
from ratemaking_assets.folders.folder import PREVIOUS_SELECTIONS
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.declarations import RECONCILIATION, SUMMARY
from ratemaking_assets.problems import Problem, listed
from ratemaking_assets.readers.unread_records import unread_records


def unread_record_files(review: Review) -> list[tuple[str, str, str | None]]:
    """The records, file and sheet of each that looks like more records and is not read."""
    folder, inputs = review.folder, review.line.inputs
    return [
        (name, file.relative_to(folder.path.parent).as_posix(), sheet)
        for name in (review.line.records if review.has_records else ())
        for file, sheet in unread_records(folder, name, inputs[name].schema, inputs)
    ]


def _unread_columns(check: Check, scan: Scan) -> Iterator[ReviewWarning]:
    for name, supplied in scan.review.supplied.items():
        if supplied.ignored:
            cause = f"no column has the name {listed(supplied.ignored)}, so it is not read"
            problem = Problem(cause, table=name, file=supplied.file, sheet=supplied.sheet)
            yield ReviewWarning(check, problem)


def _unread_files(check: Check, scan: Scan) -> Iterator[ReviewWarning]:
    for problem in (*_stray_files(scan.review), *_hidden_files(scan.review)):
        yield ReviewWarning(check, problem)


def _stray_files(review: Review) -> Iterator[Problem]:
    above = review.folder.path.parent
    # Those that an error names, or the warning on records, are not named again.
    has_book = RECONCILIATION in review.line.nodes and review.has_computed([RECONCILIATION])
    records = unread_record_files(review) if has_book else []
    named = {(above / file, sheet) for _, file, sheet in records}
    errors = {(error.file, error.sheet) for found in review.failures.values() for error in found}
    for folder in (review.folder.path, above):
        for _, file, sheet in files.stray_tables(folder, review.line.inputs):
            if (file, sheet) not in named | errors:
                yield Problem("it is not read: no table has this name", file=file, sheet=sheet)
    if (previous := review.folder.path / PREVIOUS_SELECTIONS).exists():
        fix = "Copy those that still apply to selections, then delete the file."
        yield Problem("the last review's selections are not in force", fix, file=previous)


def _hidden_files(review: Review) -> Iterator[Problem]:
    for name, supplied in review.supplied.items():
        if supplied.frame.is_empty():
            shared = files.table_files(review.folder.path.parent, name)
            if shared and supplied.file not in shared:
                cause = f"it has no rows, and is read in place of the shared {shared[0].name}"
                yield Problem(cause, table=name, file=supplied.file, sheet=supplied.sheet)


UNREAD_COLUMNS = Check(
    SUMMARY,
    "tables_have_unread_columns",
    "A supplied table has a heading that is not one of its columns.",
    (),
    _unread_columns,
)
UNREAD_FILES = Check(
    SUMMARY, "unread_file", "A file or sheet in the review's folder is not read.", (), _unread_files
)
