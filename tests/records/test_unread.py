"""Records that lie in the folder unread stop the review, or are warned of."""

import bz2

import pytest
import xlsxwriter

from ratemaking_assets import InputError
from ratemaking_assets.lines.common.records.reconciliation import records_are_not_read
from ratemaking_assets.store.snapshot import Snapshot
from support.reviews import ratemaking


@pytest.fixture
def claims(book):
    """One claim of $1,000 in `claims/a.csv`. It gives the rows of another."""
    book.claims({})
    rows = book.read("claims")
    (book.path / "claims").mkdir()
    book.file("claims").rename(book.path / "claims" / "a.csv")
    return rows.with_columns(rows["claim_id"].replace("C1", "C2"))


def put(book, name, contents):
    file = book.path / name
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(contents.encode() if isinstance(contents, str) else contents)
    return file


def put_workbook(book, name, sheets):
    with xlsxwriter.Workbook(book.path / name) as workbook:
        for sheet, rows in sheets.items():
            rows.write_excel(workbook, sheet)


def unread(book):
    return book.open().flagged(records_are_not_read).rows()


def fingerprint(book):
    return Snapshot.of(book.open().folder).fingerprint


@pytest.mark.parametrize("name", ["000001_0", "b.pq", "b.parquet.crdownload", "year=2014/b"])
def test_parquet_under_another_ending_is_refused(book, claims, name):
    claims.write_parquet(file := put(book, f"claims/{name}", ""))
    assert book.refusal("claims").startswith(f"{file}: it holds data among the claims")


@pytest.mark.parametrize(("name", "pack"), [("b.dat", bytes), ("b.csv.bz2", bz2.compress)])
def test_so_is_text(book, claims, name, pack):
    file = put(book, f"claims/{name}", pack(claims.write_csv(separator="|").encode()))
    assert book.refusal("claims").startswith(f"{file}: it holds data")


def test_a_folder_of_only_such_files_is_not_taken_for_no_claims(book, claims):
    (book.path / "claims" / "a.csv").rename(book.path / "claims" / "part-00000")
    assert "part-00000: it holds data" in book.refusal("record_experience")


def test_a_link_to_a_share_that_is_gone_is_refused(book, claims, tmp_path):
    (book.path / "claims" / "2014").symlink_to(tmp_path / "gone")
    assert "2014: it is a broken link" in book.refusal("claims")


def test_a_file_that_cannot_be_opened_is_named_when_it_is_fingerprinted(book, claims, tmp_path):
    (book.path / "claims" / "b.csv").symlink_to(tmp_path / "gone")
    with pytest.raises(InputError, match=r"b\.csv: it cannot be opened"):
        fingerprint(book)


def test_many_such_files_are_counted(book, claims):
    for number in range(12):
        put(book, f"claims/part-{number}", claims.write_csv())
    assert book.refusal("claims").endswith("claims: 2 more files are not read.")


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("claims/a.bak", "PA/claims/a.bak"),
        ("claims/a.csv.old", "PA/claims/a.csv.old"),
        ("claims/a.csv~", "PA/claims/a.csv~"),
        ("claims/_temporary/0/b.csv", "PA/claims/_temporary"),
        ("claims_2014.csv", "PA/claims_2014.csv"),
        ("late.csv", "PA/late.csv"),
        ("late/2014/b.csv", "PA/late"),
        ("../claims.csv", "claims.csv"),
        ("../claims/b.csv", "claims"),
    ],
)
def test_a_backup_or_what_stands_beside_the_records_is_warned_of(book, claims, name, shown):
    put(book, name, claims.write_csv())
    assert unread(book) == [("claims", shown, None)]
    assert book.only("losses") == 1000


@pytest.mark.parametrize("name", ["claims/b.json", "claims.sas7bdat", "Old Claims/b.json"])
def test_an_unknown_format_is_warned_of_by_its_place_or_name(book, claims, name):
    put(book, name, claims.write_json())
    assert [records for records, _, _ in unread(book)] == ["claims"]


def test_a_sheet_that_carries_on_the_records_is_warned_of(book, claims):
    notes = book.read("territories")
    put_workbook(book, "claims/b.xlsx", {"Claims": claims, "Sheet2": claims, "Notes": notes})
    put_workbook(book, "extract.xlsx", {"Policies 2014": notes, "Notes": notes})
    assert unread(book) == [
        ("policies", "PA/extract.xlsx", "Policies 2014"),
        ("claims", "PA/claims/b.xlsx", "Sheet2"),
    ]


def test_notes_bookkeeping_and_other_states_are_let_be(book, claims):
    before = fingerprint(book)
    for name in ("claims/README.md", "claims/_metadata", "claims/.a.crc", "export_claims.sql"):
        put(book, name, "PAR1")
    put(book, "../NY/claims.csv", claims.write_csv())
    put(book, "rejected.csv", book.table("rejected_records").write_csv())
    put(book, "blank.csv", "")
    assert unread(book) == []
    assert book.only("losses") == 1000
    assert fingerprint(book) == before


def test_a_review_of_tables_has_no_such_warning(homeowners):
    put(homeowners, "claims_2014.csv", "claim_id")
    assert unread(homeowners) == []


def test_preview_and_check_say_so(book, claims):
    put(book, "late/b.csv", claims.write_csv())
    assert "look like more records" in ratemaking("preview", book.path, "triangles").stderr
    assert "records claims, file PA/late" in ratemaking("check", book.path).stdout


def test_a_stray_table_of_records_is_named_once(book, claims):
    put(book, "claims_2014.csv", claims.write_csv())
    assert ratemaking("check", book.path).stdout.count("claims_2014.csv") == 1


@pytest.mark.parametrize("name", ["claims/part-00001", "late.csv"])
def test_a_run_is_not_skipped_once_such_a_file_arrives(book, claims, name):
    before = fingerprint(book)
    put(book, name, claims.write_csv())
    assert fingerprint(book) != before
