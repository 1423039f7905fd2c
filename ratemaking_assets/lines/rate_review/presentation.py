"""How a rate review reads as a filing. Each paragraph describes only what the review did."""

from collections.abc import Iterable
from typing import cast

import polars as pl

from ratemaking_assets.graph import Review
from ratemaking_assets.graph.presentation import KeyFigure, Method, Presentation
from ratemaking_assets.lines.rate_review.exhibits.ultimates import METHODS
from ratemaking_assets.lines.rate_review.rates import presentation as rates
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings

ON_LEVEL = {
    "parallelogram": "the parallelogram method, which takes policies to be written evenly",
    "supplied": "the company's own on-level factors",
    "rerating": "re-rating each policy",
}


def _settings(review: Review) -> RateReviewSettings:
    return cast(RateReviewSettings, review.settings)


def _has(review: Review, table: str, column: str = "") -> bool:
    frame = review.table(table)
    return not (frame.drop_nulls(column) if column else frame).is_empty()


def _and(words: Iterable[str]) -> str:
    *first, last = dict.fromkeys(words)
    return f"{', '.join(first)} and {last}" if first else last


def _sentences(*sentences: str | bool) -> str:
    return " ".join(text for text in sentences if isinstance(text, str))


def _indication(review: Review) -> str:
    settings, experience = _settings(review), review.table("experience")
    methods = (settings.method_of(name).replace("_", " ") for name in experience["segment"])
    basis = settings.experience.basis.replace("_", " ")
    first, last = experience.select(pl.min("year"), last=pl.max("year")).row(0)
    return _sentences(
        f"The indication uses the {_and(methods)} method on {basis}s "
        f"{first} to {last}, valued on {settings.development.evaluation_date:%B %d, %Y}.",
        "Projected losses, loss adjustment expense and fixed expenses are divided by the share of "
        "premium that variable expenses and profit leave.",
        "The years are combined with the stated weights."
        if _has(review, "experience_ratios", "weight")
        else "The years are combined in proportion to their volume.",
        bool(settings.exposure_base) and f"Exposure is measured in {settings.exposure_base}.",
    )


def _premium(review: Review) -> str:
    methods = (ON_LEVEL[method] for method in review.table("on_level_premiums")["method"])
    return _sentences(
        f"Earned premium is brought to current rates by {_and(methods)}.",
        _has(review, "on_level_premiums", "loss_cost_multiplier")
        and "Where it is stated at loss cost level, the current multiplier is applied.",
    )


def _development(review: Review) -> str:
    weights = review.table("method_weights")
    others = [name for method, name in METHODS.items() if weights[method].sum() > 0]
    return _sentences(
        "Losses are developed to ultimate by the chain ladder, with link ratios selected from the "
        "averages shown.",
        _has(review, "tail_fits") and "A curve fitted to those ratios indicates the tail.",
        bool(others) and f"Some years give weight to {_and(others)}.",
    )


def _trend(review: Review) -> str:
    settings = _settings(review)
    return _sentences(
        _has(review, "trend_fits")
        and "Exponential curves fitted to the company's data support the selected trends.",
        "Losses and premium are trended to the average accident date under the new rates, which "
        f"are taken to be in force for {settings.in_force_months} months on policies of "
        f"{settings.policy_months} months.",
        any(
            settings.premium.trend.get(name) == "two_step"
            for name in review.table("summary")["segment"]
        )
        and "Where premium is trended in two steps, the first is to the latest average written "
        "premium and the second is to the average date of writing.",
    )


def _catastrophes(review: Review) -> str:
    bases = set(review.table("catastrophe_loads")["basis"].drop_nulls())
    return _sentences(
        _has(review, "chain_ladder", "catastrophe_losses")
        and "Actual catastrophe losses are removed from the experience.",
        "model" in bases and "Modeled perils are loaded at their average annual losses.",
        bool(bases - {"model"})
        and "Perils without a model are loaded at a selected long-term average.",
    )


