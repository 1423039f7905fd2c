"""Text files, workbooks and Parquet: their encodings, titles, headings and shapes."""

import zipfile
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import polars as pl
import pyarrow.parquet as pq
import pytest

from ratemaking_assets.readers import read_file
from ratemaking_assets.schemas.common.inputs import Triangles
from support.reading import Figures, read, refusal, save, save_workbook

TEXT = "segment,losses,reason\nowners,1.5,Peña’s – café\ntenants,2,\n"
ROWS = [("owners", 1.5, "Peña’s – café"), ("tenants", 2, None)]


def rows_of(file):
    return read(file).select("segment", "losses", "reason").rows()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    assert rows_of(save(tmp_path, TEXT.replace("\n", line_end).encode(encoding))) == ROWS


@pytest.mark.parametrize(
    "content",
    [
        "segment,reason\nowners,Причина\n".encode("cp1251"),
        "segment,reason\nowners,理由です\n".encode("cp932"),
        "segment,reason\nowners,café\n".encode() + "tenants,café\n".encode("cp1252"),
    ],
)
def test_a_code_page_that_would_be_a_guess_is_refused(tmp_path, content):
    assert ": its encoding is not UTF-8" in refusal(save(tmp_path, content))


def test_titles_blanks_and_repeated_headers_are_passed_over(tmp_path):
    header = ";Reason; LOSSES ;;Segment;Checked by\n"
    text = (
        f"sep=;\nLosses\nSegment;all\n;;;\n{header};a;1,5;;Owners;me\n\n;;;;;\n{header};;2,5;;x;\n"
    )
    supplied = read_file(save(tmp_path, text), "figures", Figures)
    assert supplied.frame.select("segment", "losses").rows() == [("owners", 1.5), ("x", 2.5)]
    assert (supplied.rows, supplied.ignored) == ([6, 10], ["Checked by"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("a,b\n1,2\n", "no row names its columns"),
        ("segmnet,losses\nx,1\n", "'segmnet' is not the name of one. Rename it to segment"),
        ("segment,loses\nx,1\n", "Rename it to losses, or add an empty column"),
        ("segment,incurred\nx,1\n", "'incurred' is not a column"),
        ("segment,losses,Losses\nx,1,2\n", "two columns have this name"),
        ("segment,losses,claims\nx,1,234,\n", "row 2: the row has 4 cells, and the header 3"),
        ("segment,losses,claims\nx,1,2\ny,1", "row 3: the row ends before claims"),
        ('segment,reason\nx,"cut sho', "row 2: a quote is not closed"),
        ("segment,losses\nx,1\n\0\0\0\0", "row 3: it holds a NUL byte"),
        ("segment,losses,\nx,1,2\n", "'2' is in a column without a heading"),
        ("Losses ($000)\nsegment,losses\nx,1\n", "row 1: the title says that amounts are scaled"),
        ("segment,Losses ($000)\nx,1\n", "'Losses ($000)' is not the name of one"),
        ("segment,Change (%)\nx,0.5\n", "'0.5' is ambiguous under a heading with a % sign"),
        ("a,1,2\nsegment,losses,claims\nx,1,2\n", "row 1: this looks like data, above the header"),
        ("a,1\nsegment,losses\nx,1\n", "row 1: this looks like data, above the header"),
        ("PK\x03\x04", "it is a workbook or an archive, not text"),
    ],
)
def test_a_layout_is_refused(tmp_path, text, message):
    assert message in refusal(save(tmp_path, text))


def test_a_triangle_may_be_laid_out_wide(tmp_path):
    text = (
        "Incurred\nSegment,Accident Year,15 Months,27,Age 39\nx,2012,1,2,3\nx,2013,4,5,\nx,2014,6\n"
    )
    supplied = read_file(save(tmp_path, text), "triangles", Triangles)
    assert supplied.frame.select("age", "losses").rows() == [
        *[(15, 1), (27, 2), (39, 3)],
        *[(15, 4), (27, 5), (15, 6)],
    ]
    assert supplied.rows == [3, 3, 3, 4, 4, 5]


def test_a_wide_triangle_names_a_heading_that_is_no_age(tmp_path):
    file = save(tmp_path, "segment,accident_year,15,27-39\nx,2012,1,2\n")
    assert "'27-39' is not an age" in refusal(file, Triangles)


