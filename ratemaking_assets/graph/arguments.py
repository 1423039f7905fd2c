"""Calls a step with what its parameters name."""

from dataclasses import dataclass
from typing import TypeVar

from ratemaking_assets.formulas import Rounded, Rows
from ratemaking_assets.formulas.tables import finished
from ratemaking_assets.graph.declarations import (
    BOOK,
    REVIEW,
    ROUNDED,
    ROUNDING,
    SELECTIONS,
    SETTINGS,
    Exhibit,
    Step,
)
from ratemaking_assets.graph.polars_options import polars_options
from ratemaking_assets.graph.resolution import Resolution
from ratemaking_assets.graph.results import Results
from ratemaking_assets.graph.settings_reads import Watched
from ratemaking_assets.methods import MethodError
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.settings.selections import Selections

T = TypeVar("T")


@dataclass(frozen=True)
class Arguments:
    resolution: Resolution
    results: Results
    review: object  # for the steps that look across a review

    def call(self, step: Step[T]) -> T:
        self.results.settings_read[step] = set()
        try:
            with polars_options():
                return step.function(*(self._argument(name, step) for name in step.parameters))
        except MethodError as error:
            raise InputError(Problem(str(error), table=step.name)) from error

    def rows(self, name: str) -> Rows:
        """A table that is done, with its formulas."""
        results = self.results
        if name not in results.rows:
            frame, schema = results.frames[name], self.resolution.line.nodes[name].schema
            step = self.resolution.step(name)
            reads = step.reads if step else None
            rows = finished(name, frame, schema, results.working.get(name), reads)
            results.rows.setdefault(name, rows)
        return results.rows[name]

    def _argument(self, name: str, step: Step[T]) -> object:
        results = self.results
        if name in (SETTINGS, ROUNDING, ROUNDED):
            settings = Watched(self.resolution.settings, results.settings_read[step])
            if name == SETTINGS:
                return settings
            return (Rounded if name == ROUNDED else Rounding)(settings.rounding == "filing")
        if name == BOOK:
            return results.book
        if name == REVIEW:
            return self.review
        if name == SELECTIONS and isinstance(step, Exhibit):
            return Selections(results.frames[SELECTIONS], step.selects)
        if name in step.takes_rows:
            return self.rows(name)
        return results.records[name] if name in results.records else results.frames[name]
