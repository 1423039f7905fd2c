"""Runs a line's checks on a review, and puts the warnings in order."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial

from ratemaking_assets.checks.flagged_rows import flagged_rows
from ratemaking_assets.checks.results import Check, ReviewWarning
from ratemaking_assets.checks.unread import UNREAD_COLUMNS, UNREAD_FILES
from ratemaking_assets.graph import Line, Review

ACKNOWLEDGEMENTS = "acknowledgements"


@cache
def warning_checks(line: Line) -> tuple[Check, ...]:
    """Every check that can warn on a review of this line."""
    return (UNREAD_FILES, UNREAD_COLUMNS, *_declared(line))


def review_warnings(review: Review, *, effects: bool = True) -> list[ReviewWarning]:
    """The warnings on the tables computed so far: most material first, acknowledged ones last."""
    found = [
        warning
        for check in warning_checks(review.line)
        if review.has_computed(check.reads)
        for warning in check.run(check, review)
    ]
    reasons = _reasons(review)
    found = [replace(warning, reason=reasons.get(warning.id)) for warning in found]
    return sorted(found, key=lambda warning: warning.reason is not None)


def _declared(line: Line) -> Iterator[Check]:
    for each in line.warnings:
        if each.name != UNREAD_COLUMNS.name:
            description = " ".join(each.description.split())
            yield Check(each.table, each.name, description, each.reads, partial(flagged_rows, each))


def _reasons(review: Review) -> dict[str, str]:
    if ACKNOWLEDGEMENTS not in review.line.nodes or review.problems([ACKNOWLEDGEMENTS]):
        return {}
    return dict(review.table(ACKNOWLEDGEMENTS).select("warning", "reason").iter_rows())
