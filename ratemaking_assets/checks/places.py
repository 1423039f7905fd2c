"""Where a figure is in the user's files, and how it is written in a message."""

from collections.abc import Iterable
from dataclasses import replace

from ratemaking_assets.checks.results import Keys
from ratemaking_assets.graph import Review
from ratemaking_assets.problems import Problem


def located(review: Review, problem: Problem, rows: Iterable[Keys] = ()) -> Problem:
    """The problem with its table's file, and the numbers of the rows that have those keys."""
    if (supplied := review.supplied.get(problem.table or "")) is None:
        return problem
    wanted = list(rows) or [problem.where]
    names = [name for name in wanted[0] if name in supplied.frame.columns]
    keys = {tuple(row[name] for name in names) for row in wanted}
    found = zip(supplied.frame.select(names).rows(), supplied.rows, strict=True) if names else ()
    numbers = tuple(sorted({number for key, number in found if key in keys}))
    return replace(problem, file=supplied.file, sheet=supplied.sheet, rows=numbers)


def shown(value: object, digits: int = 12) -> str:
    """A number to so many significant digits, with thousands separators."""
    if not isinstance(value, float):
        return str(value)
    return f"{float(f'{value:.{digits}g}'):,.15g}"
