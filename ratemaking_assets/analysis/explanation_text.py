"""An explanation as text: each step in its figures, then the inputs by file and row."""

import os
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from ratemaking_assets.analysis.explanation import Trace, trace
from ratemaking_assets.formulas.cells import Apply, Cell, Fixed, SelectionCell, Term, leaves
from ratemaking_assets.formulas.footnotes import ColumnName, Name, as_text, in_markdown, note_of
from ratemaking_assets.formulas.worked import Leaf, in_figures
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.declarations import SELECTIONS, SETTINGS
from ratemaking_assets.problems import described, listed
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.settings.selections import spelled

WIDTH = 100
STEPS_SHOWN = 14  # by default, copies aside: a screen or two
MORE_PLACES = 4


@dataclass(frozen=True, repr=False)
class Explanation:
    """`shown` are the steps that are worked out. The inputs are those of all steps."""

    trace: Trace
    shown: Sequence[Cell]

    def __repr__(self) -> str:
        return "\n".join([*self._steps(), *self._inputs(), *self._judgment()])

    def _steps(self) -> Iterator[str]:
        found, line = self.trace, self.trace.review.line
        rows: dict[str, dict[int, list[Cell]]] = {}
        for own in self.shown:
            rows.setdefault(own.table, {}).setdefault(own.row, []).append(own)
        for table, cells_by_row in rows.items():
            heading = f"{line.nodes[table].title} ({table})"
            yield from (heading, "=" * len(heading))
            for _, cells in sorted(cells_by_row.items()):
                yield _keys(cells[0])
                for own in _in_order(cells, found.steps):
                    yield from self._step(own)
            yield ""
        if not found.figures:
            yield "There is no figure in these rows."
        if hidden := len(found.steps.keys() - set(self.shown)):
            yield f"{hidden:,} more cells lie upstream: --depth N or --all shows them.\n"

    def _step(self, own: Cell) -> Iterator[str]:
        value, term = self._figure(own), self.trace.steps.get(own)
        if term is None or (note := note_of(own)) is None:
            yield from _wrapped(f"{own.column} → {value}{self._origin(own)}", 2)
            return
        formula = as_text([note], _plain)
        if isinstance(term, Apply) and term.function == "selected":
            made, indicated = term.operands
            if isinstance(made, SelectionCell) and made.value is not None:
                instead = in_figures(indicated, self._figure)
                replaced = "" if instead == "blank" else f", in place of {instead}"
                yield from _wrapped(f"{own.column} → {value}, as selected{replaced}", 2)
                return
            term = indicated
        if isinstance(term, Apply):
            figures = in_figures(term, self._figure, without_rounding=True)
            yield from _wrapped(f"{own.column} = {formula}", 2)
            yield from _wrapped(f"{figures} → {value}", 6)
        else:
            origin = self._origin(term) if isinstance(term, Cell) else ""
            yield from _wrapped(f"{own.column} = {formula} → {value}{origin}", 2)

    def _figure(self, leaf: Leaf) -> str:
        """With its column's places, and the further ones that a calculator would need."""
        if not isinstance(value := leaf.value, int | float):
            return "blank" if value is None else str(value)
        places = 0
        if isinstance(leaf, Cell):
            column = self.trace.review.line.nodes[leaf.table].schema.column_named(leaf.column)
            if column.key and isinstance(value, int):
                return str(value)
            places = column.places
        most = places + MORE_PLACES + (0 if isinstance(leaf, Cell) else 2)
        exact = (n for n in range(places, most) if abs(round(value, n) - value) < 1e-9)
        return f"{value:z,.{next(exact, most)}f}"

    def _origin(self, own: Cell) -> str:
        supplied = self.trace.review.supplied.get(own.table)
        if supplied is None or own not in self.trace.inputs:
            return ""
        return f" ({supplied.file.name}, {_rows(self._file_rows([own]))})"

    def _file_rows(self, cells: Sequence[Cell]) -> list[int]:
        supplied, sheet = self.trace.review.supplied[cells[0].table], cells[0].sheet
        numbers = dict(zip(supplied.frame.select(sheet.keys).rows(), supplied.rows, strict=True))
        return sorted({numbers[sheet.key(own.row)] for own in cells})

    def _inputs(self) -> Iterator[str]:
        found, review = self.trace, self.trace.review
        cells: dict[str, list[Cell]] = {}
        for own in found.inputs:
            cells.setdefault(own.table, []).append(own)
        lines = []
        for table in dict.fromkeys([*cells, *found.whole_tables]):
            if table in (SETTINGS, SELECTIONS) or review.step(table):
                continue
            if table in review.line.records:
                if (records := review.records(table)).rows:
                    files = listed(map(self._path, records.files), most=3)
                    lines.append(f"{table}: {records.rows:,} records, read from {files}")
            elif supplied := review.supplied.get(table):
                file = self._path(supplied.file)
                file += f", sheet {supplied.sheet}" if supplied.sheet else ""
                if table in found.whole_tables:
                    lines.append(f"{file}, as a whole")
                    continue
                columns = ", ".join(dict.fromkeys(own.column for own in cells[table]))
                lines.append(f"{file}, {_rows(self._file_rows(cells[table]))}: {columns}")
            elif table in cells:
                lines.append(f"{table}, as given to this what-if")
        yield from _section(f"Inputs read, in {os.path.relpath(review.folder.path)}", lines)

    def _judgment(self) -> Iterator[str]:
        found = self.trace
        reasons = {
            (name, spelled(segment, key)): reason
            for name, segment, key, reason in found.review.table(SELECTIONS)
            .select("name", "segment", "key", "reason")
            .rows()
        }
        yield from _section(
            "Selections",
            [
                f"{':'.join(filter(None, (made.name, made.segment, made.key)))} = "
                f"{self._figure(made)}. {reasons[made.name, spelled(made.segment, made.key)]}"
                for made in found.selections
            ],
        )
        values: dict[str, list[str]] = {}
        for setting in sorted(found.settings, key=lambda of: (of.name, str(of.path))):
            name = ".".join([setting.name, *(p for p in setting.path if isinstance(p, str))])
            values.setdefault(name, []).append(self._figure(setting).replace(",", ""))
        texts = [f"{name}={','.join(figures)}" for name, figures in values.items()]
        texts += ["others, through values that have no formula"] * (SETTINGS in found.whole_tables)
        yield from _section("Settings, in review.toml", ["; ".join(texts)] if texts else [])

    def _path(self, file: os.PathLike[str]) -> str:
        return os.path.relpath(file, self.trace.review.folder.path)


