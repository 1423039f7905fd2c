"""The order in which a review's tables are made and its rules are run."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from ratemaking_assets.graph.computation import Computation
from ratemaking_assets.graph.declarations import BOOK, Rule
from ratemaking_assets.graph.lookahead import Lookahead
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
        steps = {name: self._resolution.step(name) for name in names}
        records = [name for name in names if name in self._line.records]
        supplied = [name for name in names if steps[name] is None and name not in records]
        computed = [name for name in names if steps[name]]
        queries = [name for name in computed if (step := steps[name]) and BOOK in step.parameters]
        # Polars is set up before any thread starts, since its settings are the process's.
        with polars_options(), Lookahead() as ahead:
            # Supplied tables go before exhibits, so that validation errors come first.
            for name in self._resolution.needed(records):
                if name not in records:
                    self._attempt(name, ahead)
            # The first records are the policies, which take longest.
            first, rest = records[:1], [*supplied, *records[1:]]
            if first and self._resolution.has_records:
                self._start(rest, ahead)
            for name in [*first, *rest]:
                self._attempt(name, ahead)
            for name in computed:
                if self._results.book:
                    self._start([later for later in queries if later != name], ahead)
                self._attempt(name, ahead)

    def _is_due(self, name: str) -> bool:
        results = self._results
        return not results.is_done(name) and all(
            map(results.is_valid, self._resolution.reads(name))
        )

    def _start(self, names: Iterable[str], ahead: Lookahead) -> None:
        for name in filter(self._is_due, names):
            ahead.start(name, partial(self._computation.table, name))

    def _attempt(self, name: str, ahead: Lookahead) -> None:
        if not self._is_due(name):
            return
        try:
            self._results.frames[name] = ahead.result(name, partial(self._computation.table, name))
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
