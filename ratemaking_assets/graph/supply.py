"""A review's supplied tables: read, validated, and traced back to their files and rows."""

from dataclasses import replace
from functools import cached_property, partial

import polars as pl

from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.graph.declarations import SELECTIONS, SETTINGS, Input
from ratemaking_assets.graph.line import Line
from ratemaking_assets.graph.ordering import in_order
from ratemaking_assets.graph.validation import schema_problems
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.readers import PartlyReadError, Supplied, SuppliedTables
from ratemaking_assets.schemas.common.inputs import SelectionRows
from ratemaking_assets.settings.development import triangle_layout
from ratemaking_assets.settings.selections import selection_problems


class Supply:
    def __init__(self, line: Line, folder: ReviewFolder) -> None:
        self.line = line
        self.folder = folder
        self.supplied: dict[str, Supplied] = {}

    @cached_property
    def reader(self) -> SuppliedTables:
        schemas = {name: node.schema for name, node in self.line.inputs.items()}
        layout_of = partial(triangle_layout, self.folder, self.line.settings)
        return SuppliedTables(self.folder, schemas, self.line.records, self.line.order, layout_of)

    def table(self, node: Input, given: pl.DataFrame | None = None) -> pl.DataFrame:
        """The input from its file, unless it is given."""
        name = node.name
        frame = self._read(node) if given is None else given
        if frame.is_empty() and not node.optional:
            cause = "it has no rows" if name in self.supplied else f"the table {name} is missing"
            fix = f"Supply {name}, with the columns {', '.join(node.schema.names())}."
            file = None if name in self.supplied else self.folder.path
            raise InputError(Problem(cause, fix, name, file=file))
        if problems := self._faults(node, frame):
            raise InputError(*problems)
        return in_order(frame, node.schema, self.line.order)

    def located(self, problem: Problem) -> Problem:
        """The problem with the file and the rows that its table and keys point to."""
        if problem.file:
            return problem
        if problem.table == SETTINGS:
            return replace(problem, file=self.folder.settings_file)
        if (supplied := self.supplied.get(problem.table or "")) is None:
            return problem
        rows = problem.rows
        if not rows and problem.where and set(problem.where) <= set(supplied.frame.columns):
            same = [pl.col(key).eq_missing(pl.lit(value)) for key, value in problem.where.items()]
            found = supplied.frame.select(pl.all_horizontal(same)).to_series().arg_true()
            rows = tuple(supplied.rows[position] for position in found)
        return replace(problem, file=supplied.file, sheet=supplied.sheet, rows=rows)

    def _read(self, node: Input) -> pl.DataFrame:
        try:
            supplied = self.reader.read(node.name)
        except PartlyReadError as error:
            # The rows that could be read are checked too, so that all faults show at once.
            self.supplied[node.name] = error.readable
            raise InputError(*error.problems, *self._faults(node, error.readable.frame)) from None
        if supplied is None:
            return node.schema.no_rows()
        self.supplied[node.name] = supplied
        return supplied.frame

    def _faults(self, node: Input, frame: pl.DataFrame) -> list[Problem]:
        supplied = self.supplied.get(node.name)
        problems = schema_problems(frame, node.schema, node.name, supplied.rows if supplied else ())
        if node.name == SELECTIONS:
            known = [selection for selection, _ in self.line.selections.values()]
            distinct = frame.drop_nulls(["name", "value"]).unique(
                SelectionRows.key_names(), keep="first", maintain_order=True
            )
            problems += selection_problems(distinct, known)
        return problems
