"""Wind and water by territory, on small cases worked out apart from the code."""

import pytest

from support.auto_records import COMPREHENSIVE, YEAR_2023


def comprehensive(territory, year, cause, paid):
    days = {"accident_date": f"{year}-03-01", "transaction_date": f"{year}-04-01"}
    return {
        "segment": COMPREHENSIVE,
        "policy_id": f"{territory}-0",
        "cause": cause,
        "paid": paid,
        **days,
    }


def test_the_filing_s_case_of_wind_and_water_by_territory(book):
    """The filing's table C6-3, built up from records."""
    cases = {
        "01": (0.25, 500_000, 14_000, 1_500, 500),
        "02": (0.75, 100_000, 5_000, 800, 400),
        "03": (0.2, 250_000, 10_000, 1_000, 400),
    }
    policies, claims = [], []
    for code, (_, losses, cars, count, wind_claim) in cases.items():
        policies += [
            {"policy_id": f"{code}-{car}", "segment": COMPREHENSIVE, "territory": code}
            for car in range(cars)
        ]
        amounts = [100] * (count - 1) + [losses - 100 * (count - 1)]
        claims += [comprehensive(code, 2024, "theft", paid) for paid in amounts]
        claims.append(comprehensive(code, 2024, "hail", wind_claim))
    review = book(policies, claims)
    review.setting("rounding", "none")
    ratios = "".join(f"{code},{case[0]}\n" for code, case in cases.items())
    review.write("territory_wind_ratios", f"territory,wind_ratio\n{ratios}")
    review.write(
        "excess_history", "year,wind_and_water_losses,paid_losses\n2023,400,1250\n2024,400,1250\n"
    )
    found = review.table("territory_wind_provisions")
    assert found["wind_provision"].to_list() == pytest.approx([200_000, 120_000, 80_000])
    assert found["loss_cost"].to_list() == pytest.approx([50, 44, 33])
    assert found["claims"].to_list() == pytest.approx([1_900, 1_100, 1_200])
    review.drop("territory_wind_ratios", territory="02")
    assert "no row for territory 02" in review.refusal("territory_wind_provisions")


@pytest.mark.parametrize(("state_wind", "cap"), [(100, 0.5), (10, 0.25)])
def test_a_territory_s_yearly_wind_ratios_are_capped(book, state_wind, cap):
    policies = [{"policy_id": "01-0", "segment": COMPREHENSIVE, **term} for term in ({}, YEAR_2023)]
    claims = [comprehensive("01", year, "glass", 1_000) for year in (2023, 2024)]
    claims += [comprehensive("01", 2023, "flood", 100), comprehensive("01", 2024, "wind", 9_000)]
    review = book(policies, claims)
    assert review.table("excess_history").rows() == [(2023, 100, 1_100), (2024, 9_000, 10_000)]
    years = "".join(f"{year},{state_wind},{1000 + state_wind}\n" for year in (2023, 2024))
    review.write("excess_history", f"year,wind_and_water_losses,paid_losses\n{years}")
    assert review.table("territory_wind_ratios").rows() == [("01", pytest.approx((0.1 + cap) / 2))]
