"""The examples' packages, read back figure by figure."""

import re
from collections import Counter
from datetime import datetime
from decimal import ROUND_HALF_UP, Decimal
from hashlib import sha256

import pytest

from ratemaking_assets.filing.outline import Filing
from ratemaking_assets.filing.pdf.document import document_of
from ratemaking_assets.graph import Records
from ratemaking_assets.lines import line_names
from ratemaking_assets.schemas.fields import Kind
from support.packages import Package
from support.reviews import example


@pytest.fixture(scope="module", params=line_names())
def package(request, tmp_path_factory):
    return Package(example(request.param), tmp_path_factory.mktemp(request.param))


def titled(package):
    """Each table that has rows, under the title of the sheet that holds all its columns."""
    titles = {cell.value for cell in package.book["Contents"]["B"]}
    for name, frame in package.review.tables().items():
        node = package.review.line.nodes[name]
        if name != "settings" and not isinstance(node, Records) and not frame.is_empty():
            working = f"{node.title}: working"
            yield node, frame, working if working in titles else node.title


def printed(value, column):
    rounded = Decimal(f"{value:.13g}").quantize(Decimal(10) ** -column.places, ROUND_HALF_UP) + 0
    if column.kind is Kind.CHANGE:
        return f"{rounded:+%}" if rounded else f"{abs(rounded):%}"
    return str(rounded) if column.kind is Kind.YEAR else f"{rounded:,}"


def test_the_workbook_holds_every_figure_as_a_number(package):
    for node, frame, title in titled(package):
        rows = package.cells(title)
        assert len(rows) == len(frame), title
        assert package.sheet(title).freeze_panes.endswith("5"), title
        for column in node.schema.columns():
            if column.is_text or column.kind is Kind.FLAG:
                continue
            for row, value in zip(rows, frame[column.name], strict=True):
                cell = row[column.label]
                if value is None:
                    assert cell.value == ("Total" if column.totals else None)
                elif column.kind is Kind.DATE:
                    assert cell.value == datetime(value.year, value.month, value.day)
                else:
                    assert cell.value == pytest.approx(value, rel=1e-14), (title, column.name)
                    assert cell.number_format not in ("General", "@")
                    if node.stage != "judgment":
                        assert ("%" in cell.number_format) == (column.kind is Kind.CHANGE)


def test_the_pdf_holds_every_exhibit_s_figures(package):
    for node, frame, title in titled(package):
        if node.stage in ("inputs", "judgment") and node.name != "triangles":
            continue
        columns = [c for c in node.schema.columns() if c.is_number and not c.key]
        is_spread = any(column.across for column in node.schema.columns())
        words = Counter(package.section(title).split())
        for column in columns[-1:] if node.name == "link_ratios" else columns:
            figures = [printed(value, column) for value in frame[column.name].drop_nulls()]
            # A figure that is the same all along a row is printed once for it.
            wanted = Counter(set(figures) if is_spread and column != columns[-1] else figures)
            assert not wanted - words, (title, column.name)


def test_the_summary_opens_the_filing(package):
    summary = package.review.line.exhibits["summary"]
    total = package.review.table("summary").row(-1, named=True)
    change = printed(total["filed_change"], summary.schema.column_named("filed_change"))
    assert f"Total filed change {change}" in package.pages[0]
    assert f"files a total change of {change} in Pennsylvania" in package.text
    assert package.book.sheetnames[:2] == ["Contents", "A-1 Summary"]


def test_the_contents_give_each_exhibit_s_page(package):
    contents, *_ = package.text.partition("Part A Summary of changes")
    for _, _, title in titled(package):
        heading = package.sheet(title)["A1"].value.replace(":", "", 1)
        if not heading.startswith("Exhibit H"):
            page = re.search(rf"{re.escape(heading[8:])} (\d+)", contents)[1]
            assert heading in package.pages[int(page) - 1]
            assert f"Page {page} of {len(package.pages)}" in package.pages[int(page) - 1]


def test_no_raw_name_or_binary_noise_is_shown(package):
    text, _, _ = package.text.partition("The SHA-256 digest")
    assert not re.findall(r"\S*[_`]\S*|\d\.\d{9,}", text)
    for sheet in package.book.worksheets[:]:
        if "fingerprints" not in sheet.title:
            texts = [cell for row in sheet.values for cell in row if isinstance(cell, str)]
            assert not [text for text in texts if re.search("[_`]", text)], sheet.title


def test_no_table_is_wider_than_its_page(package):
    for part in document_of(Filing.of(package.review))["parts"]:
        for exhibit in part["exhibits"]:
            for row in exhibit["tables"]:
                widths = [table["size"] * sum(table["widths"]) for table in row["tables"]]
                paper = 792 if exhibit["landscape"] else 612
                assert sum(widths) + 16 * (len(widths) - 1) <= paper - 2 * 54 + 1e-6


def test_a_row_of_figures_stays_on_one_line(package):
    lines = "\n".join(map(package.lines, range(len(package.reader.pages))))
    for part in document_of(Filing.of(package.review))["parts"]:
        tables = [t for each in part["exhibits"] for row in each["tables"] for t in row["tables"]]
        runs = [run for table in tables for group in table["groups"] for run in group["runs"]]
        for line in (run["lines"][0] for run in runs if "lines" in run):
            assert " ".join(text for _, text in line) in lines


def test_every_selection_has_its_reason_and_is_marked_in_its_exhibit(package):
    review = package.review
    listed = package.section("Selections and their indications").replace(" ", "")
    titles = {node.name: title for node, _, title in titled(package)}
    for chosen in review.table("selections").iter_rows(named=True):
        assert chosen["reason"].replace(" ", "") in listed
        selection, exhibit = review.line.selections[chosen["name"]]
        label = exhibit.schema.column_named(selection.selected).label
        cells = [row[label] for row in package.cells(titles[exhibit.name])]
        assert chosen["value"] in [cell.value for cell in cells if cell.fill.fill_type], chosen


def test_the_fingerprints_are_those_of_the_files(package):
    rows = package.values("Input fingerprints")
    folder = package.review.folder.path.parent
    inputs = {file for file in folder.rglob("*.*") if file.suffix in (".csv", ".toml")}
    assert {folder / row["File"] for row in rows} == {
        file for file in inputs if file.parent.name != "published"
    }
    for row in rows:
        digest = sha256((folder / row["File"]).read_bytes()).hexdigest()
        assert row["SHA-256"] == digest
        assert f"{row['File']} {digest}" in package.text


def test_back_solved_inputs_are_disclosed(package):
    solved = [
        f"{node.title} {column.label}"
        for node, frame, _ in titled(package)
        for column in node.schema.columns()
        if node.stage == "inputs" and column.name.startswith("implied_")
        if frame[column.name].count()
    ]
    assert ("Some inputs are back-solved" in package.text) == bool(solved)
    for words in solved:
        assert words in package.section("Back-solved inputs")
    if package.review.line.name != "commercial_property":
        assert "An example. The undeveloped" in package.text
