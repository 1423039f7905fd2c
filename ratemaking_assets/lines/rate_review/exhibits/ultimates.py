"""The methods of development side by side, and the ultimate losses that their weights select."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    added,
    max_of,
    mean_of,
    round_to,
    rows_of,
    selected,
    sum_of,
    when,
    worded,
)
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.rate_review.exhibits.links import STAGE
from ratemaking_assets.lines.rate_review.exhibits.shared import (
    HAS_REPORTED,
    IS_PRIMARY,
    PART,
    YEAR,
    LossSelection,
    among,
    complete,
    refuse,
)
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.methods.rounding import GUARD_PLACES
from ratemaking_assets.problems import Problem, described
from ratemaking_assets.schemas.rate_review import development as schemas
from ratemaking_assets.schemas.rate_review.keys import PAID
from ratemaking_assets.settings.selections import Selection, Selections

KEYS = [*PART, "year"]
METHODS = {
    "paid_chain_ladder": "the paid chain ladder",
    "bornhuetter_ferguson": "Bornhuetter-Ferguson",
    "paid_bornhuetter_ferguson": "paid Bornhuetter-Ferguson",
    "benktander": "Benktander",
    "cape_cod": "Cape Cod",
}
WEIGHTS = [
    LossSelection(
        name=f"{method}_weight",
        description=f"The weight of {name} in a year. The chain ladder takes what is left.",
        selected=method,
        indicated=None,
        key=("component", "year"),
        low=0,
        high=1,
        step=0.25,
    )
    for method, name in METHODS.items()
]
EXPECTED_RATIO = LossSelection(
    name="expected_loss_ratio",
    description="A year's expected ratio of losses to earned premium, for Bornhuetter-Ferguson.",
    selected="expected_loss_ratio",
    indicated="indicated_ratio",
    key=("component", "year"),
    low=0,
    high=5,
    step=0.05,
)
EXPECTED_TREND = Selection(
    name="expected_loss_ratio_trend",
    description="Replaces the net trend that moves an expected loss ratio between years.",
    selected="trend",
    indicated="net_trend",
    low=-0.5,
    high=1,
    step=0.02,
)


@exhibit(
    schemas.MethodWeights,
    stage=STAGE,
    title="Weights of the development methods",
    selects=WEIGHTS,
    headline=pl.col("chain_ladder").mean(),
)
def method_weights(
    chain_ladder: Rows, experience: Rows, settings: RateReviewSettings, selections: Selections
) -> Rows:
    """The weight of each method in each year of experience."""
    years = among(chain_ladder.where(IS_PRIMARY), experience, YEAR).distinct(*KEYS)
    is_weighted = selections.rows["name"].is_in([weight.name for weight in WEIGHTS]).any()
    if not (is_weighted or settings.development.compare_methods):
        return rows_of(years.clear())
    rows = rows_of(years)
    for weight in WEIGHTS:
        rows[weight.selected] = selected(weight, selections)
    rest = 1 - added(rows[method].or_else(0) for method in METHODS)
    rows.chain_ladder = worded(round_to(rest, GUARD_PLACES), "1 − the other weights")
    refuse(
        Problem(f"the weights of {described(year)} add to over 1", "Lower one.", "selections")
        for year in rows.frame.filter(pl.col("chain_ladder") < 0).select(KEYS).to_dicts()
    )
    return rows


@exhibit(
    schemas.ExpectedLosses,
    stage=STAGE,
    selects=[EXPECTED_TREND, EXPECTED_RATIO],
    headline=pl.col("expected_loss_ratio").last(),
)
def expected_losses(
    method_weights: Rows,
    chain_ladder: Rows,
    experience: Rows,
    on_level_premiums: Rows,
    benefit_factors: Rows,
    loss_trends: Rows,
    premium_trends: Rows,
    settings: RateReviewSettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """The losses expected from each year's premium, for the methods that need them."""
    rows = rows_of(among(method_weights, complete(experience, "earned_premium")).distinct(*KEYS))
    if not len(rows):
        return rows
    losses, paid = chain_ladder.where(IS_PRIMARY), chain_ladder.where(measure=PAID)
    growth = (1 + premium_trends.premium_trend) * (1 + premium_trends.exposure_trend.or_else(0))
    rows.earned_premium = experience.earned_premium
    rows.net_trend = rounded((1 + loss_trends.loss_trend) / growth - 1, 4)
    rows.trend = selected(EXPECTED_TREND, selections)
    level = (1 + rows.trend) ** (max_of(rows.year, over="year") - rows.year)
    if len(benefit_factors):
        level *= benefit_factors.benefit_factor.or_else(1)
    rows.adjusted_premium = rounded(on_level_premiums.on_level_premium / level, 0)

    own, other = method_weights.chain_ladder, method_weights.paid_chain_ladder
    blend = (own * losses.ultimate + other * paid.ultimate) / (own + other)
    wording = "{ultimate}, blended with the paid estimate where that has weight"
    blended = worded(when(other > 0, blend, losses.ultimate), wording, ultimate=losses.ultimate)
    base = blended if len(paid) else losses.ultimate
    used = rows.where(year=years) if (years := settings.development.expected_years) else rows
    used.base_losses = rounded(_floored(base, losses.net, settings), 0)
    average = mean_of(rows.base_losses / rows.adjusted_premium, over="year")
    rows.indicated_ratio = rounded(average * rows.adjusted_premium / rows.earned_premium, 4)
    rows.expected_loss_ratio = selected(EXPECTED_RATIO, selections)
    rows.expected_losses = rounded(rows.expected_loss_ratio * rows.earned_premium, 0)

    years_used = among(losses, rows, KEYS)
    used_up = sum_of(rows.adjusted_premium / years_used.to_ultimate, over="year")
    rows.cape_cod_ratio = rounded(sum_of(years_used.net, over="year") / used_up, 4)
    rows.cape_cod_losses = rounded(rows.cape_cod_ratio * rows.adjusted_premium, 0)
    return rows


