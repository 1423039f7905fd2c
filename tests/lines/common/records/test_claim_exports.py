"""An export of claims can be wrong although each of its values is right."""

import shutil
from datetime import date, timedelta

import polars as pl
import pytest

from ratemaking_assets import preview
from ratemaking_assets.filing import disclosures
from ratemaking_assets.lines import line_names
from ratemaking_assets.lines.common.records import claim_amounts, claim_exports
from ratemaking_assets.lines.common.records import reconciliation as records
from support.records import claims_of, record_warnings, sample
from support.reviews import ratemaking, row


def exported(review, **files):
    """Replaces the sample's claims with a file for each function of them."""
    folder = review.path / "claims"
    claims = pl.read_parquet(folder)
    shutil.rmtree(folder)
    folder.mkdir()
    for name, change in files.items():
        change(claims).write_parquet(folder / f"{name}.parquet")
    return claims


def test_a_sound_export_and_none_at_all_raise_no_warning(drawn, book):
    assert record_warnings(drawn) == []
    assert record_warnings(book) == []


@pytest.mark.parametrize("line", line_names())
def test_warnings_are_still_given_on_records_that_stop_the_review(line, tmp_path):
    review = sample(line, tmp_path, 2000)
    exported(review, strays=lambda claims: claims.with_columns(policy_id=pl.lit("unknown")))
    said = ratemaking("check", review.path).stdout
    assert "Error: claims: " in said
    warning = "Warning: record_reconciliation: Some records are rejected"
    assert warning in said
    refused = ratemaking("preview", review.path)
    assert (refused.exit_code, refused.stdout) == (1, "")
    assert refused.stderr.index(warning) < refused.stderr.index("Error: claims: ")


@pytest.mark.parametrize("copies", [2, 3])
def test_a_claim_is_repeated_however_often_it_is_supplied(book, copies):
    book.claims(*[{}, {"paid": 5}] * copies, {"claim_id": "C2", "paid": 7})
    assert row(book.table("record_reconciliation"), outcome="repeated")["rows"] == 2 * copies
    assert book.only("losses") == 7
    assert book.open().flagged(claim_amounts.transactions_are_repeated).is_empty()


def test_extracts_that_overlap_are_refused_at_the_first_copy(synthetic):
    day, first, last = pl.col("transaction_date"), date(2023, 10, 1), date(2023, 12, 31)
    claims = exported(
        synthetic, old=lambda of: of.filter(day <= last), recent=lambda of: of.filter(day >= first)
    )
    both = claims.filter(day.is_between(first, last))
    place = claims.filter(day >= first).select((day <= last).arg_max()).item() + 1
    message = synthetic.refusal().splitlines()[-1]
    assert message.startswith(f"{synthetic.path / 'claims' / 'recent.parquet'}, row {place}: ")
    assert f"of old.parquet, and is the first of {len(both)} such copies" in message
    assert f"from {both['transaction_date'].min()} to {both['transaction_date'].max()}" in message
    assert not synthetic.table("rejected_records").is_empty()


@pytest.mark.parametrize(
    ("count", "between", "is_refused"), [(20, 0, True), (19, 0, False), (20, 1, False)]
)
def test_days_of_duplicates_in_one_file_are_refused_only_beyond_chance(
    book, count, between, is_refused
):
    duplicates = [
        {**claim, "transaction_date": date(2014, 3, 1) + timedelta(2 * number)}
        for number, claim in enumerate(claims_of(count))
    ]
    single = [{"transaction_date": "2014-03-20"}] * between
    book.claims(*claims_of(count), *duplicates, *duplicates, *single)
    problems = book.open().problems(["record_experience"])
    assert [problem.rows for problem in problems] == [(42,)] * is_refused


@pytest.mark.parametrize("column", ["paid", "recovered"])
def test_amounts_with_the_other_sign_are_refused(book, column):
    book.claims({column: 50}, {column: -50})
    assert book.table("record_experience").height == 1
    book.claims({column: 50}, {column: -80})
    assert f"claims, column {column}: it adds up to -30" in book.refusal("record_experience")


def test_a_file_whose_amounts_are_all_under_another_heading_is_refused(synthetic):
    amounts = ["paid", "reserve_change", "recovered"]
    exported(
        synthetic,
        a=lambda of: of[:1000],
        b=lambda of: of[1000:].with_columns(incurred=pl.col("paid")).drop(amounts),
    )
    assert "b.parquet: no transaction has an amount, and incurred is not" in synthetic.refusal()