def _credibility(review: Review) -> str:
    rows = review.table("credibilities")
    chosen = review.table("selections")["name"].str.starts_with("complement").sum()
    return _sentences(
        "Credibility is the square root of the experience's volume over the standard for full "
        "credibility, at most 1."
        if _has(review, "credibilities", "volume")
        else "The experience is taken as fully credible, unless a credibility is selected.",
        "The complement is selected."
        if chosen >= len(rows)
        else "The complement is the net trend"
        + (
            ", with what remains of the last indication"
            * _has(review, "credibilities", "prior_residual")
        )
        + (", unless one is selected." if chosen else "."),
    )


def _idle_settings(review: Review) -> list[str]:
    applies = {
        "relativities": _has(review, "rating_factors"),
        "relativities.tweedie_power": _settings(review).relativities.method == "tweedie",
        "impact": _has(review, "base_rates"),
        "experience.years": review.has_records,
        "development.tail_from_age": _has(review, "tail_fits"),
        "development.tail_to_age": _has(review, "tail_fits"),
        "development.expected_years": _has(review, "expected_losses"),
        "trend.point_months": _has(review, "trend_data"),
        "catastrophes": _has(review, "catastrophe_losses"),
        "expenses.group": _has(review, "expenses"),
    }
    return [name for name, is_used in applies.items() if not is_used]


PRESENTATION = Presentation(
    subject="rate",
    title=lambda review: review.title,
    weight="on_level_premium",
    indication=(
        "loss_ratio_indications",
        "pure_premium_indications",
        "loss_cost_multipliers",
        "experience_ratios",
        "credibilities",
    ),
    drivers=[
        KeyFigure("loss_ratio_indications", "loss_ratio", "Loss and LAE ratio"),
        KeyFigure("loss_ratio_indications", "catastrophe_ratio", "Catastrophes"),
        KeyFigure("loss_ratio_indications", "reinsurance_ratio", "Reinsurance"),
        KeyFigure(
            "expense_provisions", "ratio", "Expenses and profit", pl.col("provision") == "total"
        ),
        KeyFigure("credibilities", "credibility"),
    ],
    trends=[
        KeyFigure("loss_trends", "loss_trend", "Historical losses"),
        KeyFigure("loss_trends", "prospective_loss_trend", "Prospective losses"),
        KeyFigure("premium_trends", "premium_trend", "Historical premium"),
        KeyFigure("premium_trends", "prospective_premium_trend", "Prospective premium"),
        KeyFigure("premium_trends", "exposure_trend", "Exposure"),
    ],
    methods=[
        Method("Indication", _indication, ["loss_ratio_indications", "pure_premium_indications"]),
        Method("Premium at current rates", _premium, ["on_level_premiums"]),
        Method("Loss development", _development, ["development_factors"]),
        Method(
            "Benefit and law changes",
            "Each year's losses are brought to the level that follows all listed changes.",
            ["benefit_factors"],
        ),
        Method("Trend", _trend, ["loss_trends", "premium_trends"]),
        Method(
            "Large losses",
            "Each claim is capped, and a load for the losses above the cap is added to every year.",
            ["excess_loads"],
        ),
        Method("Catastrophes", _catastrophes, ["catastrophe_loads"]),
        Method(
            "Expenses and profit",
            "Loss adjustment expense is a ratio to losses. Each underwriting expense is divided "
            "into a part that varies with premium and a part that is fixed.",
            ["lae_factors", "expense_provisions"],
        ),
        Method(
            "Reinsurance",
            "Ceded premium less expected recoveries is included as a fixed cost.",
            ["reinsurance_costs"],
        ),
        Method("Credibility", _credibility, ["credibilities"]),
        Method(
            "Uncertainty",
            "A simulation gives a range around the indication, from the errors of development, of "
            "the years' average and of the trend's fit. It is a range of estimates: actual "
            "results will vary more widely.",
            ["indication_ranges"],
        ),
        *rates.METHODS,
    ],
    rate_pages=rates.RATE_PAGES,
    anonymous={"large_losses": "claim"},
    idle_settings=_idle_settings,
    uses_catastrophe_model=lambda review: _has(review, "modeled_losses"),
)
