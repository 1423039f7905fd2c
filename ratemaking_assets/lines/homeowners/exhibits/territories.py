"""Territory relativities, and the loss costs that are filed."""

import polars as pl

from ratemaking_assets.graph import Chart, exhibit, warning
from ratemaking_assets.lines.common.exhibits.changes import LARGE_CHANGE
from ratemaking_assets.lines.homeowners.inputs.tables import TERRITORY
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.methods.credibility import credibility_weighted, stepped_credibility
from ratemaking_assets.methods.means import TOTAL, weighted_mean, with_totals
from ratemaking_assets.methods.rounding import Rounding, round_half_away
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
    description="Replaces a territory's indicated move against the state.",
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
def classification_factors(
    territory_experience: pl.DataFrame, territories: pl.DataFrame, rounding: Rounding
) -> pl.DataFrame:
    """How the latest year's mix of business compares with the base class.

    `classification_factor` = `aggregate_loss_costs` / (`house_years` × `present_loss_cost`), to 4
    places and then to 3. The state's is from the sums, and its `present_loss_cost` is the mean on
    `house_years`, to 3 places. A territory without exposure has the state's factor.
    """
    rows = territory_experience.join(territories, on=TERRITORY, maintain_order="left").with_columns(
        base_loss_costs=pl.col("house_years") * pl.col("present_loss_cost")
    )
    factor = pl.col("aggregate_loss_costs") / pl.col("base_loss_costs")
    return with_totals(
        rows,
        pl.col("aggregate_loss_costs", "house_years", "base_loss_costs").sum(),
        rounding(weighted_mean("present_loss_cost", "house_years"), 3),
        over="territory",
        by=["segment"],
    ).with_columns(classification_factor=rounding(rounding(_or_the_states(factor), 4), 3))


@exhibit(
    HurricaneLossCosts,
    stage="statewide",
    title="Modeled hurricane loss costs",
    printed_as="D-7 to D-9",
    headline=pl.col("average_loss_cost").filter(pl.col("territory") == TOTAL).first(),
)
def hurricane_loss_costs(territory_experience: pl.DataFrame, rounding: Rounding) -> pl.DataFrame:
    """A catastrophe model's average yearly losses on the latest year's exposure.

    `average_loss_cost` = `hurricane_losses` / `house_years`, to 3 places and then to the cent.
    `mean_damage_ratio` = `hurricane_losses` / `amount_of_insurance`. The state's are from the sums.
    A territory without exposure has the state's.
    """
    losses = pl.col("hurricane_losses")
    sums = pl.col("house_years", "amount_of_insurance", "hurricane_losses").sum()
    return with_totals(territory_experience, sums, over="territory", by=["segment"]).with_columns(
        average_loss_cost=rounding(rounding(_or_the_states(losses / pl.col("house_years")), 3), 2),
        mean_damage_ratio=_or_the_states(losses / pl.col("amount_of_insurance")),
    )


