"""Faults in an export of claims that no single value shows, and that stop a review."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.problems import ROWS_SHOWN, Problem, listed
from ratemaking_assets.records.database import Database
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.schemas.common.exports import amounts_of

BEYOND_CHANCE = 20  # this many claims or transactions do not match by chance


def inconsistent_claims(claims: RecordFiles, variants: pl.DataFrame) -> Iterator[Problem]:
    for (claim_id, _), claim in variants.group_by("claim_id", "segment", maintain_order=True):
        first, second = claim.head(2).iter_rows(named=True)
        column = next(name for name in claim.columns if first[name] != second[name])
        problem = Problem(
            f"it is {second[column] or 'blank'}, and {first[column] or 'blank'} in row "
            f"{first['file_row']} of {claims.labels[first['file_index']]}",
            "Give all of a claim's transactions its latest coding.",
            column=column,
            where={"claim_id": claim_id},
        )
        yield claims.located(problem, second["file_index"], second["file_row"])


def copied_days(claims: RecordFiles, database: Database) -> Iterator[Problem]:
    runs = database.frame("records/claims/copied_days", fewest=BEYOND_CHANCE, most=ROWS_SHOWN)
    for run in runs.iter_rows(named=True):
        problem = Problem(
            f"it repeats row {run['other_file_row']} of {claims.labels[run['other_file_index']]}, "
            f"and is the first of {run['rows']:,} such copies: every transaction of this file "
            f"from {run['first_day']} to {run['last_day']} has a duplicate",
            "Supply each transaction once, as in extracts whose dates do not overlap.",
        )
        yield claims.located(problem, run["file_index"], run["file_row"])


def misread_amounts(claims: RecordFiles, bookings: pl.DataFrame) -> Iterator[Problem]:
    """Amounts under a heading that is not read, or with the other sign."""
    amounts = amounts_of(claims.schema)
    blank = bookings.filter(pl.col("amounts").sum().over("file_index") == 0)["file_index"]
    for file in (claims.files[index] for index in sorted(set(blank))):
        if headings := claims.ignored(file):
            cause = f"no transaction has an amount, and {listed(headings)} is not read"
            yield Problem(cause, f"Name its amounts {listed(amounts)}.", claims.name, file=file)
    for name in amounts:
        if name != "reserve_change" and (total := round(bookings[name].sum())) < 0:
            fix = "Give it as a positive amount, and only a reversal as a negative one."
            yield Problem(f"it adds up to {total:,}", fix, claims.name, name)
