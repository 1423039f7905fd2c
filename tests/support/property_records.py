"""Commercial property records that are written out row by row."""

from datetime import date

import polars as pl

from support.records import write_records

G1, G2, SC = "basic_group_1", "basic_group_2", "special_causes"
COVERAGES = ("buildings", "contents", "time_element")
# It earns the whole of the latest year, at 0.45 × 1.2 for frame on 1,000 hundreds: $540.
POLICY = {
    "segment": G1,
    "effective_date": "2023-07-01",
    "expiration_date": "2024-07-01",
    "premium": 1080,
    "loss_cost_multiplier": 2,
    "policy_type": "10",
    "coverage": "buildings",
    "territory": "01",
    "class_code": "0311",
    "construction": "frame",
    "protection_class": "5",
    "symbol": "B",
    "amount_of_insurance": 100_000,
    "deductible": 500,
}
CLAIM = {"policy_id": "0", "segment": G1, "accident_date": "2024-01-16"}


def set_indices(review, growth):
    """Yearly averages and quarters of one steady growth, in place of the sample's."""
    rows = [
        (f"synthetic_{name}", date(year, month, 30 + (month in (3, 12))), 3, 100 * growth**time)
        for name in COVERAGES
        for year in range(2012, 2026)
        for month in (3, 6, 9, 12)
        if (time := year - 2012 + (month - 1.5) / 12)
    ]
    columns = ["series", "period_end", "months", "value"]
    review.write("indices", pl.DataFrame(rows, schema=columns, orient="row"))
    review.set("selections", "value", round(growth - 1, 6), name="severity_trend")


def opened(review, policies, claims=({"paid": 1},)):
    """The review of these records, numbered from 0. A claim is booked on the evaluation date."""
    numbered = [{"policy_id": number, **policy} for number, policy in enumerate(policies)]
    write_records(review, "policies", numbered, **POLICY)
    numbered = [{"claim_id": number, **claim} for number, claim in enumerate(claims)]
    write_records(review, "claims", numbered, **CLAIM, transaction_date="2024-09-30")
    return review.open()
