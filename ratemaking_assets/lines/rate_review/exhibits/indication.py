"""Credibility, the loss ratio and pure premium methods, and the summary."""

from collections.abc import Iterator
from datetime import date

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    added,
    opaque,
    rows_of,
    selected,
    setting,
    sqrt,
    sum_of,
    weighted_mean,
    when,
)
from ratemaking_assets.formulas.actuarial import credibility_weighted
from ratemaking_assets.graph import Chart, exhibit
from ratemaking_assets.lines.common.exhibits.changes import FILED_CHANGE
from ratemaking_assets.lines.rate_review.exhibits.projection import HAS_WEIGHT
from ratemaking_assets.lines.rate_review.exhibits.shared import (
    YEAR,
    among,
    of_segments,
    refuse,
    segments_of,
)
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.methods.periods import months_between
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.rate_review import indication as schemas
from ratemaking_assets.settings.selections import Selection, Selections

STAGE = "indication"
CREDIBILITY = Selection(
    name="credibility",
    description="Replaces the credibility of the square root rule.",
    selected="credibility",
    indicated="indicated_credibility",
    low=0,
    high=1,
    step=0.1,
)
COMPLEMENT = Selection(
    name="complement",
    description="The complement of credibility as a rate change, such as the countrywide one.",
    selected="complement",
    indicated="indicated_complement",
    low=-0.9,
    high=3,
    step=0.05,
)
COMPLEMENT_LOSS_RATIO = Selection(
    name="complement_loss_ratio",
    description="The complement as a projected loss and LAE ratio, without catastrophes.",
    selected="complement_loss_ratio",
    indicated=None,
    low=0,
    high=5,
    step=0.02,
)
COMPLEMENT_PURE_PREMIUM = Selection(
    name="complement_pure_premium",
    description="The complement as a projected pure premium with LAE, without catastrophes.",
    selected="complement_pure_premium",
    indicated=None,
    low=0,
    high=1e9,
    step=1,
)
COMPLEMENTS = [COMPLEMENT_LOSS_RATIO, COMPLEMENT_PURE_PREMIUM, COMPLEMENT]


