"""The order in which a review's tables are made and its rules are run."""

from collections.abc import Iterable
from dataclasses import replace

from ratemaking_assets.graph.computation import Computation
from ratemaking_assets.graph.declarations import Rule
from ratemaking_assets.graph.polars_options import polars_options
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.settings.development import UnreadSettingError


class Schedule:
    """A failure is recorded and stops only the tables that read the failed one."""

    def __init__(self, computation: Computation) -> None:
        self._computation = computation
        self._resolution, self._results = computation.resolution, computation.results
        self._line = computation.resolution.line

    def run(self, names: list[str]) -> None:
        records = [name for name in names if name in self._line.records]
        computed = [name for name in names if self._resolution.step(name)]
        supplied = [name for name in names if name not in (*records, *computed)]
        # Supplied tables go before records and exhibits, so that validation errors come first.
        before = [name for name in self._resolution.needed(records) if name not in records]
        with polars_options():
            for name in [*before, *supplied, *records, *computed]:
                self._attempt(name)

    def _attempt(self, name: str) -> None:
        results = self._results
        if results.is_done(name) or not all(map(results.is_valid, self._resolution.reads(name))):
            return
        try:
            results.frames[name] = self._computation.table(name)
        except InputError as error:
            self._fail(name, error.problems)
            return
        for rule in self._line.rules:
            if rule not in self._results.rules_run and self._results.frames.keys() >= {*rule.reads}:
                self._check(rule)

    def _check(self, rule: Rule) -> None:
        self._results.rules_run.add(rule)
        try:
            problems = list(self._computation.arguments.call(rule))
        except InputError as error:
            problems = list(error.problems)
        except UnreadSettingError:
            return
        for problem in problems:
            self._fail(problem.table if problem.table in rule.reads else rule.reads[0], [problem])

    def _fail(self, name: str, problems: Iterable[Problem]) -> None:
        named = (replace(problem, table=problem.table or name) for problem in problems)
        self._results.failures.setdefault(name, []).extend(map(self._resolution.located, named))
