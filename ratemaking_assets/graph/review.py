"""A review: each table is read or computed when it is first asked for, and only once."""

from collections.abc import Iterable, Mapping

import polars as pl

from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.formulas import Rows
from ratemaking_assets.graph.arguments import Arguments
from ratemaking_assets.graph.computation import Computation
from ratemaking_assets.graph.declarations import BOOK, Step, WarningCheck
from ratemaking_assets.graph.line import Line
from ratemaking_assets.graph.resolution import Resolution
from ratemaking_assets.graph.results import Results
from ratemaking_assets.graph.reuse import reusable
from ratemaking_assets.graph.scheduling import Schedule
from ratemaking_assets.graph.settings_reads import changed_settings
from ratemaking_assets.graph.supply import Supply
from ratemaking_assets.problems import InputError, Problem, suggestion
from ratemaking_assets.readers import Supplied
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.schemas.fields import label_of
from ratemaking_assets.settings.development import UnreadSettingError
from ratemaking_assets.settings.model import Settings


class Review:
    """One review folder, computed by its line's graph."""

    def __init__(self, line: Line, folder: ReviewFolder) -> None:
        self.line = line
        self.folder = folder
        self._resolution = Resolution(line, Supply(line, folder))
        self._results = Results()
        self._checks_exhibits = True

    @property
    def title(self) -> str:
        """The line of insurance, as its filing names it."""
        if own := getattr(self.settings, "title", None):
            return str(own)
        typed = self.folder.path.parents[1].name
        is_plain = typed == self.folder.line or self.folder.line == self.line.name
        return label_of(self.folder.line) if is_plain else typed

    @property
    def settings(self) -> Settings:
        return self._resolution.settings

    @property
    def has_records(self) -> bool:
        return self._resolution.has_records

    @property
    def supplied(self) -> dict[str, Supplied]:
        """Where each table that has been read came from."""
        return self._resolution.supply.supplied

    @property
    def failures(self) -> dict[str, list[Problem]]:
        """The problems found so far, by table."""
        return self._results.failures

    def table(self, name: str) -> pl.DataFrame:
        """An input or exhibit. Raises `InputError` with every problem on the way to it."""
        if name not in self.line.nodes:
            cause = f"{self.line.name} has no table named {name}"
            raise InputError(Problem(cause, suggestion(name, self.line.nodes)))
        return self.tables([name])[name]

    def tables(self, names: Iterable[str] | None = None) -> dict[str, pl.DataFrame]:
        """Those tables, or all. A table of records has no rows here: see `records`."""
        wanted = list(self.line.nodes if names is None else names)
        if problems := self.problems(wanted):
            raise InputError(*problems)
        return {name: self._results.frames[name] for name in wanted}

    def rows(self, name: str) -> Rows:
        """The table with its formulas, for the renderings in `formulas`."""
        if name not in self._results.rows or name in self.failures:
            self.table(name)
        return self._arguments.rows(name)

    def records(self, name: str) -> RecordFiles:
        self.table(name)
        return self._results.records[name]

    def problems(self, names: Iterable[str] | None = None) -> list[Problem]:
        """Computes as much as it can of those tables, or of all, and lists what stopped it."""
        needed = self._resolution.needed(self.line.nodes if names is None else names)
        wanted = [*needed, *self._resolution.rule_inputs(needed)]
        if pending := [name for name in wanted if not self._results.is_done(name)]:
            arguments, checks = self._arguments, self._checks_exhibits
            Schedule(Computation(self._resolution, self._results, arguments, checks)).run(pending)
        problems = [problem for name in needed for problem in self.failures.get(name, [])]
        return list({str(problem): problem for problem in problems}.values())

    def step(self, name: str) -> Step[pl.DataFrame] | None:
        """The function that makes this table in this review: none if it is read or left empty."""
        return self._resolution.step(name)

    def has_computed(self, names: Iterable[str]) -> bool:
        """Whether those tables are computed already, without a problem."""
        wanted = list(names)
        return all(map(self._results.is_valid, wanted)) and not self.problems(wanted)

    def flagged(self, warning: WarningCheck) -> pl.DataFrame:
        """The rows that a warning check flags. One that reads the book needs records."""
        self.tables(warning.reads)
        if BOOK in warning.parameters and self._results.book is None:
            return pl.DataFrame()
        try:
            return self._arguments.call(warning)
        except UnreadSettingError:
            return pl.DataFrame()

    def replacing(
        self,
        tables: Mapping[str, pl.DataFrame] | None = None,
        settings: Settings | None = None,
        *,
        check_exhibits: bool = True,
    ) -> "Review":
        """This review with other inputs or settings, sharing whatever they leave untouched.

        Without `check_exhibits` it is only for its figures: given selections and computed tables
        are not validated, and a table that comes out as before may lack its formulas.
        """
        other = Review(self.line, self.folder)
        other._resolution = self._resolution.replacing(tables or {}, settings)
        changed = changed_settings(self._resolution.known_settings, settings)
        other._results = reusable(self._results, tables or {}, changed, other._resolution)
        other._checks_exhibits = check_exhibits
        kept = other._results.frames
        other.supplied.update(item for item in self.supplied.copy().items() if item[0] in kept)
        return other

    @property
    def _arguments(self) -> Arguments:
        return Arguments(self._resolution, self._results, self)
