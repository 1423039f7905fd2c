"""Territory relativities."""

import polars as pl

from ratemaking_assets.formulas import (
    Rounded,
    Rows,
    opaque,
    rows_of,
    setting,
    sum_of,
    weighted_mean,
    when,
)
from ratemaking_assets.formulas.actuarial import credibility_weighted
from ratemaking_assets.graph import exhibit, warning
from ratemaking_assets.lines.personal_auto.exhibits.statewide import claims_credibility
from ratemaking_assets.lines.personal_auto.inputs.tables import TERRITORY
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.bounds import held_to_bounds
from ratemaking_assets.schemas.personal_auto.exhibits.territories import Relativities


@exhibit(
    Relativities,
    stage="territories",
    title="Territory relativities",
    printed_as="B4",
    headline=pl.col("relativity").max(),
)
def relativities(
    territory_experience: Rows, settings: PersonalAutoSettings, rounded: Rounded
) -> Rows:
    """Each territory's change relative to the statewide change, capped and rebalanced."""
    rows = rows_of(territory_experience)
    rows.add_total("territory")
    state = rows.total
    state.exposures, state.claims = sum_of(rows.exposures), sum_of(rows.claims)
    state.provision = rounded(weighted_mean(rows.provision, rows.exposures), 2)
    state.experience_loss_cost = rounded(
        weighted_mean(rows.experience_loss_cost, rows.exposures), 2
    )

    rows.all.experience_ratio = rounded(rows.experience_loss_cost / rows.provision, 3)
    rows.credibility = claims_credibility(rows.claims, settings)
    rows.weighted_ratio = rounded(
        credibility_weighted(rows.experience_ratio, state.experience_ratio, rows.credibility), 3
    )
    loss_costs = rows.exposures * rows.provision
    state.weighted_ratio = rounded(weighted_mean(rows.weighted_ratio, loss_costs), 3)
    rows.indicated_relativity = rounded(rows.weighted_ratio / state.weighted_ratio, 3)

    low = setting(settings, "territories.minimum_relativity")
    high = setting(settings, "territories.maximum_relativity")
    indicated = rows.indicated_relativity
    rows.capped = when((indicated < low) | (indicated > high), 1, 0)
    state.capped = sum_of(rows.capped)
    _rebalance(rows, settings)
    rows.relativity = rounded(indicated.at_least(low).at_most(high) * rows.balancing_factor, 3)
    return rows


@warning("relativities")
def territory_reaches_a_bound(relativities: pl.DataFrame) -> pl.DataFrame:
    """A territory's relativity is capped, and the other territories are rebalanced."""
    capped = Relativities.details(relativities).filter(capped=1)
    return capped.select(*TERRITORY, "indicated_relativity", "relativity")


def _rebalance(rows: Rows, settings: PersonalAutoSettings) -> None:
    """Gives each territory its `balancing_factor`, which is 1 unless its coverage has a cap."""
    low, high = settings.territories.minimum_relativity, settings.territories.maximum_relativity
    indicated, weight = pl.col("indicated_relativity"), pl.col("exposures") * pl.col("provision")
    start = rows.frame.with_columns(relativity=indicated)
    balanced = held_to_bounds(start, "relativity", weight, low, high, by=["segment"])
    factor = (pl.col("relativity") / indicated.clip(low, high)).fill_nan(1)
    factors = balanced.select(*TERRITORY, factor)
    # In a workbook, 1 stays valid until a territory is capped; any other factor, until any edit.
    rows.balancing_factor = opaque(factors, "1 where no territory is capped", rows.total.capped)
    capped = rows.where(pl.col("capped").max().over("segment") > 0, called="a capped coverage")
    capped.balancing_factor = opaque(
        factors,
        "the factor, found by iteration, that restores the average after capping",
        sum_of(rows.indicated_relativity * rows.exposures * rows.provision, over="territory"),
        *(setting(settings, f"territories.{end}_relativity") for end in ("minimum", "maximum")),
    )
