"""Loads for catastrophes: from a model, or from a long history."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    exp,
    forecast,
    ln,
    mean_of,
    rows_of,
    selected,
    sum_of,
    worded,
)
from ratemaking_assets.graph import Chart, exhibit
from ratemaking_assets.lines.rate_review.exhibits.shared import (
    YEAR,
    accident_date,
    among,
    refuse,
    years_to_future,
)
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.rate_review import loads as schemas
from ratemaking_assets.settings.selections import Selection, Selections

STAGE = "catastrophes"
PERIL = ["segment", "peril"]
MODELED, ON_LOSSES, ON_AMOUNTS = "model", "non_catastrophe_losses", "amount_of_insurance"
THOUSAND = 1000
CATASTROPHE_RATIO = Selection(
    name="catastrophe_ratio",
    description="A non-modeled peril's losses per dollar of other losses, or per $1,000 insured.",
    selected="catastrophe_ratio",
    indicated="average_ratio",
    key=("peril",),
    low=0,
    high=50,
    step=0.02,
    required=True,
)


@exhibit(
    schemas.CatastropheRatios,
    stage=STAGE,
    title="History of non-modeled catastrophes",
    headline=pl.col("ratio").mean(),
    chart=Chart("line", x="year", y=("ratio",), by=tuple(PERIL)),
)
def catastrophe_ratios(
    catastrophe_losses: Rows, catastrophe_history: Rows, modeled_losses: Rows, rounded: Rounded
) -> Rows:
    """Each year's catastrophe losses as a ratio to its base, for the perils that have no model."""
    history, perils = catastrophe_history, _not_modeled(catastrophe_losses, modeled_losses)
    rows = rows_of(perils.join(history.distinct(*YEAR), "segment", maintain_order="left_right"))
    if len(rows):
        rows.losses = sum_of(catastrophe_losses.losses)
        rows.base = history.non_catastrophe_losses.or_else(history.amount_of_insurance / THOUSAND)
        rows.ratio = rounded(rows.losses / rows.base, 4)
    return rows


@exhibit(
    schemas.CatastropheLoads,
    stage=STAGE,
    selects=[CATASTROPHE_RATIO],
    headline=pl.col("loss_ratio").last(),
)
def catastrophe_loads(
    catastrophe_losses: Rows,
    catastrophe_history: Rows,
    catastrophe_ratios: Rows,
    modeled_losses: Rows,
    experience: Rows,
    experience_ratios: Rows,
    projected_premiums: Rows,
    lae_factors: Rows,
    settings: RateReviewSettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """Expected catastrophe losses and LAE in the period of the new rates."""
    insured = catastrophe_history.frame.drop_nulls(ON_AMOUNTS)["segment"].implode()
    basis = pl.when(pl.col("segment").is_in(insured)).then(pl.lit(ON_AMOUNTS))
    rows = rows_of(
        modeled_losses.distinct(*PERIL).with_columns(basis=pl.lit(MODELED)),
        _not_modeled(catastrophe_losses, modeled_losses).with_columns(
            basis=basis.otherwise(pl.lit(ON_LOSSES))
        ),
        keys=PERIL,
    )
    if not len(rows):
        return rows
    average_premium = projected_premiums.latest("year").average_premium
    historical = rows.where(basis=[ON_LOSSES, ON_AMOUNTS], called="not modeled")
    historical.average_ratio = rounded(mean_of(catastrophe_ratios.ratio), 4)
    historical.catastrophe_ratio = selected(CATASTROPHE_RATIO, selections)

    if len(modeled := rows.where(basis=MODELED)):
        model = modeled_losses
        modeled.lae_factor = (1 + model.lae_ratio).or_else(lae_factors.lae_factor)
        ratio = model.loss_ratio.or_else(model.pure_premium / average_premium)
        amount = model.pure_premium.or_else(model.loss_ratio * average_premium)
        modeled.loss_ratio = rounded(ratio * rows.lae_factor, 4)
        modeled.pure_premium = amount * rows.lae_factor
    if len(on_losses := rows.where(basis=ON_LOSSES)):
        other = experience_ratios.total
        ratio = other.loss_ratio.or_else(other.pure_premium / average_premium)
        on_losses.loss_ratio = rounded(rows.catastrophe_ratio * ratio, 4)
        on_losses.pure_premium = rows.catastrophe_ratio * other.pure_premium
    if len(on_amounts := rows.where(basis=ON_AMOUNTS)):
        exposed = among(catastrophe_history, experience.frame.drop_nulls("exposure"), YEAR)
        refuse(_too_few_amounts(on_amounts.frame, exposed.frame))
        on_amounts.future_amount = _future_amount(exposed, experience, settings)
        on_amounts.lae_factor = lae_factors.lae_factor
        load = rows.catastrophe_ratio * rows.future_amount * rows.lae_factor
        on_amounts.pure_premium = load
        on_amounts.loss_ratio = rounded(rows.pure_premium / average_premium, 4)

    rows.add_total("peril")
    rows.total.loss_ratio = sum_of(rows.loss_ratio)
    exposed = among(rows.total, rows.frame.drop_nulls("pure_premium"))
    exposed.pure_premium = sum_of(rows.pure_premium)
    return rows


def _not_modeled(catastrophe_losses: Rows, modeled_losses: Rows) -> pl.DataFrame:
    perils = catastrophe_losses.distinct(*PERIL)
    return perils.join(modeled_losses.frame, PERIL, "anti", maintain_order="left")


def _future_amount(history: Rows, experience: Rows, settings: RateReviewSettings) -> Formula:
    """Thousands of insurance per exposure, fitted to the years of experience."""
    year = settings.review_date.year
    start = accident_date(pl.lit(year), settings)
    future = year + years_to_future(start, f"the middle of {year}", settings)
    average = history.amount_of_insurance / THOUSAND / experience.exposure
    curve = exp(forecast(future, ln(average), history.year))
    wording = "the exponential curve through {average}, at the future accident date"
    return worded(curve, wording, average=average)


def _too_few_amounts(perils: pl.DataFrame, years: pl.DataFrame) -> Iterator[Problem]:
    for segment in perils["segment"].unique().sort():
        if len(years.filter(segment=segment)) < 2:
            cause = f"the future amount of insurance per exposure of {segment} cannot be fitted"
            fix = "Give the amount, and exposure in experience, for two or more of the same years."
            yield Problem(cause, fix, "catastrophe_history")
