"""How the relativities, the manual pages and the impact read in a filing."""

from collections.abc import Iterator
from typing import cast

from ratemaking_assets.graph import Review
from ratemaking_assets.graph.presentation import Method, RatePage
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings

INDICATED_BY = {
    "loss_ratio": "each level's loss ratio at present rates",
    "pure_premium": "each level's pure premium",
    "adjusted_pure_premium": "each level's pure premium, adjusted for the other variables",
    "balance": "a fit of all variables together, which balances each level to its losses",
    "poisson": "a generalized linear model of frequency",
    "frequency_severity": "generalized linear models of frequency and severity",
    "tweedie": "a generalized linear model of pure premium",
}


def _settings(review: Review) -> RateReviewSettings:
    return cast(RateReviewSettings, review.settings)


def _relativities(review: Review) -> str:
    text = f"Relativities are indicated by {INDICATED_BY[_settings(review).relativities.method]}."
    if review.table("multivariate_relativities").is_empty():
        text += " The present relativity is the complement of credibility."
    if not review.table("level_caps").is_empty():
        text += " Each level's change is capped, and the other levels make up the difference."
    return text


def _rates(review: Review) -> str:
    factors = review.table("proposed_factors")
    changed = (factors["proposed_factor"] != factors["present_factor"]).sum()
    text = f"The proposed rates change {changed} of the {len(factors)} rating factors. " * (
        len(factors) > 0
    )
    rates = review.table("proposed_base_rates")
    if review.table("premium_impact").is_empty():
        text += "Each base rate takes the filed change."
    else:
        capped = " after the caps" * _settings(review).impact.make_up_shortfall
        text += (
            "Every policy in force is re-rated, and each base rate is set so that the premium"
            f"{capped} moves by the filed change."
        )
    if not rates["proposed_base_rate"].equals(rates["indicated_base_rate"]):
        text += " A selected base rate takes the place of that one."
    return text


def _impact(review: Review) -> str:
    total = review.table("rate_information").row(-1, named=True)
    premiums = review.table("premium_impact").row(-1, named=True)
    if total["overall_impact"] is None:
        return "The policies in force have no premium at present rates."
    text = (
        f"Of {premiums['policies']:,} policies in force, {total['policyholders_affected']:,} have "
        f"a change. Their changes range from {total['minimum_change']:+.1%} to "
        f"{total['maximum_change']:+.1%}, and the overall impact is {total['overall_impact']:+.1%}."
    )
    if capped := premiums["capped_policies"]:
        effect = "reduce" if premiums["shortfall"] >= 0 else "raise"
        text += (
            f" Caps apply to {capped:,} policies, and {effect} the premium by "
            f"${abs(premiums['shortfall']):,.0f}."
        )
    return text


def _exposure_base(review: Review) -> Iterator[tuple[str, str]]:
    if base := _settings(review).exposure_base:
        yield "Exposure base", base


def _interpolation(review: Review) -> str:
    factors = review.table("rating_factors").filter("interpolate")
    names = [name.replace("_", " ") for name in factors["variable"].unique(maintain_order=True)]
    return f"Interpolate between the listed levels of {', '.join(names)}." if names else ""


METHODS = [
    Method("Relativities", _relativities, ["level_experience", "multivariate_relativities"]),
    Method("Proposed rates", _rates, ["proposed_base_rates"]),
    Method("Effect on policyholders", _impact, ["rate_information", "change_histogram"]),
]
RATE_PAGES = {
    "proposed_base_rates": RatePage(terms=_exposure_base),
    "proposed_factors": RatePage(
        notes=["A band such as 10-19 includes both of its ends.", _interpolation]
    ),
    "proposed_discounts": RatePage(notes=["A negative discount is a surcharge."]),
}
