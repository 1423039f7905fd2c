"""A rate review from records that are few enough to add up by hand."""

import shutil

import polars as pl
import pytest

from support.rate_reviews import add_table, write_review
from support.records import write_records
from support.reviews import ROOT, row

WAREHOUSE = ROOT.parent / "shared" / "rate_review" / "warehouse"
HEADINGS = {
    "policies": {
        "POL_NBR": "policy_id",
        "TRAN_EFF_DT": "transaction_date",
        "POL_EFF_DT": "effective_date",
        "POL_EXP_DT": "expiration_date",
        "WP_AMT": "written_premium",
    },
    "claims": {
        "CLM_NBR": "claim_id",
        "POL_NBR": "policy_id",
        "LOSS_DT": "accident_date",
        "VAL_DT": "valuation_date",
        "COL_CD": "cause",
        "CAT_CD": "catastrophe",
        "PAID_ITD": "paid_to_date",
        "CASE_OS": "case_reserve",
        "ALAE_ITD": "allocated_expense_to_date",
    },
}
TERMS = [
    {"effective_date": f"{year}-01-01", "expiration_date": f"{year + 1}-01-01"}
    for year in (2023, 2024, 2025)
]
CLAIMS = [
    {"claim_id": "A", "accident_date": "2023-03-01", "transaction_date": "2023-04-01", "paid": 400},
    {"claim_id": "A", "accident_date": "2023-03-01", "transaction_date": "2024-04-01", "paid": 200},
    {"claim_id": "B", "accident_date": "2024-05-01", "paid": 1500, "allocated_expense": 90},
    {"claim_id": "C", "accident_date": "2024-06-01", "paid": 700, "catastrophe": "24-1"},
    {"claim_id": "D", "accident_date": "2025-07-01", "transaction_date": "2025-08-01", "paid": 300},
]


@pytest.fixture
def recorded(review):
    review.file("triangles").unlink()
    review.setting("large_losses.cap", 1000)
    usual = {"segment": "all", "policy_id": "P", "transaction_date": "2024-09-01", "cause": "hail"}
    write_records(review, "claims", CLAIMS, **usual)
    return review


def test_records_give_every_table(recorded):
    recorded.file("experience").unlink()
    policy = {"segment": "all", "policy_id": "P", "premium": 2000, "exposure_units": 4}
    write_records(recorded, "policies", TERMS, **policy)
    add_table(recorded, "rate_changes", {"effective_date": ["2025-01-01"], "change": 0.1})
    review = recorded.open()
    year = row(review.table("experience"), year=2024)
    expected = {"earned_premium": 2000, "exposure": 4, "claims": 1, "losses": 2200, "alae": 90}
    assert {name: year[name] for name in expected} == pytest.approx(expected)
    assert review.table("triangles")["losses"].to_list() == [400, 600, 600, 1000, 1000, 300]
    assert review.table("large_losses")["claim"].to_list() == ["B"]
    assert review.table("catastrophe_losses")["peril", "losses"].rows() == [("hail", 700)]
    assert review.table("catastrophe_history")["non_catastrophe_losses"].to_list() == [
        600,
        1500,
        300,
    ]
    points = review.table("trend_data").filter(
        review.table("trend_data")["period_end"].dt.month() == 12
    )
    assert points["losses"].to_list() == [400, 1000, 300]  # each at 12 months
    assert points["written_premium"].to_list() == pytest.approx([2200, 2200, 2000])
    ultimate = review.table("ultimate_losses")["ultimate_losses"]
    assert ultimate.to_list() == pytest.approx([600, 1000, 300 * 1.25])


def test_claims_alone_are_not_capped_twice(recorded):
    add_table(recorded, "experience", {"year": [2023, 2024, 2025], "earned_premium": 2000})
    year = row(recorded.table("chain_ladder"), measure="reported", year=2024)
    assert (year["to_date"], year["net"]) == (2200, 1000)


def test_a_modeled_cause_is_removed_without_a_code(recorded):
    add_table(recorded, "modeled_losses", {"peril": ["hail"], "loss_ratio": 0.1})
    assert recorded.table("catastrophe_losses")["losses"].to_list() == [600, 2200, 300]


def test_policy_years_are_refused(recorded):
    recorded.setting("experience.basis", "policy_year")
    assert "records are summed by accident year" in recorded.refusal()


@pytest.mark.skipif(not WAREHOUSE.is_dir(), reason="the export is absent")
def test_a_warehouse_export_needs_only_a_mapping(tmp_path):
    forms = ["HO3", "HO4", "HO6"]
    review = write_review(
        tmp_path,
        2025,
        {"effective_date": "2026-10-01", "development": {"evaluation_date": "2025-12-31"}},
        provisions={"provision": ["profit"], "ratio": 0.05},
    )
    mapping = [
        (records, heading, column, None, None)
        for records, columns in HEADINGS.items()
        for heading, column in columns.items()
    ]
    mapping += [
        (records, "FORM_CD", "segment", form, "all") for records in HEADINGS for form in forms
    ]
    kinds = {"NB": "new", "RN": "renewal", "CN": "cancellation"}
    mapping += [("policies", "TRAN_CD", "transaction_type", *pair) for pair in kinds.items()]
    review.write("selections", "name,segment,key,value,reason\nloss_trend,all,,0.05,A thin book\n")
    columns = dict.fromkeys(["records", "heading", "column", "code", "value"], pl.String)
    review.write("mapping", pl.DataFrame(mapping, columns, orient="row"))
    for name in HEADINGS:
        shutil.copyfile(WAREHOUSE / f"{name}.csv", review.file(name))
    claims = pl.read_csv(WAREHOUSE / "claims.csv", infer_schema_length=None)
    latest = (
        claims.filter(pl.col("VAL_DT") <= "2025-12-31")
        .sort("VAL_DT")
        .unique("CLM_NBR", keep="last")
    )
    incurred = (pl.col("PAID_ITD") + pl.col("CASE_OS")).sum()
    tables = review.open().tables(["record_experience", "catastrophe_losses", "summary"])
    assert tables["record_experience"]["losses"].sum() == pytest.approx(
        latest.select(incurred).item()
    )
    coded = latest.drop_nulls("CAT_CD").select(incurred).item()
    assert tables["catastrophe_losses"]["losses"].sum() == pytest.approx(coded)
