"""The periods and dates of a supplied table against the review's dates."""

from collections.abc import Iterator
from datetime import date

from ratemaking_assets.checks.places import located
from ratemaking_assets.checks.results import Check, ReviewWarning, Scan
from ratemaking_assets.methods.periods import month_end
from ratemaking_assets.problems import Problem

PERIOD_END, YEAR, EFFECTIVE_DATE = PERIOD_KEYS = ("period_end", "year", "effective_date")
DESCRIPTION = (
    "A table ends too early for the review date, or has a change that is far in the future."
)


def unlikely_periods(check: Check, scan: Scan) -> Iterator[ReviewWarning]:
    table, review = check.table, scan.review
    if table not in scan.supplied_tables:
        return
    day, is_shared = review.settings.review_date, review.line.inputs[table].multistate
    # Countrywide figures are published later than a state's own.
    earliest: dict[str, date | int] = {PERIOD_END: month_end(day, -9) if is_shared else day}
    earliest |= {YEAR: day.year - 2} if is_shared else {}
    for key in scan.schema(table).key_names():
        if (
            key not in PERIOD_KEYS
            or (latest := review.table(table).select(key).max().item()) is None
        ):
            continue
        if key in earliest and latest < earliest[key]:
            cause = f"the table ends with {latest}: expected {earliest[key]} or later"
            problem = Problem(cause, "Add the later periods.", table, key, {key: latest})
        elif key == EFFECTIVE_DATE and latest > month_end(review.settings.effective_date, 18):
            cause = f"{latest} is long after the effective date, {review.settings.effective_date}"
            problem = Problem(cause, "Check its year.", table, key, {key: latest})
        else:
            continue
        yield ReviewWarning(check, located(review, problem))
