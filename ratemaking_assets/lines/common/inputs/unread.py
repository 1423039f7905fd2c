"""What a review's folder holds that is passed over: columns of tables, and files of records."""

import polars as pl

from ratemaking_assets.graph import Review, Span
from ratemaking_assets.graph.declarations import SUMMARY, warning
from ratemaking_assets.readers.unread_records import unread_records


@warning(SUMMARY, spans=[Span.INPUTS])
def tables_have_unread_columns(review: Review) -> pl.DataFrame:
    """Some columns of the supplied tables are not read, because the format has no such heading."""
    rows = [
        (supplied.file.name, name, ", ".join(supplied.ignored))
        for name in review.line.inputs
        if (supplied := review.supplied.get(name)) and supplied.ignored
    ]
    return pl.DataFrame(rows, dict.fromkeys(["file", "table", "headings"], pl.String), orient="row")


def unread_record_files(review: Review) -> list[tuple[str, str, str | None]]:
    """The records, file and sheet of each, in a review that has records."""
    folder, inputs = review.folder, review.line.inputs
    return [
        (name, file.relative_to(folder.path.parent).as_posix(), sheet)
        for name in (review.line.records if review.has_records else ())
        for file, sheet in unread_records(folder, name, inputs[name].schema, inputs)
    ]
