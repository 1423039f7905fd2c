"""Each option, on a level book whose answer can be worked out by hand."""

import polars as pl
import pytest

from ratemaking_assets import preview
from support.cells import review_disagreements
from support.rate_reviews import YEARS, add_table, change, triangle
from support.reviews import ROOT, row

SMALLEST = ROOT.parent / "shared" / "rate_review" / "smallest"
approx = pytest.approx


def level(loss_ratio):
    return approx(loss_ratio / 0.75 - 1)


@pytest.mark.skipif(not SMALLEST.is_dir(), reason="the folder is absent")
def test_the_smallest_review():
    assert preview(SMALLEST)["indicated_change"].to_list() == approx([0.094314] * 2, abs=5e-7)


def test_what_is_not_supplied_is_skipped(review):
    tables = review.open().tables(["summary", "pure_premium_indications", "catastrophe_loads"])
    assert tables["summary"]["indicated_change"][-1] == level(0.6)
    assert tables["pure_premium_indications"]["indicated_rate"].item() == approx(400)
    assert tables["catastrophe_loads"].is_empty()
    review.write("experience", review.read("experience").drop("exposure", "claims"))
    assert review.table("pure_premium_indications").is_empty()
    assert change(review) == level(0.6)


def test_an_exposure_base_of_dollars_loses_nothing_to_rounding(review):
    review.setting("rounding", "filing")
    review.setting("indication.method", "pure_premium")
    review.set("experience", "exposure", 7e8)
    assert change(review) == level(0.6)


def test_trend_runs_to_the_average_accident_date_of_any_term_and_period(review):
    review.select("loss_trend", "all", "", 0.1)
    review.select("prospective_loss_trend", "all", "", 0.2)
    review.setting("policy_months", 6)
    review.setting("in_force_months", 24)
    # From July 2025 to July 2026, then half of 24 months and half of 6.
    factors = review.table("loss_trend_factors")
    assert row(factors, year=2023)["trend_factor"] == approx(1.1**2 * 1.2**2.25)
    review.setting("experience.basis", "policy_year")
    review.setting("trend.prospective_from", "2026-04-01")
    factors = review.table("loss_trend_factors")
    assert row(factors, year=2023)["trend_factor"] == approx(1.1**2.5 * 1.2**1.5)


def test_year_weights_apply_to_ratios_and_a_year_without_weight_earns_no_credibility(review):
    review.set("experience", "earned_premium", 2e6, year=2025)
    review.setting("experience.year_weights", [0, 0, 0, 0.4, 0.6])
    [found] = review.table("loss_ratio_indications").to_dicts()
    assert found["loss_ratio"] == approx(0.4 * 0.6 + 0.6 * 0.3)
    assert found["credibility"] == approx((600 / 1082) ** 0.5)


def test_each_way_of_on_leveling(review):
    changes = {"effective_date": ["2025-07-01"], "change": 0.2}
    for in_force, share in (("no", 1 / 8), ("yes", 1 / 2)):
        add_table(review, "rate_changes", changes | {"in_force": in_force})
        factors = review.table("on_level_premiums")["on_level_factor"]
        assert factors.to_list() == approx([1.2] * 4 + [1.2 / (1 + 0.2 * share)])
    review.write("experience", review.read("experience").with_columns(on_level_factor=1.5))
    assert change(review) == level(0.4)


def test_the_complement_in_each_form(review):
    review.select("credibility", "all", "", 0.5)
    assert change(review) == approx(-0.1)
    review.setting("credibility.complement", "last_indication")
    assert "has none" in review.refusal()
    last = {"effective_date": ["2025-07-01"], "indicated_change": 0.21, "filed_change": 0.1}
    add_table(review, "prior_revisions", last)
    assert change(review) == approx(-0.05)
    review.select("complement_loss_ratio", "all", "", 0.9)
    assert change(review) == approx(0)
    review.select("complement", "all", "", 0.3)
    assert "selected in two forms" in review.refusal()