@exhibit(
    schemas.Credibilities,
    stage=STAGE,
    title="Credibility and its complement",
    selects=[CREDIBILITY, *COMPLEMENTS],
    headline=pl.col("credibility").min(),
)
def credibilities(
    experience: Rows,
    experience_ratios: Rows,
    prior_revisions: Rows,
    loss_trends: Rows,
    projected_premiums: Rows,
    catastrophe_loads: Rows,
    reinsurance_costs: Rows,
    expense_provisions: Rows,
    settings: RateReviewSettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """The weight that the experience gets, and the rate change that gets the rest."""
    rows, options = rows_of(experience.distinct("segment")), settings.credibility
    by_exposure = [name for name in segments_of(rows) if options.full_exposure.get(name)]
    by_claims = of_segments(rows, set(segments_of(rows)).difference(by_exposure))
    by_claims.volume = experience_ratios.total.claims
    by_claims.standard = setting(settings, "credibility.full_claims")
    if by_exposure:
        years = among(experience, experience_ratios.where(HAS_WEIGHT), YEAR)
        of_segments(rows, by_exposure).volume = sum_of(years.exposure)
        of_segments(rows, by_exposure).standard = setting(settings, "credibility.full_exposure")
    rows.indicated_credibility = rounded(sqrt(rows.volume / rows.standard).at_most(1), 3)
    rows.credibility = selected(CREDIBILITY, selections)

    rows.trend_years = 1.0
    trended = (1 + loss_trends.net_trend) ** rows.trend_years
    if continued := [
        n for n in segments_of(rows) if options.complement.get(n) == "last_indication"
    ]:
        _from_last_revision(of_segments(rows, continued), prior_revisions, settings, rounded)
        trended *= 1 + rows.prior_residual.or_else(0)
    rows.complement_loss_ratio = selected(COMPLEMENT_LOSS_RATIO, selections)
    rows.complement_pure_premium = selected(COMPLEMENT_PURE_PREMIUM, selections)
    rows.indicated_complement = rounded(trended - 1, 4)
    is_stated = pl.coalesce("complement_loss_ratio", "complement_pure_premium").is_not_null()
    if len(stated := among(rows, rows.frame.filter(is_stated))):
        average, expenses = (
            projected_premiums.latest("year").average_premium,
            expense_provisions.total,
        )
        ratio = rows.complement_loss_ratio.or_else(rows.complement_pure_premium / average)
        loads = _given(catastrophe_loads, catastrophe_loads.total.loss_ratio)
        loads += _given(reinsurance_costs, reinsurance_costs.ratio)
        level = added([ratio, *loads, expenses.fixed_ratio]) / (1 - expenses.variable_ratio)
        stated.indicated_complement = rounded(level - 1, 4)
    refuse(_unusable_complements(rows.frame, selections.rows))
    rows.complement = selected(COMPLEMENT, selections)
    return rows


@exhibit(
    schemas.LossRatioIndications,
    stage=STAGE,
    title="Indication by the loss ratio method",
    headline=pl.col("indicated_change").mean(),
)
def loss_ratio_indications(
    experience_ratios: Rows,
    catastrophe_loads: Rows,
    reinsurance_costs: Rows,
    expense_provisions: Rows,
    credibilities: Rows,
    rounded: Rounded,
) -> Rows:
    """The rate change at which premium covers losses, expenses and profit."""
    rows = rows_of(experience_ratios.total.frame.drop_nulls("loss_ratio").select("segment"))
    if not len(rows):
        return rows
    rows.loss_ratio = experience_ratios.total.loss_ratio
    rows.catastrophe_ratio = catastrophe_loads.total.loss_ratio
    rows.reinsurance_ratio = reinsurance_costs.ratio
    rows.carry(expense_provisions.total, "fixed_ratio", "variable_ratio")
    loads = _given(catastrophe_loads, rows.catastrophe_ratio)
    loads += _given(reinsurance_costs, rows.reinsurance_ratio)
    level = added([rows.loss_ratio, *loads, rows.fixed_ratio]) / (1 - rows.variable_ratio)
    rows.full_credibility_change = rounded(level - 1, 4)
    rows.carry(credibilities, "credibility", "complement")
    change = credibility_weighted(rows.full_credibility_change, rows.complement, rows.credibility)
    rows.indicated_change = rounded(change, 3)
    return rows


@exhibit(
    schemas.PurePremiumIndications,
    stage=STAGE,
    title="Indication by the pure premium method",
    headline=pl.col("indicated_rate").mean(),
)
def pure_premium_indications(
    experience_ratios: Rows,
    projected_premiums: Rows,
    catastrophe_loads: Rows,
    reinsurance_costs: Rows,
    expense_provisions: Rows,
    credibilities: Rows,
    rounded: Rounded,
) -> Rows:
    """The average rate that covers losses, expenses and profit."""
    rows = rows_of(experience_ratios.total.frame.drop_nulls("pure_premium").select("segment"))
    if not len(rows):
        return rows
    rows.pure_premium = experience_ratios.total.pure_premium
    rows.catastrophe_load = catastrophe_loads.total.pure_premium
    rows.reinsurance_cost = reinsurance_costs.per_exposure
    rows.fixed_expense = expense_provisions.total.fixed_per_exposure
    rows.variable_ratio = expense_provisions.total.variable_ratio
    loads = _given(catastrophe_loads, rows.catastrophe_load)
    loads += _given(reinsurance_costs, rows.reinsurance_cost)
    rate = added([rows.pure_premium, *loads, rows.fixed_expense]) / (1 - rows.variable_ratio)
    rows.full_credibility_rate = rate
    rows.carry(credibilities, "credibility", "complement")
    rows.average_premium = projected_premiums.latest("year").average_premium
    complement = rows.average_premium * (1 + rows.complement)
    rate = credibility_weighted(rows.full_credibility_rate, complement, rows.credibility)
    rows.indicated_rate = rate
    rows.indicated_change = rounded(rows.indicated_rate / rows.average_premium - 1, 3)
    return rows


@exhibit(schemas.LossCostMultipliers, stage=STAGE, headline=pl.col("indicated_multiplier").mean())
def loss_cost_multipliers(
    loss_ratio_indications: Rows,
    on_level_premiums: Rows,
    projected_losses: Rows,
    rounded: Rounded,
) -> Rows:
    """The indication as a change in loss costs and a new multiplier, with all expense variable."""
    ratios, multiplied = loss_ratio_indications, on_level_premiums.frame
    rows = rows_of(among(ratios, multiplied.drop_nulls("loss_cost_multiplier")).distinct("segment"))
    if not len(rows):
        return rows
    rows.current_multiplier = on_level_premiums.latest("year").loss_cost_multiplier
    modified = projected_losses.where(pl.int_range(pl.len()).over("segment") == 0)
    rows.loss_modification = modified.loss_modification.or_else(0)
    losses = (ratios.loss_ratio + ratios.catastrophe_ratio.or_else(0)) * rows.current_multiplier
    rows.loss_cost_change = rounded(losses / (1 + rows.loss_modification) - 1, 3)
    rows.provisions = (
        ratios.fixed_ratio + ratios.variable_ratio + ratios.reinsurance_ratio.or_else(0)
    )
    multiplier = when(rows.provisions < 1, (1 + rows.loss_modification) / (1 - rows.provisions))
    rows.indicated_multiplier = rounded(multiplier, 3)
    level = (1 + rows.loss_cost_change) * rows.indicated_multiplier / rows.current_multiplier
    rows.rate_change = rounded(level - 1, 3)
    return rows


@exhibit(
    schemas.Summary,
    stage="summary",
    title="Indicated and filed rate changes",
    selects=[FILED_CHANGE],
    headline=pl.col("filed_change").last(),
    chart=Chart("bar", x="segment", y=("indicated_change", "filed_change")),
)
def summary(
    on_level_premiums: Rows,
    loss_ratio_indications: Rows,
    pure_premium_indications: Rows,
    settings: RateReviewSettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """Each segment's rate change, and their mean on the latest year's premium at current rates."""
    rows = rows_of(on_level_premiums.distinct("segment"))
    rows.on_level_premium = on_level_premiums.latest("year").on_level_premium
    methods = {"loss_ratio": loss_ratio_indications, "pure_premium": pure_premium_indications}
    for method, indications in methods.items():
        if own := [name for name in segments_of(rows) if settings.method_of(name) == method]:
            of_segments(rows, own).indicated_change = indications.indicated_change
    rows.filed_change = selected(FILED_CHANGE, selections)
    rows.add_total("segment")
    rows.total.on_level_premium = sum_of(rows.on_level_premium)
    for change in ("indicated_change", "filed_change"):
        rows.total[change] = rounded(weighted_mean(rows[change], rows.on_level_premium), 3)
    return rows


def _given(table: Rows, load: Formula) -> list[Formula]:
    """A term to add, unless the review has no such table."""
    return [load.or_else(0)] if len(table) else []


def _from_last_revision(
    rows: Rows, prior_revisions: Rows, settings: RateReviewSettings, rounded: Rounded
) -> None:
    last = prior_revisions.latest("effective_date")
    taken = last.implemented_change.or_else(last.filed_change)
    rows.prior_residual = rounded((1 + last.indicated_change) / (1 + taken) - 1, 4)
    days: dict[str, date] = dict(
        prior_revisions.frame.group_by("segment").agg(pl.col("effective_date").max()).iter_rows()
    )
    refuse(
        Problem(
            f'credibility.complement is "last_indication", and {segment} has none',
            "Give its latest revision before effective_date, with the indicated and filed changes.",
            "prior_revisions",
        )
        for segment, residual in rows.frame.select("segment", "prior_residual").iter_rows()
        if residual is None or days[segment] >= settings.effective_date
    )
    years = {name: months_between(day, settings.effective_date) / 12 for name, day in days.items()}
    description = "the years from the last revision to the effective date"
    rows.trend_years = opaque(pl.col("segment").replace_strict(years), description)


def _unusable_complements(rows: pl.DataFrame, selections: pl.DataFrame) -> Iterator[Problem]:
    chosen = selections.filter(pl.col("name").is_in([form.name for form in COMPLEMENTS]))
    for segment in chosen.filter(pl.col("segment").is_duplicated())["segment"].unique().sort():
        cause = f"the complement of {segment} is selected in two forms"
        yield Problem(cause, "Keep one of them.", "selections")
    for segment in rows.filter(pl.col("indicated_complement").is_null())["segment"]:
        cause = f"{segment} has a complement_pure_premium, and no exposure"
        yield Problem(cause, "Supply exposure, or select a complement_loss_ratio.", "selections")
