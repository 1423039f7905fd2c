"""Makes one table of a review, by reading or computing it, and validates it."""

from dataclasses import dataclass, replace

import polars as pl

from ratemaking_assets.formulas import Rows
from ratemaking_assets.graph.arguments import Arguments
from ratemaking_assets.graph.declarations import (
    RECONCILIATION,
    SELECTIONS,
    SETTINGS,
    Exhibit,
    Input,
    Node,
    Records,
    Step,
)
from ratemaking_assets.graph.ordering import in_order
from ratemaking_assets.graph.resolution import Resolution
from ratemaking_assets.graph.results import Results
from ratemaking_assets.graph.validation import schema_problems
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.records.opening import open_records
from ratemaking_assets.schemas.common.records import MAPPING, MappingRows
from ratemaking_assets.schemas.table import Table
from ratemaking_assets.settings.file import setting_values
from ratemaking_assets.settings.selections import Selections


@dataclass(frozen=True)
class Computation:
    resolution: Resolution
    results: Results
    arguments: Arguments
    checks_exhibits: bool

    def table(self, name: str) -> pl.DataFrame:
        """All that it reads must be done. Records have no rows here: they stay in their files."""
        resolution, node = self.resolution, self.resolution.line.nodes[name]
        if name == SETTINGS:
            return in_order(setting_values(resolution.settings), node.schema)
        if not self.checks_exhibits and (known := self._known(name)) is not None:
            return known
        if isinstance(node, Input) and name not in resolution.given:
            resolution.supply.reader.refuse_misnamed(name)
        if step := resolution.step(name):
            if name == RECONCILIATION and resolution.line.book:
                self.results.book = self.arguments.call(resolution.line.book)
            frame, earlier = self._computed(node, step), self.results.earlier.get(name)
            # The same reconciliation may come with another book.
            is_same = earlier is not None and name != RECONCILIATION and frame.equals(earlier)
            return earlier if is_same and earlier is not None else frame
        if isinstance(node, Records):
            self._open(node)
        elif isinstance(node, Input):
            return resolution.supply.table(node, resolution.given.get(name))
        return node.schema.no_rows()

    def _known(self, name: str) -> pl.DataFrame | None:
        """A what-if stops where all that a step reads has come out as it was."""
        results = self.results
        if name == SELECTIONS:
            return self.resolution.given.get(name)
        if name not in results.indirect or name in (RECONCILIATION, *self.resolution.line.records):
            return None
        reads = set(self.resolution.reads(name)) - {SETTINGS, SELECTIONS}
        is_same = all(results.frames[read] is results.earlier.get(read) for read in reads)
        return results.earlier.get(name) if is_same else None

    def _open(self, node: Records) -> None:
        folder, schema = self.resolution.supply.folder, node.schema
        if node.schema_of and folder.files_of(node.name):
            schema = self.arguments.call(node.schema_of)
        mapping = self.results.frames.get(MAPPING, MappingRows.no_rows())
        self.results.records[node.name] = open_records(folder, node.name, schema, mapping)

    def _computed(self, node: Node, step: Step[pl.DataFrame]) -> pl.DataFrame:
        schema = node.schema
        result: Rows | pl.DataFrame = self.arguments.call(step)
        if isinstance(result, Rows):
            self.results.working[node.name] = result
        frame = result.all.frame if isinstance(result, Rows) else result
        if frame.is_empty():
            self._refuse_if_needed(node, step)
            return schema.no_rows()
        frame = _typed(frame, schema)
        frame = in_order(frame, schema, self.resolution.line.order)
        if self.checks_exhibits and (problems := schema_problems(frame, schema, node.name)):
            fix = f"It is computed: look at {', '.join(step.reads)}, and any warning of check."
            raise InputError(*(replace(problem, mend=fix) for problem in problems))
        return frame

    def _refuse_if_needed(self, node: Node, step: Step[pl.DataFrame]) -> None:
        """A table may be left empty only if it is optional, and nothing is selected in it."""
        if isinstance(node, Input) and not node.optional:
            raise InputError(Problem("it is not supplied, and the records give it no rows"))
        if isinstance(step, Exhibit) and step.selects:
            selections = Selections(self.results.frames[SELECTIONS], step.selects)
            for selection in step.selects:
                selections.apply(node.schema.no_rows(), selection)


def _typed(frame: pl.DataFrame, schema: type[Table]) -> pl.DataFrame:
    """The schema's columns, in its types. An optional one that no formula filled is blank."""
    found, columns = {series.name: series for series in frame}, []
    for column, dtype in zip(schema.columns(), schema.polars_schema().dtypes(), strict=True):
        if column.name not in found and column.optional:
            found[column.name] = pl.Series(column.name, [None] * len(frame), dtype)
        series = found[column.name].cast(dtype)
        # Rounding a small negative gives -0.0, which would be exported with its sign.
        columns.append(series + pl.Series([0.0] * len(series)) if dtype == pl.Float64 else series)
    return pl.DataFrame(columns)