@pytest.mark.parametrize("from_1904", [False, True])
def test_a_workbook_gives_its_values_and_not_their_looks(tmp_path, from_1904):
    rows = [
        [],
        [None, "segment", "territory", "losses", "change", "effective_date"],
        [None, "a", 4, (1234.567, "#,##0"), (0.0714, "0.0%"), date(2024, 1, 2)],
        [None, "b", (4, "000"), 1.234, (7.1, '0.0"%"'), "1/31/2024"],
        [None, "c", "04", "$1,234", "7.1%", 43830 if from_1904 else 45292],
    ]
    sheets = {"Notes": [["Prepared in May"]], "Sheet2": rows}
    file = save_workbook(tmp_path / "figures.xlsx", sheets, date_1904=from_1904)
    assert read(file).select("territory", "losses", "change", "effective_date").rows() == [
        ("04", 1234.567, 0.0714, date(2024, 1, 2)),
        ("004", 1.234, 0.071, date(2024, 1, 31)),
        ("04", 1234, 0.071, date(2024, 1, 1)),
    ]


def test_a_merged_cell_is_the_value_of_each_of_its_rows(tmp_path):
    book = openpyxl.Workbook()
    for cells in (["segment", "territory"], ["a", 4], ["b", None], ["c", None]):
        book.active.append(cells)
    book.active.merge_cells("B2:B3")
    book.save(tmp_path / "figures.xlsx")
    assert read(tmp_path / "figures.xlsx")["territory"].to_list() == ["04", "04", None]


def test_a_limit_that_excel_made_a_date_is_refused(tmp_path):
    rows = [["segment", "limit"], ["a", (date(2024, 10, 20), "d-mmm")]]
    message = refusal(save_workbook(tmp_path / "figures.xlsx", {"Figures": rows}))
    assert "sheet Figures, row 2, column limit: '2024-10-20' is a date" in message


def test_a_formula_is_read_only_with_a_value_that_was_calculated(tmp_path):
    rows = [["segment", "losses"], ["a", "=1+1"]]
    book = openpyxl.Workbook()
    for cells in rows:
        book.active.append(cells)
    book.calculation = None
    book.save(tmp_path / "empty.xlsx")
    zero = save_workbook(tmp_path / "zero.xlsx", {"Sheet": rows})
    for file in (tmp_path / "empty.xlsx", zero):
        assert "row 2, column losses: '#UNSAVED!' stands for a formula" in refusal(file)
    with zipfile.ZipFile(zero) as old, zipfile.ZipFile(tmp_path / "saved.xlsx", "w") as new:
        for name in old.namelist():
            part = old.read(name).replace(b'fullCalcOnLoad="1"', b"")
            new.writestr(name, part.replace(b"</f><v>0<", b"</f><v>2<"))
    assert read(tmp_path / "saved.xlsx")["losses"].to_list() == [2]


def test_two_sheets_that_could_be_the_table_are_refused(tmp_path):
    rows = [["segment", "losses"], ["a", 1]]
    file = save_workbook(tmp_path / "figures.xlsx", {"Old": rows, "New": rows})
    assert "the sheets Old, New could each be figures" in refusal(file)


def test_parquet_in_other_types(tmp_path):
    columns = {
        "Segment": pl.Series(["Owners"], dtype=pl.Categorical),
        "territory": [4.0],
        "claims": [12.0],
        "losses": [Decimal("1.234")],
        "factor": pl.Series([1.1], dtype=pl.Float32),
        "effective_date": [datetime(2024, 1, 2, 9)],
    }
    pl.DataFrame(columns).write_parquet(tmp_path / "figures.parquet")
    frame = read(tmp_path / "figures.parquet").select(name.lower() for name in columns)
    assert frame.rows() == [("owners", "04", 12, 1.234, 1.1, date(2024, 1, 2))]


def test_files_that_are_cut_short_are_refused(tmp_path):
    book = save_workbook(tmp_path / "figures.xlsx", {"Sheet": [["segment"], ["a"]]})
    pl.DataFrame({"segment": ["a"]}).write_parquet(parquet := tmp_path / "figures.parquet")
    for file, cause in ((book, "damaged"), (parquet, "not a whole Parquet file")):
        file.write_bytes(file.read_bytes()[:-30])
        assert cause in refusal(file)


def test_a_parquet_table_is_held_to_its_checksums(tmp_path):
    file, table = tmp_path / "figures.parquet", pl.DataFrame({"segment": ["owners"]}).to_arrow()
    pq.write_table(table, file, compression="none", write_page_checksum=True)
    assert read(file)["segment"].item() == "owners"
    file.write_bytes(file.read_bytes().replace(b"owners", b"owned!", 1))
    assert "not a whole Parquet file" in refusal(file)


def test_a_spare_column_of_figures_is_not_taken_for_one_that_is_seldom_given(homeowners):
    homeowners.write("experience", homeowners.read("experience").with_columns(policies=pl.lit(7)))
    assert homeowners.table()["filed_change"][-1] == 0.069
