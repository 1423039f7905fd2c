"""Turns batches of text into frames of a schema, and gathers the cells that cannot be read."""

from collections import Counter
from collections.abc import Mapping

import polars as pl

from ratemaking_assets.problems import Problem
from ratemaking_assets.readers import limits
from ratemaking_assets.readers.cells.values import Conventions, typed
from ratemaking_assets.readers.grid import CellError, quoted
from ratemaking_assets.readers.sources import ROW, Source


class Conversion:
    def __init__(self, source: Source, dtypes: Mapping[str, pl.DataType]) -> None:
        self.source = source
        self.dtypes = dtypes
        self.conventions = Conventions.of(source.grid)
        self._faults: list[Problem] = []
        self._counts: Counter[str] = Counter()

    @property
    def problems(self) -> list[Problem]:
        more = [
            self.source.grid.problem(
                f"at least {count - limits.FAULTS_SHOWN:,} more cells cannot be read",
                "",
                column=name,
            )
            for name, count in self._counts.items()
            if count > limits.FAULTS_SHOWN
        ]
        return [*sorted([*self.source.faults, *self._faults], key=lambda fault: fault.rows), *more]

    def convert(self, texts: pl.DataFrame) -> pl.DataFrame:
        """Every column of the schema, and `ROW`. An unreadable cell is null, and a problem."""
        given = {name: of for name, of in self.source.columns.items() if name in texts.columns}
        self.conventions.settle(texts, given)
        converted = []
        for name, dtype in self.dtypes.items():
            if name not in given:
                converted.append(pl.repeat(None, len(texts), dtype=dtype, eager=True).alias(name))
                continue
            values, faults = typed(texts[name], given[name], dtype, self.conventions)
            faults = self._bare_percentages(texts[name]) | faults
            if faults:
                self._record(texts, name, faults)
            converted.append(values)
        return pl.DataFrame([*converted, texts[ROW]])

    def _bare_percentages(self, texts: pl.Series) -> dict[str, CellError]:
        """Under the heading `Change (%)`, 0.5 may be half of 1% or of the whole."""
        header = self.source.header
        position = header.positions.get(texts.name)
        if position is None or "%" not in header.headings[position]:
            return {}
        fix = "Put a % after the number, or give a fraction under a heading without the sign."
        fault = CellError("is ambiguous under a heading with a % sign", fix)
        return dict.fromkeys(texts.filter(texts.str.contains("^[^%]*[1-9][^%]*$")), fault)

    def _record(self, texts: pl.DataFrame, name: str, faults: dict[str, CellError]) -> None:
        found = texts.filter(pl.col(name).is_in(list(faults))).select(ROW, name)
        room = max(limits.FAULTS_SHOWN - self._counts[name], 0)
        self._counts[name] += len(found)
        for row, text in found.head(room).iter_rows():
            cause = f"{quoted(text.strip())} {faults[text].cause}"
            self._faults.append(self.source.grid.problem(cause, faults[text].fix, row, column=name))
