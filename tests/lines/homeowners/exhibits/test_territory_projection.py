"""Territory experience by year: the filing's two illustrations, and a review from tables."""

import polars as pl
import pytest

from ratemaking_assets.formulas import rows_of
from ratemaking_assets.lines.homeowners.exhibits.territory_projection import share_wind_provision
from support.calculator import to
from support.cells import review_disagreements
from support.reviews import row

YEARS = range(2010, 2015)


def by_year(homeowners, **columns):
    """Tenants territory 04 takes its five-year figures from these years."""
    place = {"segment": "tenants", "territory": "04"}
    homeowners.write("territory_years", pl.DataFrame({**place, "year": YEARS, **columns}))
    for column in ("five_year_house_years", "five_year_loss_cost"):
        homeowners.set("territory_experience", column, None, **place)
    return place


def test_the_filings_territory_projection(homeowners):
    """Page B-21."""
    relativities = [1.281, 1.375, 1.455, 1.574, 1.687]
    averages = [339.6, 352.8, 366.3, 379.2, 392.5]
    for year, relativity, average in zip(YEARS, relativities, averages, strict=True):
        homeowners.set("experience", "amount_relativity", relativity, segment="tenants", year=year)
        yearly = {"series": "consumer_prices_contents", "period_end": f"{year}-09-30", "months": 12}
        homeowners.set("indices", "value", average, **yearly)
    for age in range(15, 87, 12):
        homeowners.select("link_ratio", "tenants", age, 1)
    homeowners.setting("trend.amount_tempering", 0.7)
    place = by_year(
        homeowners,
        house_years=1000,
        classification_factor=[1.417, 1.457, 1.517, 1.577, 1.636],
        losses=[10_000, 20_000, 30_000, 40_000, 50_000],
    )
    review = homeowners.open()
    projected = review.table("territory_projections")
    assert projected["amount_factor"].to_list() == [1.222, 1.159, 1.111, 1.050, 1]
    assert projected["cost_factor"].to_list() == [1.156, 1.113, 1.072, 1.035, 1]
    assert projected["projected_losses"].to_list() == [6676, 13_178, 19_084, 25_010, 30_562]
    own = row(review.table("relativities"), **place)
    assert (own["five_year_house_years"], own["five_year_loss_cost"]) == (5000, 18.90)
    assert own["credibility"] == 0.2
    assert review_disagreements(review) == []


def test_the_filings_territory_wind_provision():
    """Page C-32. The state's wind is set so that its provisions are the filing's."""
    provisions = pl.DataFrame({"year": YEARS, "provision": [4e6, 1e6, 2e6, 3e6, 2e6]})
    territories = pl.DataFrame(
        {"territory": list("ABC"), "wind_ratio": [0.25, 0.2, 0.6], "other": [16e6, 6e6, 8e6]}
    )
    # With 6 million of other losses a year and half of W excess: (6 + W / 2) × 1.1 − 6.
    wind = 2 * ((pl.col("provision") + 6e6) / 1.1 - 6e6) * (pl.col("territory") == "B")
    years = provisions.join(territories, how="cross").with_columns(
        other_losses=pl.col("other") / 5, developed_losses=pl.col("other") / 5 + wind
    )
    rows = rows_of(years, keys=["territory", "year"])
    state = rows_of(pl.DataFrame({"excess_share": [0.5], "factor": [1.1]}), keys=[])
    share_wind_provision(rows, rows_of(territories, keys=["territory"]), state, state)
    first = rows.frame.filter(year=2010).sort("territory")
    assert first["wind_share"].to_list() == pytest.approx([0.400, 0.120, 0.480])
    assert first["wind_provision"].to_list() == pytest.approx([1_600_000, 480_000, 1_920_000])
    of_c = rows.frame.filter(territory="C").sort("year")["wind_provision"]
    assert of_c.to_list() == pytest.approx([1_920_000, 480_000, 960_000, 1_440_000, 960_000])


def test_a_selected_loss_trend_reaches_the_territories(homeowners):
    by_year(homeowners, house_years=1000, classification_factor=1.5, losses=20_000)
    homeowners.select("loss_trend", "tenants", None, 0.05)
    factors = homeowners.table("territory_projections")["cost_factor"]
    assert factors.to_list() == [to(3, 1.05**back) for back in (4, 3, 2, 1, 0)]


def test_blank_five_year_figures_need_the_years(homeowners):
    homeowners.set("territory_experience", "five_year_loss_cost", None, territory="30")
    assert "territory_years has no rows to compute it from" in homeowners.refusal("relativities")


def test_a_smoothed_segment_needs_its_wind_and_its_wind_ratios(homeowners):
    years = {"segment": "owners", "territory": "04", "year": YEARS, "house_years": 10}
    years |= {"classification_factor": 2, "losses": 900}
    homeowners.write("territory_years", pl.DataFrame(years))
    assert "column wind_losses: excess.segments needs it" in homeowners.refusal("relativities")
    homeowners.write("territory_years", pl.DataFrame(years | {"wind_losses": 9, "water_losses": 9}))
    assert "territory_wind_ratios: no row for segment owners" in homeowners.refusal("relativities")
