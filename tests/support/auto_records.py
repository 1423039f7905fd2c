"""Personal auto records that are written out row by row."""

from support.reviews import row

BI, PD, FPB = "bodily_injury", "property_damage", "first_party_benefits"
UM, UIM = "uninsured_motorists", "underinsured_motorists"
COMPREHENSIVE, COLLISION = "comprehensive", "collision"
POLICY = {
    "policy_id": "P",
    "segment": BI,
    "effective_date": "2024-01-01",
    "expiration_date": "2025-01-01",
    "territory": "01",
    "rating_class": "senior",
    "tort": "full",
    "limit": "25/50",
    "stacking": "non_stacked",
    "cars": "single_car",
    "deductible": 500,
    "model_year": 2024,
    "symbol": "11",
}
CLAIM = {
    "policy_id": "P",
    "segment": BI,
    "accident_date": "2024-03-01",
    "transaction_date": "2024-04-01",
}
YEAR_2023 = {"effective_date": "2023-01-01", "expiration_date": "2024-01-01"}
DAMAGE = {"segment": COLLISION}


def latest(review, segment=BI, year=2024):
    return row(review.table("record_experience"), segment=segment, territory="01", year=year)