@exhibit(
    Relativities,
    stage=STAGE,
    title="Territory relativities",
    printed_as="B-13 to B-18",
    selects=[RELATIVE_FACTOR],
    headline=pl.col("filed_relative_factor").max(),
)
def relativities(
    territories: pl.DataFrame,
    territory_experience: pl.DataFrame,
    classification_factors: pl.DataFrame,
    hurricane_loss_costs: pl.DataFrame,
    settings: HomeownersSettings,
    selections: Selections,
    rounding: Rounding,
) -> pl.DataFrame:
    """How each territory's loss cost should move against the state's.

    `credibility` = √(the period's house years / `credibility.territory_standard`), down to a tenth.
    `credibility_weighted_loss_cost` = `credibility` × `five_year_loss_cost` + (1 − `credibility`)
    × the state's `five_year_loss_cost` × `non_hurricane_relativity`, to the cent.
    `hurricane_loss_cost` = the average hurricane loss cost / `classification_factor`, to the cent.
    `total_loss_cost` is their sum; the state's is the mean on `house_years` ×
    `classification_factor`.
    `indicated_relativity` = `total_loss_cost` / the state's, and `present_relativity` is the same
    for the present loss cost.
    `indicated_relative_factor` = `indicated_relativity` / `present_relativity`, each to 3 places.
    A territory without exposure in the latest year moves with the state: its factor is 1.
    The state's relative factors are means on `aggregate_loss_costs`, to 4 places.
    """
    state = state_rows(classification_factors).select(
        "segment", state_present="present_loss_cost", state_factor="classification_factor"
    )
    standard = settings.credibility.territory_standard.column(territories)
    own, total = pl.col("five_year_loss_cost"), pl.col("total_loss_cost")
    house_years, factor = pl.col("house_years"), pl.col("classification_factor")
    complement = pl.col("state_loss_cost") * pl.col("non_hurricane_relativity")
    state_total = (total * house_years * factor).sum() / (
        house_years * pl.col("state_factor")
    ).sum()
    rows = (
        territory_experience.join(territories, on=TERRITORY)
        .join(classification_factors.select(*TERRITORY, "classification_factor"), on=TERRITORY)
        .join(hurricane_loss_costs.select(*TERRITORY, "average_loss_cost"), on=TERRITORY)
        .join(state, on="segment")
        .sort(TERRITORY)
        .with_columns(
            credibility=stepped_credibility(pl.col("five_year_house_years"), standard),
            state_loss_cost=rounding(
                weighted_mean(own, "five_year_house_years").over("segment"), 2
            ),
            hurricane_loss_cost=rounding(pl.col("average_loss_cost") / factor, 2),
        )
        .with_columns(
            credibility_weighted_loss_cost=rounding(
                credibility_weighted(own, complement, pl.col("credibility")), 2
            )
        )
        .with_columns(
            total_loss_cost=rounding(
                pl.col("credibility_weighted_loss_cost") + pl.col("hurricane_loss_cost"), 2
            )
        )
        .with_columns(state_total=rounding(state_total.over("segment"), 2))
        .with_columns(
            indicated_relativity=rounding(total / pl.col("state_total"), 3),
            present_relativity=rounding(pl.col("present_loss_cost") / pl.col("state_present"), 3),
        )
        .with_columns(
            indicated_relative_factor=pl.when(house_years > 0)
            .then(rounding(pl.col("indicated_relativity") / pl.col("present_relativity"), 3))
            .otherwise(1)
        )
        .pipe(selections.apply, RELATIVE_FACTOR)
    )
    return with_totals(
        rows,
        pl.col("aggregate_loss_costs", "house_years").sum(),
        pl.col("state_factor").first().alias("classification_factor"),
        pl.col("state_loss_cost").first().alias("five_year_loss_cost"),
        pl.col("state_total").first().alias("total_loss_cost"),
        rounding(weighted_mean("indicated_relative_factor", "aggregate_loss_costs"), 4),
        rounding(weighted_mean("filed_relative_factor", "aggregate_loss_costs"), 4),
        over="territory",
        by=["segment"],
    )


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
    territories: pl.DataFrame,
    relativities: pl.DataFrame,
    statewide_indications: pl.DataFrame,
    rounding: Rounding,
) -> pl.DataFrame:
    """The statewide change, spread over the territories so that it still averages to itself.

    `filed_change` = `filed_relative_factor` / `state_relative_factor` × (1 + `statewide_change`)
    − 1, to 3 places.
    `filed_loss_cost` = `present_loss_cost` × (1 + `filed_change`), to the cent.
    """
    state = state_rows(relativities).select(
        "segment", state_relative_factor="filed_relative_factor"
    )
    balanced = pl.col("filed_relative_factor") / pl.col("state_relative_factor")
    filed = pl.col("present_loss_cost") * (1 + pl.col("filed_change"))
    return (
        territories.join(relativities.select(*TERRITORY, "filed_relative_factor"), on=TERRITORY)
        .join(state, on="segment")
        .join(
            statewide_indications.select("segment", statewide_change="filed_change"), on="segment"
        )
        .with_columns(filed_change=rounding.change(balanced * (1 + pl.col("statewide_change"))))
        .with_columns(filed_loss_cost=round_half_away(filed, 2))
    )


@warning("filed_loss_costs")
def large_territory_change(filed_loss_costs: pl.DataFrame) -> pl.DataFrame:
    """A territory's loss cost moves by more than 25%."""
    large = pl.col("filed_change").abs() > LARGE_CHANGE
    return filed_loss_costs.filter(large).select(*TERRITORY, "filed_change")


@warning("relativities")
def territory_without_exposure(relativities: pl.DataFrame) -> pl.DataFrame:
    """A territory has no exposure in the latest year, so it moves with the state."""
    return relativities.filter(pl.col("house_years") == 0).select(TERRITORY)


def state_rows(by_territory: pl.DataFrame) -> pl.DataFrame:
    return by_territory.filter(pl.col("territory") == TOTAL)


def _or_the_states(figure: pl.Expr) -> pl.Expr:
    of_state = figure.filter(pl.col("territory") == TOTAL).first().over("segment")
    return pl.when(pl.col("house_years") > 0).then(figure).otherwise(of_state)
