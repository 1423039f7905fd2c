"""Record files: read in place when they are clean, and a batch at a time when they are not."""

from datetime import date
from functools import partial

import polars as pl
import pytest
from reading import Figures, save

from ratemaking_assets import InputError
from ratemaking_assets.review.reader import limits, record_files
from ratemaking_assets.review.reader.record_files import ROW, is_plain_parquet, write_tidy
from ratemaking_assets.schemas.records import Claims

CLAIM = {
    **dict.fromkeys(["claim_id", "segment", "policy_id"], "a"),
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
def test_only_a_clean_file_is_read_in_place(tmp_path, columns, is_plain):
    pl.DataFrame(CLAIM | columns).write_parquet(tmp_path / "a.parquet")
    assert is_plain_parquet(tmp_path / "a.parquet", "claims", Claims) == is_plain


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


def test_a_damaged_parquet_file_is_named(tmp_path):
    file = tmp_path / "part [2].parquet"
    claims = pl.DataFrame(CLAIM).drop("claim_id")
    pl.select(claim_id=pl.int_range(20_000).cast(pl.String)).join(
        claims, how="cross"
    ).write_parquet(file)
    assert is_plain_parquet(file, "claims", Claims)
    content = file.read_bytes()
    file.write_bytes(content[:4] + bytes(5000) + content[5004:])
    for reading in (is_plain_parquet, partial(write_tidy, target=tmp_path / "tidy.parquet")):
        with pytest.raises(InputError, match="not a whole Parquet file"):
            reading(file, "claims", Claims)
