"""The personal auto example, and changes to it checked against independent arithmetic."""

import math
import statistics
from datetime import date

import polars as pl
import pytest

from ratemaking_assets.analysis.reconciliation import reconcile
from support.auto_records import BI, FPB, PD, UIM, UM
from support.calculator import to
from support.reviews import example, row

# Each with its decimal places.
RATE_PAGES = {
    "filed_loss_costs": 0,
    "model_year_loss_costs": 0,
    "added_medical_loss_costs": 0,
    "added_benefit_loss_costs": 2,
    "motorist_loss_costs": 2,
}


def injury_cost(lae=1.11, to_ultimate=1.12, trend=0.034, years=2.58, losses=63_378_060):
    """The 2014 bodily injury loss cost, unrounded. The defaults are the filing's."""
    return to(0, losses * to_ultimate * lae) * to(3, (1 + trend) ** years) / 1_660_903


def change(review, segment, column="filed_change"):
    return row(review.table("summary"), segment=segment)[column]


def test_the_filing_is_reproduced():
    review = example("personal_auto")
    total = row(review.table("summary"), segment="total")
    assert (total["indicated_change"], total["filed_change"]) == (-0.001, -0.002)
    reconciliation = reconcile(review)
    figures = reconciliation.figures
    assert (reconciliation.exact, len(figures)) == (10_743, 10_764)
    filed = figures.filter(exhibit="filed_loss_costs", column="filed_loss_cost")
    assert filed["exact"].to_list() == [True] * 360
    known = pl.read_csv(review.folder.published / "known_differences.csv")
    assert len(known) == len(reconciliation.differences)


def test_the_calculator_gives_the_filed_figure():
    assert to(2, injury_cost()) == 51.71


@pytest.mark.parametrize(
    ("selection", "factors"),
    [
        (("lae_ratio", BI, "", 0.15), {"lae": 1.15}),
        (
            ("link_ratio", BI, 15, 1.1),
            {"to_ultimate": to(3, 1.1 * 1.058 * 1.018 * 1.002**2 * 1.001)},
        ),
        (("frequency_trend", BI, "", 0.01), {"trend": to(3, 1.05 * 1.01) - 1}),
        (("claim_cost_trend", BI, "", 0.08), {"trend": to(3, 1.08 * 0.985) - 1}),
        (("loss_trend", BI, "", -0.02), {"trend": -0.02}),
    ],
)
def test_a_selection_reaches_the_territory_loss_costs(personal_auto, selection, factors):
    personal_auto.select(*selection)
    review = personal_auto.open()
    expected = to(3, to(2, injury_cost(**factors)) / 53.36 - 1)
    assert change(review, BI) == expected != -0.031
    filed = row(review.table("filed_loss_costs"), segment=BI, territory="01", tort="full")
    assert filed["filed_loss_cost"] == to(0, 127 * (1 + expected) * 0.947)


def test_blank_losses_are_the_diagonal(personal_auto):
    personal_auto.set("experience", "losses", None, segment=BI)
    assert change(personal_auto, BI) == -0.074


def test_uninsured_motorists_follows_the_injury_trend_unless_selected(personal_auto):
    personal_auto.select("loss_trend", BI, "", 0.07)
    assert row(personal_auto.table("loss_trends"), segment=UM)["loss_trend"] == 0.07
    personal_auto.select("loss_trend", UM, "", 0)
    pooled = to(2, 26_265_190 / 5_056_514)
    assert change(personal_auto, UM, "indicated_change") == to(3, pooled / 4.84 - 1)


def test_trend_weight_goes_to_the_region_and_then_to_all_states(personal_auto):
    latest = {"segment": PD, "period_end": "2015-03-31"}
    personal_auto.set("trend_data", "claims", 2656, **latest)  # 0.5² × 10,623
    personal_auto.set("regional_trend_data", "claims", 6799, **latest)  # 0.8² × 10,623

    def weighted():
        return row(personal_auto.table("loss_trends"), segment=PD)["weighted_trend"]

    assert weighted() == to(3, 0.047 * 0.5 + 0.040 * 0.5)
    personal_auto.select("multistate_trend", PD, "", 0.1)
    assert weighted() == to(3, 0.047 * 0.5 + 0.040 * 0.3 + 0.1 * 0.2)
    personal_auto.setting("trend.region", None)
    assert weighted() == to(3, 0.047 * 0.5 + 0.1 * 0.5)


