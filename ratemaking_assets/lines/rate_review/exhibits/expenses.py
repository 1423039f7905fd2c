"""Loss adjustment expense, underwriting expenses, profit and reinsurance."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.formulas import Formula, Rounded, Rows, rows_of, selected, sum_of, when
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.common.exhibits import expenses as common
from ratemaking_assets.lines.rate_review.exhibits.shared import (
    IS_PRIMARY,
    YEAR,
    among,
    refuse,
    years_to_future,
)
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.methods.periods import year_middle
from ratemaking_assets.problems import Problem, suggestion
from ratemaking_assets.schemas.rate_review import loads as schemas
from ratemaking_assets.schemas.rate_review.keys import ALAE
from ratemaking_assets.settings.selections import Selection, Selections

STAGE = "expenses"
ALAE_RATIO = Selection(
    name="alae_ratio",
    description="ALAE per dollar of losses, where the losses do not include it.",
    selected="alae_ratio",
    indicated="indicated_alae",
    low=0,
    high=3,
    step=0.01,
)
LAE_RATIO = Selection(
    name="lae_ratio",
    description="LAE per dollar of losses: ULAE alone, where ALAE is in the losses or given apart.",
    selected="lae_ratio",
    indicated="indicated_lae",
    low=0,
    high=1,
    step=0.01,
)
PROVISION = Selection(
    name="provision",
    description="Replaces a provision's share of premium.",
    selected="ratio",
    indicated="indicated_ratio",
    key=("provision",),
    low=-0.5,
    high=1,
    step=0.01,
    required=True,
)
EXPENSE_TREND = Selection(
    name="expense_trend",
    description="The annual trend in fixed expense per exposure.",
    selected="expense_trend",
    indicated=None,
    low=-0.5,
    high=1,
    step=0.02,
)
EXPOSURE_GROWTH = Selection(
    name="exposure_growth",
    description="The annual growth of the book that shares the cost of reinsurance.",
    selected="exposure_growth",
    indicated=None,
    low=-0.9,
    high=3,
    step=0.05,
)

lae_ratios = common.lae_ratios


@exhibit(schemas.AlaeRatios, stage=STAGE, title="ALAE by year", headline=pl.col("ratio").last())
def alae_ratios(
    chain_ladder: Rows,
    ultimate_losses: Rows,
    benefit_factors: Rows,
    experience: Rows,
    rounded: Rounded,
) -> Rows:
    """Ultimate ALAE as a ratio to ultimate losses, in the years of experience."""
    alae, losses = chain_ladder.where(measure=ALAE), chain_ladder.where(IS_PRIMARY)
    rows = rows_of(among(experience, alae).distinct(*YEAR))
    if not len(rows):
        return rows
    ultimate = ultimate_losses.ultimate_losses
    if len(benefit_factors):
        ultimate *= benefit_factors.benefit_factor.or_else(1)
    rows.losses = rounded(sum_of(ultimate) + sum_of(losses.to_date - losses.net), 0)
    rows.alae = rounded(sum_of(alae.ultimate), 0)
    rows.add_total("year")
    rows.total.losses = sum_of(rows.losses)
    rows.total.alae = sum_of(rows.alae)
    rows.all.ratio = when(rows.losses > 0, rounded(rows.alae / rows.losses, 4))
    return rows


@exhibit(
    schemas.LaeFactors,
    stage=STAGE,
    title="Loss adjustment expense factors",
    selects=[ALAE_RATIO, LAE_RATIO],
    headline=pl.col("lae_factor").mean(),
)
def lae_factors(
    experience: Rows,
    alae_ratios: Rows,
    lae_ratios: Rows,
    settings: RateReviewSettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """The factor that adds the loss adjustment expense which the losses do not include."""
    rows = rows_of(experience.distinct("segment"))
    rows.indicated_alae = alae_ratios.total.ratio
    rows.alae_ratio = selected(ALAE_RATIO, selections)
    rows.indicated_lae = None
    if groups := lae_ratios.frame["group"].unique().sort().to_list():
        own = {name: _group(name, groups, settings) for name in rows.frame["segment"]}
        rows.label(group=pl.col("segment").replace_strict(own))
        rows.indicated_lae = rounded(sum_of(lae_ratios.lae) / sum_of(lae_ratios.losses), 4)
    rows.lae_ratio = selected(LAE_RATIO, selections).or_else(0)
    rows.lae_factor = 1 + rows.alae_ratio.or_else(0) + rows.lae_ratio
    return rows


@exhibit(
    schemas.ExpenseRatios,
    stage=STAGE,
    title="Underwriting expenses by year",
    headline=pl.col("ratio").max(),
)
def expense_ratios(underwriting_expenses: Rows, rounded: Rounded) -> Rows:
    """Each expense as a ratio to premium, by year and in total."""
    rows = rows_of(underwriting_expenses)
    if len(rows):
        rows.per_exposure = rows.expense / underwriting_expenses.exposure
        rows.add_total("year")
        rows.total.expense = sum_of(rows.expense)
        rows.total.premium = sum_of(rows.premium)
        rows.all.ratio = rounded(rows.expense / rows.premium, 4)
    return rows


@exhibit(
    schemas.ExpenseProvisions,
    stage=STAGE,
    title="Expense and profit provisions",
    selects=[PROVISION, EXPENSE_TREND],
    headline=pl.col("ratio").last(),
)
def expense_provisions(
    provisions: Rows,
    expense_ratios: Rows,
    projected_premiums: Rows,
    settings: RateReviewSettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """The selected provisions, divided into their variable and fixed parts."""
    rows = rows_of(provisions.distinct("segment", "provision"))
    average_premium = projected_premiums.latest("year").average_premium
    history = expense_ratios.total.ratio
    rows.indicated_ratio = (
        provisions.ratio.or_else(history) if len(expense_ratios) else provisions.ratio
    )
    rows.ratio = selected(PROVISION, selections)
    rows.fixed_share = provisions.fixed_share.or_else(0)
    rows.variable_ratio = rounded(rows.ratio * (1 - rows.fixed_share), 4)
    rows.fixed_ratio = rounded(rows.ratio * rows.fixed_share, 4)
    rows.fixed_per_exposure = rows.fixed_ratio * average_premium

    with_exposure = expense_ratios.frame.drop_nulls("per_exposure")
    if settings.expenses.fixed_per == "premium":
        with_exposure = with_exposure.clear()
    trended = rows.where(provision=with_exposure["provision"].unique().sort().to_list())
    trended.expense_trend = selected(EXPENSE_TREND, selections).or_else(0)
    if len(trended):
        latest = expense_ratios.latest("year")
        trend = (1 + rows.expense_trend) ** _years_to_writing(expense_ratios, "provision", settings)
        trended.fixed_per_exposure = latest.per_exposure * rows.fixed_share * trend
        trended.fixed_ratio = rounded(rows.fixed_per_exposure / average_premium, 4)

    rows.add_total("provision")
    for column in ("ratio", "variable_ratio", "fixed_ratio"):
        rows.total[column] = sum_of(rows[column])
    exposed = among(rows.total, rows.frame.drop_nulls("fixed_per_exposure"))
    exposed.fixed_per_exposure = sum_of(rows.fixed_per_exposure)
    refuse(_nothing_left_for_losses(rows.total.frame))
    return rows


@exhibit(
    schemas.ReinsuranceCosts,
    stage=STAGE,
    title="Net cost of reinsurance",
    selects=[EXPOSURE_GROWTH],
    headline=pl.col("net_cost").sum(),
)
def reinsurance_costs(
    reinsurance: Rows,
    projected_premiums: Rows,
    settings: RateReviewSettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """Ceded premium less expected recoveries, spread over the book of the treaty's year."""
    rows, latest = rows_of(reinsurance.distinct("segment")), projected_premiums.latest("year")
    if not len(rows):
        return rows
    rows.ceded_premium = sum_of(reinsurance.ceded_premium)
    rows.recoveries = sum_of(reinsurance.recoveries)
    rows.net_cost = rows.ceded_premium - rows.recoveries
    rows.exposure_growth = selected(EXPOSURE_GROWTH, selections).or_else(0)
    growth = (1 + rows.exposure_growth) ** _years_to_writing(
        projected_premiums, "segment", settings
    )
    rows.growth_factor = rounded(growth, 4)
    rows.ratio = rounded(rows.net_cost / (latest.projected_premium * rows.growth_factor), 4)
    rows.per_exposure = rows.net_cost / (latest.projected_exposure * rows.growth_factor)
    return rows


def _years_to_writing(history: Rows, key: str, settings: RateReviewSettings) -> Formula:
    """From the middle of the history's latest year to the new rates' average writing date."""
    latest = dict(history.frame.group_by(key).agg(pl.col("year").max()).iter_rows())
    start = year_middle(pl.col(key).replace_strict(latest), settings.review_date)
    return years_to_future(start, "the middle of the latest year", settings, accidents=False)


def _group(segment: str, groups: list[str], settings: RateReviewSettings) -> str:
    group = settings.expenses.group.get(segment) or (groups[0] if len(groups) == 1 else segment)
    if group not in groups:
        cause = f"expenses has no group named {group}, for the LAE of {segment}"
        refuse([Problem(cause, f"Set expenses.group. {suggestion(group, groups)}", "settings")])
    return group


def _nothing_left_for_losses(totals: pl.DataFrame) -> Iterator[Problem]:
    whole = pl.max_horizontal("ratio", "variable_ratio").round(10)
    for segment, ratio in totals.filter(whole >= 1).select("segment", whole).iter_rows():
        cause = f"the provisions of {segment} add to {ratio:.1%} of premium"
        yield Problem(cause, "Correct them: they must leave something for losses.", "provisions")
