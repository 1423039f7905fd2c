"""The examples' packages, read back figure by figure."""

import re
from collections import Counter
from datetime import datetime
from decimal import ROUND_HALF_UP, Decimal
from hashlib import sha256

import pytest

from ratemaking_assets.filing.outline import Edition, Filing, Part
from ratemaking_assets.filing.pdf.document import document_of
from ratemaking_assets.graph import Records
from ratemaking_assets.lines import line_names
from ratemaking_assets.schemas.fields import Kind
from support.packages import editions_of
from support.reviews import example

TOOL_LANGUAGE = (
    r"(?i)\bwarnings?\b|\.(csv|toml|md|parquet)\b|ratemaking[- ]|sha-256|fingerprint|\bfolder\b"
    r"|working (copy|notes)|dagster"
)


@pytest.fixture(scope="module", params=line_names())
def editions(request, tmp_path_factory):
    return editions_of(example(request.param), tmp_path_factory.mktemp(request.param))


@pytest.fixture(scope="module")
def package(editions):
    return editions[Edition.FILING]


@pytest.fixture(scope="module")
def filing(package):
    return Filing.of(package.review, Edition.FILING)


@pytest.fixture(scope="module")
def document(filing):
    return document_of(filing)


def titled(package):
    """Each table of the edition, under the title of the sheet that holds all its columns."""
    titles = {cell.value for cell in package.book["Contents"]["B"]}
    private = Filing.of(package.review, warnings=[]).parts[Part.WORKING]
    left_out = {"settings", "judgment_settings", *(listing.name for listing in private)}
    for name, frame in package.review.tables().items():
        node = package.review.line.nodes[name]
        if name not in left_out and not isinstance(node, Records) and not frame.is_empty():
            whole = f"{node.title}: calculation"
            yield node, frame, whole if whole in titles else node.title


def exhibits_of(document):
    for part in document["parts"]:
        yield from (block[1] for block in part["prose"] if block[0] == "exhibit")
        yield from part["exhibits"]


def printed(value, column):
    rounded = Decimal(f"{value:.13g}").quantize(Decimal(10) ** -column.places, ROUND_HALF_UP) + 0
    if column.kind is Kind.CHANGE:
        return f"{rounded:+%}" if rounded else f"{abs(rounded):%}"
    return str(rounded) if column.kind is Kind.YEAR else f"{rounded:,}"


def test_the_workbook_saves_every_figure_as_a_number(package):
    for node, frame, title in titled(package):
        rows = package.cells(title)
        assert len(rows) == len(frame), title
        assert package.sheet(title).freeze_panes.endswith("5"), title
        columns = [c for c in node.schema.columns() if c.is_number or c.kind is Kind.DATE]
        saved = [tuple(comparable(row[column.label].value) for column in columns) for row in rows]
        figures = frame.select(column.name for column in columns).rows() if columns else saved
        wanted = [tuple(map(comparable, row)) for row in figures]
        # The rows of a computed triangle stand by age.
        is_triangle = any(column.across for column in columns)
        assert Counter(saved) == Counter(wanted) if is_triangle else saved == wanted, title
        for column in columns if node.stage != "judgment" else ():
            cells = [row[column.label] for row in rows]
            formats = {cell.number_format for cell in cells if cell.value not in (None, "Total")}
            assert not formats & {"General", "@"}
            assert {"%" in each for each in formats} <= {column.kind is Kind.CHANGE}


def comparable(value):
    if isinstance(value, int | float):
        return float(f"{value:.15g}")
    return value.date() if isinstance(value, datetime) else None if value == "Total" else value


def test_the_pdf_holds_every_exhibit_s_figures(package):
    for node, frame, title in titled(package):
        if node.stage in ("inputs", "judgment") and node.name != "triangles":
            continue
        columns = [c for c in node.schema.columns() if c.is_number and not c.key]
        across = [column.name for column in node.schema.columns() if column.across]
        if across == ["age"]:
            columns = ([of for of in columns if of.kind is Kind.FACTOR] or columns)[-1:]
        words = Counter(package.section(title).split())
        for column in columns:
            figures = [printed(value, column) for value in frame[column.name].drop_nulls()]
            # A figure that is the same all along a row is printed once for it.
            wanted = Counter(set(figures) if across and column != columns[-1] else figures)
            assert not wanted - words, (title, column.name)


def test_the_memorandum_opens_the_filing_and_the_indication_follows(package, filing):
    summary = package.review.line.exhibits["summary"].schema
    total = package.review.table("summary").row(-1, named=True)
    filed, indicated = (
        printed(total[name], summary.column_named(name))
        for name in ("filed_change", "indicated_change")
    )
    assert f" change {filed} Total indicated change {indicated}" in package.page(0)
    _, memorandum, rest = re.split("Part A Actuarial memorandum|Part B Indication", package.text)
    assert f"a total change of {filed} in {filing.state}" in memorandum
    assert "indicated change" in rest.partition("Exhibit B-2")[0].lower()
    assert package.book.sheetnames[:2] == ["Contents", "A-1 Summary"]


