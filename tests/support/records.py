"""Reviews that start from records: drawn as samples, or written out row by row."""

import shutil
from pathlib import Path

import polars as pl

from support.reviews import ReviewCopy, ratemaking


def sample(line, root, policies, *options):
    """A synthetic review, written as a user would write it."""
    result = ratemaking("sample", line, "--policies", policies, "--out", root, *options)
    assert result.exit_code == 0, result.output
    return ReviewCopy(Path(result.stdout.strip()))


def write_records(review, name, rows, **usual):
    """Replaces the records with these rows. What a row leaves out is as `usual` has it."""
    shutil.rmtree(review.path / name, ignore_errors=True)
    filled = [{**usual, **row} for row in rows]
    texts = [{key: None if v is None else str(v) for key, v in row.items()} for row in filled]
    review.write(name, pl.DataFrame(texts, infer_schema_length=None))


def claims_of(count, **usual):
    return [{"claim_id": f"C{number}", **usual} for number in range(count)]


def record_warnings(review):
    """The names of the warnings that the records raise, but that a few are rejected."""
    opened = review.open()
    own = [warning for warning in opened.line.warnings if warning.table == "record_reconciliation"]
    raised = [warning.name for warning in own if not opened.flagged(warning).is_empty()]
    return [name for name in raised if name != "records_are_rejected"]


def beside_planted(review, exhibit):
    """The exhibit's rows that have a true value, which is in the columns `*_planted`."""
    schema = review.line.nodes[exhibit].schema
    file = review.folder.path / "planted" / f"{exhibit}.csv"
    planted = pl.read_csv(file, schema_overrides=schema.polars_schema())
    found = planted.join(review.table(exhibit), on=schema.key_names(), suffix="_found")
    assert len(found) == len(planted)
    values = [name for name in planted.columns if name not in schema.key_names()]
    return found.rename(
        {**{v: f"{v}_planted" for v in values}, **{f"{v}_found": v for v in values}}
    )
