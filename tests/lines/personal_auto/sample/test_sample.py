"""A synthetic review runs from records to rate pages, and finds the truth that was planted."""

import shutil
import statistics

import polars as pl
import pytest

from support.auto_records import BI, UM
from support.calculator import to
from support.records import beside_planted, sample
from support.reviews import ReviewCopy, ratemaking, row

# The standard error of a mean loss cost is about this over the root of the number of claims.
SPREAD = 1.5
DERIVED = (
    *("triangles", "experience", "excess_history", "trend_data", "present_level", "deductibles"),
    *("vehicle_ages", "territory_experience", "tiers", "tier_exposures", "written_limits"),
    "first_party_experience",
)


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    return sample("personal_auto", tmp_path_factory.mktemp("large"), 2_000_000).open()


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    return sample("personal_auto", tmp_path_factory.mktemp("small"), 60_000)


@pytest.fixture
def copy(small, tmp_path):
    return small.copied(tmp_path)


def errors(found, column, claims):
    """How many standard errors each figure is from the truth."""
    return ((found[column] / found[f"{column}_planted"] - 1) * claims.sqrt() / SPREAD).abs()


def test_the_planted_cost_level_is_recovered(large):
    claims = large.table("experience").group_by("segment").agg(pl.col("claims").sum())
    found = beside_planted(large, "statewide_indications").join(claims, on="segment")
    found = found.with_columns(pl.col("^indicated_change.*$") + 1)
    gaps = errors(found, "indicated_change", found["claims"])
    assert gaps.max() < 3
    # The present loss costs would not pass for the truth.
    assert (
        errors(found.with_columns(indicated_change=1), "indicated_change", found["claims"]).max()
        > 3
    )


def test_the_planted_relativities_are_recovered(large):
    found = beside_planted(large, "relativities")
    assert errors(found, "relativity", found["claims"]).max() < 3
    assert statistics.correlation(found["relativity"], found["relativity_planted"]) > 0.9


def test_the_planted_loss_costs_are_recovered(large):
    for exhibit, tolerance in (("base_loss_costs", 0.08), ("uninsured_tiers", 0.15)):
        found = beside_planted(large, exhibit)
        true = found["filed_loss_cost_planted"].to_list()
        assert found["filed_loss_cost"].to_list() == pytest.approx(true, rel=tolerance)


def test_the_underinsured_model_needs_no_implied_input(large):
    assert set(large.table("underinsured_model")["source"]) == {"modeled"}
    assert "tiers" not in large.supplied
    tiers = large.table("tiers")
    assert tiers["implied_class_factor"].to_list() == pytest.approx(
        [0.63 + 0.2 + 0.2] * 2, abs=0.01
    )
    assert tiers["single_car_share"].to_list() == pytest.approx([0.35] * 2, abs=0.015)
    uninsured = 0.02 * (0.35 + 0.65 * 0.8) / (0.07 * 1.03)
    assert tiers["insured_share"].to_list() == pytest.approx([1 - uninsured] * 2, abs=0.04)


def test_development_trend_and_expense_reach_the_territories(copy):
    before = row(copy.table("territory_experience"), segment=BI, territory="01")
    copy.select("link_ratio", BI, 15, 2)
    copy.select("loss_trend", BI, "", 0.2)
    copy.select("lae_ratio", "liability", "", 0.3)
    review = copy.open()
    factors = review.table("development_factors").filter(segment=BI)
    years = review.table("record_experience").filter(
        pl.col("year") > 2021, segment=BI, territory="01"
    )
    projected = [
        to(0, losses * row(factors, age=15 + 12 * back)["to_ultimate"] * 1.3 * 1.2**back)
        for back, losses in enumerate(reversed(years["losses"].to_list()))
    ]
    after = row(review.table("relativities"), segment=BI, territory="01")
    assert after["experience_loss_cost"] == to(2, sum(projected) / years["exposures"].sum())
    assert after["experience_loss_cost"] > 1.5 * before["experience_loss_cost"]


def test_the_derived_tables_give_the_same_review_without_the_records(copy):
    review = copy.open()
    for name, frame in review.tables(DERIVED).items():
        copy.write(name, frame)
    pages = review.tables(["summary", "filed_loss_costs", "motorist_loss_costs"])
    for name in ("policies", "claims"):
        shutil.rmtree(copy.path / name)
    from_tables = copy.open()
    assert all(from_tables.table(name).equals(frame) for name, frame in pages.items())


def test_records_of_a_state_without_options(copy):
    for section in ("tort", "stacking", "first_party_benefits"):
        copy.setting(section, None)
    copy.setting("basic_limits", {BI: "25/50", "property_damage": 10_000})
    copy.drop("present_loss_costs", segment="first_party_benefits")
    copy.drop("rate_changes", segment="first_party_benefits")
    for file in copy.path.glob("*/*.parquet"):
        kept = ~pl.col("segment").is_in(["first_party_benefits", "work_loss"])
        pl.read_parquet(file.read_bytes()).filter(kept).write_parquet(file)
    tables = copy.open().tables()
    assert set(tables["motorist_loss_costs"]["tort", "stacking"].rows()) == {("all", "non_stacked")}
    assert "first_party_benefits" not in tables["summary"]["segment"]
    exposures = tables["tier_exposures"].filter(segment=UM)["exposures"].sum()
    assert exposures == pytest.approx(row(tables["experience"], segment=UM, year=2024)["exposures"])


def test_the_next_review_is_rated_at_the_filed_loss_costs(copy, tmp_path):
    out = tmp_path / "next"
    result = ratemaking(
        "new", "personal_auto", "2025-12-31", "ZZ", "--from", copy.path, "--root", out
    )
    assert result.exit_code == 0, result.output
    review, rolled = copy.open(), ReviewCopy(out / "personal_auto" / "2025-12-31" / "ZZ")
    for segment, newer in ((BI, 1), ("collision", 1.05)):
        filed = row(review.table("base_loss_costs"), segment=segment, territory="01")
        present = row(rolled.read("present_loss_costs"), segment=segment, territory="01")
        assert float(present["present_loss_cost"]) == to(0, filed["filed_loss_cost"] * newer)
    present = row(rolled.read("present_uninsured_loss_costs"), tier="1")["present_loss_cost"]
    assert float(present) == row(review.table("uninsured_tiers"), tier="1")["filed_loss_cost"]
    assert len(rolled.read("class_factors").drop_nulls()) == 15


@pytest.mark.parametrize(
    ("name", "lost", "table"),
    [
        ("claims", ["comprehensive"], "excess_history"),
        ("policies", ["comprehensive", "collision"], "vehicle_ages"),
    ],
)
def test_a_needed_table_that_the_records_leave_empty_is_refused(copy, name, lost, table):
    copy.setting("records.maximum_rejected_share", 1)
    for file in (copy.path / name).iterdir():
        pl.read_parquet(file).filter(~pl.col("segment").is_in(lost)).write_parquet(file)
    assert f"{table}: it is not supplied, and the records give it no rows" in copy.refusal()
