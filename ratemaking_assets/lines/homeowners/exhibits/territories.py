"""Territory relativities, and the loss costs that are filed."""

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Operand,
    Rounded,
    Rows,
    round_to,
    rows_of,
    selected,
    setting,
    sum_of,
    weighted_mean,
    when,
    worded,
)
from ratemaking_assets.formulas.actuarial import (
    credibility_weighted,
    stepped_credibility,
)
from ratemaking_assets.graph import Chart, exhibit, warning
from ratemaking_assets.lines.common.exhibits.changes import large_changes
from ratemaking_assets.lines.common.inputs.rules import faulty_rows
from ratemaking_assets.lines.homeowners.exhibits.territory_projection import add_five_year_figures
from ratemaking_assets.lines.homeowners.inputs.tables import TERRITORY
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.problems import InputError
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.homeowners.exhibits.territories import (
    ClassificationFactors,
    FiledLossCosts,
    HurricaneLossCosts,
    Relativities,
)
from ratemaking_assets.settings.selections import Selection, Selections

STAGE = "territories"
RELATIVE_FACTOR = Selection(
    name="relative_factor",
    description="Replaces a territory's indicated change relative to the statewide change.",
    selected="filed_relative_factor",
    indicated="indicated_relative_factor",
    key=("territory",),
    low=0.2,
    high=5,
    step=0.025,
)


@exhibit(
    ClassificationFactors,
    stage="statewide",
    printed_as="B-13 to B-18",
    headline=pl.col("classification_factor").filter(pl.col("territory") == TOTAL).first(),
)
def classification_factors(territory_experience: Rows, territories: Rows, rounded: Rounded) -> Rows:
    """The latest year's average loss cost relative to the base class loss cost."""
    rows = rows_of(territory_experience)
    rows.present_loss_cost = territories.present_loss_cost
    base_loss_costs = rows.house_years * rows.present_loss_cost

    def factor(of: Formula) -> Formula:
        return rounded(rounded(rows.aggregate_loss_costs / of, 4), 3)

    state = _with_state(rows, "aggregate_loss_costs", "house_years")
    state.present_loss_cost = rounded(weighted_mean(rows.present_loss_cost, rows.house_years), 3)
    state.classification_factor = factor(sum_of(base_loss_costs))
    rows.classification_factor = _if_exposed(
        rows, factor(base_loss_costs), state.classification_factor
    )
    return rows


@exhibit(
    HurricaneLossCosts,
    stage="statewide",
    title="Modeled hurricane loss costs",
    printed_as="D-7 to D-9",
    headline=pl.col("average_loss_cost").filter(pl.col("territory") == TOTAL).first(),
)
def hurricane_loss_costs(territory_experience: Rows, rounded: Rounded) -> Rows:
    """A catastrophe model's average annual losses on the latest year's exposure."""
    rows = rows_of(territory_experience)
    state = _with_state(rows, "house_years", "amount_of_insurance", "hurricane_losses")
    average = rounded(rounded(rows.hurricane_losses / rows.house_years, 3), 2)
    damage_ratio = rows.hurricane_losses / rows.amount_of_insurance
    state.average_loss_cost, state.mean_damage_ratio = average, damage_ratio
    rows.average_loss_cost = _if_exposed(rows, average, state.average_loss_cost)
    rows.mean_damage_ratio = _if_exposed(rows, damage_ratio, state.mean_damage_ratio)
    return rows


