"""Record files of any format give the same result, or name the bad value."""

import shutil
import struct
import subprocess
import sys

import polars as pl
import pyarrow.parquet as pq
import pytest
from polars.testing import assert_frame_equal

from ratemaking_assets.folders.folder import EXAMPLES

PART = "synthetic_0000.parquet"


def taken(review, name):
    frame = pl.read_parquet(review.path / name / PART)
    shutil.rmtree(review.path / name)
    return frame


def as_csv(frame, path):
    frame.write_csv(path.with_suffix(".csv"))


def as_mixed_parts(frame, path):
    path.mkdir()
    frame[:1000].write_csv(path / "a.csv")
    frame[1000:2000].cast({pl.Date: pl.Datetime}).write_parquet(path / "b [2].parquet")
    frame[2000:].write_parquet(path / "c [3].parquet")


def as_untidy_far_down(frame, path):
    late = pl.row_index() > 2000
    frame.with_columns(
        pl.when(late).then(pl.col("segment").str.to_uppercase()).otherwise("segment"),
    ).write_parquet(path.with_suffix(".parquet"))


def as_padded_far_down(frame, path):
    padded = pl.when(pl.row_index() > 2000).then(pl.col("policy_id") + " ").otherwise("policy_id")
    frame.with_columns(padded).write_parquet(path.with_suffix(".parquet"))


def as_decimals(frame, path):
    frame.cast({pl.Float64: pl.Decimal(18, 2)}).write_parquet(path.with_suffix(".parquet"))


def as_partitioned(frame, path):
    """By a column that is required, and by one that may be blank."""
    keys = ["segment", "city" if "city" in frame else "cause"]
    pq.write_to_dataset(frame.to_arrow(), path, partition_cols=keys)


@pytest.mark.parametrize(
    "write",
    [as_csv, as_mixed_parts, as_untidy_far_down, as_padded_far_down, as_decimals, as_partitioned],
)
def test_the_form_of_the_files_changes_nothing(drawn, synthetic, write):
    for name in ("policies", "claims"):
        write(taken(synthetic, name), synthetic.path / name)
    assert_frame_equal(synthetic.table("record_experience"), drawn.table("record_experience"))


@pytest.mark.parametrize(
    ("folder", "own", "territory"),
    [
        ("County=Bucks/2014", None, "44"),
        ("county=%42ucks", None, "44"),
        ("county=Bucks", "Adams", "33"),
        ("county=Adams/end_date=__HIVE_DEFAULT_PARTITION__", None, "33"),
    ],
)
def test_a_folder_s_name_gives_a_column_that_its_files_lack(book, folder, own, territory):
    policies = book.read("policies").drop("county")
    policies = policies.with_columns(county=pl.lit(own)) if own else policies
    book.file("policies").unlink()
    (book.path / "policies" / folder).mkdir(parents=True)
    (book.path / "policies" / folder / "part.csv").write_text(policies.write_csv() + "\n")
    assert book.only("territory") == territory


def test_records_are_read_as_people_save_them(book):
    book.write("damage_ratios", "zip_code,construction,coverage,damage_ratio\n01234,frame,a,0.001")
    segments = ("owners", "tenants", "condominium")
    book.setting("hurricane.coverage_weights", {segment: {"a": 1} for segment in segments})
    book.file("policies").write_text(
        "Policies in force\n\n"
        "Policy ID\tSegment\tEffective Date\tExpiration Date\tCounty\tZIP Code\tForm\tFamilies\t"
        "Construction\tProtection Class\tAmount of Insurance\tDeductible\n"
        "P1\tOwners\t10/13/2013\t10/13/2014\tADAMS\t1234\t3\t1\tFrame\t5\t$60,000.00\t$500\n",
        encoding="utf-16",
    )
    assert book.only("aggregate_loss_costs") == pytest.approx(95.23 * 353 / 365)
    assert book.only("hurricane_losses") == pytest.approx(60 * 353 / 365)


@pytest.mark.parametrize("write", [pl.DataFrame.write_parquet, pl.DataFrame.write_csv])
@pytest.mark.parametrize(
    ("column", "value", "cause"),
    [
        ("amount_of_insurance", pl.lit(0.0), "0 is not above 0"),
        ("deductible", pl.lit(-5.0), "-5 is below 0"),
        ("deductible", pl.lit(float("nan")), "nan"),
        ("premium", pl.lit(float("nan")), "nan"),
        ("county", pl.lit(None), "it is blank"),
        ("policy_id", pl.lit(""), "it is blank"),
        ("policy_id", pl.lit("\N{NO-BREAK SPACE}"), "it is blank"),
        ("policy_id", pl.lit("#N/A"), "a spreadsheet error"),
        ("policy_id", pl.lit("Err:502"), "a spreadsheet error"),
        ("policy_id", pl.lit("1.23457E+11"), "excel has rounded"),
        ("policy_id", pl.lit("P" * 10_001), "longer than 10,000"),
        ("end_date", pl.date(9999, 12, 31), "9999-12-31"),
    ],
)
def test_one_bad_value_far_down_is_named(synthetic, write, column, value, cause):
    is_csv = write is pl.DataFrame.write_csv
    file = synthetic.path / ("policies.csv" if is_csv else "policies.parquet")
    spoiled = pl.when(pl.row_index() == 29_000).then(value).otherwise(column).alias(column)
    write(taken(synthetic, "policies").with_columns(spoiled), file)
    [message] = synthetic.refusal("policies").splitlines()
    assert message.startswith(f"{file}, row {29_001 + is_csv}")
    assert f"column {column}" in message
    assert cause in message.lower()


