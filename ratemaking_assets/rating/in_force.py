"""The policies in force, rated under the present plan and a proposed one."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from threading import RLock
from typing import Any

import polars as pl

from ratemaking_assets.problems import ROWS_SHOWN, InputError, Problem
from ratemaking_assets.rating.coding import Coding
from ratemaking_assets.rating.compiler import Compiler, in_cents
from ratemaking_assets.rating.plan import Algorithm, Plan
from ratemaking_assets.rating.solver import nearest_rate
from ratemaking_assets.rating.unrated import require_columns, unrated_rows
from ratemaking_assets.records.database import Database, Sql
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.schemas.common.rating import DISCOUNT

CARRIED = ("policy_id", "unit", "exposure", "file_index", "file_row")
MOST_ROUNDS = 20  # over the segments, where capped policies span several


@dataclass(frozen=True)
class Caps:
    """The limits on each policy's change, both as positive shares."""

    maximum_increase: float | None = None
    maximum_decrease: float | None = None


class InForce:
    """Rates the files once for each proposed plan. Its base rates and caps then change cheaply.

    Policy records give the rows that cover `day`. Any other file is in force as a whole.
    """

    def __init__(self, records: RecordFiles, present: Plan, day: date) -> None:
        require_columns(records, present)
        self.database = database = Database()
        self._records = replace(records, kept={})  # what `records` keeps must not refer back to it
        self._turn = RLock()
        self._rated: Plan | None = None
        records.attach(database)
        database.set(day=day, segments=present.segments)
        if "effective_date" in records.schema.names():
            database.run("records/policies/covers")
            database.run("rating/in_force/covering_rows")
        else:
            database.run("rating/in_force/supplied_rows")
        if database.frame("rating/in_force/first_row").is_empty():
            cause = f"no policy of the plan's segments is in force on {day}"
            raise InputError(
                Problem(cause, "Supply the policies to rate as in_force.", records.name)
            )
        self.coding = Coding(database, present, records.schema, "rows_in_force", CARRIED)
        self.present = self.proposed = Compiler(self.coding, present, "present")
        self.has_shared_ids = self._check_ids()

    @classmethod
    def of(cls, records: RecordFiles, present: Plan, day: date) -> "InForce":
        """The one that the records keep, for all the exhibits and what-ifs of a review."""
        key = (present, day)
        if (kept := records.kept.get(cls)) is None or kept[0] != key:
            records.kept[cls] = kept = (key, cls(records, present, day))
        book: InForce = kept[1]
        return book

    @contextmanager
    def proposing(self, proposed: Plan, caps: Caps) -> Iterator[Database]:
        """The database, with the views of `rating/in_force/premiums` on that plan."""
        with self._turn:
            self.database.set(
                base_rates=proposed.base_rates,
                maximum_increase=caps.maximum_increase,
                maximum_decrease=caps.maximum_decrease,
                segments=proposed.segments,
            )
            if (tables := proposed.with_base_rates({})) != self._rated:
                self._rated = None
                self._rate(proposed)
                self._rated = tables
            self.proposed.plan = proposed
            yield self.database

    def present_premiums(self, proposed: Plan) -> dict[str, float]:
        """Of the segments that have policies. Naming the proposed plan saves rating them twice."""
        with self.proposing(proposed, Caps()):
            return dict(self._present_premiums)

    def solve(
        self, proposed: Plan, targets: Mapping[str, float], places: int, caps: Caps
    ) -> dict[str, float]:
        """The base rates at which each segment's premium, after those caps, meets its target."""
        rates = dict(zip(proposed.segments, proposed.base_rates, strict=True))
        is_coupled = self.has_shared_ids and caps != Caps() and len(targets) > 1
        for _ in range(MOST_ROUNDS if is_coupled else 1):
            before = dict(rates)
            for segment, target in targets.items():
                rates[segment] = self._solve(
                    proposed.with_base_rates(rates), segment, target, places, caps
                )
            if rates == before:
                break
        return rates

    def _solve(self, plan: Plan, segment: str, target: float, places: int, caps: Caps) -> float:
        rates = dict(zip(plan.segments, plan.base_rates, strict=True))
        view = "row_premiums" if caps == Caps() else "capped_rows"
        column = "uncapped" if caps == Caps() else "proposed"

        def premium(rate: float) -> float:
            with self.proposing(plan.with_base_rates(rates | {segment: rate}), caps) as database:
                number = plan.segments.index(segment) + 1
                total = database.frame(
                    "rating/in_force/total", view=view, column=column, number=number
                )
                return float(total.item())

        if (rate := nearest_rate(premium, target, rates[segment], places)) is None:
            limits = "its fees and minimum premium" if caps == Caps() else "the caps in [impact]"
            cause = f"no base rate gives {segment} its filed change, because of {limits}"
            raise InputError(Problem(cause, "Change them, or select another filed_change."))
        return rate

    def _rate(self, proposed: Plan) -> None:
        """Stores each row's present premium, and the terms of its proposed one."""
        present = self.present
        self.proposed = compiler = Compiler(self.coding, proposed, "proposed")
        terms = {algorithm: compiler.terms(algorithm) for algorithm in proposed.algorithms}
        stored = {
            algorithm: [term for term in own if term.varies] for algorithm, own in terms.items()
        }

        def stored_term(number: int) -> str:
            return compiler.by_segment(
                lambda of: stored[of][number].operand if number < len(stored[of]) else "0e0"
            )

        def uncapped(algorithm: Algorithm) -> str:
            columns = (f"term_{number}" for number in range(len(stored[algorithm])))
            own = [replace(t, operand=next(columns)) if t.varies else t for t in terms[algorithm]]
            number = proposed.algorithms.index(algorithm) + 1
            return in_cents(f"(getvariable('base_rates')::DOUBLE[])[{number}]", own)

        count = max(map(len, stored.values()))
        columns = "".join(f", {stored_term(number)} AS term_{number}" for number in range(count))
        is_blank = "".join(f" OR term_{number} IS NULL" for number in range(count))
        statements = (
            "CREATE OR REPLACE TABLE terms AS SELECT policy_id, segment_number, "
            "place_of(file_index, file_row) AS place, "
            f"{present.by_segment(present.cents)} AS present{columns} FROM coded;"
            "CREATE OR REPLACE VIEW row_premiums AS SELECT policy_id, segment_number, place, "
            f"present, {compiler.by_segment(uncapped)} AS uncapped, "
            f"present IS NULL{is_blank} AS is_blank FROM terms"
        )
        self.database.run(Sql(statements))
        self.database.run("rating/in_force/premiums")
        if self.has_shared_ids:
            self.database.run("rating/in_force/premiums_of_several_rows")
        totals = self.database.frame("rating/in_force/present_totals")
        # A minimum premium would hide discounts that exceed the whole, so those are searched for.
        if totals["is_faulty"].any() or _may_exceed_the_whole(present.plan, proposed):
            for each in (present, compiler):
                if problems := list(unrated_rows(self._records, self.coding, each)):
                    raise InputError(*problems)
        self._present_premiums = dict(totals.select("segment", "present_premium").iter_rows())

    def _check_ids(self) -> bool:
        """Refuses a row that is given twice. True where a policy has several rows."""
        marks = (
            pl.concat(self.database.batches("rating/in_force/id_marks"))
            .to_series()
            .to_numpy()
            .copy()
        )
        marks.sort()  # NumPy sorts several times as fast as DuckDB counts distinct values
        if not (marks[1:] == marks[:-1]).any():
            return False
        rows = self.database.frame("rating/in_force/repeated_rows", most=ROWS_SHOWN)
        if problems := [self._repeat(row) for row in rows.to_dicts()]:
            raise InputError(*problems)
        return True

    def _repeat(self, row: Mapping[str, Any]) -> Problem:
        cause = f"it repeats row {row['first_row']} of {self._records.labels[row['first_file']]}"
        where = {key: row[key] for key in ("policy_id", "segment", "unit")}
        problem = Problem(cause, "Remove the copy, or tell them apart by unit.", where=where)
        return self._records.located(problem, row["file_index"], row["file_row"])


def _may_exceed_the_whole(*plans: Plan) -> bool:
    steps = (step for plan in plans for algorithm in plan.algorithms for step in algorithm.steps)
    return any(
        sum(max(lookup.values) for lookup in step.lookups) > 1
        for step in steps
        if step.operation == DISCOUNT
    )
