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
        if isinstance(node, Input) and name not in resolution.given:
            resolution.supply.reader.refuse_misnamed(name)
        if step := resolution.step(name):
            if name == RECONCILIATION and resolution.line.book:
                self.results.book = self.arguments.call(resolution.line.book)
            return self._computed(node, step)
        if isinstance(node, Records):
            self._open(node)
        elif isinstance(node, Input):
            return resolution.supply.table(node, resolution.given.get(name))
        return node.schema.no_rows()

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
        if isinstance(result, Rows):
            # A column whose rows do not occur in this review has had no formula.
            unused = [c.name for c in schema.columns() if c.optional and c.name not in frame]
            frame = frame.with_columns(**dict.fromkeys(unused))
        frame = frame.select(schema.names()).cast(schema.polars_schema())
        # Rounding a small negative gives -0.0, which would be exported with its sign.
        floats = pl.col(pl.Float64)
        frame = frame.with_columns(pl.when(floats != 0).then(floats).otherwise(floats.abs()))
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
