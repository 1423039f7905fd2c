"""The sheet that tells when an edit has left a fixed value, and what follows it, out of date."""

from collections.abc import Iterable, Iterator
from datetime import date

from ratemaking_assets.filing.outline import Part
from ratemaking_assets.filing.xlsx.layout import Tab
from ratemaking_assets.filing.xlsx.live import LiveCells, Source
from ratemaking_assets.filing.xlsx.sheets import FIRST_ROW, STATUS_ROW, Entry, Sheet
from ratemaking_assets.graph.declarations import SELECTIONS, SETTINGS

STATUS = "Status"
OUT_OF_DATE = "Out of date: an edit changed data that a fixed value was computed from."
NOW, SAVED, FLAG = 2, 3, 4  # its columns
NOISE = 1e-11  # relative; a spreadsheet's arithmetic differs from ours in the last digits


class Status:
    """A row for each thing that a fixed value depends on, and one for each sheet."""

    def __init__(self, live: LiveCells) -> None:
        self.live, self.layout, self.line = live, live.layout, live.review.line
        self.sheet = Sheet.titled(
            STATUS,
            "Status of the fixed values",
            "Compares the data behind each fixed value with their saved state. 1 marks a change.",
            ["Sheet", "What is compared", "Now", "As saved", "Changed"],
            [36, 60, 24, 24, 12],
        )
        self._rows: dict[object, int] = {}
        self._flags: dict[str, int | None] = {}
        for name, tab in self.layout.tabs.items():
            if tab.part is not Part.WORKING and (formula := self.notice(name, OUT_OF_DATE)):
                tab.sheet.cells[STATUS_ROW, 1] = Entry("", ("alert",), formula=formula)

    def notice(self, name: str, text: str) -> str:
        """A formula that shows the text while that table is out of date, if it ever can be."""
        row = self._flag(name)
        return "" if row is None else f'=IF({self.sheet.reference(row, FLAG)}>0,"{text}","")'

    def _flag(self, name: str) -> int | None:
        if name not in self._flags:
            self._flags[name] = None
            if (tab := self.layout.tabs.get(name)) and tab.part is not Part.WORKING:
                self._flags[name] = self._any(
                    name, tab, "Is the sheet out of date?", self._causes(tab)
                )
        return self._flags[name]

    def _causes(self, tab: Tab) -> Iterator[int | None]:
        name = tab.listing.name
        found, step = self.live.calculations[name], self._step_reads(name)
        for source in sorted(found.fixed_from, key=str):
            yield from self._watched(source, name)
        yield from map(self._flag, sorted(found.reads | {table for table, _ in found.fixed_from}))
        if SETTINGS in step:
            yield self._unread_settings()
        if tab.sheet.is_input:
            # Formulas were written for the cells that were filled.
            last = FIRST_ROW + len(tab.listing.frame) - 1, len(tab.listing.columns) - 1
            cells = tab.sheet.reference(FIRST_ROW, 0, last)
            count = sum(
                tab.listing.frame[column.name].count()
                for column in tab.listing.columns
                if tab.listing.frame.schema[column.name].is_numeric()
                or tab.listing.frame.schema[column.name].is_temporal()
            )
            yield self._compare((name, "count"), tab, "Filled cells", f"COUNT({cells})", count)

    def _step_reads(self, name: str) -> tuple[str, ...]:
        step = self.live.review.step(name) if name in self.line.nodes else None
        return step.reads if step else ()

    def _watched(self, source: Source, reader: str) -> Iterator[int | None]:
        table, column = source
        if table == SETTINGS:
            names = [key for key in self.layout.settings if column in (None, key[0])]
            rows = (self._setting(self.layout.settings[key].row) for key in names)
            yield self._any(source, self.layout.tabs[SETTINGS], "Any of these settings", rows)
        elif table == SELECTIONS:
            exhibit = self.line.exhibits.get(reader)
            own = [selection.name for selection in exhibit.selects] if exhibit else []
            for name in [column] if column else own or self.live.selections_read:
                yield from self._selection(name)
            if SELECTIONS in self.layout.tabs and own and not column:
                yield self._column(self.layout.tabs[SELECTIONS], "value")
        elif (tab := self.layout.tabs.get(table)) and tab.part is not Part.WORKING:
            for each in tab.listing.values:
                if each.is_number and column in (None, each.name):
                    yield self._column(tab, each.name)

    def _unread_settings(self) -> int | None:
        """Dates, choices of method and counts of rows: no formula can follow a change in these."""
        unread = (of for of in self.layout.settings.values() if of not in self.live.settings_read)
        rows = (self._setting(address.row) for address in unread)
        return self._any("unread", self.layout.tabs[SETTINGS], "Any setting that is no input", rows)

    def _setting(self, row: int) -> int:
        tab = self.layout.tabs[SETTINGS]
        at = tab.position("Value")
        label = ": ".join(filter(None, (str(tab.sheet.cells[row, of].value) for of in range(at))))
        saved = tab.sheet.cells[row, at].value
        return self._compare((SETTINGS, row), tab, label, tab.sheet.reference(row, at), saved)

    def _selection(self, name: str) -> Iterator[int]:
        if name in self.live.selections_read:
            column = self.layout.selection_columns[name]
            yield self._checksum(column.tab, column.position)

    def _column(self, tab: Tab, name: str) -> int:
        return self._checksum(tab, tab.position(name))

    def _checksum(self, tab: Tab, at: int) -> int:
        """Each figure is weighted by its row, so that two edits do not cancel."""
        if (key := (tab.sheet.name, at)) in self._rows:
            return self._rows[key]
        rows = range(FIRST_ROW, FIRST_ROW + len(tab.listing.frame))
        values = ((row, entry.value) for row in rows if (entry := tab.sheet.cells.get((row, at))))
        terms = [(row + 1) * value for row, value in values if isinstance(value, int | float)]
        cells = tab.sheet.reference(rows[0], at, (rows[-1], at))
        return self._compare(
            key,
            tab,
            f"Checksum of {tab.sheet.cells[FIRST_ROW - 1, at].value}",
            f"SUMPRODUCT({cells},ROW({cells}))+COUNT({cells})",
            sum(terms) + len(terms),
            tolerance=NOISE * (sum(map(abs, terms)) + len(rows)),
        )

    def _compare(
        self, key: object, tab: Tab, label: str, now: str, saved: object, tolerance: float = 0
    ) -> int:
        if key in self._rows:
            return self._rows[key]
        row = self._add(key, tab, label)
        numbers = "yyyy-mm-dd" if isinstance(saved, date) else "General"
        self.sheet.cells[row, NOW] = Entry(saved, ("right",), numbers, f"={now}")
        self.sheet.cells[row, SAVED] = Entry(saved, ("right",), numbers)
        first, second = f"C{row + 1}", f"D{row + 1}"
        test = f"ABS({first}-{second})>{tolerance:.1E}" if tolerance else f"{first}<>{second}"
        self.sheet.cells[row, FLAG] = Entry(0, ("right",), formula=f"=IFERROR(IF({test},1,0),1)")
        return row

    def _any(self, key: object, tab: Tab, label: str, rows: Iterable[int | None]) -> int | None:
        if key in self._rows:
            return self._rows[key]
        if not (found := sorted({row for row in rows if row is not None})):
            return None
        runs: list[list[int]] = []
        for row in found:
            if runs and runs[-1][-1] == row - 1:
                runs[-1].append(row)
            else:
                runs.append([row])
        ranges = (
            f"SUM(E{run[0] + 1}:E{run[-1] + 1})" if run[1:] else f"E{run[0] + 1}" for run in runs
        )
        row = self._add(key, tab, label)
        self.sheet.cells[row, FLAG] = Entry(0, ("right",), formula=f"=MIN({'+'.join(ranges)},1)")
        return row

    def _add(self, key: object, tab: Tab, label: str) -> int:
        row = self._rows[key] = FIRST_ROW + len(self._rows)
        self.sheet.cells[row, 0] = Entry(tab.sheet.name, ("left",))
        self.sheet.cells[row, 1] = Entry(label, ("left",))
        return row