@pytest.mark.parametrize(
    "spelling",
    ["{} ", "\t{}", "{}\r", "{}\0", "{}\N{NO-BREAK SPACE}", "\N{ZERO WIDTH SPACE}{}", "{}\ufeff"],
)
def test_an_unseen_sign_far_down_does_not_hide_a_policy_that_stands_twice(synthetic, spelling):
    policies = taken(synthetic, "policies")
    copy = policies.head(1).with_columns(policy_id=pl.format(spelling, "policy_id"))
    pl.concat([policies, copy]).write_parquet(synthetic.path / "policies.parquet")
    refusal = synthetic.refusal()
    assert f"row {len(policies) + 1}" in refusal
    assert "as row 1 does" in refusal


def test_codes_that_first_occur_far_down_are_rated(book):
    policy = pl.read_csv(book.file("policies"), infer_schema=False)
    book.file("policies").unlink()
    number = pl.col("number")
    pl.select(number=pl.int_range(250_000)).join(policy, how="cross").with_columns(
        policy_id=number.cast(pl.String),
        county=pl.when(number == 249_999).then(pl.lit("Atlantis")).otherwise("county"),
        city=pl.when(number == 249_998).then(pl.lit("Anytown")),
    ).drop("number").write_parquet(book.path / "policies.parquet")
    assert book.only("aggregate_loss_costs") == pytest.approx(95.23 * 249_999, abs=1)
    assert book.table("rejected_records").select("row", "value").rows() == [(250_000, "Atlantis")]


def test_faults_of_both_records_and_of_a_table_are_named_together(book):
    book.policies({"amount_of_insurance": 0})
    book.claims({"paid": "much"})
    book.set("key_factors", "factor", -1)
    refusal = book.refusal("record_reconciliation")
    assert all(f"{table}.csv" in refusal for table in ("policies", "claims", "key_factors"))


def test_a_file_of_claims_that_is_supplied_twice_stops_the_review(synthetic):
    shutil.copy(synthetic.path / "claims" / PART, synthetic.path / "claims" / "copy.parquet")
    assert "100.00% of the losses are rejected (repeated)" in synthetic.refusal()


# A different query is the first to read each of these columns.
@pytest.mark.parametrize(
    ("name", "column"),
    [
        ("policies", "county"),
        ("policies", "premium"),
        ("policies", "expiration_date"),
        ("claims", "transaction_date"),
    ],
)
def test_a_damaged_file_is_named_among_whole_ones(synthetic, name, column):
    records, file = taken(synthetic, name), synthetic.path / name / "b [2].parquet"
    file.parent.mkdir()
    records[:1000].write_parquet(file.with_name("a.parquet"))
    records[1000:].write_parquet(file)
    start = pq.read_metadata(file).row_group(0).column(records.columns.index(column))
    with file.open("r+b") as stream:
        stream.seek(start.data_page_offset)
        stream.write(b"\x0f" * 16)
    [message] = synthetic.refusal().splitlines()
    assert message.startswith(f"{file}: it is not a whole Parquet file")
    assert message.isprintable()


@pytest.mark.parametrize("page_version", ["1.0", "2.0"])
@pytest.mark.parametrize("coded", [False, ["claim_id"]])
def test_a_changed_amount_fails_its_checksum(drawn, synthetic, page_version, coded):
    claims, file = taken(synthetic, "claims"), synthetic.path / "claims.parquet"
    options = {"compression": "none", "use_dictionary": coded, "write_statistics": False}
    pq.write_table(
        claims.to_arrow(), file, write_page_checksum=True, data_page_version=page_version, **options
    )
    assert synthetic.open().records("claims").parquet == (file,)
    assert_frame_equal(synthetic.table(), drawn.table())
    largest = claims["paid"].max()
    old, new = (struct.pack("<d", amount) for amount in (largest, 2 * largest))
    file.write_bytes(file.read_bytes().replace(old, new, 1))
    assert synthetic.refusal().startswith(f"{file}: it is not a whole Parquet file")


def test_too_little_memory_blames_no_file(synthetic, monkeypatch):
    monkeypatch.setenv("RATEMAKING_RECORD_MEMORY", "1MB")
    refusal = synthetic.refusal()
    assert "Raise RATEMAKING_RECORD_MEMORY" in refusal
    assert PART not in refusal


def test_a_bad_memory_limit_is_named(book, monkeypatch):
    monkeypatch.setenv("RATEMAKING_RECORD_MEMORY", "plenty")
    assert "RATEMAKING_RECORD_MEMORY is 'plenty'" in book.refusal("policies")


def test_a_review_without_records_does_not_import_duckdb():
    code = (
        "import sys; from ratemaking_assets.lines import open_review;"
        "open_review(sys.argv[1]).tables(); sys.exit('duckdb' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code, EXAMPLES / "homeowners"]).returncode == 0
