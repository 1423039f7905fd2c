"""Computes a review: each table is read or worked out once, and checked before it is used."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property, partial
from typing import TypeVar

import polars as pl

from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.graph.declarations import (
    BOOK,
    RECORDS,
    REVIEW,
    ROUNDING,
    SELECTIONS,
    SETTINGS,
    Exhibit,
    Input,
    Records,
    Rule,
    Step,
    WarningCheck,
)
from ratemaking_assets.graph.line import Line
from ratemaking_assets.graph.lookahead import Lookahead
from ratemaking_assets.graph.ordering import in_order, sums_in_order
from ratemaking_assets.graph.supply import Supply
from ratemaking_assets.graph.validation import in_memory, schema_problems
from ratemaking_assets.methods import MethodError
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import InputError, Problem, suggestion
from ratemaking_assets.readers import Supplied
from ratemaking_assets.records.book import Book
from ratemaking_assets.records.opening import open_records
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.settings.file import read_settings, setting_values
from ratemaking_assets.settings.model import Settings
from ratemaking_assets.settings.selections import Selections

T = TypeVar("T")


class Review:
    """One review folder, computed lazily by its line's graph."""

    def __init__(self, line: Line, folder: ReviewFolder) -> None:
        self.line = line
        self.folder = folder
        self.failures: dict[str, list[Problem]] = {}
        self._supply = Supply(line, folder)
        self._frames: dict[str, pl.DataFrame] = {}
        self._records: dict[str, RecordFiles] = {}
        self._book: Book | None = None
        self._given: dict[str, pl.DataFrame] = {}
        self._given_settings: Settings | None = None
        self._rules_run: set[Rule] = set()
        self._checks_exhibits = True

    @cached_property
    def settings(self) -> Settings:
        return self._given_settings or read_settings(self.folder, self.line.settings)

    @cached_property
    def has_records(self) -> bool:
        return any(self.folder.files_of(name) for name in self.line.records)

    @property
    def supplied(self) -> dict[str, Supplied]:
        """Where each table that has been read came from."""
        return self._supply.supplied

    def table(self, name: str) -> pl.DataFrame:
        """An input or exhibit. Raises `InputError` with every problem on the way to it."""
        if name not in self.line.nodes:
            cause = f"{self.line.name} has no table named {name}"
            raise InputError(Problem(cause, suggestion(name, self.line.nodes)))
        if problems := self.problems([name]):
            raise InputError(*problems)
        return self._frames[name]

    def tables(self, names: Iterable[str] | None = None) -> dict[str, pl.DataFrame]:
        """Those tables, or all. A table of records has no rows here: see `records`."""
        wanted = list(self.line.nodes if names is None else names)
        if problems := self.problems(wanted):
            raise InputError(*problems)
        return {name: self._frames[name] for name in wanted}

    def records(self, name: str) -> RecordFiles:
        self.table(name)
        return self._records[name]

    def problems(self, names: Iterable[str] | None = None) -> list[Problem]:
        """Computes all that can be of those tables, or of all, and lists what stood in the way."""
        needed = self._needed(self.line.nodes if names is None else names)
        wanted = [*needed, *self._witnesses(needed)]
        if pending := [name for name in wanted if not self._is_settled(name)]:
            # Polars is set up before any thread starts, since its settings are the process's.
            with sums_in_order(), in_memory(), Lookahead() as ahead:
                self._work_through(pending, ahead)
        problems = [problem for name in needed for problem in self.failures.get(name, [])]
        return list({str(problem): problem for problem in problems}.values())

    def step(self, name: str) -> Step[pl.DataFrame] | None:
        """The function that makes this table in this review: none if it is read or left empty."""
        node = self.line.nodes[name]
        if isinstance(node, Exhibit):
            return node if node.stage != RECORDS or self.has_records else None
        derivation = self.line.derivations.get(name)
        if derivation and self.has_records and name not in self._given:
            return None if self._supply.reader.has_rows(name) else derivation
        return None

    def has_computed(self, names: Iterable[str]) -> bool:
        """Whether those tables are at hand already, and nothing stood in their way."""
        wanted = list(names)
        return all(map(self._is_sound, wanted)) and not self.problems(wanted)

    def flagged(self, warning: WarningCheck) -> pl.DataFrame:
        """The rows that a warning check objects to. One that reads the book needs records."""
        self.tables(warning.reads)
        if BOOK in warning.parameters and self._book is None:
            return pl.DataFrame()
        return self._call(warning)

    def replacing(
        self,
        tables: Mapping[str, pl.DataFrame] | None = None,
        settings: Settings | None = None,
        *,
        check_exhibits: bool = True,
    ) -> "Review":
        """This review with other inputs or settings, sharing whatever they leave untouched."""
        other = Review(self.line, self.folder)
        other._given = {**self._given, **(tables or {})}
        other._given_settings = settings or vars(self).get("settings") or self._given_settings
        other._checks_exhibits = check_exhibits
        other._records, other._book = self._records, self._book
        other.has_records, other._supply.reader = self.has_records, self._supply.reader
        stale = {*(tables or {}), *([SETTINGS] if settings else []), *self.failures}
        for name in self.line.nodes:
            if (step := other.step(name)) and self._touched(step, stale, other):
                stale.add(name)
        other._frames = {name: frame for name, frame in self._frames.items() if name not in stale}
        other.supplied.update(item for item in self.supplied.items() if item[0] not in stale)
        other._rules_run = {rule for rule in self._rules_run if stale.isdisjoint(rule.reads)}
        return other

    def _touched(self, step: Step[pl.DataFrame], stale: set[str], other: "Review") -> bool:
        touched = stale.intersection(step.reads)
        if touched != {SELECTIONS} or not isinstance(step, Exhibit) or step.spans:
            return bool(touched)
        old, new = self._frames.get(SELECTIONS), other._given.get(SELECTIONS)
        if old is None or new is None:
            return True
        own = pl.col("name").is_in([selection.name for selection in step.selects])
        return set(old.filter(own).rows()) != set(new.select(old.columns).filter(own).rows())

    def _needed(self, names: Iterable[str]) -> list[str]:
        needed: set[str] = set()
        pending = list(names)
        while pending:
            if (name := pending.pop()) not in needed:
                needed.add(name)
                pending += step.reads if (step := self.step(name)) else ()
        return [name for name in self.line.nodes if name in needed]

    def _witnesses(self, needed: list[str]) -> list[str]:
        """Supplied tables that the needed ones are held against. Their own faults do not count."""
        subjects = set(needed) - {SETTINGS}
        read = {
            name for rule in self.line.rules if rule.reads[0] in subjects for name in rule.reads
        }
        return [
            name
            for name in self.line.nodes
            if name in read.difference(needed, self.line.records) and self.step(name) is None
        ]

    def _is_sound(self, name: str) -> bool:
        return name in self._frames and name not in self.failures

    def _is_settled(self, name: str) -> bool:
        return name in self._frames or name in self.failures

    def _is_ready(self, step: Step[pl.DataFrame] | None) -> bool:
        return step is None or all(map(self._is_sound, step.reads))

    def _work_through(self, names: list[str], ahead: Lookahead) -> None:
        steps = {name: self.step(name) for name in names}
        records = [name for name in names if name in self.line.records]
        # Supplied tables before steps, so that their rules speak before any arithmetic fails.
        tables = [name for name in names if steps[name] is None and name not in records]
        computed = [name for name in names if steps[name]]
        # The first records are the policies, which take longest.
        first, rest = records[:1], [*tables, *records[1:]]
        for name in rest if first and self.folder.files_of(first[0]) else ():
            ahead.start(name, partial(self._made, name, None))
        for name in [*first, *rest]:
            self._attempt(name, None, ahead)
        queries = [name for name in computed if (step := steps[name]) and BOOK in step.parameters]
        for name in computed:
            for later in queries if self._book else ():
                if later != name and not self._is_settled(later) and self._is_ready(steps[later]):
                    ahead.start(later, partial(self._made, later, steps[later]))
            self._attempt(name, steps[name], ahead)

    def _attempt(self, name: str, step: Step[pl.DataFrame] | None, ahead: Lookahead) -> None:
        if self._is_settled(name) or not self._is_ready(step):
            return
        try:
            self._frames[name] = ahead.result(name, partial(self._made, name, step))
        except InputError as error:
            self._fail(name, error.problems)
        else:
            self._run_rules()

    def _made(self, name: str, step: Step[pl.DataFrame] | None) -> pl.DataFrame:
        node = self.line.nodes[name]
        if name == SETTINGS:
            return in_order(setting_values(self.settings), node.schema)
        if isinstance(node, Input) and name not in self._given:
            self._supply.reader.refuse_misnamed(name)
        if step:
            return self._computed(name, step)
        if isinstance(node, Records):
            self._records[name] = open_records(self.folder, name, node.schema)
        elif isinstance(node, Input):
            return self._supply.table(node, self._given.get(name))
        return node.schema.no_rows()

    def _computed(self, name: str, step: Step[pl.DataFrame]) -> pl.DataFrame:
        node = self.line.nodes[name]
        schema = node.schema
        frame: pl.DataFrame | Book = self._call(step)
        if isinstance(frame, Book):
            self._book, frame = frame, frame.reconciliation
        if frame.is_empty():
            if isinstance(node, Input) and not node.optional:
                raise InputError(Problem("it is not supplied, and the records give it no rows"))
            if isinstance(step, Exhibit) and step.selects:
                # An exhibit that is skipped must not swallow the selections made for it.
                selections = Selections(self._frames[SELECTIONS], step.selects)
                for selection in step.selects:
                    selections.apply(schema.no_rows(), selection)
            return schema.no_rows()
        frame = frame.select(schema.names()).cast(schema.polars_schema())
        # Rounding a small negative gives -0.0, which would be exported with its sign.
        floats = pl.col(pl.Float64)
        frame = frame.with_columns(pl.when(floats != 0).then(floats).otherwise(floats.abs()))
        frame = in_order(frame, schema, self.line.order)
        if self._checks_exhibits and (problems := schema_problems(frame, schema, name)):
            fix = f"It is computed: look at {', '.join(step.reads)}, and any warning of check."
            raise InputError(*(replace(fault, mend=fix) for fault in problems))
        return frame

    def _run_rules(self) -> None:
        ready = [
            rule
            for rule in self.line.rules
            if rule not in self._rules_run and all(name in self._frames for name in rule.reads)
        ]
        for rule in ready:
            self._rules_run.add(rule)
            try:
                problems = list(self._call(rule))
            except InputError as error:
                problems = list(error.problems)
            for problem in problems:
                self._fail(
                    problem.table if problem.table in rule.reads else rule.reads[0], [problem]
                )

    def _call(self, step: Step[T]) -> T:
        try:
            with sums_in_order():
                return step.function(*(self._argument(name, step) for name in step.parameters))
        except MethodError as error:
            raise InputError(Problem(str(error), table=step.name)) from error

    def _argument(self, name: str, step: Step[T]) -> object:
        if name == SETTINGS:
            return self.settings
        if name == ROUNDING:
            return Rounding(carried=self.settings.rounding == "filing")
        if name == BOOK:
            return self._book
        if name == REVIEW:
            return self
        if name == SELECTIONS and isinstance(step, Exhibit):
            return Selections(self._frames[SELECTIONS], step.selects)
        return self._records[name] if name in self._records else self._frames[name]

    def _fail(self, name: str, problems: Iterable[Problem]) -> None:
        named = (replace(problem, table=problem.table or name) for problem in problems)
        self.failures.setdefault(name, []).extend(map(self._traced, named))

    def _traced(self, problem: Problem) -> Problem:
        """A derived table has no file to point to, and no row that a user could fix."""
        table = problem.table or ""
        if table in self.line.derivations and self.step(table):
            fix = f"It comes from the records: correct them, or supply {table} yourself."
            return replace(problem, mend=fix)
        return self._supply.located(problem)
