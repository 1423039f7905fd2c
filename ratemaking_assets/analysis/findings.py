"""A review's errors and warnings."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby

from ratemaking_assets.analysis.open_items import open_items
from ratemaking_assets.analysis.published import (
    KNOWN_DIFFERENCES,
    published_files,
    read_known_differences,
    read_published,
)
from ratemaking_assets.checks import ReviewWarning, review_warnings
from ratemaking_assets.graph import Review
from ratemaking_assets.problems import InputError, Problem

LISTED_SINGLY = 3  # the same error in more rows of a column is listed once
COUNTED = "more values fail in the same way"


@dataclass(frozen=True)
class Findings:
    errors: list[Problem]
    warnings: list[ReviewWarning] = field(default_factory=list)
    unreadable_published: list[Problem] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)  # what the filing leaves open


def findings(review: Review) -> Findings:
    errors = sorted(review.problems(), key=lambda problem: str(problem.file or "~"))
    warnings, notes = review_warnings(review), [] if errors else open_items(review)
    return Findings(list(_condensed(errors)), warnings, list(_published(review)), notes)


def warnings_so_far(review: Review) -> list[Problem]:
    """The open warnings on the tables that have been read or computed."""
    warnings = review_warnings(review, effects=False)
    return [warning.problem for warning in warnings if warning.reason is None]


def _condensed(problems: list[Problem]) -> Iterator[Problem]:
    for _, group in groupby(problems, lambda error: (error.file, error.sheet, error.column)):
        first, *others = group
        is_alike = all(error.rows and error.cause in (first.cause, COUNTED) for error in others)
        if is_alike and len(others) >= LISTED_SINGLY:
            rows = sorted({row for error in (first, *others) for row in error.rows})
            yield replace(first, rows=tuple(rows), where={})
        else:
            yield from (first, *others)


def _published(review: Review) -> Iterator[Problem]:
    """Printed figures enter no result, so an error in them stops only `reconcile`."""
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
