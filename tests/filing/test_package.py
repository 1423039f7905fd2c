"""What the pages say, and what becomes of odd text, new exhibits and failed writes."""

import re
from dataclasses import replace
from pathlib import Path
from types import ModuleType

import polars as pl
import pypdf
import pytest

from ratemaking_assets.filing.package import write_package
from ratemaking_assets.formulas import Rows, rows_of
from ratemaking_assets.graph import Chart, Line, Review, exhibit
from ratemaking_assets.graph.line import ALWAYS
from ratemaking_assets.lines import get_line, open_review
from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.table import Table
from support.packages import Package
from support.reviews import ReviewCopy, example, ratemaking

ALWAYS_NAMES = {node.name for node in ALWAYS}
SELECTIONS = "Selections and their reasons"
ODD_TEXTS = [
    "=1+1",
    '#import "x.typ": *',
    "<b>bold</b> &amp; <label> @reference",
    "*x* _y_ $z$ `w` ] // --",
    "C:\\new\\table \\u{41}",
    "Причина αβγ żółć",
    "<r><t>raw</r>",
    "{=SUM(A1)}",
    "https://example.invalid/" + "long" * 60,
    "007",
]


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    return Package(example("homeowners"), tmp_path_factory.mktemp("package"))


def test_a_rate_page_has_present_and_filed_side_by_side(package):
    title = "Present and filed base class loss costs"
    row = next(row for row in package.values(title) if row["Territory"] == "04")
    names = [row["Territory name"]] if "Territory name" in row else []
    assert list(row.values()) == ["Owners", "04", *names, 207.08, 240.01, 0.159]
    assert "207.08 240.01 +15.9%" in package.section(title)


def test_a_triangle_is_a_triangle(package):
    owners = package.review.table("triangles").filter(segment="owners")
    before, latest = (owners.filter(accident_year=year)["losses"] for year in (2012, 2013))
    lines = f"2012 {before[0]:,.0f} {before[1]:,.0f} 2013 {latest.item():,.0f}"
    assert lines in package.section("Triangles")
    assert f"2012 {before[1] / before[0]:.3f}" in package.section("Link ratios")
    [row] = [
        row
        for row in package.values("Triangles, by age")
        if (row["Segment"], row["Accident year"]) == ("Owners", 2012)
    ]
    assert [row["Age 15"], row["Age 27"], row["Age 39"]] == [*before, None]


def test_only_the_excluded_link_is_marked(package):
    marked = [
        (row["Segment"].value, row["Accident year"].value, label)
        for row in package.cells("Link ratios, by age")
        for label, cell in row.items()
        if cell.fill.fill_type
    ]
    assert marked == [("Tenants", 2008, "Age 27")]


def test_a_formula_names_columns_by_number_and_label(package):
    assert "(3) Ratio = (2) LAE / (1) losses, to 3 places." in package.text
    assert re.search(
        r"statewide standard \[G-\d, Credibility\]", package.section("Statewide indications")
    )


def test_a_reference_leads_to_the_column_that_it_names(package):
    note = re.search(r"Average ratio = the average of ratio \[(C-\d+) \((\d)\)\]", package.text)
    assert f"Exhibit {note[1]} Loss adjustment expense by year" in package.text
    assert f"({note[2]}) Ratio =" in package.section("Loss adjustment expense by year")


def test_a_selection_stands_beside_its_indication_in_its_own_format(package):
    listed = package.section(SELECTIONS)
    assert "LAE ratio Homeowners 0.146 0.145 Indicated A round figure" in listed
    assert "Condominium 0.0% +0.5% Default Pure premiums" in listed


def test_warnings_and_settings_are_disclosed(package):
    assert "Condominium, accident year 2002, age 27 Link ratio 1.058" in package.section("Warnings")
    assert "Owners: 240,000 Tenants: 285,000" in package.section("Settings")


def test_parameters_are_listed_as_judgment(package):
    listed = package.section("Parameters set by judgment")
    assert "Year weights 0.1, 0.15, 0.2, 0.25, 0.3 Set" in listed
    assert "Statewide standard Owners: 240,000" in listed


