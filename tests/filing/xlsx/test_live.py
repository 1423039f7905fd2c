"""Each example's workbook, recalculated by LibreOffice as saved and after edits."""

import math
from dataclasses import dataclass
from functools import cache

import openpyxl
import polars as pl
import pytest

from ratemaking_assets.filing.outline import Edition, Filing
from ratemaking_assets.filing.xlsx import sheets
from ratemaking_assets.filing.xlsx.sheets import FIRST_ROW, STATUS_ROW, fits_excel
from ratemaking_assets.filing.xlsx.workbook import Workbook
from ratemaking_assets.lines import line_names
from support.reviews import example
from support.spreadsheets import needs_libreoffice, recalculated, sheet_values

# A table, a column, a factor for its last figure, and the keys of the rows to look among.
EDITS = {
    "homeowners": [
        ("triangles", "losses", 1.08, {"segment": "owners", "accident_year": 2012}),
        ("indices", "value", 1.02, {"series": "residential_construction", "months": 3}),
        ("excess_history", "wind_losses", 1.5, {}),
        ("territory_experience", "hurricane_losses", 2, {"segment": "owners"}),
        ("selections", "value", 1.1, {"name": "lae_ratio", "segment": "homeowners"}),
    ],
    "personal_auto": [
        ("triangles", "losses", 1.08, {"segment": "bodily_injury", "accident_year": 2013}),
        ("experience", "losses", 1.05, {"segment": "collision"}),
        ("selections", "value", 1.1, {"name": "lae_ratio", "segment": "property_damage"}),
    ],
    "commercial_property": [
        ("triangles", "losses", 1.08, {"segment": "basic_group_2", "accident_year": 2016}),
        ("indices", "value", 1.02, {"series": "buildings", "months": 3}),
        ("selections", "value", 1.2, {"name": "lae_ratio", "segment": "allied_lines"}),
    ],
    "rate_review": [
        ("triangles", "losses", 1.08, {"segment": "dwelling", "accident_year": 2024}),
        ("experience", "earned_premium", 1.05, {"segment": "dwelling"}),
        ("selections", "value", 1.1, {"name": "loss_trend", "segment": "dwelling"}),
    ],
}
TYPED = {"homeowners": ("relative_factor", "owners", "04", 1.2)}
SETTINGS = {"homeowners": ("credibility.territory_standard", ("owners",), 90_000)}
# No formula can follow these: the workbook must say so.
BEYOND_FORMULAS = ("commercial_property", "cell_experience")


@cache
def workbook_of(line):
    filing = Filing.of(example(line), Edition.FILING)
    workbook = Workbook(filing)
    return workbook, workbook.written(filing)


@dataclass
class Editor:
    """Makes each edit in the workbook and in the review."""

    line: str
    book: openpyxl.Workbook

    def __post_init__(self):
        self.layout, self.review = workbook_of(self.line)[0].layout, example(self.line)

    def scale(self, table, column, factor, keys):
        frame = self.review.table(table)
        rows = frame.with_row_index().filter(pl.col(column).is_not_null(), **keys)
        row, value = rows["index"][-1], rows[column][-1] * factor
        tab = self.layout.tabs[table]
        cell = self.book[tab.sheet.name].cell(tab.rows[row] + 1, tab.position(column) + 1)
        if cell.data_type == "f":  # a triangle is typed on its sheet by age
            sheet, _, place = cell.value[1:].rpartition("!")
            cell = self.book[sheet.strip("'")][place.replace("$", "")]
        assert cell.font.color.rgb.endswith("0000E0"), f"{table}.{column} is not marked as an input"
        cell.value = value
        changed = frame.with_columns(frame[column].clone().scatter(row, value))
        self.review = self.review.replacing({table: changed})

    def select(self, name, segment, key, value):
        self._type(self.layout.selections[name, segment, key], value)
        rows = self.review.table("selections")
        new = pl.DataFrame([(name, segment, key, value, "A test.")], rows.schema, orient="row")
        self.review = self.review.replacing({"selections": pl.concat([rows, new])})

    def set(self, name, path, value):
        self._type(self.layout.settings[name, path], value)
        settings = self.review.settings
        values = inner = settings.model_dump(exclude_unset=True)
        *above, last = [*name.split("."), *path]
        for step in above:
            inner = inner[step]
        inner[last] = value
        self.review = self.review.replacing(settings=type(settings).model_validate(values))

    def _type(self, address, value):
        self.book[address.sheet].cell(address.row + 1, address.column + 1).value = value


@pytest.fixture(scope="module")
def results(request, tmp_path_factory):
    """The edited reviews by line, and each workbook's values by name."""
    folder, reviews = tmp_path_factory.mktemp("workbooks"), {}
    (folder / "saved").mkdir()
    saved = {}
    # One call of LibreOffice serves all the tests that were asked for.
    users = [item for item in request.session.items if "results" in item.fixturenames]
    for line in dict.fromkeys(item.callspec.params["line"] for item in users):
        file = folder / "saved" / f"{line}.xlsx"
        file.write_bytes(workbook_of(line)[1])
        saved[f"{line}_saved"] = sheet_values(file)
        editor = Editor(line, openpyxl.load_workbook(file))
        editor.book.save(folder / f"{line}_unchanged.xlsx")
        for edit in EDITS[line]:
            editor.scale(*edit)
        if line in TYPED:
            editor.select(*TYPED[line])
        if line in SETTINGS:
            editor.set(*SETTINGS[line])
        editor.book.save(folder / f"{line}_edited.xlsx")
        reviews[line] = editor.review
        if line == BEYOND_FORMULAS[0]:
            editor.scale(BEYOND_FORMULAS[1], "experience_ratio", 1.5, {})
            editor.book.save(folder / "beyond.xlsx")
    return reviews, saved | recalculated(sorted(folder.glob("*.xlsx")), folder)