def test_a_column_that_is_not_read_is_pointed_out_once(synthetic):
    salvage = {"recovered": "salvage"}
    exported(synthetic, a=lambda of: of[:9].rename(salvage), b=lambda of: of[9:].rename(salvage))
    lines = ratemaking("check", synthetic.path).stdout.splitlines()
    [warning] = [line for line in lines if "salvage" in line]
    assert "See records claims, file a.parquet, headings salvage." in warning


def test_the_report_names_a_column_that_is_not_read_as_it_is_written(synthetic):
    exported(synthetic, part_1=lambda of: of.rename({"recovered": "salvage_paid"}))
    figures = disclosures.warnings(synthetic.open()).frame["figures"]
    assert "File part_1.parquet, headings salvage_paid" in figures


def test_the_report_says_where_a_warning_on_the_records_points(synthetic):
    exported(synthetic, dry=lambda of: of.filter(~pl.col("cause").is_in(["water", "freezing"])))
    synthetic.setting("excess.segments", [])
    synthetic.file("class_factors").unlink()
    found = disclosures.warnings(synthetic.open()).frame["place", "figures"].rows()
    assert {("Water", ""), ("Owners, form", "Codes 3")} <= set(found)


def test_a_preview_does_not_keep_a_doubtful_export_to_itself(synthetic, caplog):
    exported(synthetic, rises=lambda of: of.with_columns(pl.col("reserve_change").clip(0)))
    warning = "record_reconciliation: No reserve ever decreases"
    assert f"Warning: {warning}" in ratemaking("preview", synthetic.path).stderr
    preview(synthetic.path)
    assert warning in caplog.text


@pytest.mark.parametrize(
    ("months", "gaps"),
    [
        ([2, 3, 4, 6, 7], [(date(2014, 4, 9), date(2014, 6, 9))]),
        ([2, 3, 4, 5, 6], []),
        ([3, 6, 9, 12], []),
    ],
)
def test_a_month_without_bookings_is_pointed_out_unless_that_is_the_custom(book, months, gaps):
    days = [date(2014, month, 9) for month in months]
    book.claims(*(claim for day in days for claim in claims_of(20, transaction_date=day)))
    assert book.open().flagged(claim_exports.claims_skip_months).rows() == gaps


def test_a_year_whose_claims_are_missing_is_pointed_out(synthetic):
    in_year = pl.col("accident_date").is_between(date(2022, 10, 1), date(2023, 9, 30))
    lost = in_year & pl.col("segment").eq("owners")
    claims = exported(synthetic, rest=lambda of: of.filter(~lost))
    [found] = synthetic.open().flagged(claim_exports.year_has_few_claims).to_dicts()
    expected = pytest.approx(claims.filter(lost)["claim_id"].n_unique(), rel=0.25)
    assert found == {"segment": "owners", "year": 2023, "claims": 0, "expected_claims": expected}


@pytest.mark.parametrize("suffix", ["parquet", "csv"])
@pytest.mark.parametrize(("name", "column"), [("claims", "recovered"), ("policies", "city")])
def test_a_file_that_lacks_a_column_of_the_others_is_named(synthetic, name, column, suffix):
    folder = synthetic.path / name
    rows = pl.read_parquet(folder)
    shutil.rmtree(folder)
    folder.mkdir()
    rows[:100].write_parquet(folder / "a.parquet")
    for stem, part in (("b", rows[100:200]), ("c", rows[200:])):
        getattr(part.drop(column), f"write_{suffix}")(folder / f"{stem}.{suffix}")
    found = synthetic.open().flagged(records.files_lack_columns)
    assert found.rows() == [(name, f"b.{suffix}", column)]


def test_a_column_that_a_folder_gives_is_not_lacking(synthetic):
    claims = exported(synthetic, a=lambda rows: rows.filter(pl.col("cause") != "fire"))
    (folder := synthetic.path / "claims" / "cause=fire").mkdir()
    claims.filter(cause="fire").drop("cause").write_parquet(folder / "b.parquet")
    assert synthetic.open().flagged(records.files_lack_columns).is_empty()


@pytest.mark.parametrize(("rows", "is_full"), [(1_048_575, True), (1_048_576, False)])
def test_a_file_that_excel_may_have_cut_off_is_named(book, rows, is_full):
    book.claims({})
    header, transaction = book.file("claims").read_text().splitlines(keepends=True)
    book.write("claims", header + transaction * rows)
    found = book.open().flagged(records.files_fill_a_sheet)
    assert found.rows() == [("claims", "claims.csv", rows)] * is_full


