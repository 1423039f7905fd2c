"""The rate pages of the coverages that are rated by territory."""

import polars as pl

from ratemaking_assets.graph import Chart, exhibit, warning
from ratemaking_assets.lines.common.exhibits.changes import LARGE_CHANGE
from ratemaking_assets.lines.personal_auto.exhibits.single_limit import (
    discounted,
    single_limit_parts,
)
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, TERRITORY
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.lines.personal_auto.vehicles.model_years import with_offset
from ratemaking_assets.methods.rounding import Rounding, round_down, round_half_away
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits import territories as schemas
from ratemaking_assets.settings.selections import Selection, Selections

STAGE = "loss_costs"
PRESENT, FILED = pl.col("present_loss_cost"), pl.col("filed_loss_cost")
BOTH = pl.col("present_loss_cost", "filed_loss_cost")
FILED_LOSS_COST = Selection(
    name="filed_loss_cost",
    description="Replaces a territory's base class loss cost, for full tort.",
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
    territory_experience: pl.DataFrame,
    relativities: pl.DataFrame,
    statewide_indications: pl.DataFrame,
    model_year_base_changes: pl.DataFrame,
    selections: Selections,
) -> pl.DataFrame:
    """The statewide change, spread over the territories, at full tort.

    `indicated_loss_cost` = `present_loss_cost` × (1 + `statewide_change`) × `relativity` ×
    `offset_factor`, to the dollar.
    """
    changes = statewide_indications.select("segment", statewide_change="filed_change")
    move = (1 + pl.col("statewide_change")) * pl.col("relativity") * pl.col("offset_factor")
    return (
        territory_experience.join(relativities.select(*TERRITORY, "relativity"), on=TERRITORY)
        .join(changes, on="segment")
        .pipe(with_offset, model_year_base_changes)
        .with_columns(indicated_loss_cost=round_half_away(PRESENT * move, 0))
        .pipe(selections.apply, FILED_LOSS_COST)
    )


