"""Where each table of a review comes from, and so which other tables it needs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import polars as pl

from ratemaking_assets.graph.declarations import RECORDS, SETTINGS, Exhibit, Records, Step
from ratemaking_assets.graph.line import Line
from ratemaking_assets.graph.supply import Supply
from ratemaking_assets.problems import Problem
from ratemaking_assets.settings.file import read_settings
from ratemaking_assets.settings.model import Settings


@dataclass
class Resolution:
    """A table is given by a what-if, or else supplied in the folder, or else computed."""

    line: Line
    supply: Supply
    given: Mapping[str, pl.DataFrame] = field(default_factory=dict)
    known_settings: Settings | None = None

    @property
    def settings(self) -> Settings:
        if self.known_settings is None:
            self.known_settings = read_settings(self.supply.folder, self.line.settings)
        return self.known_settings

    @cached_property
    def has_records(self) -> bool:
        records = (node for node in self.line.inputs.values() if isinstance(node, Records))
        return any(self.supply.folder.files_of(of.name) for of in records if of.is_experience)

    def replacing(
        self, tables: Mapping[str, pl.DataFrame], settings: Settings | None
    ) -> "Resolution":
        other = Resolution(
            self.line,
            Supply(self.line, self.supply.folder),
            {**self.given, **tables},
            settings or self.known_settings,
        )
        other.has_records, other.supply.reader = self.has_records, self.supply.reader
        return other

    def step(self, name: str) -> Step[pl.DataFrame] | None:
        """The function that makes this table: none if it is read or left empty."""
        node = self.line.nodes[name]
        if isinstance(node, Exhibit):
            return node if node.stage != RECORDS or self.has_records else None
        derivation = self.line.derivations.get(name)
        if derivation and self.has_records and name not in self.given:
            return None if self.supply.reader.has_rows(name) else derivation
        return None

    def reads(self, name: str) -> tuple[str, ...]:
        """The part of the table's lineage that this review uses."""
        if name in self.line.records:
            return self.line.reads(name) if self.supply.folder.files_of(name) else ()
        return step.reads if (step := self.step(name)) else ()

    def needed(self, names: Iterable[str]) -> list[str]:
        """Those tables and all that they read, in the graph's order."""
        needed: set[str] = set()
        pending = list(names)
        while pending:
            if (name := pending.pop()) not in needed:
                needed.add(name)
                pending += self.reads(name)
        return [name for name in self.line.nodes if name in needed]

    def rule_inputs(self, needed: list[str]) -> list[str]:
        """Other supplied tables that rules check the needed ones against."""
        subjects = set(needed) - {SETTINGS}
        read = {
            name for rule in self.line.rules if rule.reads[0] in subjects for name in rule.reads
        }
        others = read.difference(needed, self.line.records)
        return [name for name in self.line.nodes if name in others and self.step(name) is None]

    def located(self, problem: Problem) -> Problem:
        """The problem with its file and rows. A table derived from records has neither."""
        table = problem.table or ""
        if table in self.line.derivations and self.step(table):
            fix = f"It comes from the records: correct them, or supply {table} yourself."
            return replace(problem, mend=fix)
        return self.supply.located(problem)
