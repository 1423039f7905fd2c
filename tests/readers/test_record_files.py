"""Record files: read in place when they are clean, and a batch at a time when they are not."""

from datetime import date

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ratemaking_assets import InputError
from ratemaking_assets.readers import limits, record_files
from ratemaking_assets.readers.cells import values
from ratemaking_assets.readers.record_files import ROW, write_tidy
from ratemaking_assets.records.database import Database
from ratemaking_assets.schemas.common.records import Claims
from support.reading import Figures, save

CLAIM = {
    **dict.fromkeys(["claim_id", "segment", "policy_id", "cause"], "fire"),
    **dict.fromkeys(["accident_date", "transaction_date"], date(2024, 1, 1)),
}


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(limits, "BATCH_CELLS", 20)
    monkeypatch.setattr(record_files, "BLOCK_BYTES", 100)


def tidied(file):
    write_tidy(file, "figures", Figures, file.with_name("tidy.parquet"))
    return pl.read_parquet(file.with_name("tidy.parquet"))


@pytest.mark.parametrize(
    ("columns", "is_plain"),
    [
        ({}, True),
        ({"agent": "x"}, False),
        ({"Paid": 1.0}, False),
        ({"paid": 1}, False),
        ({"claim_id": "C1\N{NO-BREAK SPACE}"}, False),
    ],
)
def test_only_a_clean_file_is_read_in_place(homeowners, columns, is_plain):
    pl.DataFrame(CLAIM | columns).write_parquet(homeowners.path / "claims.parquet")
    claims = homeowners.open().records("claims")
    assert (claims.parquet == claims.files) == is_plain


def doubted(ids):
    database = Database()
    database.set({"ids": pl.DataFrame({"id": ids}).with_row_index("file_index")})
    signs = {"doubtful": values.DOUBTFUL_TEXT, "longest": limits.CELL_LENGTH}
    found = database.frame("records/files/doubtful_text", records="ids", column="id", **signs)
    return {ids[index] for index in found["file_index"]}


def as_read(text):
    try:
        return values._value(text, Claims.column_named("claim_id"), pl.String, values.Conventions())
    except values.CellError:
        return None


def test_every_sign_that_the_reader_mends_is_doubted_anywhere_in_an_id():
    signs = map(chr, [*range(0x3100), *range(0xFE00, 0x10000)])
    ids = [text for sign in signs for text in (sign, f"{sign}A", f"A{sign}A", f"A{sign}")]
    assert {text for text in ids if as_read(text) != text} <= doubted(ids)


PIECES = ["1", ".2", "E", "e", "+", "502", "Err:", "#", "N/A", " ", "-", "\u0301"]


@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=5).map("".join), min_size=20))
def test_every_id_that_the_reader_mends_or_refuses_is_doubted(ids):
    assert {text for text in ids if as_read(text) != text} <= doubted(ids)


def test_usual_ids_are_not_doubted():
    assert not doubted(["HO-0012", "HO 12/3", "PA:12#4", "A+1", "Müller_7", "(12)"])


@pytest.mark.usefixtures("small_batches")
@pytest.mark.parametrize("late", ["\n", "   \n", "segment;losses\n"])
def test_rows_keep_their_numbers_and_conventions_across_batches(tmp_path, late):
    rows = "".join(f"a;{n},5\n" for n in range(50))
    frame = tidied(save(tmp_path, f"segment;losses\n{rows}{late}b;1.234\n"))
    assert frame["losses"].to_list() == [*(n + 0.5 for n in range(50)), 1234]
    assert frame[ROW].to_list() == [*range(2, 52), 53]


@pytest.mark.usefixtures("small_batches")
@pytest.mark.parametrize(
    ("last", "message"),
    [
        ("a,#REF!\n", "row 52, column losses: '#REF!'"),
        ("a", "row 52: the row ends before losses"),
        ('a,"12', "row 52: a quote is not closed"),
    ],
)
def test_a_late_fault_is_named(tmp_path, last, message):
    with pytest.raises(InputError, match=message):
        tidied(save(tmp_path, "segment,losses\n" + "a,1\n" * 50 + last))


@pytest.mark.parametrize("other", ["claims.csv", "claims/a.parquet"])
def test_the_same_records_twice_are_refused(homeowners, other):
    (homeowners.path / "claims").mkdir()
    for name in ("claims/a.csv", other):
        (homeowners.path / name).touch()
    with pytest.raises(InputError, match="is also in"):
        record_files.record_files(homeowners.open().folder, "claims")


@pytest.mark.parametrize("others", [{}, {"agent": "x"}], ids=["in place", "copied"])
def test_a_damaged_parquet_file_is_named(homeowners, others):
    file = homeowners.path / "claims" / "part [2].parquet"
    file.parent.mkdir()
    claims = pl.DataFrame(CLAIM | others).drop("claim_id")
    ids = pl.select(claim_id=pl.int_range(20_000).cast(pl.String))
    ids.join(claims, how="cross").write_parquet(file)
    assert homeowners.open().records("claims").rows == 20_000
    content = file.read_bytes()
    file.write_bytes(content[:4] + bytes(5000) + content[5004:])
    assert homeowners.refusal("claims").startswith(f"{file}: it is not a whole Parquet file")