def test_another_number_of_fitted_quarters(personal_auto):
    personal_auto.setting("trend.fit_quarters", 9)
    costs = personal_auto.read("trend_data").filter(segment=PD)["claim_cost"].tail(9)
    slope, _ = statistics.linear_regression(range(9), [math.log(float(cost)) for cost in costs])
    fit = row(personal_auto.table("loss_trends"), segment=PD)["state_fit"]
    assert fit == to(3, math.exp(4 * slope) - 1) != 0.047


@pytest.mark.parametrize(
    ("claims", "credibility", "later"), [(100, 0.5, 0.5), (1000, 0.8, 0.5), (2800, 1, 0.7)]
)
def test_few_claims_lower_credibility_and_the_later_weight(
    personal_auto, claims, credibility, later
):
    personal_auto.set("experience", "claims", claims, segment=BI)
    own = (95_893_451 * to(3, 1.034**3.58) / 1_776_183, injury_cost())
    first, second = (to(2, credibility * cost + (1 - credibility) * 53.36 * 1.034) for cost in own)
    cost = row(personal_auto.table("statewide_indications"), segment=BI)["projected_loss_cost"]
    assert cost == to(2, first * (1 - later) + second * later)


def test_a_storm_moves_comprehensive_only_by_its_share_of_the_history(personal_auto):
    personal_auto.set("excess_history", "wind_and_water_losses", 159_255_900, year=2014)
    personal_auto.set("excess_history", "paid_losses", 228_256_579, year=2014)
    history = personal_auto.read("excess_history").cast(pl.Float64).rows()
    normal = to(3, statistics.mean(to(3, wind / (paid - wind)) for _, wind, paid in history))
    adjustment = to(0, 69_000_679 * (normal - to(3, 159_255_900 / 69_000_679)))
    losses = to(0, 228_256_579 * 1.155) + to(0, adjustment * 1.155)
    cost = to(2, losses * to(3, 1.031**2.58) / 1_453_683)
    assert change(personal_auto, "comprehensive") == to(3, cost / 68.19 - 1) > 0.05


@pytest.mark.parametrize(
    ("effective", "months", "years"),
    [(date(2016, 5, 1), 12, 2.83), (date(2016, 11, 15), 6, 3.13), (date(2015, 7, 1), 1, 1.54)],
)
def test_other_dates_and_terms(personal_auto, effective, months, years):
    personal_auto.setting("effective_date", effective)
    personal_auto.setting("policy_months", months)
    assert change(personal_auto, BI) == to(3, to(2, injury_cost(years=years)) / 53.36 - 1)


def test_an_effective_date_in_the_next_model_year(personal_auto):
    personal_auto.setting("effective_date", date(2016, 12, 1))
    review = personal_auto.open()
    shares = personal_auto.read("vehicle_ages").filter(segment="collision", period_end="2018-06-30")
    by_age = personal_auto.read("model_years").filter(segment="collision")["relativity"]
    relativities = [1.10, 1.05, *map(float, by_age), *[0.48] * 3]
    second = to(3, statistics.fmean(relativities, [float(share) for share in shares["share"]]))
    trend = row(review.table("model_year_trends"), segment="collision")
    assert trend["factor"] == to(3, to(3, (0.727 * 10 + second * 2) / 12) / 0.682)
    symbols = row(review.table("symbol_trends"), segment="collision", year=2014)
    assert symbols["projected_relativity"] == to(3, 1.561 + (1.567 - 1.561) * 2 / 3)


def test_a_review_of_years_that_end_in_september(personal_auto):
    personal_auto.setting("development.evaluation_date", date(2014, 12, 31))
    personal_auto.set("vehicle_ages", "period_end", "2014-09-30", basis="earned")
    dated = personal_auto.path.parent
    personal_auto.path = dated.rename(dated.with_name("2014-09-30")) / "PA"
    review = personal_auto.open()
    assert change(review, BI) == to(3, to(2, injury_cost(years=2.83)) / 53.36 - 1)
    middle = row(
        review.table("average_symbol_relativities"),
        segment="collision",
        period_end=date(2014, 3, 31),
    )
    symbols = row(review.table("symbol_trends"), segment="collision", year=2014)
    assert symbols["experience_relativity"] == middle["relativity"] < 1.492


