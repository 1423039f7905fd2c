"""Record files: read in place when they are clean, and a batch at a time when they are not."""

import polars as pl
import pytest
from reading import Figures, save

from ratemaking_assets import InputError
from ratemaking_assets.review.reader import limits, record_files
from ratemaking_assets.review.reader.record_files import ROW, plain_columns, write_tidy


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(limits, "BATCH_CELLS", 20)
    monkeypatch.setattr(record_files, "BLOCK_BYTES", 100)


def tidied(file):
    write_tidy(file, "figures", Figures, file.with_name("tidy.parquet"))
    return pl.read_parquet(file.with_name("tidy.parquet"))


def test_a_clean_file_is_read_in_place(tmp_path):
    file = save(tmp_path, "Losses,agent,segment\n1.5,x,owners\n")
    assert plain_columns(file, "figures", Figures) == ["losses", "ignored_1", "segment"]


@pytest.mark.parametrize(
    "row", ["Owners,04,1,", "owners,4,1,", "owners,04,$1,", "a,04,1,1/31/2024"]
)
def test_an_untidy_file_is_not(tmp_path, row):
    file = save(tmp_path, f"segment,territory,losses,effective_date\n{row}\n")
    assert plain_columns(file, "figures", Figures) is None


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
    pl.select(segment=pl.lit("a"), losses=pl.int_range(20_000) / 7).write_parquet(file)
    assert plain_columns(file, "figures", Figures) == ["segment", "losses"]
    content = file.read_bytes()
    file.write_bytes(content[:4] + bytes(5000) + content[5004:])
    for reading in (tidied, lambda file: plain_columns(file, "figures", Figures)):
        with pytest.raises(InputError, match="not a whole Parquet file"):
            reading(file)
