"""Runs a line's checks on a review, and puts the warnings in order."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial

from ratemaking_assets.checks import periods, previous
from ratemaking_assets.checks.broken_ties import broken_ties
from ratemaking_assets.checks.control_totals import MISSED_TOTALS
from ratemaking_assets.checks.effects import NOTICEABLE, can_be_tried, with_effect
from ratemaking_assets.checks.flagged_rows import flagged_rows
from ratemaking_assets.checks.places import located
from ratemaking_assets.checks.results import ABOUT_CHECKS, Check, ReviewWarning, Scan
from ratemaking_assets.checks.selections import UNLIKELY_SELECTIONS
from ratemaking_assets.checks.settings import (
    LikelySettings,
    unlikely_date,
    unlikely_settings,
    unlikely_year_weights,
)
from ratemaking_assets.checks.ties import Tie
from ratemaking_assets.checks.unread import UNREAD_COLUMNS, UNREAD_FILES
from ratemaking_assets.checks.unused import UNUSED_TABLES
from ratemaking_assets.checks.unusual import negative_amounts, unusual_figures
from ratemaking_assets.graph import Line, Review
from ratemaking_assets.graph.declarations import SETTINGS, SUMMARY, WarningCheck
from ratemaking_assets.problems import Problem

ACKNOWLEDGEMENTS = "acknowledgements"
MOST_TRIALS = 6  # each computes part of the review again
UNUSUAL = "A figure is far from the nearby periods, the similar rows, or its likely range."
NEGATIVE = "An amount of losses is negative."


@cache
def warning_checks(line: Line) -> tuple[Check, ...]:
    """Every check that can warn on a review of this line."""
    general = [UNLIKELY_SELECTIONS, MISSED_TOTALS, previous.CHANGED_SETTINGS, UNUSED_TABLES]
    general += [UNREAD_FILES, UNREAD_COLUMNS, STALE_ACKNOWLEDGEMENTS]
    declared = [unlikely_date, unlikely_year_weights, *line.warnings]
    checks = [*_from_schemas(line), *map(_declared, declared), *general]
    by_name = {(check.table, check.name): check for check in checks if check.table in line.nodes}
    return tuple(by_name.values())


def review_warnings(review: Review, *, effects: bool = True) -> list[ReviewWarning]:
    """The warnings on the tables computed so far: most material first, acknowledged ones last.

    With `effects`, the most unusual figures are tried at their expected values.
    """
    scan, reasons = Scan(review), _reasons(review)
    checks = [check for check in warning_checks(review.line) if review.has_computed(check.reads)]
    found = [warning for check in checks for warning in check.run(check, scan)]
    found = [replace(warning, reason=reasons.get(warning.id)) for warning in found]
    if reasons and review.has_computed(review.line.nodes):
        found += _stale(review, set(reasons) - {warning.id for warning in found})
    found.sort(key=_rank)
    if effects and review.has_computed([SUMMARY]):
        tried = [each for each in found if _is_worth_trying(review, each)][:MOST_TRIALS]
        found = [with_effect(review, each) if each in tried else each for each in found]
    return sorted(found, key=_rank)


def _is_worth_trying(review: Review, warning: ReviewWarning) -> bool:
    # The sensitivity exhibit already shows what each selection moves.
    is_selection = warning.check == UNLIKELY_SELECTIONS and not warning.is_far_off
    return warning.reason is None and not is_selection and can_be_tried(review, warning)


def _rank(warning: ReviewWarning) -> tuple[bool, float, bool, float]:
    """Those that move the change, then others on a figure by how far off it is, then the rest."""
    effect = abs(warning.effect or 0)
    moves = effect if effect >= NOTICEABLE else 0
    return warning.reason is not None, -moves, not warning.cells, -warning.distance


def _from_schemas(line: Line) -> Iterator[Check]:
    for name, node in line.inputs.items():
        columns = node.schema.columns()
        if name in line.records or name in ABOUT_CHECKS:
            continue
        if any(column.is_number and not column.key for column in columns):
            yield Check(name, "unusual_figure", UNUSUAL, (name,), unusual_figures)
            yield Check(
                name, previous.NAME, previous.DESCRIPTION, (name,), previous.changed_figures
            )
        if set(periods.PERIOD_KEYS) & set(node.schema.key_names()):
            reads = (name, SETTINGS)
            yield Check(
                name, "unlikely_period", periods.DESCRIPTION, reads, periods.unlikely_periods
            )
        if any(column.is_signed for column in columns):
            yield Check(name, "negative_amount", NEGATIVE, (name,), negative_amounts)


def _declared(warning: WarningCheck) -> Check:
    if isinstance(warning, Tie):
        run = partial(broken_ties, warning)
    elif isinstance(warning, LikelySettings):
        run = partial(unlikely_settings, warning)
    else:
        run = partial(flagged_rows, warning)
    description = " ".join(warning.description.split())
    return Check(warning.table, warning.name, description, warning.reads, run)


def _reasons(review: Review) -> dict[str, str]:
    if review.problems([ACKNOWLEDGEMENTS]):
        return {}
    rows = review.table(ACKNOWLEDGEMENTS).select("warning", "reason").iter_rows()
    return {warning.strip("[]").lower(): reason for warning, reason in rows}


def _stale(review: Review, ids: set[str]) -> Iterator[ReviewWarning]:
    cause = "no warning has this ID, as happens when the figure has changed"
    for row in review.table(ACKNOWLEDGEMENTS).select("warning").to_dicts():
        if row["warning"].strip("[]").lower() in ids:
            problem = Problem(cause, "Remove the row.", ACKNOWLEDGEMENTS, where=row)
            yield ReviewWarning(STALE_ACKNOWLEDGEMENTS, located(review, problem))


STALE_ACKNOWLEDGEMENTS = Check(
    ACKNOWLEDGEMENTS,
    "unmatched_acknowledgement",
    "An acknowledgement matches no warning.",
    (ACKNOWLEDGEMENTS,),
    lambda check, scan: (),  # `review_warnings` raises it, once it has all the others
)