def test_large_and_catastrophe_losses_are_replaced_by_loads(review):
    losses = [600_000, 1_100_000, 600_000, 840_000, 300_000]  # at 60, 48, 36, 24 and 12 months
    review.write("experience", review.read("experience").with_columns(losses=pl.Series(losses)))
    review.setting("large_losses.cap", 100_000)
    add_table(review, "large_losses", {"year": [2022], "claim": "A", "losses": 229_000})
    events = {"year": [2022, 2024, 2016], "peril": ["Hurricane", "hail", "hail"]}
    add_table(review, "catastrophe_losses", events | {"losses": [371_000, 360_000, 240_000]})
    add_table(review, "modeled_losses", {"peril": ["hurricane"], "loss_ratio": 0.04})
    assert "nothing indicates a catastrophe_ratio" in review.refusal()
    history = {"year": range(2016, 2026), "non_catastrophe_losses": 600_000}
    add_table(review, "catastrophe_history", history)
    opened = review.open()
    assert opened.table("ultimate_losses")["ultimate_losses"].to_list() == approx([600_000] * 5)
    # Excess is 129,000 over 2,580,000 reported, and hail 600,000 over ten years of 600,000.
    assert opened.table("summary")["indicated_change"][-1] == level(0.6 * 1.05 * 1.1 + 0.04)
    assert review_disagreements(opened) == []
    review.scale("catastrophe_losses", "losses", 10, year=2024)
    assert "catastrophes.in_experience" in review.refusal()


def test_benktander_and_weights(review):
    review.select("expected_loss_ratio", "all", 2025, 0.8)
    review.select("benktander_weight", "all", 2025, 0.75)
    latest = row(review.table("ultimate_losses"), year=2025)
    assert latest["bornhuetter_ferguson"] == approx(300_000 + 400_000)
    assert latest["benktander"] == approx(300_000 + 350_000)
    assert latest["ultimate_losses"] == approx(0.75 * 650_000 + 0.25 * 600_000)
    review.select("paid_chain_ladder_weight", "all", 2025, 0.25)
    assert "cannot be computed" in review.refusal()
    review.select("paid_chain_ladder_weight", "all", 2025, 0.5)
    assert "add to over 1" in review.refusal()


@pytest.mark.parametrize(
    ("curve", "growth"),
    [("exponential", lambda age: 0.5 ** (age / 12)), ("inverse_power", lambda age: 72 / age**2)],
)
def test_a_fitted_tail_continues_the_curve(review, curve, growth):
    shares = {12: 1.0}
    for age in range(12, 120, 12):
        shares[age + 12] = shares[age] * (1 + growth(age))
    add_table(review, "triangles", triangle(100_000, shares))
    review.setting("development.tail", curve)
    review.setting("development.tail_to_age", 120)
    assert review.table("development_factors")["to_ultimate"][0] == approx(shares[120])


def test_a_tail_that_cannot_be_fitted_must_be_selected(review):
    add_table(review, "triangles", triangle(1e5, {12: 1, 24: 1.1, 36: 1.3, 48: 1.7, 60: 2.5}))
    review.setting("development.tail", "exponential")
    assert "nothing indicates a tail_factor" in review.refusal()
    review.select("tail_factor", "all", "", 1.2)
    assert review.table("development_factors")["to_ultimate"][0] == approx(3)


def test_actual_against_expected_development(review):
    add_table(review, "prior_link_ratios", {"age": [12, 24], "link_ratio": [1.5, 1.25]})
    total = row(review.table("actual_versus_expected"), accident_year=None)
    assert (total["expected"], total["difference"]) == approx((270_000, 30_000))


def test_a_law_change_for_new_policies_phases_in(review):
    law = {"effective_date": ["2025-01-01"], "change": 0.1, "new_policies_only": "yes"}
    add_table(review, "benefit_changes", law)
    factors = review.table("benefit_factors")["benefit_factor"]
    assert factors.to_list() == approx([1.1] * 4 + [1.1 / 1.05])


def test_the_total_weights_segments_on_their_latest_premium(review):
    for table in ("experience", "triangles", "provisions", "selections"):
        rows = review.read(table)
        review.write(table, pl.concat([rows, rows.with_columns(segment=pl.lit("HO-3"))]))
    review.scale("experience", "earned_premium", 3, segment="HO-3")
    assert change(review) == level(1.2 / 4)


def test_the_range_is_seeded_and_matches_the_lognormal(review):
    assert review.table("indication_ranges").is_empty()  # a level book has no measurable error
    add_table(
        review,
        "experience",
        {"year": YEARS, "earned_premium": [1e6, 2e6] * 2 + [1e6], "claims": 300},
    )
    opened = review.open()
    [error] = opened.table("uncertainties").to_dicts()
    assert error["combined"] == approx(pl.Series([0.6, 0.3] * 2 + [0.6]).std() / 5**0.5 / 0.48)
    found = opened.table("indication_ranges").row(0, named=True)
    variation = 1 + error["combined"] ** 2
    high = variation**-0.5 * pl.select((pl.lit(variation).log().sqrt() * 1.28155).exp()).item()
    assert 1 + found["high"] == approx((1 + found["indicated_change"]) * high, rel=1e-3)
    assert review.table("indication_ranges").equals(opened.table("indication_ranges"))
