"""The underinsured motorists pricing model: a layer of bodily injury above the at-fault limit."""

import polars as pl

from ratemaking_assets.graph import exhibit, warning
from ratemaking_assets.lines.personal_auto.inputs.limits import LIMIT, stacked_limits
from ratemaking_assets.lines.personal_auto.motorists.uninsured import STAGE
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.methods.limits import as_split, limit_factors, sum_of_limits
from ratemaking_assets.methods.means import weighted_mean
from ratemaking_assets.methods.rounding import Rounding
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto import motorists as schemas

CELL = ["tier", "limit"]
BASE = pl.col("base_loss_cost")


@exhibit(
    schemas.UnderinsuredBases,
    stage=STAGE,
    title="Mean bodily injury loss cost by tier",
    printed_as="D3",
    headline=BASE.first(),
)
def underinsured_bases(
    base_loss_costs: pl.DataFrame,
    territory_experience: pl.DataFrame,
    territories: pl.DataFrame,
    tiers: pl.DataFrame,
    rounding: Rounding,
) -> pl.DataFrame:
    """The filed bodily injury loss cost that the underinsured model starts from.

    `average_loss_cost` = the mean full tort `filed_loss_cost` of the tier, on `exposures`.
    `base_loss_cost` = `average_loss_cost` × `class_factor`, to the cent.
    """
    exposures = territory_experience.select("segment", "territory", "exposures")
    return (
        base_loss_costs.filter(segment=k.BODILY_INJURY)
        .join(exposures, on=["segment", "territory"], maintain_order="left")
        .join(territories, on="territory", maintain_order="left")
        .group_by("tier")
        .agg(average_loss_cost=weighted_mean("filed_loss_cost", "exposures"))
        .join(tiers.select("tier", class_factor="implied_class_factor"), on="tier")
        .with_columns(
            base_loss_cost=rounding(pl.col("average_loss_cost") * pl.col("class_factor"), 2)
        )
    )


@exhibit(
    schemas.UnderinsuredLayers,
    stage=STAGE,
    printed_as="D3",
    headline=pl.col("layer_loss_cost").mean(),
)
def underinsured_layers(
    underinsured_bases: pl.DataFrame,
    increased_limits: pl.DataFrame,
    underinsured_layer_factors: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The cost of each limit that has no layer factor, above each limit of the at-fault driver.

    `layer_factor` = `combined_factor` / `at_fault_factor`, to 3 places and at least 1. A factor
    that is not given is interpolated in the log of the limit.
    `at_fault_loss_cost` = `base_loss_cost` × `bodily_injury_factor`, to the cent.
    `combined_loss_cost` = `base_loss_cost` × `bodily_injury_factor` × `layer_factor`, to the cent.
    `layer_loss_cost` = `combined_loss_cost` − `at_fault_loss_cost`.
    """
    at_fault = (
        increased_limits.filter(segment=k.BODILY_INJURY)
        .drop_nulls("claim_share")
        .select("claim_share", at_fault_limit=as_split(LIMIT), bodily_injury_factor="filed_factor")
    )
    layers = (
        _cells(underinsured_bases, underinsured_layer_factors, settings)
        .filter(pl.col("implied_layer_factor").is_null())
        .join(at_fault, how="cross")
        .with_columns(combined_limit=sum_of_limits(LIMIT, pl.col("at_fault_limit")))
    )
    known = increased_limits.filter(segment=k.UNINSURED).select("limit", factor="filed_factor")
    factors = limit_factors(pl.concat([layers["at_fault_limit"], layers["combined_limit"]]), known)
    for part in ("at_fault", "combined"):
        layers = layers.join(factors.select(pl.all().name.prefix(f"{part}_")), on=f"{part}_limit")
    growth = (pl.col("combined_factor") / pl.col("at_fault_factor")).clip(lower_bound=1)
    at_fault_cost = BASE * pl.col("bodily_injury_factor")
    layer = pl.col("combined_loss_cost") - pl.col("at_fault_loss_cost")
    return (
        layers.with_columns(
            interpolated=pl.col("at_fault_interpolated") | pl.col("combined_interpolated"),
            layer_factor=rounding(growth, 3),
        )
        .with_columns(
            combined_loss_cost=rounding(at_fault_cost * pl.col("layer_factor"), 2),
            at_fault_loss_cost=rounding(at_fault_cost, 2),
        )
        .with_columns(layer_loss_cost=rounding(layer, 2))
    )


@warning("underinsured_layers")
def interpolated_limit_factor(underinsured_layers: pl.DataFrame) -> pl.DataFrame:
    """An underinsured limit is priced with factors interpolated in the log of the limit."""
    return (
        underinsured_layers.filter("interpolated")
        .unique(["limit", "at_fault_limit"], maintain_order=True)
        .group_by("limit", maintain_order=True)
        .agg(
            pl.col("claim_share").sum().round(6),
            combined_limits=pl.col("combined_limit").str.join(" "),
        )
    )


@exhibit(
    schemas.UnderinsuredModel,
    stage=STAGE,
    printed_as="D3, D4B",
    headline=pl.col("loss_cost").first(),
)
def underinsured_model(
    underinsured_bases: pl.DataFrame,
    underinsured_layers: pl.DataFrame,
    underinsured_layer_factors: pl.DataFrame,
    tiers: pl.DataFrame,
    settings: PersonalAutoSettings,
    rounding: Rounding,
) -> pl.DataFrame:
    """The mean loss cost per car at each limit that is priced, alone or stacked.

    `layer_loss_cost` = the mean of the layers' on `claim_share`; where the source is implied,
    `base_loss_cost` × `implied_layer_factor`.
    `loss_cost` = `layer_loss_cost` × `insured_share`. Each is to the cent.
    """
    modeled = underinsured_layers.group_by(CELL).agg(
        pl.col("interpolated").any(), modeled=weighted_mean("layer_loss_cost", "claim_share")
    )
    layer = rounding(pl.coalesce(BASE * pl.col("implied_layer_factor"), "modeled"), 2)
    sources = {True: "interpolated", False: "modeled"}
    return (
        _cells(underinsured_bases, underinsured_layer_factors, settings)
        .join(modeled, on=CELL, how="left")
        .join(tiers.select("tier", "insured_share"), on="tier")
        .with_columns(
            source=pl.col("interpolated").replace_strict(sources, default="implied"),
            layer_loss_cost=layer,
            loss_cost=rounding(layer * pl.col("insured_share"), 2),
        )
    )


def _cells(
    bases: pl.DataFrame, layer_factors: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """Each tier and split limit that must be priced, with its `implied_layer_factor` if any."""
    limits = stacked_limits(settings).select(limit="stacked_limit").unique()
    implied = layer_factors.with_columns(limit=as_split(LIMIT))
    return bases.join(limits, how="cross").join(implied, on=CELL, how="left")
