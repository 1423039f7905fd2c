"""A review's records, rated and matched once for all the exhibits that read them."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from functools import cached_property
from threading import Lock

import polars as pl

from ratemaking_assets.methods.earning import earned_by_period
from ratemaking_assets.problems import ROWS_SHOWN, InputError, Problem
from ratemaking_assets.records import claim_checks
from ratemaking_assets.records.database import Database, SqlFile, Tables
from ratemaking_assets.records.outcomes import OUTCOME, reconciled, too_much_rejected
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.schemas.common.exports import amounts_of
from ratemaking_assets.schemas.common.records import EXCLUDED, REJECTED, USED, RejectedRecords
from ratemaking_assets.settings.records import SettingsWithRecords

CELL = ["segment", "accident_year", "age"]
LEAST_DEDUCTIBLE = 25  # in dollars: a smaller one above 0 is a percentage or a code


class Book:
    """Policy rows rated and earned, and claims matched to them and coded.

    `rating` names the line's SQL file that makes `rated_profiles` and the macro `rated(records)`,
    and `coding` the one that defines `coded_claims`. Both may read `tables` by name, and
    `variables` with `getvariable`. `keys`, `amounts` and `months` shape `exposures`, and
    `earned` scans the policies again only for finer ones. A claim takes its policy row's
    profile and the `carried` columns. From `first_year` on, which may differ by segment, it needs
    a policy. Giving `rate_changes` saves `premiums` another scan. `plan` prepares what
    `rating` reads of a rating plan.
    """

    def __init__(
        self,
        policies: RecordFiles,
        claims: RecordFiles,
        settings: SettingsWithRecords,
        *,
        rating: SqlFile,
        coding: SqlFile,
        first_year: int | Mapping[str, int],
        keys: Sequence[str],
        amounts: Sequence[str] = (),
        carried: Sequence[str] = (),
        months: int = 12,
        rate_changes: pl.DataFrame | None = None,
        tables: Tables | None = None,
        plan: Callable[[Database], None] | None = None,
        **variables: object,
    ) -> None:
        self.policies, self.claims, self._settings = policies, claims, settings
        self._dates = _dates(settings)
        self._answers: dict[str, pl.DataFrame] = {}
        self._prepared: dict[SqlFile, str] = {}
        self._turn = Lock()  # threads share the one connection, with its tables and variables
        self._database = database = claim_database(claims, settings)
        variables |= {"policy_codes": policies.codes, "least_deductible": LEAST_DEDUCTIBLE}
        database.set(tables, **variables, keys=list(keys))
        policies.attach(database)
        policies.attach_profiles(database, "policy_profiles")
        if plan:
            plan(database)
        for name in (
            "records/policies/covers",
            "records/policies/deductibles",
            rating,
            "records/policies/rated_policies",
        ):
            database.run(name)
        self._keys, self._amounts, self._months = keys, amounts, months
        self._change_dates = _change_dates(rate_changes)
        self._spans = self._spans_by(keys, amounts, months, self._change_dates)
        # Claims alone still give triangles, so then none of them needs a policy.
        self._classify_claims(coding, carried, first_year if policies.files else date.max.year)
        outcomes = database.frame("records/claims/claim_reconciliation", **self._dates)
        self.reconciliation = reconciled(self._spans, policies, outcomes)
        self.bookings = database.frame("records/claims/bookings")
        self._stops = [
            *too_much_rejected(self.reconciliation, settings.records.maximum_rejected_share),
            *claim_checks.copied_days(claims, database),
            *claim_checks.misread_amounts(claims, self.bookings),
        ]

    @cached_property
    def exposures(self) -> pl.DataFrame:
        """`earned` by the book's own keys, which cost no further scan of the policies."""
        return self.earned(self._keys, self._amounts, self._months)

    def earned(
        self, keys: Sequence[str], amounts: Sequence[str] = (), months: int = 12
    ) -> pl.DataFrame:
        """The used policy rows by `keys`, `year` and `period_end`, earned by day.

        It has `exposure` in years, `premium`, and the `amounts`: rated columns that say what a
        whole year of the row's cover is worth. A period has 1, 3 or 12 `months`.
        """
        self._raise_if_stopped()
        return self._earned(keys, amounts, months)

    def premiums(self, rate_changes: pl.DataFrame) -> pl.DataFrame:
        """Earned `premium` by segment, year and `rate_level`: the day of the latest change."""
        self._raise_if_stopped()
        spans = self._spans_for(["segment"], [], 12, _change_dates(rate_changes))
        return self._spread(spans, ["segment", "rate_level"], [], 12)

    def query(
        self, name: SqlFile, tables: Tables | None = None, **parameters: object
    ) -> pl.DataFrame:
        """The result of an SQL file that reads `losses`, `valuations` or `rated_policies`.

        It is kept, since trying a selection asks most questions again with the same inputs.
        """
        self._raise_if_stopped()
        return self.survey(name, tables, **parameters)

    def survey(
        self, name: SqlFile, tables: Tables | None = None, **parameters: object
    ) -> pl.DataFrame:
        """The same, even of records that stop the review: a warning may tell why they do."""
        question = _question(name, tables, parameters)
        if (answer := self._answers.get(question)) is not None:
            return answer
        with self._turn:
            if question not in self._answers:
                self._database.set(tables)
                self._answers[question] = self._database.frame(name, **self._dates, **parameters)
            return self._answers[question]

    def prepare(self, name: SqlFile, tables: Tables | None = None, **parameters: object) -> None:
        """Runs an SQL file that makes tables for later queries, unless they exist already."""
        self._raise_if_stopped()
        question = _question(name, tables, parameters)
        if self._prepared.get(name) == question:
            return
        with self._turn:
            if self._prepared.get(name) != question:
                if name in self._prepared:
                    self._answers.clear()
                self._database.set(tables)
                self._database.run(name, **self._dates, **parameters)
                self._prepared[name] = question

    def triangles(
        self, name: SqlFile = "records/claims/triangles", **parameters: object
    ) -> pl.DataFrame:
        """The cumulative `losses` that an SQL file gives by cell, with 0 where it gives none."""
        if (cells := self.query(name, None, **parameters)).is_empty():
            cause = "no claim is used, so the records give no triangles"
            raise InputError(Problem(cause, "Supply claims, or triangles.", self.claims.name))
        return whole_triangles(cells, self.query("records/claims/triangle_cells"))

    def rejected(self) -> pl.DataFrame:
        """The first rejected policy rows and the largest rejected claims."""
        most = self._settings.records.rejected_rows
        at_fault = self.reconciliation.filter(OUTCOME.is_in(REJECTED))["records"]
        parts = [RejectedRecords.no_rows()]
        for records in (self.policies, self.claims):
            if records.name in at_fault:
                sql = f"records/{records.name}/rejected_{records.name}"
                rows = self.survey(sql, None, most=most, rejected=list(REJECTED))
                parts.append(records.labelled(rows).with_columns(records=pl.lit(records.name)))
        return pl.concat(parts, how="diagonal_relaxed")

    def claim_counts(self) -> pl.DataFrame:
        """The `claims` and their amounts by segment, outcome, cause and `month` of accident."""
        return self.survey("records/claims/claim_counts")

    def frequencies(self) -> pl.DataFrame:
        """The `exposure` and the `claims` of each segment and year that has policies."""
        # A claim that a rule leaves out, such as a hurricane's, was still supplied.
        claims = self.claim_counts().filter(OUTCOME.is_in([USED, EXCLUDED]))
        keys = ["segment", "year"]
        return (
            self._earned(["segment"], [], 12)
            .select(*keys, "exposure")
            .join(claims.group_by(keys).agg(pl.col("claims").sum()), on=keys, how="left")
            .fill_null(0)
        )

    def claims_by_code(self, *, with_exposure: bool = False) -> pl.DataFrame:
        """The `claims` of each segment, `column` and `code` of the used policies, in all years.

        Their `exposure` takes a scan of the policies, and is otherwise 0.
        """
        keys = list(self._keys)
        return self.survey("records/claims/claims_by_code", None, keys=keys, scans=with_exposure)

    def _classify_claims(
        self, coding: SqlFile, carried: Sequence[str], first_year: int | Mapping[str, int]
    ) -> None:
        variants = self._database.frame("records/claims/claim_totals", most=ROWS_SHOWN)
        if problems := list(claim_checks.inconsistent_claims(self.claims, variants)):
            raise InputError(*problems)
        self._database.run("records/claims/repeats")
        by_segment, otherwise = ({}, first_year) if isinstance(first_year, int) else (first_year, 0)
        schema = {"segment": pl.String, "first_year": pl.Int64}
        first_years = pl.DataFrame(list(by_segment.items()), schema, orient="row")
        self._database.set({"first_years_of_experience": first_years})
        for name in ("records/claims/matched_claims", coding, "records/claims/claim_outcomes"):
            self._database.run(name, first_year=otherwise, carried=list(carried), **self._dates)

    def _earned(self, keys: Sequence[str], amounts: Sequence[str], months: int) -> pl.DataFrame:
        spans = self._spans_for(keys, amounts, months, self._change_dates)
        return self._spread(spans, keys, amounts, months)

    def _spans_for(
        self, keys: Sequence[str], amounts: Sequence[str], months: int, changes: Sequence[date]
    ) -> pl.DataFrame:
        """The book's own spans where they are fine enough, which saves a scan of the policies."""
        has_columns = {*keys, *amounts} <= {*self._keys, *self._amounts}
        if not has_columns or months % self._months or changes != self._change_dates:
            return self._spans_by(keys, amounts, months, changes)
        periods = pl.col("first_period", "last_period")
        return self._spans.with_columns(periods // (months // self._months))

    def _spans_by(
        self, keys: Sequence[str], amounts: Sequence[str], months: int, changes: Sequence[date]
    ) -> pl.DataFrame:
        with self._turn:
            self._database.run(
                "records/policies/rate_levels", change_dates=list(changes), **self._dates
            )
            self._database.set(
                keys=list(keys), amounts=["exposure", "premium", *amounts], months=months
            )
            return self._database.frame("records/policies/earning", **self._dates)

    def _spread(
        self, spans: pl.DataFrame, keys: Sequence[str], amounts: Sequence[str], months: int
    ) -> pl.DataFrame:
        used, earned = spans.filter(OUTCOME == USED), ["exposure", "premium", *amounts]
        return earned_by_period(used, keys, earned, self._settings.review_date, months)

    def _raise_if_stopped(self) -> None:
        if self._stops:
            raise InputError(*self._stops)


def claim_database(claims: RecordFiles, settings: SettingsWithRecords) -> Database:
    """A database with the review's calendar, and its `transactions` up to the evaluation date."""
    columns = [column for column in claims.schema.columns() if column.name != "transaction_date"]
    amounts = amounts_of(claims.schema)
    database = Database()
    database.set(
        None,
        **_dates(settings),
        triangle_years=settings.records.triangle_years,
        claim_amounts=amounts,
        claim_facts=[column.name for column in columns if column.name not in amounts],
    )
    claims.attach(database)
    database.run("records/policies/calendar")
    database.run("records/claims/transactions")
    return database


def whole_triangles(cells: pl.DataFrame, triangle_cells: pl.DataFrame) -> pl.DataFrame:
    """Every cell from each segment's first year of losses on."""
    first_years = cells.group_by("segment").agg(first=pl.col("accident_year").min())
    return (
        first_years.join(triangle_cells, how="cross")
        .filter(pl.col("accident_year") >= pl.col("first"))
        .join(cells, on=CELL, how="left")
        .select(*CELL, pl.col("losses").fill_null(0).round(2))
    )


def _question(name: SqlFile, tables: Tables | None, parameters: Mapping[str, object]) -> str:
    contents = {table: frame.rows() for table, frame in (tables or {}).items()}
    return repr((name, contents, parameters))


def _change_dates(rate_changes: pl.DataFrame | None) -> list[date]:
    return [] if rate_changes is None else sorted(set(rate_changes["effective_date"]))


def _dates(settings: SettingsWithRecords) -> dict[str, object]:
    evaluation_date = settings.development.evaluation_date
    return {"review_date": settings.review_date, "evaluation_date": evaluation_date}
