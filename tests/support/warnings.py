"""A review's warnings, and quick ways to try a mistake on a review that is already computed."""

import shutil
from functools import cache

import polars as pl

from ratemaking_assets.checks import review_warnings
from ratemaking_assets.lines import open_review
from support.reviews import ROOT, ReviewCopy, example

TEXAS = ROOT / "tests" / "checks" / "texas"


def texas_copy(root):
    """A small synthetic homeowners review with heavy wind, which gives HO-3 +14.3%."""
    shutil.copytree(TEXAS, root, dirs_exist_ok=True)
    return ReviewCopy(root / "homeowners" / "2025-12-31" / "TX")


@cache
def summarized(name):
    """A line's example, or `texas`, computed as far as its summary."""
    review = open_review(TEXAS) if name == "texas" else example(name)
    review.tables([*review.line.inputs, "summary"])
    return review


def edited(review, table, *changes, **keys):
    """The review with those expressions in the rows that have the keys. Files stay as they are."""
    frame = review.table(table)
    same = pl.all_horizontal(True, *(pl.col(key) == value for key, value in keys.items()))
    assert not frame.filter(same).is_empty(), keys
    names = frame.select(*changes).columns
    chosen = [
        pl.when(same).then(change).otherwise(name).cast(frame.schema[name]).alias(name)
        for change, name in zip(changes, names, strict=True)
    ]
    other = review.replacing({table: frame.with_columns(chosen)})
    other.tables([*review.line.inputs])
    return other


def raised(review, *checks, effects=False):
    """The warnings of those checks, on the inputs or, with `effects`, as far as the summary."""
    review = review.open() if isinstance(review, ReviewCopy) else review
    review.problems([*review.line.inputs, "settings", *(["summary"] if effects else [])])
    warnings = review_warnings(review, effects=effects)
    return [warning for warning in warnings if warning.check.name in checks or not checks]


def place(warning):
    problem = warning.problem
    return problem.file.name, problem.rows, problem.column