@exhibit(
    Relativities,
    stage=STAGE,
    title="Territory relativities",
    printed_as="B-13 to B-18",
    selects=[RELATIVE_FACTOR],
    headline=pl.col("filed_relative_factor").max(),
)
def relativities(
    territories: Rows,
    territory_experience: Rows,
    territory_projections: Rows,
    classification_factors: Rows,
    hurricane_loss_costs: Rows,
    settings: HomeownersSettings,
    selections: Selections,
    rounded: Rounded,
) -> Rows:
    """Each territory's indicated and filed change relative to the statewide change."""
    rows = rows_of(territory_experience)
    _fill_in_five_years(rows, territory_projections, rounded)
    state = _with_state(rows, "aggregate_loss_costs", "house_years", "five_year_house_years")
    rows.all.classification_factor = classification_factors.classification_factor
    own, exposure = rows.five_year_loss_cost, rows.five_year_house_years
    state.five_year_loss_cost = rounded(weighted_mean(own, exposure), 2)
    standard = setting(settings, "credibility.territory_standard")
    rows.credibility = stepped_credibility(exposure, standard)
    rows.non_hurricane_relativity = territories.non_hurricane_relativity
    complement = state.five_year_loss_cost * rows.non_hurricane_relativity
    rows.credibility_weighted_loss_cost = rounded(
        credibility_weighted(own, complement, rows.credibility), 2
    )
    modeled = hurricane_loss_costs.average_loss_cost
    rows.hurricane_loss_cost = rounded(modeled / rows.classification_factor, 2)
    rows.total_loss_cost = rounded(
        rows.credibility_weighted_loss_cost + rows.hurricane_loss_cost, 2
    )
    loss_costs = sum_of(rows.total_loss_cost * rows.house_years * rows.classification_factor)
    state.total_loss_cost = rounded(loss_costs / (rows.house_years * rows.classification_factor), 2)

    present = classification_factors
    rows.indicated_relativity = rounded(rows.total_loss_cost / state.total_loss_cost, 3)
    rows.present_relativity = rounded(
        present.present_loss_cost / present.total.present_loss_cost, 3
    )
    relative = rounded(rows.indicated_relativity / rows.present_relativity, 3)
    rows.indicated_relative_factor = _if_exposed(rows, relative, 1)
    rows.filed_relative_factor = selected(RELATIVE_FACTOR, selections)
    for column in ("indicated_relative_factor", "filed_relative_factor"):
        state[column] = rounded(weighted_mean(rows[column], rows.aggregate_loss_costs), 4)
    return rows


@exhibit(
    FiledLossCosts,
    stage="loss_costs",
    title="Present and filed base class loss costs",
    printed_as="A-3, A-4",
    headline=pl.col("filed_change").max(),
    chart=Chart("bar", x="territory", y=("filed_change",), by=("segment",)),
    rates=("present_loss_cost", "filed_loss_cost", "filed_change"),
)
def filed_loss_costs(
    territories: Rows, relativities: Rows, statewide_indications: Rows, rounded: Rounded
) -> Rows:
    """The statewide change, distributed to the territories and balanced to the state."""
    rows = rows_of(territories)
    rows.filed_relative_factor = relativities.filed_relative_factor
    rows.state_relative_factor = relativities.total.filed_relative_factor
    rows.statewide_change = statewide_indications.filed_change
    balanced = rows.filed_relative_factor / rows.state_relative_factor
    rows.filed_change = rounded.change(balanced * (1 + rows.statewide_change))
    rows.filed_loss_cost = round_to(rows.present_loss_cost * (1 + rows.filed_change), 2)
    return rows


@warning("filed_loss_costs")
def large_territory_change(filed_loss_costs: pl.DataFrame) -> pl.DataFrame:
    """A territory's loss cost moves by more than 25%."""
    return large_changes(filed_loss_costs, "filed_change", *TERRITORY)


@warning("relativities")
def territory_without_exposure(relativities: pl.DataFrame) -> pl.DataFrame:
    """A territory has no exposure in the latest year, so it moves with the state."""
    return relativities.filter(pl.col("house_years") == 0).select(TERRITORY)


def _fill_in_five_years(rows: Rows, territory_projections: Rows, rounded: Rounded) -> None:
    is_blank = pl.any_horizontal(pl.col("five_year_house_years", "five_year_loss_cost").is_null())
    if not (blank := rows.where(is_blank, called="territories with yearly experience")):
        return
    exposed = blank.frame.filter(pl.col("house_years") > 0)
    lacking = exposed.join(territory_projections.frame, on=TERRITORY, how="anti")
    cause, fix = "territory_years has no rows to compute it from", "Fill in one or the other."
    column = "five_year_loss_cost"
    if problems := list(
        faulty_rows("territory_experience", lacking, TERRITORY, column, cause, fix)
    ):
        raise InputError(*problems)
    add_five_year_figures(blank, territory_projections, rounded)


def _with_state(rows: Rows, *summed: str) -> Rows:
    """Adds each segment's statewide row, with the sums of those columns, and returns those rows."""
    rows.add_total("territory")
    for column in summed:
        rows.total[column] = sum_of(rows[column])
    return rows.total


def _if_exposed(rows: Rows, figure: Formula, otherwise: Operand) -> Formula:
    formula = when(rows.house_years > 0, figure, otherwise)
    return worded(formula, "{own}; without exposure, {other}", own=figure, other=otherwise)
