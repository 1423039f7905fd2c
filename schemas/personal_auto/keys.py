"""The coverages and options that personal auto tables are keyed by."""

from typing import Any, Unpack

from ratemaking_assets.schemas import fields as f

SINGLE_LIMIT = "single_limit"
BODILY_INJURY, PROPERTY_DAMAGE = "bodily_injury", "property_damage"
FIRST_PARTY, FIRST_PARTY_TOTAL = "first_party_benefits", "first_party_benefits_total_limits"
UNINSURED, UNDERINSURED = "uninsured_motorists", "underinsured_motorists"
COMPREHENSIVE, COLLISION = "comprehensive", "collision"
LIABILITY_TOTAL, PHYSICAL_DAMAGE_TOTAL = "liability", "physical_damage"

MOTORISTS = (UNINSURED, UNDERINSURED)
PHYSICAL_DAMAGE = (COMPREHENSIVE, COLLISION)
BY_TERRITORY = (BODILY_INJURY, PROPERTY_DAMAGE, FIRST_PARTY, *PHYSICAL_DAMAGE)
REVIEWED = (BODILY_INJURY, PROPERTY_DAMAGE, FIRST_PARTY, UNINSURED, *PHYSICAL_DAMAGE)
DEVELOPED = (BODILY_INJURY, PROPERTY_DAMAGE, FIRST_PARTY, FIRST_PARTY_TOTAL, UNINSURED)

FULL, LIMITED, ALL = "full", "limited", "all"
STACKED, NON_STACKED = "stacked", "non_stacked"
SINGLE_CAR, MULTI_CAR = "single_car", "multi_car"
CARS = (SINGLE_CAR, MULTI_CAR)
SPLIT, SINGLE = "split", "single"
OTHER_LIMITS = {"other_split": SPLIT, "other_single": SINGLE}
BASIC_LIMITS, TOTAL_LIMITS, EXCESS = "basic_limits", "total_limits", "excess"
BASIC_LIMITS_ALL_YEARS = "basic_limits_all_years"
BASIC_MEDICAL, ADDED_MEDICAL = "basic_medical", "added_medical"
EARNED, WRITTEN = "earned", "written"
MODEL_YEAR_PERIODS = ("present", "first_year", "second_year")
STATE, REGION = "state", "region"
CLAIM_COST, FREQUENCY, PURE_PREMIUM = "claim_cost", "frequency", "pure_premium"


def tier(**options: Unpack[f.Options]) -> Any:
    options.setdefault("key", True)
    return f.code(
        "The group of territories that share uninsured and underinsured loss costs.", **options
    )


def tort(**options: Unpack[f.Options]) -> Any:
    options.setdefault("key", True)
    options.setdefault("choices", (FULL, LIMITED, ALL))
    return f.name("The tort option; all for a coverage without one.", **options)


def stacking(**options: Unpack[f.Options]) -> Any:
    options.setdefault("key", True)
    options.setdefault("choices", (STACKED, NON_STACKED))
    return f.name("Whether the limits of a policy's cars are stacked.", **options)


def cars(**options: Unpack[f.Options]) -> Any:
    options.setdefault("key", True)
    options.setdefault("choices", (SINGLE_CAR, MULTI_CAR))
    return f.name("Single car or multi-car policies.", **options)


def limit(**options: Unpack[f.Options]) -> Any:
    options.setdefault("key", True)
    return f.code("A split limit in thousands (15/30), or a single limit in dollars.", **options)


def deductible(**options: Unpack[f.Options]) -> Any:
    options.setdefault("key", True)
    return f.whole("The deductible in dollars; 0 is full coverage.", **options)


def model_year(**options: Unpack[f.Options]) -> Any:
    options.setdefault("key", True)
    return f.year("The car's model year.", **options)


def vehicle_age() -> Any:
    return f.whole("1 when new. The last age includes all older cars.", key=True, low=1, high=100)