@exhibit(schemas.SingleLimitLossCosts, stage=STAGE, printed_as="B5", headline=FILED.mean())
def single_limit_loss_costs(
    base_loss_costs: pl.DataFrame,
    increased_limits: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """Each territory's loss cost for the single limit, from those of its two parts.

    Each part at the limit = its filed loss cost × its `filed_factor`, to the cent.
    `filed_loss_cost` = the higher part + the lower × `single_limit.discount_factor`, to the dollar.
    `present_loss_cost` is the same from the present loss costs and factors.
    """
    keys = ["territory", "tort"]
    options = by_tort(base_loss_costs, settings)
    injury = options.filter(segment=k.BODILY_INJURY)
    damage = options.filter(segment=k.PROPERTY_DAMAGE).drop("tort")
    parts = pl.concat([injury, damage.join(injury.select(keys), on="territory")], how="diagonal")
    filed = pl.col("filed_at_limit")
    return (
        single_limit_parts(parts, increased_limits, settings)
        .with_columns(
            present_at_limit=rounding(PRESENT * pl.col("present_factor"), 2),
            filed_at_limit=rounding(FILED * pl.col("filed_factor"), 2),
        )
        .group_by(keys)
        .agg(
            bodily_injury_at_limit=filed.filter(SEGMENT == k.BODILY_INJURY).first(),
            property_damage_at_limit=filed.filter(SEGMENT == k.PROPERTY_DAMAGE).first(),
            present_loss_cost=round_half_away(discounted("present_at_limit", settings).sum(), 0),
            filed_loss_cost=round_half_away(discounted("filed_at_limit", settings).sum(), 0),
        )
    )


@exhibit(
    schemas.FiledLossCosts,
    stage=STAGE,
    title="Present and filed base class loss costs",
    printed_as="A4",
    headline=FILED.mean(),
    rates=("present_loss_cost", "filed_loss_cost"),
)
def filed_loss_costs(
    base_loss_costs: pl.DataFrame,
    single_limit_loss_costs: pl.DataFrame,
    settings: PersonalAutoSettings,
) -> pl.DataFrame:
    """The base class loss cost of each coverage, territory and tort option.

    Limited tort = full tort × `tort.limited_factor`, to the dollar, but no more than full tort ×
    `tort.maximum_ratio`, rounded down.
    """
    single_limit = single_limit_loss_costs.with_columns(segment=pl.lit(k.SINGLE_LIMIT))
    return pl.concat([by_tort(base_loss_costs, settings), single_limit], how="diagonal")


@exhibit(
    schemas.TerritoryChanges,
    stage=STAGE,
    title="Filed changes by territory",
    printed_as="A2-1",
    headline=pl.col("change").max(),
    chart=Chart("bar", x="territory", y=("change",), by=("segment", "tort")),
)
def territory_changes(
    filed_loss_costs: pl.DataFrame, model_year_base_changes: pl.DataFrame, rounding: Rounding
) -> pl.DataFrame:
    """How far each territory's loss cost moves.

    `change` = `filed_loss_cost` / `present_loss_cost` / `offset_factor` − 1, to 3 places.
    """
    return with_offset(filed_loss_costs, model_year_base_changes).with_columns(
        change=rounding(FILED / PRESENT / pl.col("offset_factor") - 1, 3)
    )


@warning("territory_changes")
def large_territory_change(territory_changes: pl.DataFrame) -> pl.DataFrame:
    """A territory's loss cost moves by more than 25%."""
    return territory_changes.filter(pl.col("change").abs() > LARGE_CHANGE)


@exhibit(
    schemas.ModelYearLossCosts,
    stage=STAGE,
    title="Physical damage loss costs by model year",
    printed_as="A4-4",
    headline=FILED.mean(),
    rates=("filed_loss_cost",),
)
def model_year_loss_costs(
    base_loss_costs: pl.DataFrame, model_year_relativities: pl.DataFrame
) -> pl.DataFrame:
    """Each territory's loss cost for each model year. The oldest stands for all before it.

    `filed_loss_cost` = that of the base year × the model year's `relativity`, to the dollar.
    """
    return (
        base_loss_costs.select(*TERRITORY, FILED)
        .join(model_year_relativities, on="segment")
        .with_columns(round_half_away(FILED * pl.col("relativity"), 0))
    )


@exhibit(
    schemas.AddedMedicalLossCosts,
    stage=STAGE,
    printed_as="A4",
    headline=FILED.mean(),
    rates=("present_loss_cost", "filed_loss_cost"),
)
def added_medical_loss_costs(
    filed_loss_costs: pl.DataFrame,
    first_party_indications: pl.DataFrame,
    settings: PersonalAutoSettings,
) -> pl.DataFrame:
    """Each territory's first party loss cost with the added medical limit.

    `filed_loss_cost` = the basic one × `selected_factor`, and `present_loss_cost` = the basic one ×
    `first_party_benefits.present_added_medical_factor`, each to the dollar.
    """
    if not settings.first_party_benefits:
        return schemas.AddedMedicalLossCosts.no_rows()
    selected = first_party_indications.filter(layer=k.ADDED_MEDICAL)["selected_factor"].item()
    return filed_loss_costs.filter(segment=k.FIRST_PARTY).with_columns(
        round_half_away(PRESENT * settings.first_party_benefits.present_added_medical_factor, 0),
        round_half_away(FILED * selected, 0),
    )


@exhibit(
    schemas.AddedBenefitLossCosts,
    stage=STAGE,
    printed_as="A",
    headline=FILED.mean(),
    rates=("present_loss_cost", "filed_loss_cost"),
)
def added_benefit_loss_costs(
    added_benefits: pl.DataFrame,
    first_party_indications: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The statewide charges for first party benefits above added medical.

    From the full tort, single car charge in force, in this order and each to the cent:
    × (1 + `excess_change`) if filed; × `tort.limited_factor` for limited tort;
    × `first_party_benefits.multi_car_factor` for several cars.
    """
    if not settings.first_party_benefits:
        return schemas.AddedBenefitLossCosts.no_rows()
    change = first_party_indications.filter(layer=k.EXCESS)["excess_change"].item()
    return (
        added_benefits.with_columns(filed_loss_cost=rounding(PRESENT * (1 + change), 2))
        .join(settings.tort_options([k.FIRST_PARTY]), how="cross")
        .join(car_options(settings.first_party_benefits.multi_car_factor), how="cross")
        .with_columns(rounding(BOTH * pl.col("tort_factor"), 2))
        .with_columns(round_half_away(BOTH * pl.col("cars_factor"), 2))
    )


def car_options(multi_car_factor: float) -> pl.DataFrame:
    return pl.DataFrame(
        {"cars": [k.SINGLE_CAR, k.MULTI_CAR], "cars_factor": [1.0, multi_car_factor]}
    )


def by_tort(base_loss_costs: pl.DataFrame, settings: PersonalAutoSettings) -> pl.DataFrame:
    """The present and filed loss costs of each tort option, from those of full tort."""
    ceiling = settings.tort.maximum_ratio if settings.tort else 1

    def priced(full: pl.Expr) -> pl.Expr:
        limited = pl.min_horizontal(
            round_half_away(full * pl.col("tort_factor"), 0), round_down(full * ceiling)
        )
        return pl.when(pl.col("tort") == k.LIMITED).then(limited).otherwise(full)

    options = settings.tort_options(base_loss_costs["segment"])
    return base_loss_costs.join(options, on="segment").select(
        *TERRITORY, "tort", present_loss_cost=priced(PRESENT), filed_loss_cost=priced(FILED)
    )