def test_without_a_change_of_base_year_there_is_no_offset(personal_auto):
    personal_auto.setting("model_year.filed_base", 2016)
    costs = row(personal_auto.table("base_loss_costs"), segment="collision", territory="01")
    assert costs["filed_loss_cost"] == to(0, 218 * 0.943 * 1.018) != 211


def test_the_lower_component_of_the_single_limit_is_discounted(personal_auto):
    personal_auto.select("filed_change", PD, "", -0.6)
    filed = 74.98 + to(2, to(2, to(2, 96.94 * 0.4) * 1.45) * 0.894)
    review = personal_auto.open()
    assert change(review, "single_limit") == to(3, filed / 201.99 - 1)
    assert change(review, "single_limit", "indicated_change") == 0.038


def test_first_party_selections_reach_the_pages_and_the_summary(personal_auto):
    personal_auto.drop("selections", name="total_limits_change")
    personal_auto.select("added_medical_factor", FPB, "", 1.5)
    personal_auto.select("excess_change", FPB, "", 0.1)
    review = personal_auto.open()
    combined = ((29.89 + (46.14 - 29.89 - 12.21) * 2) * 0.968 + 12.21 * 1.1) / 46.14
    assert change(review, FPB) == to(3, combined - 1)
    medical = row(review.table("added_medical_loss_costs"), territory="01", tort="limited")
    assert medical["filed_loss_cost"] == 46 * 1.5
    benefits = review.table("added_benefit_loss_costs")
    funeral = row(
        benefits, benefit="funeral_expense", limit="1500", tort="limited", cars="multi_car"
    )
    assert funeral["filed_loss_cost"] == to(2, to(2, to(2, 2.52 * 1.1) * 0.5946) * 0.85)


def test_the_underinsured_pages_follow_the_injury_loss_costs(personal_auto):
    personal_auto.select("filed_loss_cost", BI, "01", 200)
    review = personal_auto.open()
    injury = review.table("base_loss_costs").filter(segment=BI)
    other = row(injury, territory="14")["filed_loss_cost"]
    exposures = row(review.table("territory_experience"), segment=BI, territory="14")["exposures"]
    base = to(2, statistics.fmean([200, other], [34_041, exposures]) * 0.89989)
    one_car = to(2, to(2, to(2, base * 0.18595) * 0.825) * 1.107)
    keys = {"tier": "1", "stacking": "non_stacked", "limit": "15/30", "cars": "multi_car"}
    page = row(review.table("motorist_loss_costs"), segment=UIM, tort="limited", **keys)
    assert page["filed_loss_cost"] == to(2, to(2, to(2, one_car * 1.1) * 0.8) * 0.5946)


def test_present_uninsured_pages_take_the_present_factors(personal_auto):
    personal_auto.set("increased_limits", "present_factor", 1.1, segment=UM, limit="20/40")
    keys = {"tier": "1", "tort": "full", "stacking": "non_stacked", "cars": "single_car"}
    page = row(personal_auto.table("motorist_loss_costs"), segment=UM, limit="20/40", **keys)
    assert (page["present_loss_cost"], page["filed_loss_cost"]) == (to(2, 21.63 * 0.1), 4.84)


def test_without_rounding_only_the_rate_pages_are_rounded(personal_auto):
    personal_auto.setting("rounding", "none")
    tables = personal_auto.open().tables([*RATE_PAGES, "development_factors", "summary"])
    to_ultimate = row(tables["development_factors"], segment=BI, age=15)["to_ultimate"]
    cost = 63_378_060 * to_ultimate * 1.11 * (1.05 * 0.985) ** (31 / 12) / 1_660_903
    assert row(tables["summary"], segment=BI)["filed_change"] == pytest.approx(cost / 53.36 - 1)
    rounded = example("personal_auto").tables(RATE_PAGES)
    for name, places in RATE_PAGES.items():
        filed = tables[name]["filed_loss_cost"].to_list()
        assert filed == [to(places, value) for value in filed]
        near = pytest.approx(
            rounded[name]["filed_loss_cost"].to_list(), rel=0.02, abs=3 / 10**places
        )
        assert filed == near


def test_row_order_changes_nothing(personal_auto):
    for file in personal_auto.path.parent.rglob("*.csv"):
        personal_auto.write(
            file.stem, personal_auto.read(file.stem).sample(fraction=1, shuffle=True, seed=1)
        )
    review = personal_auto.open()
    for name in ("filed_loss_costs", "motorist_loss_costs", "summary"):
        assert review.table(name).equals(example("personal_auto").table(name))
