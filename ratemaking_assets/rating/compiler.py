"""Writes a plan as SQL expressions on the view `coded`.

The text holds only our own names and numbers. A table's values are a list in a DuckDB variable,
with an entry for each slot.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import polars as pl

from ratemaking_assets.rating.coding import Coding
from ratemaking_assets.rating.levels import additional_amount, number_of
from ratemaking_assets.rating.plan import Algorithm, Lookup, Plan, Step
from ratemaking_assets.schemas.common.rating import (
    CHARGE,
    DISCOUNT,
    EXPOSURE,
    FACTOR,
    FEE,
    MINIMUM,
)

# A product of decimals can fall a few bits short of a tie, as 98.30 × 1.45 does. This restores it.
NUDGE = 1 + 2e-14
TIMES, PLUS, AT_LEAST, SAME = "({} * {})", "({} + {})", "greatest({}, {})", "{}"
FORMS = {FACTOR: TIMES, DISCOUNT: TIMES, EXPOSURE: TIMES, CHARGE: PLUS, FEE: PLUS}


@dataclass(frozen=True)
class Term:
    """What a step does to the premium so far."""

    form: str
    operand: str
    places: int | None
    varies: bool  # from row to row

    def applied(self, premium: str) -> str:
        result = self.form.format(premium, self.operand)
        if self.places is None:
            return result
        return f"({scaled(result, self.places)} / {10**self.places})"


class Compiler:
    """`tag` keeps this plan's variables apart from those of another in the same database."""

    def __init__(self, coding: Coding, plan: Plan, tag: str) -> None:
        self.plan, self._coding, self._tag = plan, coding, tag
        self._values: dict[Lookup, str] = {}

    def by_segment(self, expression: Callable[[Algorithm], str]) -> str:
        """Null for a segment that the plan does not have."""
        branches = (
            f"WHEN {number} THEN {expression(algorithm)}"
            for number, algorithm in enumerate(self.plan.algorithms, 1)
        )
        return f"(CASE segment_number {' '.join(branches)} END)"

    def value(self, lookup: Lookup) -> str:
        """A row's factor, discount or charge; null where the table has no level for it."""
        if lookup not in self._values:
            if lookup.interpolated:
                starts, slopes, values = (self._listed(lookup, *of) for of in _lines(lookup))
                amount = f"value_{self._coding.number_of(lookup.columns[0])}::DOUBLE"
                self._values[lookup] = f"({values} + {slopes} * ({amount} - {starts}))"
            else:
                self._values[lookup] = self._listed(lookup, "values", lookup.values)
        return self._values[lookup]

    def term(self, step: Step) -> Term:
        if step.lookups:
            operand = " + ".join(map(self.value, step.lookups))
            operand = f"(1 - ({operand}))" if step.operation == DISCOUNT else operand
            return Term(FORMS[step.operation], operand, step.places, varies=True)
        if step.operation == EXPOSURE:
            return Term(TIMES, "coalesce(exposure, 1)", step.places, varies=True)
        form = (AT_LEAST if step.operation == MINIMUM else PLUS) if step.amount else SAME
        return Term(form, literal(step.amount), step.places, varies=False)

    def terms(self, algorithm: Algorithm) -> list[Term]:
        """The steps, with those that only multiply, or only add, merged into one."""
        terms: list[Term] = []
        for term in map(self.term, algorithm.steps):
            last = terms[-1] if terms else None
            if last and last.places is None and last.form == term.form and term.varies:
                merged = term.form.format(last.operand, term.operand)
                terms[-1] = Term(term.form, merged, term.places, varies=True)
            elif term.form != SAME or term.places is not None:
                terms.append(term)
        return terms

    def cents(self, algorithm: Algorithm) -> str:
        """A row's premium, in whole cents."""
        return in_cents(literal(algorithm.base_rate), self.terms(algorithm))

    def relativity(self, algorithm: Algorithm, *, interpolated: bool | None = None) -> str:
        """The product of a row's factors and discounts, or only those that are `interpolated`."""
        operands = (
            self.term(step).operand
            for step in algorithm.steps
            if step.operation in (FACTOR, DISCOUNT)
            and interpolated in (None, step.lookups[0].interpolated)
        )
        return f"({' * '.join(operands) or '1e0'})"

    def is_unrated(self) -> str:
        """True where a table has no level for the row, or its discounts exceed the whole."""

        def is_rated(algorithm: Algorithm) -> str:
            terms = [self.term(step) for step in algorithm.steps if step.lookups]
            tests = (
                f"{of.operand} {'>= 0' if of.form == TIMES else 'IS NOT NULL'}" for of in terms
            )
            return " AND ".join(tests) or "true"

        return f"{self.by_segment(is_rated)} IS NOT true"

    def _listed(self, lookup: Lookup, part: str, values: Sequence[float]) -> str:
        name = f"{self._tag}_{len(self._values)}_{part}"
        by_slot = pl.Series(values, dtype=pl.Float64).gather(self._coding.rows_of(lookup))
        self._coding.database.set(None, **{name: by_slot.to_list()})
        return f"(getvariable('{name}')::DOUBLE[])[{self._coding.index_sql(lookup)}]"


def literal(number: float) -> str:
    """With an exponent, which DuckDB reads as exactly this double."""
    return f"{number:.17e}"


def scaled(amount: str, places: int) -> str:
    """The amount in whole units of its last place, rounded half away from zero."""
    return f"round({amount} * {literal(10**places * NUDGE)})"


def in_cents(base_rate: str, terms: Sequence[Term]) -> str:
    """Whole cents add up exactly, so a total does not depend on the order of the rows."""
    premium = base_rate
    for term in terms:
        premium = term.applied(premium)
    return scaled(premium, 2)


def _lines(lookup: Lookup) -> list[tuple[str, list[float]]]:
    """For each level of an interpolated table, the line that starts at it."""
    rows = list(zip(lookup.levels, lookup.values, strict=True))
    points = sorted((at, value) for level, value in rows if (at := number_of(level)) is not None)
    following = dict(zip((at for at, _ in points), points[1:], strict=False))
    starts, slopes, values = [], [], []
    for level, value in rows:
        if (start := number_of(level)) is None:
            slope = value / (additional_amount(level) or 1)
            start, value = points[-1]
        else:
            end, end_value = following.get(start, (start + 1, value))
            slope = (end_value - value) / (end - start)
        starts.append(start)
        slopes.append(slope)
        values.append(value)
    return [("starts", starts), ("slopes", slopes), ("values", values)]