def agree(first, second):
    if isinstance(first, int | float) and isinstance(second, int | float):
        return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-10)
    return (first or "") == (second or "") and 0 not in (first, second)


def is_out_of_date(rows):
    return any("Out of date" in str(value) for value in rows[STATUS_ROW])


@needs_libreoffice
@pytest.mark.slow
@pytest.mark.parametrize("line", line_names())
def test_unchanged_every_cell_recalculates_to_its_saved_value(results, line):
    saved, found = (results[1][f"{line}_{state}"] for state in ("saved", "unchanged"))
    cells = [
        (sheet.name, row, column)
        for sheet in workbook_of(line)[0].sheets()
        for (row, column), entry in sheet.cells.items()
        if entry.formula
    ]
    assert len(cells) > 500
    wrong = [
        (name, row, column, saved[name][row][column], found[name][row][column])
        for name, row, column in cells
        if not agree(saved[name][row][column], found[name][row][column])
    ]
    assert wrong[:5] == []


@needs_libreoffice
@pytest.mark.slow
@pytest.mark.parametrize("line", line_names())
def test_edited_the_workbook_gives_the_product_s_own_figures(results, line):
    review, found = results[0][line], results[1][f"{line}_edited"]
    tabs = workbook_of(line)[0].layout.tabs
    filed = [name for name, of in review.line.exhibits.items() if of.rates and name in tabs]
    compared, moved, wrong = [], [], []
    for name, exhibit in review.line.exhibits.items():
        if name not in tabs or is_out_of_date(rows := found[tabs[name].sheet.name]):
            continue
        tab, frame = tabs[name], review.table(name)
        compared.append(name)
        moved += [name] * (not frame.equals(tab.listing.frame))
        for column in (of for of in tab.listing.values if of.is_number):
            for row, value in zip(tab.rows, frame[column.name], strict=True):
                if not agree(value, cell := rows[row][tab.position(column.name)]):
                    wrong.append((exhibit.name, column.name, row - FIRST_ROW, value, cell))
    assert wrong[:5] == []
    assert "summary" in moved
    # Company rates are solved on the policies, which no workbook holds.
    if Filing.of(example(line), Edition.FILING).presentation.subject == "loss cost":
        assert set(filed) <= set(compared)
        assert set(filed) & set(moved)


@needs_libreoffice
@pytest.mark.slow
@pytest.mark.parametrize("line", BEYOND_FORMULAS[:1])
def test_an_edit_that_no_formula_can_follow_is_announced(results, line):
    tabs, found = workbook_of(line)[0].layout.tabs, results[1]["beyond"]
    stale = {name for name, tab in tabs.items() if is_out_of_date(found[tab.sheet.name])}
    assert "relativities" in stale
    assert "development_factors" not in stale
    number = tabs["relativities"].listing.number
    [(*_, status, fixed, _)] = [row for row in found["Contents"] if row[0] == number]
    assert status == "Out of date"
    assert fixed


@pytest.mark.parametrize("line", line_names())
def test_nine_tenths_of_the_computed_columns_are_live(line):
    live, total = workbook_of(line)[0].status.live.share()
    assert live >= 0.9 * total


def test_a_formula_reads_as_a_person_would_write_it():
    tabs = workbook_of("homeowners")[0].layout.tabs
    formulas = {
        (name, column): tabs[name].sheet.cells[FIRST_ROW, tabs[name].position(column)].formula
        for name, column in [("lae_ratios", "ratio"), ("lae_factors", "average_ratio")]
    }
    assert list(formulas.values()) == [
        "=ROUND(D5/C5,3)",
        f"=ROUND(AVERAGE('{tabs['lae_ratios'].sheet.name}'!$E$5:$E$9),3)",
    ]


def test_every_computed_figure_is_a_formula_or_is_marked_as_fixed():
    review, tabs = example("homeowners"), workbook_of("homeowners")[0].layout.tabs
    plain = [
        (name, column.name)
        for name in review.line.exhibits.keys() & tabs.keys()
        for column in tabs[name].listing.values
        for row in tabs[name].rows
        if column.is_number
        if (entry := tabs[name].sheet.cells[row, tabs[name].position(column.name)]).value != ""
        if not entry.formula and "fixed" not in entry.styles
    ]
    assert plain == []


def test_a_formula_beyond_excel_s_limits_becomes_a_fixed_value(monkeypatch):
    assert fits_excel(f"=SUM({','.join(['A1'] * 255)})")
    assert not fits_excel(f"=SUM({','.join(['A1'] * 256)})")
    monkeypatch.setattr(sheets, "LONGEST_FORMULA", 200)
    workbook = Workbook(Filing.of(example("homeowners"), Edition.FILING))
    tab = workbook.layout.tabs["statewide_indications"]
    entry = tab.sheet.cells[FIRST_ROW, tab.position("hurricane_loss_cost")]
    assert (entry.value, entry.formula, entry.styles[-1]) == (3.35, "", "fixed")
    assert "Out of date" in tab.sheet.cells[STATUS_ROW, 1].formula