@exhibit(schemas.UltimateLosses, stage=STAGE, headline=pl.col("ultimate_losses").sum())
def ultimate_losses(
    chain_ladder: Rows,
    standard_errors: Rows,
    method_weights: Rows,
    expected_losses: Rows,
    settings: RateReviewSettings,
    rounded: Rounded,
) -> Rows:
    """Each year's ultimate losses by each method, and as selected."""
    losses = chain_ladder.where(IS_PRIMARY)
    paid = chain_ladder.where(HAS_REPORTED, measure=PAID)
    rows = rows_of(losses.distinct(*KEYS))
    rows.losses = losses.net
    rows.chain_ladder = losses.ultimate
    errors = among(standard_errors, losses, [*PART, "measure"])
    rows.standard_error = errors.standard_error
    rows.paid_chain_ladder = paid.ultimate
    rows.ultimate_losses = _floored(rows.chain_ladder, rows.losses, settings)
    if not len(method_weights):
        return rows

    def completed(known: Rows, expected: Formula) -> Formula:
        return rounded(known.net + expected * (1 - 1 / known.to_ultimate), 0)

    rows.bornhuetter_ferguson = completed(losses, expected_losses.expected_losses)
    rows.paid_bornhuetter_ferguson = completed(paid, expected_losses.expected_losses)
    rows.benktander = completed(losses, rows.bornhuetter_ferguson)
    rows.cape_cod = completed(losses, expected_losses.cape_cod_losses)
    refuse(_weights_without_estimates(rows.frame, method_weights.frame))
    terms = ((method_weights[name] * rows[name]).or_else(0) for name in ("chain_ladder", *METHODS))
    wording = "the average of the methods, with the weight of the {weights} and those beside it"
    mean = worded(added(terms), wording, weights=method_weights.chain_ladder)
    weighted = among(rows, method_weights, KEYS, "the years of experience")
    weighted.ultimate_losses = rounded(_floored(mean, rows.losses, settings), 0)
    return rows


def _floored(estimate: Formula, reported: Formula, settings: RateReviewSettings) -> Formula:
    return estimate.at_least(reported) if settings.development.at_least_reported else estimate


def _weights_without_estimates(years: pl.DataFrame, weights: pl.DataFrame) -> Iterator[Problem]:
    both = years.join(weights, KEYS, nulls_equal=True, suffix="_weight", maintain_order="left")
    for method, name in METHODS.items():
        blank = both.filter(pl.col(f"{method}_weight") > 0, pl.col(method).is_null())
        for year in blank.select(KEYS).to_dicts():
            cause = f"{name} has a weight in {described(year)}, and cannot be computed"
            fix = (
                "A paid method needs both paid and reported losses, and an expected loss ratio "
                "needs every year's premium. Supply them, or remove the weight."
            )
            yield Problem(cause, fix, "selections")
