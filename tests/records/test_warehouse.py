"""A warehouse's export reconciles to its own totals with a mapping alone."""

import shutil

import polars as pl
import pytest

from support.reviews import ROOT, ReviewCopy, row

EXPORT = ROOT.parent / "shared" / "rate_review" / "warehouse"
SETTINGS = """kind = "rate_review"
effective_date = 2026-10-01
[development]
evaluation_date = 2026-03-31
"""
MAPPING = """records,heading,column,code,value
policies,POL_NBR,policy_id,,
policies,TRAN_CD,transaction_type,NB,new
policies,TRAN_CD,transaction_type,RN,renewal
policies,TRAN_CD,transaction_type,CN,cancellation
policies,TRAN_EFF_DT,transaction_date,,
policies,POL_EFF_DT,effective_date,,
policies,POL_EXP_DT,expiration_date,,
policies,WP_AMT,written_premium,,
policies,,segment,,homes
claims,CLM_NBR,claim_id,,
claims,POL_NBR,policy_id,,
claims,,segment,,homes
claims,LOSS_DT,accident_date,,
claims,VAL_DT,valuation_date,,
claims,COL_CD,cause,,
claims,CAT_CD,catastrophe,,
claims,PAID_ITD,paid_to_date,,
claims,CASE_OS,case_reserve,,
claims,ALAE_ITD,allocated_expense_to_date,,
"""


@pytest.mark.skipif(not EXPORT.is_dir(), reason="The export is not beside this checkout.")
def test_the_warehouse_reconciles(tmp_path):
    review = ReviewCopy(tmp_path / "homes" / "2025-12-31" / "TX")
    shutil.copytree(EXPORT, review.path, copy_function=shutil.copyfile)
    review.path.chmod(0o755)
    (review.path / "review.toml").write_text(SETTINGS)
    review.write("mapping", MAPPING)
    review.write("provisions", "segment,provision,ratio,fixed_share\nhomes,profit,0.05,0\n")
    review.write(
        "selections", "name,segment,key,value,reason\nloss_trend,homes,,0.05,A thin book\n"
    )
    policies, claims = (pl.read_csv(EXPORT / f"{name}.csv") for name in ("policies", "claims"))
    latest = claims.sort("VAL_DT").unique("CLM_NBR", keep="last")
    incurred = latest["PAID_ITD"] + latest["CASE_OS"]
    tables = review.open().tables(["record_reconciliation", "triangles", "summary"])
    outcomes = tables["record_reconciliation"]
    read = row(outcomes, records="policies", outcome="read")
    assert read["rows"] == len(policies)
    assert read["written_premium"] == pytest.approx(policies["WP_AMT"].sum(), abs=0.01)
    used = row(outcomes, records="claims", outcome="used")
    assert (used["rows"], used["claims"]) == (len(claims), len(latest))
    assert used["losses"] == pytest.approx(incurred.sum(), abs=0.01)
    assert used["allocated_expense"] == pytest.approx(latest["ALAE_ITD"].sum(), abs=0.01)
    diagonal = tables["triangles"].sort("age").unique("accident_year", keep="last")
    ordinary = incurred.filter(latest["CAT_CD"].is_null()).sum()
    assert diagonal["losses"].sum() == pytest.approx(ordinary, abs=0.1)
