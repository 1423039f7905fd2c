"""Excel's number formats, and its kinds of workbook."""

import shutil
import struct
import zipfile
from datetime import date
from pathlib import Path

import pytest

from ratemaking_assets.readers.formats.binary_workbooks import open_binary_sheet
from ratemaking_assets.readers.formats.number_formats import number_text
from support.reading import read, refusal, save, save_workbook
from support.reviews import example

OLD_WORKBOOK = Path(__file__).parent / "files" / "figures.xls"
ROWS = [["segment", "losses", "effective_date"], ["a", 1234.5, date(2024, 1, 2)]]


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (0.069, "0.000_%", "0.069"),
        (0.069, "0.000_%_);(0.000_%)", "0.069"),
        (0.069, "0.000*%", "0.069"),
        (0.069, '"95% level: "0.000', "0.069"),
        (0.069, '0.000" (95% level)"', "0.069"),
        (0.069, '0.000;-0.000;"0%"', "0.069"),
        (0.069, "0.0%", "6.9%"),
        (0.069, "0.0%%", "6.9%"),
        (0.069, '0.0%"%"', "6.9%"),
        (0.069, '"a;b"0.0%', "6.9%"),
        (-0.069, "[Blue]+0.0%;[Red](0.0%)", "-6.9%"),
        (6.9, '0.0"%"', "6.9%"),
        (6.9, r"0.0\ \%", "6.9%"),
        (6.9, 'General"%"', "6.9%"),
        (6.9, "0.0[$%-409]", "6.9%"),
        (-6.9, '0.0"%";(0.0)', "-6.9%"),
        (6.9, '0.0;-0.0"%"', "6.9%"),
        (500, "[<1]0%;$#,##0", "500"),
        (0.02, "[<1]0%;$#,##0", "2%"),
        (2500000, '#,##0,"K"', "2500000"),
        (2500, '#,##0"K"', "2500 K"),
        (2500, '#,##0",000"', "2500 K"),
        (12, '0" Months"', "12"),
        (4, "000", "004"),
        (4, "@", "4"),
    ],
)
def test_a_number_format_changes_only_the_unit(value, number_format, text):
    assert number_text(value, number_format) == text


def test_formats_in_a_sheet(tmp_path):
    rows = [["segment", "factor", "losses"], ["a", (1.069, "0.000_%"), (2500, '#,##0,"K"')]]
    file = save_workbook(tmp_path / "figures.xlsx", {"Sheet": rows})
    assert read(file).select("factor", "losses").row(0) == (1.069, 2500)
    for cell, message in (((0.01, "0%"), "in dollars"), ((25, '0"K"'), "a scale such as K")):
        assert message in refusal(save_workbook(file, {"Sheet": [rows[0], ["a", 1, cell]]}))


def rewritten(folder, change, **added):
    file = folder / "figures.xlsx"
    with (
        zipfile.ZipFile(save_workbook(folder / "source.xlsx", {"Sheet": ROWS})) as old,
        zipfile.ZipFile(file, "w") as new,
    ):
        for name, part in {**{n: change(old.read(n)) for n in old.namelist()}, **added}.items():
            new.writestr(name, part)
    return read(file).select(ROWS[0]).rows()


def test_a_workbook_that_uses_power_query(tmp_path):
    query = '<?xml version="1.0" encoding="utf-16"?><DataMashup>AAAA</DataMashup>'.encode("utf-16")
    assert rewritten(tmp_path, bytes, **{"customXml/item1.xml": query}) == [tuple(ROWS[1])]


def test_a_strict_workbook(tmp_path):
    def strict(part):
        for usual in (b"spreadsheetml/2006/", b"officeDocument/2006/", b"drawingml/2006/"):
            own = b"http://purl.oclc.org/ooxml/" + usual.replace(b"2006/", b"")
            part = part.replace(b"http://schemas.openxmlformats.org/" + usual, own)
        part = part.replace(b"<workbook ", b'<workbook conformance="strict" ')
        return part.replace(b"><v>45293<", b' t="d"><v>2024-01-02<')

    assert rewritten(tmp_path, strict) == [tuple(ROWS[1])]


def test_an_xls_workbook_keeps_rows_precision_text_and_errors():
    rows = {row: cells[1:] for row, cells in open_binary_sheet(OLD_WORKBOOK, "figures").rows}
    assert [rows[row] for row in (3, 4, 7, 8, 9, 10, 12, 13)] == [
        *(["x"], ["0.0714"], ["1234.56789012345"], ["2024-01-02"]),
        *(["#DIV/0!"], ["2"], ["04"], ["0.000000000001"]),
    ]


def record(kind, body=b""):
    head = bytes([kind]) if kind < 128 else bytes([kind % 128 + 128, kind // 128])
    return head + bytes([len(body)]) + body


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def save_xlsb(file, name, rows, last_row=None):
    size = struct.pack("<4I", 0, last_row or len(rows) - 1, 0, max(map(len, rows)) - 1)
    sheet = record(129) + record(148, size) + record(145)
    for number, cells in enumerate(rows):
        sheet += record(0, struct.pack("<I", number) + bytes(13))
        for at, cell in enumerate(cells):
            kind, value = (6, wide(cell)) if isinstance(cell, str) else (5, struct.pack("<d", cell))
            sheet += record(kind, struct.pack("<2I", at, 0) + value)
    index = record(156, struct.pack("<2I", 0, 1) + wide("rId1") + wide(name))
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("xl/worksheets/sheet1.bin", sheet + record(146) + record(130))
        book = record(131) + record(143) + index + record(144) + record(132)
        archive.writestr("xl/workbook.bin", book)
        archive.writestr(
            "xl/_rels/workbook.bin.rels",
            '<Relationships><Relationship Id="rId1" Target="worksheets/sheet1.bin"/>'
            "</Relationships>",
        )
    return file


def test_a_review_reads_a_table_from_an_xlsb_sheet(homeowners):
    expenses = example("homeowners").table("expenses")
    save_xlsb(homeowners.path / "Data.xlsb", "Expenses", [expenses.columns, *expenses.rows()])
    homeowners.file("expenses").unlink()
    assert homeowners.table("expenses").equals(expenses)


def test_old_workbooks_beside_a_review_do_not_stop_it(homeowners):
    save_xlsb(homeowners.path / "original.xlsb", "triangles", [["old"]])
    save(homeowners.path, "<html></html>", "export.xls")
    assert homeowners.table().equals(example("homeowners").table("summary"))


def test_damaged_and_oversize_binary_workbooks_are_refused(tmp_path):
    file = Path(shutil.copy(OLD_WORKBOOK, tmp_path))
    file.write_bytes(file.read_bytes()[:2000])
    assert "damaged" in refusal(file)
    far = save_xlsb(tmp_path / "figures.xlsb", "Sheet", [["segment"] * 9], last_row=1_000_000)
    assert "too large" in refusal(far)