def test_a_folder_s_heading_that_is_not_read_is_named(synthetic):
    claims = exported(synthetic)
    (folder := synthetic.path / "claims" / "State=ZZ" / "segment=owners").mkdir(parents=True)
    claims.write_parquet(folder / "a.parquet")
    found = synthetic.open().flagged(records.columns_are_not_read)
    assert found.rows() == [("claims", "a.parquet", "State")]


@pytest.mark.parametrize(("count", "is_named"), [(1000, True), (999, False)])
def test_a_segment_without_any_claim_is_named(book, count, is_named):
    book.policies(*({"policy_id": f"P{number}"} for number in range(count)))
    found = book.open().flagged(claim_exports.policies_have_no_claims)
    assert found.rows() == [("owners", None, None, 1000)] * is_named


@pytest.mark.parametrize(("count", "is_named"), [(40, True), (39, False)])
def test_so_is_a_territory_that_should_have_twenty(book, count, is_named):
    book.policies({}, {"policy_id": "P2", "county": "Bucks"})
    book.claims(*claims_of(count))
    found = book.open().flagged(claim_exports.policies_have_no_claims)
    assert (
        found.rows()
        == [("owners", "county", "Bucks", 1), ("owners", "territory", "44", 1)] * is_named
    )


@pytest.mark.parametrize(("column", "code"), [("deductible", "250"), ("construction", "masonry")])
def test_so_is_any_other_code_of_the_policies(book, column, code):
    # The second policy has earned the 183 days from April 1 to the review date.
    spring = {"effective_date": "2014-04-01", "expiration_date": "2015-04-01"}
    book.policies({}, {"policy_id": "P2", column: code, **spring})
    book.claims(*claims_of(60))
    found = book.open().flagged(claim_exports.policies_have_no_claims)
    assert found.rows() == [("owners", column, code, 0.5)]


def accidents(months, count):
    return [
        {
            "claim_id": f"{month}-{number}",
            "accident_date": f"{month}-09",
            "transaction_date": "2014-12-01",
        }
        for month in months
        for number in range(count)
    ]


YEAR = ["2013-10", "2013-11", "2013-12", *(f"2014-0{month}" for month in range(1, 10))]


@pytest.mark.parametrize(
    ("claims", "gaps"),
    [
        (accidents(YEAR, 20), []),
        (accidents(YEAR[:-1], 20), [(date(2014, 8, 9), None)]),
        (accidents(YEAR[:-1], 19), []),
        (accidents(YEAR[:-4], 5), [(date(2014, 5, 9), None)]),
        (accidents(YEAR[:4] + YEAR[6:], 10), [(date(2014, 1, 9), date(2014, 4, 9))]),
        (accidents(YEAR[::3], 60), []),
        (accidents(["2001-01"], 1) + accidents(YEAR, 20), []),
    ],
    ids=["whole", "cut", "by chance", "thin and cut", "gap", "by quarter", "one of long ago"],
)
def test_months_without_accidents_are_pointed_out_though_bookings_go_on(book, claims, gaps):
    book.claims(*claims)
    found = book.open().flagged(claim_exports.accidents_skip_months)
    assert found.rows() == [("owners", *gap) for gap in gaps]


@pytest.mark.parametrize(
    ("count", "closed_on", "released", "is_named"),
    [
        (1000, "2014-03-01", 900, True),
        (1000, "2015-03-01", 900, True),
        (1000, "2014-03-01", 800, False),
        (1000, "2014-03-01", 950, False),
        (999, "2014-03-01", 900, False),
    ],
)
def test_an_export_of_closed_claims_is_pointed_out(book, count, closed_on, released, is_named):
    closing = {"transaction_date": closed_on, "reserve_change": -released}
    book.claims(*claims_of(count), {"reserve_change": 900, "claim_id": "C1", "paid": 0}, closing)
    assert book.open().flagged(claim_exports.no_claim_is_open).rows() == [(count,)] * is_named


@pytest.mark.parametrize(("count", "is_named"), [(20, True), (19, False)])
def test_claims_whose_opening_reserves_were_cut_off_are_pointed_out(book, count, is_named):
    book.claims(*claims_of(count, reserve_change=-900), {"claim_id": "X", "reserve_change": 50_000})
    found = book.open().flagged(claim_exports.reserves_end_below_zero)
    assert found.rows() == [(2014, 20)] * is_named
