"""A review that is open in a notebook."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from threading import RLock

import polars as pl

from ratemaking_assets.analysis.attribution import attribution
from ratemaking_assets.analysis.comparison import differences
from ratemaking_assets.analysis.comparison_text import differences_text, moves_text
from ratemaking_assets.analysis.explanation_text import Explanation, explain
from ratemaking_assets.analysis.what_if import Trial, beside_base, moved_columns, trying
from ratemaking_assets.checks import review_warnings, warning_table
from ratemaking_assets.formulas import footnotes
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.declarations import SUMMARY
from ratemaking_assets.notebook.displays import Comparison, ExhibitDisplay
from ratemaking_assets.problems import InputError, listed

# Changed copies share results, and Polars' settings are the process's, so threads take turns.
_TURN = RLock()


@dataclass(frozen=True, repr=False, eq=False)
class OpenReview:
    """Each table is computed when it is first asked for, and kept. Nothing is stored or edited."""

    _review: Review
    _changes: tuple[str, ...] = ()

    @property
    def names(self) -> list[str]:
        """Those of its input tables and exhibits, each after all that it reads."""
        line = self._review.line
        return [name for name in line.nodes if name not in line.records]

    def table(self, name: str = SUMMARY) -> pl.DataFrame:
        """An exhibit or an input table."""
        with _TURN:
            return self._review.table(name).clone()

    def show(self, name: str = SUMMARY) -> ExhibitDisplay:
        """An exhibit as it is printed, with its footnotes and its chart."""
        from ratemaking_assets.filing.charts.svg import chart_svg

        with _TURN:
            review, frame = self._review, self.table(name)
            node = review.line.nodes[name]
            columns = [of for of in node.schema.columns() if of.key or frame[of.name].count()]
            if name not in review.line.exhibits or frame.is_empty():
                return ExhibitDisplay(node.title, frame, columns)
            notes = footnotes.markdown(review.rows(name)).replace("`", "").splitlines()
            notes = [note.removeprefix("- ") for note in notes if note]
            return ExhibitDisplay(node.title, frame, columns, notes, chart_svg(review, name))

    def warnings(self) -> pl.DataFrame:
        """Every warning, the most material first."""
        with _TURN:
            self._review.problems()
            return warning_table(review_warnings(self._review))

    def what_if(
        self,
        *,
        selections: Mapping[str, float | None] | None = None,
        settings: Mapping[str, object] | None = None,
        tables: Mapping[str, object] | None = None,
    ) -> "OpenReview":
        """A changed copy, which recomputes only what the changes touch.

        Selections go by `NAME:SEGMENT:KEY`, and settings by their dotted names. None removes one.
        Tables are Polars or pandas frames, by the name of the input that each replaces.
        """
        trials = [Trial.at(place, value) for place, value in (selections or {}).items()]
        with _TURN:
            changed = trying(self._review, trials, settings, tables)
        names = [*(selections or ()), *(settings or ()), *(tables or ())]
        return OpenReview(changed, (*self._changes, *names))

    def explain(
        self, exhibit: str, *keys: object, column: str | None = None, depth: int | None = None
    ) -> Explanation:
        """How the figures of the row with those keys came about."""
        with _TURN:
            return explain(self._review, exhibit, [*map(str, keys)], column=column, depth=depth)

    def compare(self, new: "OpenReview", exhibit: str = SUMMARY) -> Comparison:
        """From this review to `new`: what differs, and what it moves."""
        with _TURN:
            found = differences(self._review, new._review)
            moves = attribution(self._review, new._review, found)
            old, now = self.table(exhibit), new.table(exhibit)
        node = self._review.line.nodes[exhibit]
        both = beside_base(now, old, node.schema)
        rows = [(str(each.driver), each.name, each.detail) for each in found]
        return Comparison(
            pl.DataFrame(
                rows, dict.fromkeys(["driver", "name", "detail"], pl.String), orient="row"
            ),
            moves,
            both,
            f"{differences_text(found)}\n\n{moves_text(moves)}",
            ExhibitDisplay(node.title, both, moved_columns(both, node.schema, "old", "new")),
        )

    def write_package(self, folder: str | PathLike[str], edition: str = "working") -> list[Path]:
        """Writes the PDF and the workbook. Those of a what-if say so, since no files match them."""
        from ratemaking_assets.filing.package import write_package

        with _TURN:
            review = self._review
            if self._changes:
                notice = f"This is a what-if, with changes to {listed(self._changes)}."
                note = " ".join(filter(None, [notice, review.settings.data_note]))
                review = review.replacing(
                    settings=review.settings.model_copy(update={"data_note": note})
                )
            return write_package(review, Path(folder), edition)

    def __repr__(self) -> str:
        tried = f", with changes to {listed(self._changes)}" if self._changes else ""
        return f"<Review of {self._review.folder}{tried}>"

    def _repr_html_(self) -> str | None:
        """The summary. Without one, a notebook falls back on the plain name."""
        try:
            frame = self.table()
        except InputError:
            return None
        columns = self._review.line.nodes[SUMMARY].schema.columns()
        return ExhibitDisplay(repr(self)[1:-1], frame, columns)._repr_html_()