def test_the_memorandum_quotes_the_line_s_key_figures(package, filing):
    titles = {"drivers": "Main components of the indication", "trends": "Trends"}
    quoted = 0
    for kind, title in titles.items():
        for figure in getattr(filing.presentation, kind):
            schema, frame = (
                package.review.line.nodes[figure.table].schema,
                package.review.table(figure.table),
            )
            rows = schema.details(frame) if figure.where is None else frame.filter(figure.where)
            for value in rows[figure.column].drop_nulls():
                assert (
                    printed(value, schema.column_named(figure.column))
                    in package.section(title).split()
                )
                quoted += 1
    assert quoted


def test_the_contents_give_each_exhibit_s_page(package, document):
    contents, *_ = package.text.partition("Part A Actuarial memorandum")
    for exhibit in exhibits_of(document):
        heading = f"{exhibit['number']} {exhibit['title']}"
        page = int(re.search(rf"{re.escape(heading)} (\d+)", contents)[1])
        assert f"Exhibit {heading}" in package.page(page - 1)
        assert f"Page {page} of {len(package.reader.pages)}" in package.page(page - 1)


def test_the_filing_edition_has_no_raw_name_binary_noise_or_tool_language(package):
    texts = [of for sheet in package.book for row in sheet.values for of in row if type(of) is str]
    for text in (package.text, " ".join({*texts, *package.book.sheetnames})):
        assert not re.findall(r"\S*[_`]\S*|\d\.\d{11,}", text)
        assert not [
            text[max(of.start() - 60, 0) : of.end()] for of in re.finditer(TOOL_LANGUAGE, text)
        ]


def test_the_working_copy_adds_only_its_last_part(editions):
    working, filed = (editions[edition] for edition in Edition)
    added = [name for name in working.sheet_names if name not in filed.sheet_names]
    assert added
    assert all(name.startswith("W-") for name in added)
    assert "Working copy, not for submission" in working.page(0)


def test_every_operand_of_a_formula_is_printed(filing, document):
    """Only a column that is copied onto the page may come from a table in the workbook."""
    on_paper = {exhibit["number"] for exhibit in exhibits_of(document)}
    long = {of.number for of in filing.listings.values() if len(of.frame) > 500}
    for exhibit in exhibits_of(document):
        notes = [note for line in exhibit["notes"] for note in line if note.is_formula]
        cited = {run.exhibit for note in notes if note.number for run in note.runs if run.exhibit}
        assert cited - long <= on_paper, exhibit["title"]
        numbers = [note.number for line in exhibit["notes"] for note in line if note.number]
        assert len(numbers) == len(set(numbers)), "one note for each column"


def test_no_page_is_nearly_empty(package):
    pages = range(len(package.reader.pages))
    assert [at + 1 for at in pages if len(package.lines(at).splitlines()) < 8] == []


def test_no_table_is_wider_than_its_page(document):
    for exhibit in exhibits_of(document):
        for row in exhibit["tables"]:
            widths = [table["size"] * sum(table["widths"]) for table in row["tables"]]
            paper = 792 if exhibit["landscape"] else 612
            assert sum(widths) + 16 * (len(widths) - 1) <= paper - 2 * 54 + 1e-6


def test_a_row_of_figures_stays_on_one_line(package, document):
    lines = "\n".join(map(package.lines, range(len(package.reader.pages))))
    tables = [t for each in exhibits_of(document) for row in each["tables"] for t in row["tables"]]
    runs = [run for table in tables for group in table["groups"] for run in group["runs"]]
    for line in (run["lines"][0] for run in runs if "lines" in run):
        assert " ".join(text for _, text in line) in lines


def test_every_selection_has_its_reason_and_is_marked_in_its_exhibit(package):
    review = package.review
    listed = package.section(review.line.exhibits["selected_values"].title).replace(" ", "")
    titles = {node.name: title for node, _, title in titled(package)}
    for chosen in review.table("selections").iter_rows(named=True):
        assert chosen["reason"].replace(" ", "") in listed
        selection, exhibit = review.line.selections[chosen["name"]]
        label = exhibit.schema.column_named(selection.selected).label
        cells = [row[label] for row in package.cells(titles[exhibit.name])]
        assert chosen["value"] in [cell.value for cell in cells if cell.fill.fill_type], chosen


def test_the_fingerprints_are_those_of_the_files(editions):
    package = editions[Edition.WORKING]
    rows = package.values("Input fingerprints")
    folder = package.review.folder.path.parent
    inputs = {file for file in folder.rglob("*.*") if file.suffix in (".csv", ".toml", ".md")}
    assert {folder / row["File"] for row in rows} == {
        file for file in inputs if file.parent.name != "published"
    }
    for row in rows:
        digest = sha256((folder / row["File"]).read_bytes()).hexdigest()
        assert row["SHA-256"] == digest
        assert f"{row['File']} {digest}" in package.section("Input fingerprints")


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
    assert " ".join((package.review.settings.data_note or "").split()) in package.text


def test_large_losses_are_printed_without_their_claims_names(package):
    review = package.review
    claims = review.table("large_losses") if "large_losses" in review.line.inputs else None
    if claims is None or "claim" not in claims.columns:
        pytest.skip("this line lists no claims")
    texts = {of for sheet in package.book for row in sheet.values for of in row if type(of) is str}
    for name, losses in claims["claim", "losses"].iter_rows():
        assert f"{losses:,.0f}" in package.section("Large losses")
        assert name not in package.text + " ".join(texts)


def test_a_footnote_leaves_out_what_the_review_does_not_use(package):
    assert "or where there is none, 0)" not in package.text
    assert "or where there is none, 1)" not in package.text