def test_the_range_of_changes_is_that_of_the_rate_page(package):
    changes = package.review.table("filed_loss_costs").filter(segment="tenants")["filed_change"]
    [row] = [r for r in package.values("Range of the filed changes") if r["Segment"] == "Tenants"]
    assert list(row.values())[2:] == pytest.approx([21, changes.min(), changes.max()])


def test_the_same_review_gives_the_same_pdf(package, homeowners, tmp_path):
    assert Package(homeowners.open(), tmp_path).pdf.read_bytes() == package.pdf.read_bytes()


def test_users_text_stays_text(homeowners, tmp_path):
    rows = homeowners.read("selections")
    reasons = [*ODD_TEXTS, "Many words. " * 800, "汉字"]
    homeowners.write("selections", rows.with_columns(reason=pl.Series(reasons)))
    for table in ("territories", "territory_experience"):
        homeowners.set(table, "territory", "=#x*", territory="04", segment="tenants")
    homeowners.set("territory_definitions", "county", "=A1", county="Adams")
    package = Package(homeowners.open(), tmp_path / "out")
    cells = [row["Reason"] for row in package.cells(SELECTIONS)]
    assert {cell.value.strip() for cell in cells} == {reason.strip() for reason in reasons}
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}
    typed = {"=1+1", "{=SUM(A1)}", "=A1", "=#x*"}
    written = [c for sheet in package.formulas() for row in sheet for c in row if c.value in typed]
    assert {(cell.value, cell.data_type) for cell in written} == {(text, "s") for text in typed}
    assert "=A1" in [row["County"] for row in package.values("Territory definitions")]
    listed = package.section(SELECTIONS).replace(" ", "")
    for text in ODD_TEXTS:
        assert text.replace(" ", "") in listed
    assert "=#x*" in package.section("Present and filed base class loss costs")
    assert listed.count("Many") == 800
    assert min(heights_of_text(package.pdf)) > 20


def heights_of_text(pdf):
    heights = []

    def visit(text, matrix, text_matrix, *_):
        if text.strip():
            heights.append(text_matrix[5] * matrix[3] + matrix[5])

    for page in pypdf.PdfReader(pdf).pages:
        page.extract_text(visitor_text=visit)
    return heights


def test_a_note_on_the_data_is_printed_as_typed(homeowners, tmp_path):
    note = "Losses for *2014* are #estimated, from paid_losses."
    homeowners.setting("data_note", note)
    assert Package(homeowners.open(), tmp_path / "out").text.count(note) == 1


def test_a_bare_review_leaves_out_what_it_lacks(homeowners, tmp_path):
    for table in ("selections", "water_backup", "water_backup_trend_series"):
        homeowners.file(table).unlink()
    homeowners.setting("water_backup", None)
    homeowners.setting("data_note", None)
    homeowners.setting("rounding", "none")
    package = Package(homeowners.open(), tmp_path / "out")
    front = " ".join(map(package.page, range(8)))
    assert "No figure is replaced by a selection." in front
    assert "Only the filed loss costs are rounded." in front
    for words in ("Sensitivity", "back-up"):
        assert words not in front
    assert not [name for name in package.book.sheetnames if "Water back" in name]


def test_selections_and_rates_are_shown_with_all_their_places(homeowners, tmp_path):
    homeowners.set("territories", "present_loss_cost", 207.0825, segment="owners", territory="04")
    homeowners.select("lae_ratio", "homeowners", None, 0.14525)
    package = Package(homeowners.open(), tmp_path, "filing", values=True)
    assert "0.14600 0.14525" in package.section(SELECTIONS)
    assert " 207.0825 " in package.section("Present and filed base class loss costs")