def explain(
    review: Review,
    exhibit: str,
    keys: Sequence[str] = (),
    column: str | None = None,
    depth: int | None = None,
    *,
    every_step: bool = False,
) -> Explanation:
    """Works out the nearest steps, or all within `depth` exhibits upstream, or every step."""
    found = trace(review, exhibit, keys, column)
    if every_step or depth is not None:
        within = (own for own in found.steps if depth is None or found.depths[own] <= depth)
        return Explanation(found, list(dict.fromkeys([*found.figures, *within])))
    first = found.figures[:1]
    shown = [own for own in found.figures if own.row == first[0].row]
    worked = sum(isinstance(found.steps.get(own), Apply) for own in shown)
    for own, term in found.steps.items():
        if worked >= STEPS_SHOWN or len(shown) >= 3 * STEPS_SHOWN:
            break
        if own not in shown:
            shown.append(own)
            worked += isinstance(term, Apply | Fixed)
    return Explanation(found, shown)


def _in_order(cells: Sequence[Cell], steps: dict[Cell, Term]) -> list[Cell]:
    """A row's cells as its exhibit has them, but each after those that it reads."""
    columns = list(cells[0].sheet.columns)
    ordered: dict[Cell, None] = {}

    def visit(own: Cell) -> None:
        if own not in ordered:
            for leaf in leaves(steps[own]) if own in steps else ():
                if isinstance(leaf, Cell) and leaf in cells:
                    visit(leaf)
            ordered[own] = None

    for own in sorted(cells, key=lambda each: columns.index(each.column)):
        visit(own)
    return list(ordered)


def _keys(own: Cell) -> str:
    totalled = own.sheet.totalled[own.row]
    return described({k: v or TOTAL if k in totalled else v for k, v in own.keys.items()})


def _plain(name: Name) -> str:
    text = in_markdown(name).replace("`", "")
    is_repeat = isinstance(name, ColumnName) and name.table == name.column
    return text.partition(".")[2] if is_repeat else text


def _rows(numbers: Sequence[int]) -> str:
    """Such as `rows 2-6, 9`."""
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda at: at[1] - at[0])]
    texts = [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return f"row{'s' if len(numbers) > 1 else ''} {', '.join(texts)}"


def _section(heading: str, lines: Iterable[str]) -> Iterator[str]:
    if wrapped := [part for line in lines for part in _wrapped(line, 2)]:
        yield from (heading, "=" * min(len(heading), WIDTH), *wrapped, "")


def _wrapped(text: str, indent: int) -> list[str]:
    return textwrap.wrap(
        text,
        WIDTH,
        initial_indent=" " * indent,
        subsequent_indent=" " * (indent + 2),
        break_long_words=False,
        break_on_hyphens=False,
    )
