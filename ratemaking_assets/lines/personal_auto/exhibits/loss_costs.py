"""The loss costs of the coverages that are rated by territory."""

import polars as pl

from ratemaking_assets.formulas import Rounded, Rows, crossed, round_to, rows_of, selected
from ratemaking_assets.graph import Chart, exhibit, warning
from ratemaking_assets.lines.common.exhibits.changes import large_changes
from ratemaking_assets.lines.personal_auto.exhibits.development import physical_damage
from ratemaking_assets.lines.personal_auto.exhibits.single_limit import (
    combined,
    single_limit_factors,
)
from ratemaking_assets.lines.personal_auto.exhibits.tort import (
    LOSS_COSTS,
    price_by_tort,
    tort_adjustment,
    tort_rows,
)
from ratemaking_assets.lines.personal_auto.inputs.tables import TERRITORY
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits import territories as schemas
from ratemaking_assets.settings.selections import Selection, Selections

STAGE = "loss_costs"
PRESENT, FILED = pl.col("present_loss_cost"), pl.col("filed_loss_cost")
FILED_LOSS_COST = Selection(
    name="filed_loss_cost",
    description="Replaces a territory's full tort base class loss cost.",
    selected="filed_loss_cost",
    indicated="indicated_loss_cost",
    key=("territory",),
    low=1,
    high=100_000,
    step=1,
    whole=True,
)


@exhibit(
    schemas.BaseLossCosts,
    stage=STAGE,
    title="Calculation of base class loss costs",
    printed_as="B4",
    selects=[FILED_LOSS_COST],
    headline=FILED.mean(),
)
def base_loss_costs(
    territory_experience: Rows,
    relativities: Rows,
    statewide_indications: Rows,
    model_year_base_changes: Rows,
    settings: PersonalAutoSettings,
    selections: Selections,
) -> Rows:
    """The statewide change, distributed to the territories at full tort."""
    rows = rows_of(territory_experience)
    rows.statewide_change = statewide_indications.filed_change
    rows.relativity = relativities.relativity
    rows.offset_factor = 1
    physical_damage(rows).offset_factor = model_year_base_changes.total.offset_factor
    indicated = (
        rows.present_loss_cost * (1 + rows.statewide_change) * rows.relativity * rows.offset_factor
    )
    rows.indicated_loss_cost = round_to(indicated, 0)
    if settings.tort and settings.tort.limited_share is not None:
        with_tort = rows.where(segment=settings.tort.segments)
        with_tort.tort_adjustment = tort_adjustment(rows, indicated, settings)
        with_tort.indicated_loss_cost = round_to(indicated, 0) + rows.tort_adjustment
    rows.filed_loss_cost = selected(FILED_LOSS_COST, selections)
    return rows


@exhibit(schemas.SingleLimitLossCosts, stage=STAGE, printed_as="B5", headline=FILED.mean())
def single_limit_loss_costs(
    base_loss_costs: Rows, increased_limits: Rows, settings: PersonalAutoSettings, rounded: Rounded
) -> Rows:
    """Each territory's single limit loss cost, from bodily injury and property damage."""
    injury, damage = k.BODILY_INJURY, k.PROPERTY_DAMAGE
    full_tort = base_loss_costs.where(segment=injury)
    rows = rows_of(tort_rows(full_tort, settings).drop("segment"))
    factors = single_limit_factors(increased_limits, settings)
    for level, prefix in (("present", "present_"), ("filed", "")):
        cost, factor, basic = f"{level}_loss_cost", f"{level}_factor", f"{level}_bodily_injury"
        at_limit = f"{prefix}{injury}_at_limit", f"{prefix}{damage}_at_limit"
        price_by_tort(rows, basic, full_tort[cost], settings)
        rows[at_limit[0]] = rounded(rows[basic] * factors.where(segment=injury)[factor], 2)
        basic_damage = base_loss_costs.where(segment=damage)[cost]
        rows[at_limit[1]] = rounded(basic_damage * factors.where(segment=damage)[factor], 2)
        rows[cost] = round_to(combined(rows[at_limit[0]], rows[at_limit[1]], settings), 0)
    return rows


@exhibit(
    schemas.FiledLossCosts,
    stage=STAGE,
    title="Present and filed base class loss costs",
    printed_as="A4",
    headline=FILED.mean(),
    rates=LOSS_COSTS,
)
def filed_loss_costs(
    base_loss_costs: Rows, single_limit_loss_costs: Rows, settings: PersonalAutoSettings
) -> Rows:
    """The base class loss cost of each coverage, territory and tort option."""
    single_limit = single_limit_loss_costs.distinct("territory", "tort")
    rows = rows_of(
        tort_rows(base_loss_costs, settings),
        single_limit.with_columns(segment=pl.lit(k.SINGLE_LIMIT)),
    )
    for cost in LOSS_COSTS:
        price_by_tort(rows, cost, base_loss_costs[cost], settings)
        rows.where(segment=k.SINGLE_LIMIT)[cost] = single_limit_loss_costs[cost]
    return rows


@exhibit(
    schemas.TerritoryChanges,
    stage=STAGE,
    title="Filed changes by territory",
    printed_as="A2-1",
    headline=pl.col("change").max(),
    chart=Chart("bar", x="territory", y=("change",), by=("segment", "tort")),
)
def territory_changes(
    filed_loss_costs: Rows, model_year_base_changes: Rows, rounded: Rounded
) -> Rows:
    """The change in each base class loss cost, excluding the base model year offset."""
    rows = rows_of(filed_loss_costs)
    ratio = rows.filed_loss_cost / rows.present_loss_cost
    rows.change = rounded(ratio - 1, 3)
    offset = model_year_base_changes.total.offset_factor
    physical_damage(rows).change = rounded(ratio / offset - 1, 3)
    return rows


@warning("territory_changes")
def large_territory_change(territory_changes: pl.DataFrame) -> pl.DataFrame:
    """A territory's loss cost changes by more than 25%."""
    return large_changes(territory_changes, "change", *TERRITORY, "tort")


@exhibit(
    schemas.ModelYearLossCosts,
    stage=STAGE,
    title="Physical damage loss costs by model year",
    printed_as="A4-4",
    headline=FILED.mean(),
    rates=("filed_loss_cost",),
)
def model_year_loss_costs(base_loss_costs: Rows, model_year_relativities: Rows) -> Rows:
    """Each territory's loss cost by model year."""
    rows = crossed(base_loss_costs, model_year_relativities.distinct("segment", "model_year"))
    relativity = model_year_relativities.relativity
    rows.filed_loss_cost = round_to(base_loss_costs.filed_loss_cost * relativity, 0)
    return rows


def by_tort(full_tort: pl.DataFrame, settings: PersonalAutoSettings) -> pl.DataFrame:
    """The present and filed loss costs of each tort option, for rating records."""
    territories = rows_of(full_tort, keys=TERRITORY)
    rows = rows_of(tort_rows(territories, settings))
    for cost in LOSS_COSTS:
        price_by_tort(rows, cost, territories[cost], settings)
    return rows.frame