def test_a_new_exhibit_of_any_width_needs_no_report_code(tmp_path):
    names = [f"multiple_{number}" for number in range(1, 31)]
    fields = {name: f.dollars("A multiple.") for name in names}
    types = {"segment": str, "territory": str} | dict.fromkeys(names, float)
    keys = {"segment": f.segment(), "territory": f.territory()}
    schema = type("Multiples", (Table,), {"__annotations__": types, **keys, **fields})

    @exhibit(schema, stage="extras", chart=Chart("line", "territory", ("multiple_1",)))
    def multiples(territory_experience: Rows):
        """Multiples of the exposure."""
        rows = rows_of(territory_experience.distinct("segment", "territory"))
        for number, name in enumerate(names, 1):
            rows[name] = number * territory_experience.house_years
        return rows

    known, module = get_line("homeowners"), ModuleType("extras")
    own = {name: replace(node, replaces=False) for name, node in known.nodes.items()}
    vars(module).update({name: node for name, node in own.items() if name not in ALWAYS_NAMES})
    module.multiples = multiples
    line = Line(known.name, settings=known.settings, modules=[module], order=known.order)
    package = Package(Review(line, example("homeowners").folder), tmp_path)
    section, frame = package.section("Multiples"), package.review.table("multiples")
    assert "(2) Multiple 2 = 2 × house years [H-" in section
    assert {f"{value:,.0f}" for name in names for value in frame[name]} <= set(section.split())
    assert package.values("Multiples")[0]["Multiple 30"] == frame["multiple_30"][0]


def test_a_failed_write_leaves_the_earlier_package(tmp_path, monkeypatch):
    out = tmp_path / "out"
    files = write_package(example("homeowners"), out)
    for file in files:
        file.write_bytes(b"earlier")
    write = Path.write_bytes

    def fill_the_disk(file, contents):
        if contents.startswith(b"PK"):
            write(file, contents[:100])
            raise OSError("No space left on device")
        write(file, contents)

    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    result = ratemaking("report", example("homeowners").folder.path, "--out", out)
    assert (result.exit_code, result.stderr) == (1, "Error: No space left on device\n")
    assert {file: file.read_bytes() for file in out.iterdir()} == dict.fromkeys(files, b"earlier")


def test_a_workbook_that_cannot_be_replaced_stops_the_pdf_too(homeowners, tmp_path):
    blocked = tmp_path / "out" / "PA-homeowners-2014-09-30.xlsx"
    blocked.mkdir(parents=True)
    result = ratemaking("report", homeowners.path, "--out", blocked.parent)
    assert result.exit_code == 1
    assert blocked.name in result.stderr
    assert list(blocked.parent.iterdir()) == [blocked]


def test_a_bad_review_gets_no_package_and_does_not_stop_the_others(homeowners, tmp_path):
    ReviewCopy.of("homeowners", tmp_path / "reviews", "OH").file("experience").unlink()
    result = ratemaking("report", tmp_path / "reviews", "--out", tmp_path / "out")
    written = sorted((tmp_path / "out").iterdir())
    assert [file.name for file in written] == [
        "PA-homeowners-2014-09-30.pdf",
        "PA-homeowners-2014-09-30.xlsx",
    ]
    assert (result.exit_code, result.stdout.splitlines()) == (1, list(map(str, written)))
    assert "experience is missing" in result.stderr


def test_a_review_from_synthetic_records_says_so(package, tmp_path):
    ratemaking("sample", "homeowners", "--policies", 20_000, "--out", tmp_path / "sample")
    sample = Package(open_review(tmp_path / "sample"), tmp_path)
    assert "Synthetic: not for filing" in sample.page(0)
    assert "Synthetic" not in package.page(0)
    sources = {row["Data"]: row["Source"] for row in sample.values("Data sources")}
    assert [sources[table] for table in ("Policies", "Triangles", "Territories")] == [
        "Records, as supplied.",
        "Derived from the records.",
        "Supplied for the state.",
    ]
    assert "20,000" in sample.section("Reconciliation of the records")
    assert any("/claims/" in row["File"] for row in sample.values("Input fingerprints"))


def test_a_long_summary_of_records_is_only_in_the_workbook(tmp_path):
    ratemaking("sample", "commercial_property", "--policies", 20_000, "--out", tmp_path / "sample")
    sample = Package(open_review(tmp_path / "sample"), tmp_path)
    title = sample.review.line.exhibits["record_experience"].title
    assert len(sample.cells(title)) == len(sample.review.table("record_experience")) > 500
    assert title not in sample.page(1) + sample.page(2)
    assert f"{title.lower()} [H-" in sample.text
